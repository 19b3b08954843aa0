#include "formats/q1/q1-listed.h"

#include "formats/q1/q1-content.h"
#include "formats/q1/q1-geometry.h"
#include "model/build.h"

static void worsen(FlxFile *file, FlxFileStatus status)
{
    file->status = MAX(file->status, status);
}

/* For when the records are sound, but may not be the file's, or not in this order. */
static void doubt_pieces(FlxFile *file)
{
    for (guint i = 0; i < file->pieces->len; i++)
        g_array_index(file->pieces, FlxPiece, i).guessed = true;
    worsen(file, FLX_FILE_GUESSED);
}

static uint32_t used_on_track(const Q1Entry *entry, int32_t track)
{
    const uint32_t before = (uint32_t)(track - entry->first_track) * entry->per_track;
    return entry->count > before ? MIN(entry->count - before, entry->per_track) : 0;
}

static void append_records(FlxFile *file, const FlxTrack *track, const Q1Entry *entry)
{
    for (uint32_t i = 0; i < used_on_track(entry, track->number); i++) {
        const FlxRecord *record = flx_track_find_record(track, (int32_t)i);
        const bool fits = record && record->size == entry->record_size;
        flx_file_append(file, fits ? record : NULL, 0, entry->record_size);
    }
}

static uint32_t count_surplus(const FlxTrack *track, const Q1Entry *entry)
{
    uint32_t surplus = 0;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        surplus +=
            (uint32_t)record->number >= entry->per_track && flx_status_is_sound(record->status);
    }
    return surplus;
}

static void check_format(FlxDisk *disk, FlxFile *file, const FlxTrack *track, const Q1Entry *entry)
{
    const uint32_t surplus = count_surplus(track, entry);
    if (q1_track_contradicts(track, entry)) {
        const bool is_used = used_on_track(entry, track->number) > 0;
        flx_findings_add(disk->findings, is_used ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
                         "entry-contradicts-track", flx_place_of_track(track),
                         "The INDEX gives this track to %s, with records of %u bytes, but its "
                         "records have another size. They are offered as remnants instead.",
                         file->name, entry->record_size);
    } else if (surplus) {
        /* The count decides where the next track's records belong in the file. */
        const bool goes_on = used_on_track(entry, track->number + 1) > 0;
        flx_findings_add(disk->findings, goes_on ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
                         "entry-contradicts-track", flx_place_of_track(track),
                         "The INDEX says that %s has %u records to a track, but this one has %u "
                         "more.",
                         file->name, entry->per_track, surplus);
        if (goes_on)
            doubt_pieces(file);
    }
}

/* Of the findings so far, the errors at single records of a track. */
static void find_reported(const FlxDisk *disk, const FlxTrack *track, bool reported[UINT8_MAX])
{
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        const FlxPlace place = finding->place;
        if (finding->severity == FLX_SEVERITY_ERROR && place.track == track->number &&
            place.side == track->side && place.record >= 0 && place.record < UINT8_MAX)
            reported[place.record] = true;
    }
}

/* One finding for the track, placed at the first record of the file's that has the status.
 * Records that the decoder has already reported are not counted again. */
static void report_gaps(FlxDisk *disk, const FlxFile *file, const FlxTrack *track, uint32_t used,
                        FlxStatus status)
{
    bool reported[UINT8_MAX] = {false};
    find_reported(disk, track, reported);
    const FlxRecord *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = used; i-- > 0;) {
        const FlxRecord *record = flx_track_find_record(track, (int32_t)i);
        if (record && record->status == status && !reported[i]) {
            first = record;
            count++;
        }
    }
    if (!first)
        return;

    const bool is_blank = status == FLX_STATUS_BLANK;
    g_autofree char *subject = count == 1
                                   ? g_strdup("this record, which was")
                                   : g_strdup_printf("%u records from here on that were", count);
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR,
                     is_blank ? "blank-in-file" : "missing-in-file", flx_place_of_record(first),
                     "%s needs %s %s. Zeros stand in for the bytes.", file->name, subject,
                     is_blank ? "never written" : "not found");
}

