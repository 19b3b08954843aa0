#include "recovery/sector.h"

#include "model/build.h"
#include "recovery/blank.h"
#include "recovery/frame.h"
#include "recovery/geometry.h"
#include "recovery/seam.h"
#include "recovery/verdict.h"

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

bool flx_sector_is_captured(const FlxScan *scan, const FlxSector *sector)
{
    const double length = flx_field_length(flx_sector_kind(scan, sector)) * FLX_CELLS_PER_BYTE;
    return scan->is_ring || (sector->cell >= 0 && sector->cell + length <= scan->total);
}

double flx_sector_gap(const FlxScan *scan, const FlxSector *sector)
{
    if (!sector->id || !sector->mark)
        return 0;
    const double gap = sector->mark->cell - sector->id->cell;
    return gap < 0 ? gap + scan->turn : gap;
}

static void adopt(FlxSector *sector, FlxReading *reading, FlxExtent data,
                  const FlxTimingSummary *timing)
{
    data.offset = reading->payload_offset - 1;
    reading->data = data;
    flx_timing_describe(timing, reading);
    flx_verdict_reach(reading, sector);
    flx_reading_free(sector->reading);
    sector->reading = reading;
}

void flx_sector_set_blank(const FlxScan *scan, FlxSector *sector, const FlxTimingSummary *timing)
{
    FlxReading *reading = flx_frame_new(scan, sector);
    reading->status = FLX_STATUS_BLANK;
    reading->proof = FLX_PROOF_WHOLE;
    FlxExtent data = {0};
    if (sector->mark) {
        const uint32_t end = MIN(sector->mark->hit.end + timing->count, scan->flux->count);
        data = flx_mark_extent(sector->mark, flx_field_length(flx_sector_kind(scan, sector)), end);
    }
    adopt(sector, reading, data, timing);
    sector->beyond_doubt = true;
}

void flx_sector_slice(FlxScan *scan, FlxSector *sector)
{
    const FlxFieldKind kind = flx_sector_kind(scan, sector);
    const uint32_t length = flx_field_length(kind);
    if (!flx_sector_is_captured(scan, sector))
        return;
    FlxTimingSummary timing = {0};
    const FlxBlankness blankness = sector->mark && flx_is_plainly_written(scan, sector)
                                       ? FLX_BLANK_NO
                                       : flx_blankness(scan, sector, &timing);
    sector->may_be_blank = blankness == FLX_BLANK_MAYBE;
    if (blankness == FLX_BLANK_YES) {
        flx_sector_set_blank(scan, sector, &timing);
        return;
    }
    if (!sector->mark)
        return;

    uint8_t bytes[FLX_MAX_FIELD];
    uint8_t doubt[FLX_MAX_FIELD];
    FlxSlicing slicing = flx_mark_slicing(sector->mark, length);
    FlxSlice slice = flx_slice(scan->clock, slicing, bytes, doubt);
    if (!slice.complete && flx_seam_join(scan, kind, &slicing))
        slice = flx_slice(scan->clock, slicing, bytes, doubt);
    if (!slice.complete)
        return;
    uint8_t by_pll[FLX_MAX_FIELD];
    const bool locked = !slicing.wraps && !(slice.legal && flx_field_passes(kind, bytes)) &&
                        flx_mark_read_by_pll(scan, sector->mark, kind, by_pll);

    FlxReading *reading = flx_frame_new(scan, sector);
    flx_frame_set_field(reading, kind, locked ? by_pll : bytes,
                        locked || slice.legal ? NULL : doubt);
    reading->method = locked          ? FLX_METHOD_TRELLIS
                      : slicing.wraps ? FLX_METHOD_SEAM
                                      : FLX_METHOD_DIRECT;
    if (locked || flx_slice_is_clean(&slice) ||
        (flx_field_check_is_strong(kind) && reading->proof & FLX_PROOF_CHECK))
        reading->proof |= FLX_PROOF_TIMING;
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
                                       int32_t hidden, int32_t cells)
{
    const FlxClock *clock = scan->clock;
    const double lead_in = 48 + sector->slack;
    const uint32_t anchor = flx_clock_interval_at(clock, sector->cell);
    const int32_t cell = (int32_t)lround(MIN(flx_clock_cell_at(clock, anchor) - sector->cell, 1e6));
    FlxFieldRead *read = flx_field_read_new(flx_scan_model(scan), hidden, cells);
    flx_field_read_start(read, clock,
                         (FlxStretch){flx_clock_interval_at(clock, sector->cell - lead_in), end},
                         anchor, (FlxWindow){cell - sector->slack, cell + sector->slack});
    return read;
}

FlxFieldRead *flx_sector_read(FlxScan *scan, const FlxSector *sector)
{
    const FlxClock *clock = scan->clock;
    const double length = flx_field_length(flx_sector_kind(scan, sector)) * FLX_CELLS_PER_BYTE;
    if (!flx_sector_is_captured(scan, sector))
        return NULL;

    double to_next = 0;
    const bool has_next = flx_geometry_next_id(scan, sector->cell, &to_next) != NULL;
    /* Jitter makes the coarse clock miscount: offer more than enough. */
    const double miscount = flx_scan_model(scan)->variance * length;
    const double wanted = length + OVERRUN + miscount + (sector->mark ? 0 : sector->slack);
    const double stop =
        sector->cell + (has_next ? MIN(wanted, to_next - scan->framing->id_sync.length) : wanted);
    const uint32_t end = flx_clock_interval_at(clock, stop);
    const int32_t hidden = hidden_cells(scan, has_next, to_next);
    const int32_t cells = (int32_t)length + OVERRUN;

    FlxFieldRead *read = sector->mark ? flx_mark_read(scan, sector->mark, end, hidden, cells)
                                      : read_without_mark(scan, sector, end, hidden, cells);
    if (scan->is_ring && stop > scan->total) {
        const FlxStretch rest = {
            flx_clock_interval_at(clock, scan->total - scan->turn - SEAM_OVERLAP),
            flx_clock_interval_at(clock, MAX(stop - scan->turn + OVERRUN / 2.0, 2 * OVERRUN))};
        flx_field_read_join(read, clock, rest, scan->turn);
    }
    flx_field_read_measure(read, clock, (int32_t)length);
    return read;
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

/* Where the placed segments put a field of `length` bytes and its mark. */
static FlxExtent extent_of(const FlxScan *scan, const FlxFieldRead *read, uint32_t length)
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
        extent.end = MIN(segment->stretch.first + last + 1, scan->pass->transitions);
    }
    return extent;
}

FlxReading *flx_sector_reading(const FlxScan *scan, const FlxSector *sector,
                               const FlxFieldRead *read, const FlxField *field)
{
    const FlxFieldKind kind = flx_sector_kind(scan, sector);
    FlxReading *reading = flx_frame_new(scan, sector);
    flx_frame_set_weighed(reading, kind, field);
    flx_timing_describe(&read->timing, reading);
    reading->data = extent_of(scan, read, flx_field_length(kind));
    reading->data.offset = reading->payload_offset - 1;
    /* A field whose only trouble is the capture's end needs the trellis just to be joined. */
    if ((sector->cut_by_seam || reading->method & FLX_METHOD_SEAM) &&
        field->proof == FLX_PROOF_SEEN && !field->decoding->repairs &&
        read->timing.worst <= FLX_CLEAN_CELLS)
        reading->method &= ~(FlxMethod)(FLX_METHOD_TRELLIS | FLX_METHOD_COMBINED);
    flx_verdict_reach(reading, sector);
    return reading;
}
