/* FloppyTools' cache of a Q1 disk, which Datamuseum.dk keeps beside each that it has decoded. */
#include "containers/floppytools.h"
#include "formats/q1/q1-entry.h"
#include "formats/q1/q1-framing.h"
#include "formats/q1/q1-unwritten.h"
#include "model/build.h"
#include "model/container.h"
#include "model/fail.h"

static FlxMatch probe(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    return flx_cache_probe(bytes, size) == FLX_CACHE_Q1 ? FLX_MATCH_LIKELY : FLX_MATCH_NONE;
}

/* A Q1 finds its tracks by their IDs, wherever the head stands. */
static FlxRecord *record_for(FlxDisk *disk, const FlxCacheLine *line)
{
    const uint32_t size = (uint32_t)g_bytes_get_size(line->bytes);
    const bool is_volume_of_its_own = line->physical.head && line->id.cylinder < Q1_CYLINDERS;
    FlxTrack *track = flx_disk_ensure_track(disk, line->id.cylinder, is_volume_of_its_own);
    if (!track->records->len) {
        track->state = FLX_TRACK_FORMATTED;
        track->cylinder = line->physical.cylinder;
        track->head = line->physical.head;
    }
    /* A reading that was cut short does not show the size, but the track's others do. */
    const FlxRecord *neighbour = track->records->len ? track->records->pdata[0] : NULL;
    FlxRecord *record = flx_track_ensure_record(track, line->id.sector, size);
    if (!record->best)
        record->size = MAX(record->size, line->is_short && neighbour ? neighbour->size : size);
    record->has_id = true;
    record->id = (FlxRecordId){line->id.cylinder, FLX_NONE, line->id.sector, 0};
    return record;
}

/* FloppyTools does not check the sum of a record that no file uses. One that was never written
 * reads differently each time, so one reading that looks so settles it. */
static gboolean add_if_unwritten(void *record, void *lines, void *capture)
{
    const GPtrArray *all = lines;
    bool is_unwritten = false;
    for (guint i = 0; i < all->len; i++) {
        const FlxCacheLine *line = all->pdata[i];
        size_t size = 0;
        const uint8_t *bytes = g_bytes_get_data(line->bytes, &size);
        if (!line->is_unused && !line->failed)
            return FALSE;
        is_unwritten |= line->is_unused && q1_looks_unwritten(bytes, size, true);
    }
    for (guint i = 0; is_unwritten && i < all->len; i++) {
        const uint32_t size = ((const FlxRecord *)record)->size;
        FlxReading *reading = flx_reading_new(capture, NULL, size, (FlxRange){0, size});
        reading->status = FLX_STATUS_BLANK;
        flx_record_add_reading(record, reading);
    }
    return is_unwritten;
}

static bool read_cache(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    g_autoptr(GArray) lines = flx_cache_read(capture, disk->findings, error);
    if (!lines)
        return false;
    g_autoptr(GHashTable) by_record = flx_cache_groups_new();
    guint impossible = 0;
    for (guint i = 0; i < lines->len; i++) {
        FlxCacheLine *line = &g_array_index(lines, FlxCacheLine, i);
        if (line->id.cylinder >= Q1_TRACK_LIMIT ||
            g_bytes_get_size(line->bytes) > Q1_MAX_RECORD_SIZE)
            impossible++;
        else
            flx_cache_groups_add(by_record, record_for(disk, line), line);
    }
    if (impossible == lines->len) {
        return flx_fail(capture->name, error, FLX_ERROR_UNSUPPORTED,
                        "is FloppyTools' cache of a disk with neither a Q1's records nor IBM's.");
    }
    if (impossible) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "stray-field", flx_place_of_disk(),
                         "No Q1 has the track or the size of %u of the readings in “%s”. They are "
                         "left out.",
                         impossible, capture->name);
    }
    g_hash_table_foreach_remove(by_record, add_if_unwritten, (void *)capture);
    flx_cache_add_readings(by_record, capture, disk->findings);
    return true;
}

const FlxContainer flx_container_q1_cache = {
    .name = "FloppyTools cache",
    .probe = probe,
    .format = "q1",
    .read = read_cache,
};