static void check_track(FlxDisk *disk, FlxFile *file, const FlxTrack *track, const Q1Entry *entry)
{
    if (track->state == FLX_TRACK_UNCAPTURED)
        return;
    check_format(disk, file, track, entry);
    report_gaps(disk, file, track, used_on_track(entry, track->number), FLX_STATUS_BLANK);
    report_gaps(disk, file, track, used_on_track(entry, track->number), FLX_STATUS_MISSING);
}

/* A file is no surer than the entry that says which records are its own. */
static void check_entry(FlxDisk *disk, FlxFile *file, const Q1Entry *entry)
{
    const FlxPlace place = flx_place_of_record(entry->record);
    if (entry->record->status == FLX_STATUS_EDITED)
        worsen(file, FLX_FILE_EDITED);
    if (entry->record->status == FLX_STATUS_GUESSED) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "guessed-entry", place,
                         "The INDEX entry of %s is guessed, so the file's name, length or place "
                         "may be wrong.",
                         file->name);
        doubt_pieces(file);
    }
    if (entry->count > q1_entry_capacity(entry)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "entry-too-long", place,
                         "The INDEX says that %s has %u records, but its tracks hold only %u. The "
                         "file is cut off there.",
                         file->name, entry->count, q1_entry_capacity(entry));
        worsen(file, FLX_FILE_DAMAGED);
    }
}

static FlxFile *make_file(FlxDisk *disk, const Q1Entry *entry, int32_t side)
{
    g_autofree char *name = q1_entry_name(disk, entry);
    FlxFile *file = flx_file_new(name);
    for (int32_t track = entry->first_track; track <= entry->last_track; track++)
        append_records(file, flx_disk_find_track(disk, track, side), entry);
    flx_file_assemble(file);
    for (int32_t track = entry->first_track; track <= entry->last_track; track++)
        check_track(disk, file, flx_disk_find_track(disk, track, side), entry);
    check_entry(disk, file, entry);

    file->first_track = entry->first_track;
    file->last_track = entry->last_track;
    file->side = side;
    file->record_size = entry->record_size;
    file->records_used = entry->count;
    file->records_allocated = q1_entry_capacity(entry);
    file->is_protected = entry->is_protected;
    file->header = g_bytes_new(flx_record_payload(entry->record), Q1_ENTRY_SIZE);
    flx_properties_add(file->properties, "Records", "%u of %u bytes, with room for %u",
                       entry->count, entry->record_size, q1_entry_capacity(entry));
    flx_properties_add(file->properties, "Records per track", "%u", entry->per_track);
    flx_properties_add(file->properties, "INDEX record", "%d", entry->record->number);
    q1_classify(disk, file);
    return file;
}

static bool share_records(const FlxDisk *disk, const Q1Entry *a, const Q1Entry *b, int32_t number)
{
    const FlxTrack *track = flx_disk_find_track(disk, number, a->record->track->side);
    return used_on_track(a, number) && used_on_track(b, number) &&
           !q1_track_contradicts(track, a) && !q1_track_contradicts(track, b);
}

/* Where two files use the same records, one has overwritten the other, and nothing says which. */
static void check_overlap(FlxDisk *disk, FlxFile *const files[2], const Q1Entry *a,
                          const Q1Entry *b)
{
    const int32_t first = MAX(a->first_track, b->first_track);
    if (first > MIN(a->last_track, b->last_track))
        return;
    const bool shared = share_records(disk, a, b, first);
    flx_findings_add(disk->findings, shared ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
                     "entries-overlap", flx_place_of_record(b->record),
                     "The INDEX gives track %d to both %s and %s. %s", first, files[0]->name,
                     files[1]->name,
                     shared ? "They use the same records, so one may hold the other's bytes."
                            : "They have no record in common.");
    for (size_t i = 0; shared && i < 2; i++)
        doubt_pieces(files[i]);
}

void q1_add_listed_files(FlxDisk *disk, const Q1Index *index)
{
    const guint base = disk->files->len;
    for (guint i = 0; i < index->entries->len; i++) {
        const Q1Entry *entry = &g_array_index(index->entries, Q1Entry, i);
        FlxFile *file = make_file(disk, entry, index->side);
        flx_disk_add_file(disk, file);
        for (guint j = 0; j < i; j++) {
            check_overlap(disk, (FlxFile *[]){disk->files->pdata[base + j], file},
                          &g_array_index(index->entries, Q1Entry, j), entry);
        }
    }
}
