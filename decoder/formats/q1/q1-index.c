#include "formats/q1/q1-index.h"

#include "model/build.h"

/* Entries may overlap this deep. A limit keeps a hostile INDEX from listing the disk 255 times. */
enum { MAX_CLAIMS = 3 };

void q1_index_free(Q1Index *index)
{
    g_array_unref(index->entries);
    g_array_unref(index->discarded);
    g_free(index);
}

const Q1Entry *q1_index_owner(const Q1Index *index, int32_t track)
{
    for (guint i = 0; i < index->entries->len; i++) {
        const Q1Entry *entry = &g_array_index(index->entries, Q1Entry, i);
        if (entry->first_track <= track && track <= entry->last_track)
            return entry;
    }
    return NULL;
}

bool q1_index_holds(const Q1Index *index, const FlxRecord *record)
{
    if (record->track->number != 0)
        return false;
    for (guint i = 0; i < index->discarded->len; i++) {
        if (g_array_index(index->discarded, Q1Entry, i).record == record)
            return true;
    }
    return (uint32_t)record->number < index->live;
}

static uint32_t count_overlaps(const Q1Index *index, const Q1Entry *entry)
{
    uint32_t overlaps = 0;
    for (guint i = 0; i < index->entries->len; i++) {
        const Q1Entry *other = &g_array_index(index->entries, Q1Entry, i);
        overlaps +=
            other->first_track <= entry->last_track && entry->first_track <= other->last_track;
    }
    return overlaps;
}

static bool read_entry(const FlxTrack *track, uint32_t number, Q1Entry *entry)
{
    return q1_entry_of_record(flx_track_find_record(track, (int32_t)number), entry);
}

/* A guessed entry is used, and its file is marked. One that fails its sum is not. */
static bool read_usable_entry(const FlxTrack *track, uint32_t number, Q1Entry *entry)
{
    return read_entry(track, number, entry) && entry->record->status != FLX_STATUS_BAD;
}

static void note_discarded(Q1Index *index, const FlxTrack *track, uint32_t number)
{
    Q1Entry entry;
    if (read_entry(track, number, &entry) && !q1_entry_fault(&entry))
        g_array_append_val(index->discarded, entry);
}

static void read_live_entry(FlxDisk *disk, Q1Index *index, const FlxTrack *track, uint32_t number)
{
    const FlxPlace place = {0, index->side, (int32_t)number};
    Q1Entry entry;
    if (!read_usable_entry(track, number, &entry)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "lost-entry", place,
                         "This INDEX entry cannot be read, so its file's name and length are "
                         "lost. Tracks that no other entry claims are listed as inferred files.");
        note_discarded(index, track, number);
        index->complete = false;
        return;
    }

    const char *fault = q1_entry_fault(&entry);
    if (!fault && count_overlaps(index, &entry) >= MAX_CLAIMS)
        fault = "several other entries have claimed its tracks";
    if (!fault) {
        g_array_append_val(index->entries, entry);
        return;
    }
    g_autofree char *name = q1_entry_name(disk, &entry);
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "impossible-entry", place,
                     "The INDEX entry “%s” is not used, because %s (%u records of %u bytes, %u to "
                     "a track, on tracks %d to %d).",
                     name, fault, entry.count, entry.record_size, entry.per_track,
                     entry.first_track, entry.last_track);
    index->complete = false;
}

static uint32_t end_of_track(const FlxTrack *track)
{
    const GPtrArray *records = track->records;
    return records->len ? (uint32_t)((FlxRecord *)records->pdata[records->len - 1])->number + 1 : 0;
}

/* Without the count, entries are live up to the first record that soundly is not one. A deleted
 * file's entry passes only while its tracks are nobody else's, and then its bytes still stand. */
static uint32_t count_by_content(const FlxTrack *track)
{
    g_autoptr(GArray) seen = g_array_new(FALSE, FALSE, sizeof(Q1Entry));
    const Q1Index so_far = {.entries = seen};
    uint32_t live = 0;
    for (uint32_t number = 1; number < end_of_track(track); number++) {
        Q1Entry entry;
        if (!read_usable_entry(track, number, &entry))
            continue;
        if (!q1_entry_fault(&entry) && !count_overlaps(&so_far, &entry)) {
            g_array_append_val(seen, entry);
            live = number + 1;
        } else if (flx_status_is_sound(entry.record->status)) {
            break;
        }
    }
    return live;
}

static void count_live(FlxDisk *disk, Q1Index *index, const FlxTrack *track)
{
    Q1Entry head;
    const bool is_sound = read_entry(track, 0, &head) && q1_entry_is_head(&head) &&
                          flx_status_is_sound(head.record->status);
    if (is_sound && head.count >= 1 && head.count <= head.per_track) {
        index->live = head.count;
        index->per_track = head.per_track;
        index->complete = true;
        return;
    }

    index->live = count_by_content(track);
    if (index->live) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "index-count",
                         (FlxPlace){0, index->side, 0},
                         "The INDEX's count of its entries %s. Entries are listed for as long as "
                         "they make sense, so a deleted file may be among them.",
                         is_sound ? "is impossible" : "cannot be trusted");
    }
}

Q1Index *q1_index_read(FlxDisk *disk, int32_t side)
{
    Q1Index *index = g_new0(Q1Index, 1);
    index->side = side;
    index->entries = g_array_new(FALSE, FALSE, sizeof(Q1Entry));
    index->discarded = g_array_new(FALSE, FALSE, sizeof(Q1Entry));

    const FlxTrack *track = flx_disk_find_track(disk, 0, side);
    if (!track)
        return index;
    count_live(disk, index, track);
    for (uint32_t number = 1; number < index->live; number++)
        read_live_entry(disk, index, track, number);
    for (uint32_t number = MAX(index->live, 1); number < end_of_track(track); number++)
        note_discarded(index, track, number);
    return index;
}
