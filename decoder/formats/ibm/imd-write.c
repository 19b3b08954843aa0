#include "formats/ibm/ibm-encode.h"
#include "formats/ibm/imd.h"
#include "model/bytes.h"

#include <math.h>
#include <string.h>

static uint8_t mode_of(FlxCode code, double cell_ns)
{
    uint8_t nearest = 0;
    for (unsigned mode = 1; mode < IMD_RATES; mode++) {
        if (fabs(imd_cell_ns(mode) - cell_ns) < fabs(imd_cell_ns(nearest) - cell_ns))
            nearest = (uint8_t)mode;
    }
    if (cell_ns < (imd_cell_ns(0) + imd_cell_ns(IMD_MODE_MFM_1000)) / 2)
        return code == FLX_CODE_FM ? IMD_MODE_FM_1000 : IMD_MODE_MFM_1000;
    return code == FLX_CODE_FM ? nearest : nearest + IMD_RATES;
}

double ibm_imd_cell_ns(double cell_ns)
{
    return imd_cell_ns(mode_of(FLX_CODE_MFM, cell_ns));
}

static void put_map(GByteArray *image, const GPtrArray *sectors, size_t field)
{
    for (guint i = 0; i < sectors->len; i++)
        g_byte_array_append(image, &((const IbmSector *)sectors->pdata[i])->id[field], 1);
}

static void put_sector(GByteArray *image, const IbmSector *sector)
{
    if (sector->absent || !sector->size) {
        flx_bytes_grow(image, 1, IMD_UNAVAILABLE);
        return;
    }
    const uint8_t *data = sector->data;
    const bool is_uniform = !data || memcmp(data, data + 1, sector->size - 1) == 0;
    const int flags = (is_uniform ? IMD_COMPRESSED : 0) | (sector->deleted ? IMD_DELETED : 0) |
                      (sector->unsound ? IMD_DATA_ERROR : 0);
    flx_bytes_grow(image, 1, (uint8_t)(1 + flags));
    if (is_uniform)
        flx_bytes_grow(image, 1, data ? data[0] : 0);
    else
        g_byte_array_append(image, data, sector->size);
}

static void put_track(GByteArray *image, const IbmTrack *track, const GPtrArray *sectors,
                      uint8_t mode)
{
    const uint32_t size = sectors->len ? ((const IbmSector *)sectors->pdata[0])->size : 0;
    uint8_t header[IMD_TRACK_HEADER_SIZE] = {mode, (uint8_t)track->cylinder, (uint8_t)track->side,
                                             (uint8_t)sectors->len, ibm_size_code(size)};
    for (guint i = 0; i < sectors->len; i++) {
        const IbmSector *sector = sectors->pdata[i];
        if (sector->id[IBM_CYLINDER] != track->cylinder)
            header[IMD_HEAD] |= IMD_HAS_CYLINDER_MAP;
        if (sector->id[IBM_HEAD] != track->side)
            header[IMD_HEAD] |= IMD_HAS_HEAD_MAP;
        if (sector->size != (uint32_t)IBM_MIN_SECTOR_SIZE << ibm_size_code(size))
            header[IMD_SIZE_CODE] = IMD_HAS_SIZE_MAP;
    }

    g_byte_array_append(image, header, sizeof header);
    put_map(image, sectors, IBM_SECTOR);
    if (header[IMD_HEAD] & IMD_HAS_CYLINDER_MAP)
        put_map(image, sectors, IBM_CYLINDER);
    if (header[IMD_HEAD] & IMD_HAS_HEAD_MAP)
        put_map(image, sectors, IBM_HEAD);
    for (guint i = 0; header[IMD_SIZE_CODE] == IMD_HAS_SIZE_MAP && i < sectors->len; i++)
        flx_put_le16(flx_bytes_grow(image, 2, 0), ((const IbmSector *)sectors->pdata[i])->size);
    for (guint i = 0; i < sectors->len; i++)
        put_sector(image, sectors->pdata[i]);
}

GBytes *ibm_encode_imd(const GPtrArray *tracks, const IbmDensity *density, const char *comment)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%d/%m/%Y %H:%M:%S");
    g_autofree char *text = g_strdup_printf(IMD_SIGNATURE "1.18: %s\r\n%s\r\n%c", time,
                                            comment ? comment : "", IMD_COMMENT_END);
    GByteArray *image = g_byte_array_new();
    g_byte_array_append(image, (const uint8_t *)text, (guint)strlen(text));

    /* A track's header gives one code, so a track with both is stored as two. */
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        const double cell_ns = ibm_track_density(track, density)->cell_ns;
        guint next = 0;
        do {
            g_autoptr(GPtrArray) run = g_ptr_array_new();
            const FlxCode code =
                next < track->sectors->len ? ibm_track_sector(track, next)->code : track->code;
            while (next < track->sectors->len && ibm_track_sector(track, next)->code == code &&
                   run->len < UINT8_MAX)
                g_ptr_array_add(run, ibm_track_sector(track, next++));
            put_track(image, track, run, mode_of(code, cell_ns));
        } while (next < track->sectors->len);
    }
    return g_byte_array_free_to_bytes(image);
}
