#include "formats/quickdisk/qd-place.h"

#include "formats/quickdisk/qd-order.h"
#include "model/build.h"

#include <math.h>

static bool has_sound_header(const FlxRecord *record)
{
    return record && qd_record_header(record) && flx_status_is_sound(record->status);
}

/* How far on from `number` the track already has the slot's header, or FLX_NONE. */
static int32_t distance_to_header(const FlxTrack *track, const QdSlot *slot, int32_t number)
{
    for (guint i = (guint)number; slot->sighting && i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (has_sound_header(record) &&
            flx_reading_same_payload(record->best, slot->sighting->reading))
            return record->number - number;
    }
    return FLX_NONE;
}

/* An earlier capture may have seen files that this one has lost without trace. This gives how many
 * blocks those take before the header in slot `index`, which would otherwise get `number`. */
static int32_t blocks_passed_over(const FlxTrack *track, const GArray *slots, guint index,
                                  int32_t number)
{
    const QdSlot *all = &g_array_index(slots, QdSlot, 0);
    const bool contradicted = all[index].sighting &&
                              flx_status_is_sound(all[index].sighting->reading->status) &&
                              has_sound_header(flx_track_find_record(track, number));
    const bool adrift = contradicted || (index == 1 && !all[0].sighting);
    for (guint i = index; i < (adrift ? slots->len : index + 1); i++) {
        const int32_t distance = distance_to_header(track, &all[i], number + (int32_t)(i - index));
        if (distance != FLX_NONE)
            return distance;
    }
    return 0;
}

static void fill_record(FlxTrack *track, int32_t number, const QdSlot *slot)
{
    const bool is_new = !flx_track_find_record(track, number);
    FlxRecord *record = flx_track_ensure_record(track, number, slot->size);
    QdSighting *sighting = slot->sighting;
    if (is_new)
        qd_record_set_kind(record, slot->kind);
    if (!sighting) {
        if (!record->best && !record->size)
            record->size = slot->size;
        return;
    }

    if (!record->best) {
        record->position = sighting->position;
        record->sweep = sighting->sweep;
    }
    FlxReading *reading = g_steal_pointer(&sighting->reading);
    flx_record_add_reading(record, reading);
    if (record->best == reading)
        qd_record_set_kind(record, slot->kind);
}

static double room_for(const FlxRecord *record, uint32_t gap)
{
    return (double)(record->size + QD_FRAMING_SIZE + gap) / QD_SPIRAL_SIZE;
}

/* Fits each run of missing records between the neighbours that were seen. */
static void lay_out_missing(const FlxTrack *track)
{
    FlxRecord **records = (FlxRecord **)track->records->pdata;
    const guint count = track->records->len;
    double from = 0;
    for (guint first = 0; first < count;) {
        guint next = first;
        double wanted = (double)QD_BLOCK_GAP / QD_SPIRAL_SIZE;
        for (; next < count && records[next]->status == FLX_STATUS_MISSING; next++)
            wanted += room_for(records[next], QD_BLOCK_GAP);

        const double to = next < count ? records[next]->position : 1;
        const double scale = CLAMP((to - from) / wanted, 0.001, 1);
        for (guint i = first; i < next; i++) {
            from += scale * room_for(records[i], QD_BLOCK_GAP);
            records[i]->sweep = scale * room_for(records[i], 0);
            records[i]->position = fmin(from, 1) - records[i]->sweep;
        }
        from = next < count ? to + records[next]->sweep : 1;
        first = next + 1;
    }
}

/* The format pattern is numbered after the last block, and another capture may add blocks. */
static FlxRecord *lift_pattern(FlxTrack *track)
{
    const guint count = track->records->len;
    if (!count || qd_record_kind(track->records->pdata[count - 1]) != QD_KIND_PATTERN)
        return NULL;
    return g_ptr_array_steal_index(track->records, count - 1);
}

static void add_pattern(FlxTrack *track, const QdSighting *sighting, uint32_t step)
{
    FlxRecord *record = flx_track_ensure_record(track, (int32_t)track->records->len,
                                                (sighting->end - sighting->start) / step);
    qd_record_set_kind(record, QD_KIND_PATTERN);
    record->status = FLX_STATUS_BLANK;
    record->position = sighting->position;
    record->sweep = sighting->sweep;
}

void qd_place(FlxTrack *track, QdSighting *sightings, size_t count, uint32_t step)
{
    FlxRecord *pattern = lift_pattern(track);
    g_autoptr(GArray) slots = qd_order(sightings, count, step, qd_track_count(track));
    int32_t skipped = 0;
    for (guint i = 0; i < slots->len; i++) {
        const QdSlot *slot = &g_array_index(slots, QdSlot, i);
        if (slot->kind == QD_KIND_HEADER)
            skipped += blocks_passed_over(track, slots, i, (int32_t)i + skipped);
        if (!slot->sighting && skipped > 0 && i + (guint)skipped >= track->records->len) {
            skipped--; /* these were the blocks that it lacked */
            continue;
        }
        fill_record(track, (int32_t)i + skipped, slot);
    }

    if (pattern) {
        pattern->number = (int32_t)track->records->len;
        g_ptr_array_add(track->records, pattern);
    } else if (sightings[count - 1].kind == QD_KIND_PATTERN) {
        add_pattern(track, &sightings[count - 1], step);
    }
    lay_out_missing(track);
}

/* The gaps that a drive would have left before a frame. */
static uint32_t gaps_before(guint index)
{
    return QD_LEAD_GAP + (index ? QD_COUNT_GAP + (index - 1) * QD_BLOCK_GAP : 0);
}

bool qd_place_image(FlxDisk *disk, const QdStream *stream)
{
    g_autoptr(GArray) sightings = qd_scan(stream, disk->findings);
    if (!sightings->len)
        return false;

    const bool compact = stream->placeholders;
    const uint32_t length = stream->count + (compact ? gaps_before(sightings->len) : 0);
    const double spiral = MAX(length, QD_SPIRAL_SIZE);
    for (guint i = 0; i < sightings->len; i++) {
        QdSighting *sighting = &g_array_index(sightings, QdSighting, i);
        sighting->position = (sighting->start + (compact ? gaps_before(i) : 0)) / spiral;
        sighting->sweep = (sighting->end - sighting->start) / spiral;
    }
    qd_place(flx_disk_ensure_track(disk, 0, 0), &g_array_index(sightings, QdSighting, 0),
             sightings->len, stream->step);
    return true;
}
