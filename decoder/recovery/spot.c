#include "recovery/spot.h"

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

FlxFieldKind flx_spot_kind(const FlxScan *scan, const FlxSpot *spot)
{
    const FlxSync *sync = spot->mark ? spot->mark->sync : &scan->framing->data_syncs[0];
    return (FlxFieldKind){scan->framing, sync, spot->size};
}

static void adopt(FlxSpot *spot, FlxReading *reading, FlxExtent data,
                  const FlxTimingSummary *timing)
{
    data.offset = reading->payload_offset - 1;
    reading->data = data;
    flx_timing_describe(timing, reading);
    flx_frame_limit(reading, spot);
    flx_reading_free(spot->reading);
    spot->reading = reading;
}

void flx_spot_set_blank(const FlxScan *scan, FlxSpot *spot, const FlxTimingSummary *timing)
{
    FlxReading *reading = flx_frame_new(scan, spot);
    reading->status = FLX_STATUS_BLANK;
    FlxExtent data = {0};
    if (spot->mark) {
        const uint32_t end = MIN(spot->mark->hit.end + timing->count, scan->flux->count);
        data = flx_sighting_extent(spot->mark, flx_field_length(flx_spot_kind(scan, spot)), end);
    }
    adopt(spot, reading, data, timing);
    spot->weighed = spot->beyond_doubt = true;
}

