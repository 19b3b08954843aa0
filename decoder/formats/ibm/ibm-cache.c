/* FloppyTools' cache of a disk whose sectors have IBM's sizes. */
#include "containers/floppytools.h"
#include "formats/ibm/ibm-framing.h"
#include "model/build.h"
#include "model/container.h"

static FlxMatch probe(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    return flx_cache_probe(bytes, size) == FLX_CACHE_IBM ? FLX_MATCH_LIKELY : FLX_MATCH_NONE;
}

static bool read_cache(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    g_autoptr(GArray) lines = flx_cache_read(capture, disk->findings, error);
    if (!lines)
        return false;
    g_autoptr(GHashTable) by_record = flx_cache_groups_new();
    guint fm_lines = 0;
    for (guint i = 0; i < lines->len; i++) {
        FlxCacheLine *line = &g_array_index(lines, FlxCacheLine, i);
        const uint32_t size = (uint32_t)g_bytes_get_size(line->bytes);
        FlxTrack *track = flx_disk_ensure_track(disk, line->physical.cylinder, line->physical.head);
        FlxRecord *record = flx_track_ensure_record(track, line->id.sector, size);
        track->state = FLX_TRACK_FORMATTED;
        if (!record->has_id)
            record->id = (FlxRecordId){line->id.cylinder, line->id.head, line->id.sector, size};
        record->has_id = true;
        fm_lines += line->is_fm;
        flx_cache_groups_add(by_record, record, line);
    }
    flx_cache_add_readings(by_record, capture, disk->findings);
    if (!disk->variant && 2 * fm_lines > lines->len)
        disk->code = FLX_CODE_FM;
    return true;
}

const FlxContainer flx_container_ibm_cache = {
    .name = "FloppyTools cache",
    .probe = probe,
    .format = "ibm",
    .read = read_cache,
};
