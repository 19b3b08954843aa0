#include "formats/q1/q1-geometry.h"

#include "model/build.h"

#include <math.h>

bool q1_track_contradicts(const FlxTrack *track, const Q1Entry *entry)
{
    bool differs = false;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (!flx_record_payload(record))
            continue;
        if (record->size == entry->record_size)
            return false;
        differs = differs || flx_status_is_sound(record->status);
    }
    return differs;
}

/* Consecutive records are a fixed angle apart, interleaved or not. */
static void place_after_neighbours(FlxRecord *record)
{
    const FlxRecord *last = flx_track_find_record(record->track, record->number - 1);
    const FlxRecord *before = flx_track_find_record(record->track, record->number - 2);
    if (last && before && last->sweep > 0 && before->sweep > 0) {
        record->position = fmod(2 * last->position - before->position + 1, 1);
        record->sweep = last->sweep;
    }
}

/* Only the INDEX knows the size of records that nobody wrote. */
static void complete_track(FlxTrack *track, const Q1Entry *entry)
{
    if (q1_track_contradicts(track, entry))
        return;
    for (uint32_t number = 0; number < entry->per_track; number++) {
        FlxRecord *record = flx_track_ensure_record(track, (int32_t)number, entry->record_size);
        if (!flx_record_payload(record))
            record->size = entry->record_size;
        if (record->sweep <= 0)
            place_after_neighbours(record);
    }
}

static uint32_t written_size(const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (flx_record_payload(record) && flx_status_is_sound(record->status))
            return record->size;
    }
    return 0;
}

/* A track that has lost its last records would pass for full, and its file for whole. Without an
 * entry, the count that most tracks of its record size have shows the loss. */
static void complete_by_majority(FlxDisk *disk, FlxTrack *track)
{
    uint32_t votes[UINT8_MAX + 1] = {0};
    Q1Entry usual = {.record_size = written_size(track)};
    for (guint i = 0; usual.record_size && i < disk->tracks->len; i++) {
        const FlxTrack *other = disk->tracks->pdata[i];
        const uint32_t count = other->records->len;
        if (count <= UINT8_MAX && written_size(other) == usual.record_size &&
            ++votes[count] + (count > usual.per_track) > votes[usual.per_track])
            usual.per_track = count;
    }
    complete_track(track, &usual);
}

static bool is_in_use(const Q1Index *index, int32_t track)
{
    const Q1Entry *entry = q1_index_owner(index, track);
    if (!entry)
        return !index->complete;
    return (uint32_t)(track - entry->first_track) * entry->per_track < entry->count;
}

static void report_uncaptured(FlxDisk *disk, const Q1Index *index, int32_t first, int32_t last)
{
    g_autoptr(GString) names = g_string_new(NULL);
    const Q1Entry *named = NULL;
    bool matters = false;
    for (int32_t track = first; track <= last; track++) {
        const Q1Entry *entry = q1_index_owner(index, track);
        if (!is_in_use(index, track))
            continue;
        matters = true;
        if (entry && entry != named) {
            g_autofree char *name = q1_entry_name(disk, entry);
            g_string_append_printf(names, "%s%s", named ? ", " : "", name);
            named = entry;
        }
    }

    g_autofree char *subject = first == last ? g_strdup("This track was")
                                             : g_strdup_printf("Tracks %d to %d were", first, last);
    g_autofree char *loss = named     ? g_strdup_printf("Records of %s are missing.", names->str)
                            : matters ? g_strdup("Files may be missing or cut short.")
                                      : g_strdup("No file has records there.");
    flx_findings_add(disk->findings, matters ? FLX_SEVERITY_ERROR : FLX_SEVERITY_NOTE,
                     "uncaptured-track", (FlxPlace){first, index->side, FLX_NONE},
                     "%s not captured. %s", subject, loss);
}

/* Record images leave out free tracks, but a gap among flux captures is a track that was skipped.
 */
static int32_t last_captured(const FlxDisk *disk, int32_t side)
{
    int32_t last = FLX_NONE;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side == side && track->passes->len && track->records->len)
            last = track->number;
    }
    return last;
}

void q1_complete_geometry(FlxDisk *disk, const Q1Index *index)
{
    const int32_t captured = last_captured(disk, index->side);
    const Q1Entry head = {.record_size = Q1_ENTRY_SIZE, .per_track = index->per_track};
    int32_t run_start = FLX_NONE;
    for (int32_t number = 0; number <= Q1_TRACK_LIMIT; number++) {
        const Q1Entry *entry = number == 0 && index->live ? &head : q1_index_owner(index, number);
        const FlxTrack *track = flx_disk_find_track(disk, number, index->side);
        const bool is_uncaptured = !track && (entry || number < MIN(captured, Q1_TRACK_LIMIT));
        if (is_uncaptured) {
            flx_disk_ensure_track(disk, number, index->side)->state = FLX_TRACK_UNCAPTURED;
            run_start = run_start == FLX_NONE ? number : run_start;
        } else if (run_start != FLX_NONE) {
            report_uncaptured(disk, index, run_start, number - 1);
            run_start = FLX_NONE;
        }
        if (entry)
            complete_track(flx_disk_ensure_track(disk, number, index->side), entry);
        else if (number && track && track->passes->len)
            complete_by_majority(disk, (FlxTrack *)track);
    }
}

static bool has_error(const FlxDisk *disk, const FlxTrack *track)
{
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        if (finding->severity == FLX_SEVERITY_ERROR && finding->place.track == track->number &&
            finding->place.side == track->side)
            return true;
    }
    return false;
}

static void report_lost_records(FlxDisk *disk, const FlxTrack *track)
{
    const FlxRecord *first = NULL;
    uint32_t count = 0;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->status == FLX_STATUS_MISSING && !count++)
            first = record;
    }
    if (first && !has_error(disk, track)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "missing-record",
                         flx_place_of_record(first),
                         "The track should have %u records, but %u of them, from this one on, %s "
                         "not found.",
                         track->records->len, count, count == 1 ? "was" : "were");
    }
}

static void report_wiped(FlxDisk *disk, const FlxTrack *track)
{
    if (has_error(disk, track))
        return;
    for (guint i = 0; i < disk->findings->len; i++) {
        FlxFinding *finding = disk->findings->pdata[i];
        if (g_str_equal(finding->code, "wiped-track") &&
            !flx_place_compare(finding->place, flx_place_of_track(track)))
            finding->severity = FLX_SEVERITY_ERROR;
    }
}

void q1_report_losses(FlxDisk *disk, int32_t side)
{
    int32_t last_written = FLX_NONE;
    for (guint i = disk->tracks->len; i-- > 0;) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side != side || !track->passes->len)
            continue;
        if (track->state == FLX_TRACK_FORMATTED)
            report_lost_records(disk, track);
        else if (track->records->len || (track->number && track->number < last_written))
            report_wiped(disk, track);
        if (written_size(track))
            last_written = MAX(last_written, track->number);
    }
}

/* A few drives reach past cylinder 76, and so a one-sided disk's flux may have tracks there. */
void q1_place_second_side(FlxDisk *disk)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->number >= Q1_CYLINDERS && track->passes->len && !track->head)
            return;
    }
    for (guint i = 0; i < disk->tracks->len; i++) {
        FlxTrack *track = disk->tracks->pdata[i];
        if (track->number >= Q1_CYLINDERS && !track->side && !track->passes->len) {
            track->cylinder = Q1_TRACK_LIMIT - 1 - track->number;
            track->head = 1;
        }
    }
}
