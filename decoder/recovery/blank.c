#include "recovery/blank.h"

#include "recovery/geometry.h"
#include "recovery/sector.h"

enum {
    ID_APPROACH = 150, /* cells before the end of an ID's mark that hold its splice and its sync */
    ENDING = 44,       /* cells that hold a check and a trailer, with some to spare */
    OVERRUN = 4,       /* cells past the field, in case the coarse clock is a little out */
};

/* Says whether the counter ran out. */
static bool summarise_cells(const FlxScan *scan, double from, double to, FlxTimingSummary *summary)
{
    bool blind = false;
    for (int lap = 0; lap <= (scan->is_ring && to > scan->total); lap++) {
        const double start = lap ? MAX(from, scan->total) - scan->turn : from;
        const uint32_t first = flx_clock_interval_at(scan->clock, start);
        const uint32_t end = flx_clock_interval_at(scan->clock, to - lap * scan->turn);
        flx_timing_summarise(scan->clock, first, end, summary);
        blind |= flx_clock_is_blind_between(scan->clock, first, end);
    }
    return blind;
}

static double field_cells(const FlxScan *scan, const FlxSector *sector)
{
    const double longest = scan->framing->max_size * FLX_CELLS_PER_BYTE;
    if (sector->size)
        return flx_field_length(flx_sector_kind(scan, sector)) * FLX_CELLS_PER_BYTE + OVERRUN;
    return scan->pitch > 0 ? CLAMP(0.98 * scan->pitch - scan->gap - ID_APPROACH, ENDING, longest)
                           : longest;
}

/* Whether something is left of a data mark that was not found. An ID with plain gap after it has
 * no data field at all. */
static bool has_trace_of_mark(const FlxScan *scan, const FlxSector *sector)
{
    const double from = sector->cell - scan->framing->data_syncs[0].length - sector->slack;
    FlxTimingSummary timing = {0};
    const bool blind = summarise_cells(scan, from, sector->cell + sector->slack, &timing);
    return blind || from < 0 || timing.not_zeros >= 2 ||
           timing.count * FLX_ZERO_RUN < (uint32_t)sector->slack;
}

FlxBlankness flx_blankness(const FlxScan *scan, const FlxSector *sector, FlxTimingSummary *timing)
{
    const double length = field_cells(scan, sector);
    double to_next = 0;
    /* Where time was lost, the next ID comes early. */
    const bool cut =
        flx_geometry_next_id(scan, sector->cell, &to_next) && to_next < length + ID_APPROACH / 2.0;
    const double end = sector->cell + (cut ? to_next - ID_APPROACH : length);
    const double start =
        sector->mark ? sector->cell - FLX_CELLS_PER_BYTE / 4.0 : sector->cell + sector->slack;
    const bool blind = summarise_cells(scan, start, end, timing);
    if (!scan->framing->formats_blank ||
        (!sector->mark && (!sector->id || !has_trace_of_mark(scan, sector))))
        return FLX_BLANK_NO;

    /* The mark's own last runs, a splice, and the odd flaw. */
    const uint32_t of_mark = sector->mark ? 2 : 0;
    const bool nearly_zeros = timing->not_zeros <= of_mark + 8 + timing->count / 100;
    const bool mostly_seen = timing->count * FLX_ZERO_RUN >= length / 3;
    if (!mostly_seen || timing->not_zeros > timing->count / 4)
        return FLX_BLANK_NO;
    if (blind || cut || !sector->size)
        return !nearly_zeros                      ? FLX_BLANK_NO
               : timing->not_zeros <= of_mark + 1 ? FLX_BLANK_YES
                                                  : FLX_BLANK_MAYBE;

    FlxTimingSummary ending = {0};
    /* Jitter makes the coarse clock miscount, by about this much. */
    const double miscount = length * timing->squares / MAX(timing->count, 1) / 2;
    const double slack = miscount + (sector->mark ? 0 : sector->slack);
    summarise_cells(scan, end - ENDING - slack, end + slack, &ending);
    if (ending.not_zeros < 2 && ending.count * FLX_ZERO_RUN > ENDING * 3 / 4)
        return FLX_BLANK_YES;
    return nearly_zeros ? FLX_BLANK_MAYBE : FLX_BLANK_NO;
}

bool flx_is_plainly_written(const FlxScan *scan, const FlxSector *sector)
{
    const double least_mean_run = 1.03 * FLX_ZERO_RUN;
    const double length = field_cells(scan, sector);
    const uint32_t end = sector->mark->hit.end + (uint32_t)(length / least_mean_run);
    return !scan->framing->formats_blank ||
           (end < scan->flux->count && flx_clock_cell_at(scan->clock, end) > sector->cell + length);
}
