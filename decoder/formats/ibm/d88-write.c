#include "formats/ibm/d88.h"
#include "formats/ibm/ibm-encode.h"
#include "model/bytes.h"

#include <string.h>

static bool is_stored(const IbmSector *sector)
{
    return !sector->absent || sector->keeps_id;
}

static void put_sector(GByteArray *image, const IbmSector *sector, uint32_t count)
{
    const uint32_t size = sector->absent ? 0 : sector->size;
    uint8_t *header = flx_bytes_grow(image, D88_SECTOR_HEADER_SIZE + size, 0);
    memcpy(header, sector->id, IBM_ID_FIELDS);
    flx_put_le16(header + D88_SECTOR_COUNT, count);
    header[D88_DENSITY] = sector->code == FLX_CODE_FM ? D88_SINGLE_DENSITY : 0;
    header[D88_DELETED] = sector->deleted ? D88_STATUS_DELETED : 0;
    header[D88_STATUS] = sector->absent    ? D88_STATUS_NO_DATA_MARK
                         : sector->unsound ? D88_STATUS_DATA_CRC
                                           : header[D88_DELETED];
    flx_put_le16(header + D88_DATA_SIZE, size);
    if (sector->data)
        memcpy(header + D88_SECTOR_HEADER_SIZE, sector->data, size);
}

static void put_track(GByteArray *image, const IbmTrack *track)
{
    uint32_t count = 0;
    for (guint i = 0; i < track->sectors->len; i++)
        count += is_stored(ibm_track_sector(track, i));
    if (count) {
        const size_t slot = 2 * (size_t)track->cylinder + (size_t)track->side;
        flx_put_le32(image->data + D88_TRACK_TABLE + 4 * slot, image->len);
    }
    for (guint i = 0; i < track->sectors->len; i++) {
        if (is_stored(ibm_track_sector(track, i)))
            put_sector(image, ibm_track_sector(track, i), count);
    }
}

GBytes *ibm_encode_d88(const GPtrArray *tracks, const IbmDensity *density)
{
    enum { LAST_2D_CYLINDER = 42, LEAST_2HD_TRACK_SIZE = 9000 };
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
    if (density->track_size >= LEAST_2HD_TRACK_SIZE)
        image->data[D88_MEDIA] = D88_MEDIA_2HD;
    flx_put_le32(image->data + D88_DISK_SIZE, image->len);
    return g_byte_array_free_to_bytes(image);
}