void flx_spot_slice(FlxScan *scan, FlxSpot *spot)
{
    const FlxFieldKind kind = flx_spot_kind(scan, spot);
    const uint32_t length = flx_field_length(kind);
    if (!scan->is_ring && spot->cell + length * FLX_CELLS_PER_BYTE > scan->total)
        return;
    FlxTimingSummary timing = {0};
    if (!flx_is_plainly_written(scan, spot) &&
        flx_blankness(scan, spot, &timing) == FLX_BLANK_YES) {
        flx_spot_set_blank(scan, spot, &timing);
        return;
    }

    uint8_t bytes[FLX_MAX_FIELD];
    uint8_t broken[FLX_MAX_FIELD];
    FlxSlicing slicing = flx_sighting_slicing(spot->mark, length);
    FlxSlice slice = flx_slice(scan->clock, slicing, bytes, broken);
    if (!slice.complete && flx_seam_join(scan, kind, &slicing))
        slice = flx_slice(scan->clock, slicing, bytes, broken);
    if (!slice.complete)
        return;

    FlxReading *reading = flx_frame_new(scan, spot);
    flx_frame_set_field(reading, kind, bytes, slice.legal ? NULL : broken);
    reading->method = slicing.wraps ? FLX_METHOD_SEAM : FLX_METHOD_DIRECT;
    if (reading->status == FLX_STATUS_GOOD &&
        (!flx_slice_is_clean(&slice) || reading->trailer_lost))
        reading->status = FLX_STATUS_GUESSED;
    adopt(spot, reading, flx_sighting_extent(spot->mark, length, slice.end), &slice.timing);
    spot->beyond_doubt = flx_reading_is_confirmed(reading);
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

static FlxLook *look_without_mark(FlxScan *scan, const FlxSpot *spot, uint32_t end, int32_t hidden)
{
    const FlxClock *clock = scan->clock;
    const double lead_in = 48 + spot->slack;
    const uint32_t anchor = flx_clock_interval_at(clock, spot->cell);
    const int32_t cell = (int32_t)lround(MIN(flx_clock_cell_at(clock, anchor) - spot->cell, 1e6));
    FlxLook *look = flx_look_new(flx_scan_model(scan), hidden);
    flx_look_start(look, clock,
                   (FlxStretch){flx_clock_interval_at(clock, spot->cell - lead_in), end}, anchor,
                   (FlxWindow){cell - spot->slack, cell + spot->slack});
    return look;
}

FlxLook *flx_spot_look(FlxScan *scan, const FlxSpot *spot)
{
    const FlxClock *clock = scan->clock;
    const double length = flx_field_length(flx_spot_kind(scan, spot)) * FLX_CELLS_PER_BYTE;
    if (!scan->is_ring && (spot->cell < 0 || spot->cell + length > scan->total))
        return NULL;

    double to_next = 0;
    const bool has_next = flx_geometry_next_id(scan, spot->cell, &to_next) != NULL;
    /* Jitter makes the coarse clock miscount: take more than enough, and trim it afterwards. */
    const double miscount = flx_scan_model(scan)->variance * length;
    const double wanted = length + OVERRUN + miscount + (spot->mark ? 0 : spot->slack);
    const double stop =
        spot->cell + (has_next ? MIN(wanted, to_next - scan->framing->id_sync.length) : wanted);
    const uint32_t end = flx_clock_interval_at(clock, stop);
    const int32_t hidden = hidden_cells(scan, has_next, to_next);

    FlxLook *look = spot->mark ? flx_sighting_look(scan, spot->mark, end, hidden)
                               : look_without_mark(scan, spot, end, hidden);
    if (scan->is_ring && stop > scan->total) {
        const FlxStretch rest = {
            flx_clock_interval_at(clock, scan->total - scan->turn - SEAM_OVERLAP),
            flx_clock_interval_at(clock, MAX(stop - scan->turn + OVERRUN / 2.0, 2 * OVERRUN))};
        flx_look_join(look, clock, rest, scan->turn);
    }
    flx_look_trim(look, clock, (int32_t)length + OVERRUN);
    return look;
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

/* The transition of a placed strand that is the last at or before a cell, or else its first. */
static uint32_t transition_before(const FlxStrand *strand, int32_t cell)
{
    uint32_t i = 0;
    while (i + 1 < flx_strand_count(strand) &&
           strand->place + strand->transitions[i + 1].cell <= cell)
        i++;
    return i;
}

/* Where the placed strands put a field of `length` bytes and its mark, and their timing there. */
static FlxExtent extent_of(const FlxScan *scan, const FlxLook *look, uint32_t length,
                           FlxTimingSummary *timing)
{
    FlxExtent extent = {0};
    for (guint i = 0; i < look->strands->len; i++) {
        const FlxStrand *strand = flx_look_strand(look, i);
        if (strand->state == FLX_STRAND_LOOSE)
            continue;
        const uint32_t first = transition_before(strand, -FLX_CELLS_PER_BYTE);
        const uint32_t last = transition_before(strand, (int32_t)length * FLX_CELLS_PER_BYTE - 1);
        if (!extent.length) {
            const int32_t lead =
                -FLX_CELLS_PER_BYTE - strand->place - strand->transitions[first].cell;
            extent = (FlxExtent){0, 1 + length, strand->stretch.first + first, 0, (float)lead};
        }
        extent.end = MIN(strand->stretch.first + last + 1, scan->flux->count);
        flx_timing_summarise(scan->clock, strand->stretch.first + first, extent.end, timing);
    }
    return extent;
}

void flx_spot_weigh(FlxScan *scan, FlxSpot *spot, FlxLook *look)
{
    const FlxFieldKind kind = flx_spot_kind(scan, spot);
    FlxTimingSummary overall = {0};
    const FlxBlankness blankness = flx_blankness(scan, spot, &overall);
    g_autoptr(FlxField) field =
        blankness == FLX_BLANK_YES ? NULL : flx_field_weigh(kind, &look, 1, NULL);
    spot->weighed = true;
    if (!field || (blankness == FLX_BLANK_MAYBE && !has_ending(kind, field))) {
        flx_spot_set_blank(scan, spot, &overall);
        return;
    }
    /* Without a mark, only a trailer in its place or a pass shows that a field is there at all. */
    if (field->status == FLX_STATUS_MISSING ||
        (!spot->mark && field->status == FLX_STATUS_BAD &&
         (field->trailer_lost || scan->framing->trailer == FLX_NONE)))
        return;

    FlxTimingSummary timing = {0};
    const FlxExtent extent = extent_of(scan, look, flx_field_length(kind), &timing);
    FlxReading *reading = flx_frame_new(scan, spot);
    flx_frame_set_weighed(reading, kind, field);
    adopt(spot, reading, extent, &timing);
    spot->beyond_doubt = field->beyond_doubt && !spot->unsure;
}
