#include "recovery/sector.h"

#include "model/build.h"
#include "recovery/blank.h"
#include "recovery/frame.h"
#include "recovery/geometry.h"
#include "recovery/seam.h"

#include <math.h>

enum {
    OVERRUN = 12,       /* cells read past a field: fewer than lie before its write splice */
    SEAM_OVERLAP = 256, /* cells of the overlap that a join is judged by */
};

FlxFieldKind flx_sector_kind(const FlxScan *scan, const FlxSector *sector)
{
    const FlxSync *sync = sector->mark ? sector->mark->sync : &scan->framing->data_syncs[0];
    return (FlxFieldKind){scan->framing, sync, sector->size};
}

static void adopt(FlxSector *sector, FlxReading *reading, FlxExtent data,
                  const FlxTimingSummary *timing)
{
    data.offset = reading->payload_offset - 1;
    reading->data = data;
    flx_timing_describe(timing, reading);
    flx_frame_limit(reading, sector);
    flx_reading_free(sector->reading);
    sector->reading = reading;
}

void flx_sector_set_blank(const FlxScan *scan, FlxSector *sector, const FlxTimingSummary *timing)
{
    FlxReading *reading = flx_frame_new(scan, sector);
    reading->status = FLX_STATUS_BLANK;
    FlxExtent data = {0};
    if (sector->mark) {
        const uint32_t end = MIN(sector->mark->hit.end + timing->count, scan->flux->count);
        data = flx_mark_extent(sector->mark, flx_field_length(flx_sector_kind(scan, sector)), end);
    }
    adopt(sector, reading, data, timing);
    sector->weighed = sector->beyond_doubt = true;
}

void flx_sector_slice(FlxScan *scan, FlxSector *sector)
{
    const FlxFieldKind kind = flx_sector_kind(scan, sector);
    const uint32_t length = flx_field_length(kind);
    if (!scan->is_ring && sector->cell + length * FLX_CELLS_PER_BYTE > scan->total)
        return;
    FlxTimingSummary timing = {0};
    if (!flx_is_plainly_written(scan, sector) &&
        flx_blankness(scan, sector, &timing) == FLX_BLANK_YES) {
        flx_sector_set_blank(scan, sector, &timing);
        return;
    }

    uint8_t bytes[FLX_MAX_FIELD];
    uint8_t broken[FLX_MAX_FIELD];
    FlxSlicing slicing = flx_mark_slicing(sector->mark, length);
    FlxSlice slice = flx_slice(scan->clock, slicing, bytes, broken);
    if (!slice.complete && flx_seam_join(scan, kind, &slicing))
        slice = flx_slice(scan->clock, slicing, bytes, broken);
    if (!slice.complete)
        return;

    FlxReading *reading = flx_frame_new(scan, sector);
    flx_frame_set_field(reading, kind, bytes, slice.legal ? NULL : broken);
    reading->method = slicing.wraps ? FLX_METHOD_SEAM : FLX_METHOD_DIRECT;
    if (reading->status == FLX_STATUS_GOOD &&
        (!flx_slice_is_clean(&slice) || reading->trailer_lost))
        reading->status = FLX_STATUS_GUESSED;
    adopt(sector, reading, flx_mark_extent(sector->mark, length, slice.end), &slice.timing);
    sector->beyond_doubt = flx_reading_is_confirmed(reading);
}

/* The most cells that a run-out counter may have hidden: what the slot is short of. */
static int32_t hidden_cells(const FlxScan *scan, bool has_next, double to_next)
{
    const double unknown = 256;
    const double spare = 48 + scan->pitch / 100;
    if (!has_next || scan->pitch <= 0 || to_next > scan->pitch - scan->gap + spare)
        return (int32_t)unknown;
    return (int32_t)MIN(scan->pitch - scan->gap - to_next + spare,
                        FLX_MAX_FIELD * FLX_CELLS_PER_BYTE);
}

static FlxFieldRead *read_without_mark(FlxScan *scan, const FlxSector *sector, uint32_t end,
                                       int32_t hidden)
{
    const FlxClock *clock = scan->clock;
    const double lead_in = 48 + sector->slack;
    const uint32_t anchor = flx_clock_interval_at(clock, sector->cell);
    const int32_t cell = (int32_t)lround(MIN(flx_clock_cell_at(clock, anchor) - sector->cell, 1e6));
    FlxFieldRead *read = flx_field_read_new(flx_scan_model(scan), hidden);
    flx_field_read_start(read, clock,
                         (FlxStretch){flx_clock_interval_at(clock, sector->cell - lead_in), end},
                         anchor, (FlxWindow){cell - sector->slack, cell + sector->slack});
    return read;
}

