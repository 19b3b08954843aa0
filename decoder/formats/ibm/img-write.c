/* A plain sector image holds each track as it is laid out: every sector, by number. */
#include "formats/ibm/ibm-convert.h"
#include "formats/ibm/ibm-image.h"
#include "formats/outcome.h"
#include "model/bytes.h"

static size_t size_of(const FlxTrack *track)
{
    size_t size = 0;
    for (guint i = 0; track && i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        size += record->number < IBM_NUMBERS ? record->size : 0;
    }
    return size;
}

/* Gives how many sound sectors are left out. */
static uint32_t put_track(GByteArray *image, const FlxDisk *disk, const FlxTrack *track,
                          GString *account)
{
    uint32_t left_out = 0;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->number >= IBM_NUMBERS) {
            flx_outcome_add(account, disk, flx_place_of_record(record),
                            "a second sector with the same number", "it is left out");
            left_out += flx_status_is_sound(record->status);
            continue;
        }
        const bool has_bytes = ibm_copy_payload(record, flx_bytes_grow(image, record->size, 0));
        ibm_account_for(account, disk, record,
                        has_bytes ? "its best bytes are written, unmarked"
                                  : "zeros stand in for it");
    }
    return left_out;
}

GBytes *ibm_convert_to_img(const FlxDisk *disk, FlxConvertFlags flags G_GNUC_UNUSED,
                           GString *account, GError **error)
{
    if (!ibm_check_form(disk, "img", error))
        return NULL;

    const int32_t sides = ibm_disk_sides(disk);
    g_autoptr(GByteArray) image = g_byte_array_new();
    uint32_t left_out = 0;
    size_t first_size = 0;
    FlxPlace irregular = flx_place_of_disk();
    for (int32_t i = 0; i < ibm_disk_extent(disk) * sides; i++) {
        const FlxPlace place = {i / sides, i % sides, FLX_NONE};
        const FlxTrack *track = flx_disk_find_track(disk, place.track, place.side);
        const bool has_sectors = track && ibm_track_has_sectors(track);
        const size_t size = size_of(size_of(track) ? track : ibm_nearest_track(disk, place));
        if (image->len + size > IBM_MAX_IMAGE_BYTES) {
            g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID,
                                "The disk's sectors are too irregular for a sector image.");
            return NULL;
        }
        if (has_sectors) {
            left_out += put_track(image, disk, track, account);
        } else {
            flx_bytes_grow(image, size, 0);
            flx_outcome_add(account, disk, place, ibm_describe_empty(track),
                            "zeros stand in for it");
        }
        first_size = i ? first_size : size;
        if (size != first_size && irregular.track == FLX_NONE)
            irregular = place;
    }

    if (irregular.track != FLX_NONE) {
        g_autofree char *where = flx_place_describe(disk, irregular);
        flx_outcome_warn(account,
                         "%s is not as long as the tracks before it. The image holds each track "
                         "whole, so a tool that takes one geometry for granted will misplace "
                         "sectors. ImageDisk and D88 keep each track's layout.",
                         where);
    }
    flx_outcome_warn_of_loss(account, disk, left_out);
    return g_byte_array_free_to_bytes(g_steal_pointer(&image));
}
