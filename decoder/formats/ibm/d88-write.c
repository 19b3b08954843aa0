#include "formats/ibm/d88.h"
#include "formats/ibm/ibm-encode.h"
#include "model/bytes.h"

#include <string.h>

static void put_track(GByteArray *image, const IbmTrack *track)
{
    uint32_t present = 0;
    for (guint i = 0; i < track->sectors->len; i++)
        present += !g_array_index(track->sectors, IbmSector, i).absent;
    if (present) {
        const size_t slot = 2 * (size_t)track->cylinder + (size_t)track->side;
        flx_put_le32(image->data + D88_TRACK_TABLE + 4 * slot, image->len);
    }

    for (guint i = 0; i < track->sectors->len; i++) {
        const IbmSector *sector = &g_array_index(track->sectors, IbmSector, i);
        if (sector->absent)
            continue;
        uint8_t *header = flx_bytes_grow(image, D88_SECTOR_HEADER_SIZE + sector->size, 0);
        memcpy(header, sector->id, IBM_ID_FIELDS);
        flx_put_le16(header + D88_SECTOR_COUNT, present);
        header[D88_DENSITY] = track->code == FLX_CODE_FM ? D88_SINGLE_DENSITY : 0;
        header[D88_DELETED] = sector->deleted ? D88_STATUS_DELETED : 0;
        header[D88_STATUS] = sector->unsound ? D88_STATUS_DATA_CRC : header[D88_DELETED];
        flx_put_le16(header + D88_DATA_SIZE, sector->size);
        if (sector->data)
            memcpy(header + D88_SECTOR_HEADER_SIZE, sector->data, sector->size);
    }
}

GBytes *ibm_encode_d88(const GPtrArray *tracks, const IbmDensity *density)
{
    enum { LAST_2D_CYLINDER = 42, TRACK_SIZE_2DD = 6250 };
    GByteArray *image = g_byte_array_new();
    flx_bytes_grow(image, D88_HEADER_SIZE, 0);
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        if (2 * track->cylinder + track->side >= D88_TRACKS)
            continue;
        put_track(image, track);
        if (track->cylinder > LAST_2D_CYLINDER)
            image->data[D88_MEDIA] = D88_MEDIA_2DD;
    }
    if (density->track_size > TRACK_SIZE_2DD)
        image->data[D88_MEDIA] = D88_MEDIA_2HD;
    flx_put_le32(image->data + D88_DISK_SIZE, image->len);
    return g_byte_array_free_to_bytes(image);
}