FlxFieldRead *flx_sector_read(FlxScan *scan, const FlxSector *sector)
{
    const FlxClock *clock = scan->clock;
    const double length = flx_field_length(flx_sector_kind(scan, sector)) * FLX_CELLS_PER_BYTE;
    if (!scan->is_ring && (sector->cell < 0 || sector->cell + length > scan->total))
        return NULL;

    double to_next = 0;
    const bool has_next = flx_geometry_next_id(scan, sector->cell, &to_next) != NULL;
    /* Jitter makes the coarse clock miscount: take more than enough, and trim it afterwards. */
    const double miscount = flx_scan_model(scan)->variance * length;
    const double wanted = length + OVERRUN + miscount + (sector->mark ? 0 : sector->slack);
    const double stop =
        sector->cell + (has_next ? MIN(wanted, to_next - scan->framing->id_sync.length) : wanted);
    const uint32_t end = flx_clock_interval_at(clock, stop);
    const int32_t hidden = hidden_cells(scan, has_next, to_next);

    FlxFieldRead *read = sector->mark ? flx_mark_read(scan, sector->mark, end, hidden)
                                      : read_without_mark(scan, sector, end, hidden);
    if (scan->is_ring && stop > scan->total) {
        const FlxStretch rest = {
            flx_clock_interval_at(clock, scan->total - scan->turn - SEAM_OVERLAP),
            flx_clock_interval_at(clock, MAX(stop - scan->turn + OVERRUN / 2.0, 2 * OVERRUN))};
        flx_field_read_join(read, clock, rest, scan->turn);
    }
    flx_field_read_trim(read, clock, (int32_t)length + OVERRUN);
    return read;
}

/* A splice or a flaw in a blank record can pass for a trailer, but then no check precedes it. A
 * check that is there and right needs no trailer. */
static bool has_ending(FlxFieldKind kind, const FlxField *field)
{
    if (field->status == FLX_STATUS_MISSING)
        return false;
    const bool has_check = field->bytes[kind.size] != 0 && field->bytes[kind.size] != UINT8_MAX;
    const bool passes = field->status != FLX_STATUS_BAD;
    return field->trailer_lost ? has_check && passes : has_check || passes;
}

/* The transition of a placed segment that is the last at or before a cell, or else its first. */
static uint32_t transition_before(const FlxSegment *segment, int32_t cell)
{
    uint32_t i = 0;
    while (i + 1 < flx_segment_count(segment) &&
           segment->place + segment->transitions[i + 1].cell <= cell)
        i++;
    return i;
}

/* Where the placed segments put a field of `length` bytes and its mark, and their timing there. */
static FlxExtent extent_of(const FlxScan *scan, const FlxFieldRead *read, uint32_t length,
                           FlxTimingSummary *timing)
{
    FlxExtent extent = {0};
    for (guint i = 0; i < read->segments->len; i++) {
        const FlxSegment *segment = flx_field_read_segment(read, i);
        if (segment->state == FLX_SEGMENT_LOOSE)
            continue;
        const uint32_t first = transition_before(segment, -FLX_CELLS_PER_BYTE);
        const uint32_t last = transition_before(segment, (int32_t)length * FLX_CELLS_PER_BYTE - 1);
        if (!extent.length) {
            const int32_t lead =
                -FLX_CELLS_PER_BYTE - segment->place - segment->transitions[first].cell;
            extent = (FlxExtent){0, 1 + length, segment->stretch.first + first, 0, (float)lead};
        }
        extent.end = MIN(segment->stretch.first + last + 1, scan->flux->count);
        flx_timing_summarise(scan->clock, segment->stretch.first + first, extent.end, timing);
    }
    return extent;
}

void flx_sector_weigh(FlxScan *scan, FlxSector *sector, FlxFieldRead *read)
{
    const FlxFieldKind kind = flx_sector_kind(scan, sector);
    FlxTimingSummary overall = {0};
    const FlxBlankness blankness = flx_blankness(scan, sector, &overall);
    g_autoptr(FlxField) field =
        blankness == FLX_BLANK_YES ? NULL : flx_field_weigh(kind, &read, 1, NULL);
    sector->weighed = true;
    if (!field || (blankness == FLX_BLANK_MAYBE && !has_ending(kind, field))) {
        flx_sector_set_blank(scan, sector, &overall);
        return;
    }
    /* Without a mark, only a trailer in its place or a pass shows that a field is there at all. */
    if (field->status == FLX_STATUS_MISSING ||
        (!sector->mark && field->status == FLX_STATUS_BAD &&
         (field->trailer_lost || scan->framing->trailer == FLX_NONE)))
        return;

    FlxTimingSummary timing = {0};
    const FlxExtent extent = extent_of(scan, read, flx_field_length(kind), &timing);
    FlxReading *reading = flx_frame_new(scan, sector);
    flx_frame_set_weighed(reading, kind, field);
    adopt(sector, reading, extent, &timing);
    sector->beyond_doubt = field->beyond_doubt && !sector->unsure;
}
