#include "recovery/blank.h"

#include "recovery/geometry.h"
#include "recovery/sector.h"

#include <math.h>

enum {
    ID_APPROACH = 150, /* cells before the end of an ID's mark that hold its splice and its sync */
    ENDING = 44,       /* cells that hold a check and a trailer, with some to spare */
    OVERRUN = 4,       /* cells past the field, in case the coarse clock is a little out */
    PLAINLY_ZEROS = 5, /* other intervals: the mark's last ones, and a splice */
    WRITERS_DIFFER =
        16, /* cells by which a record that was written starts later than a blank one */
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

/* Whether flux that keeps time holds more than a splice and the odd flaw would put there. */
static bool holds_bytes(const FlxScan *scan, double from, double to, const FlxTimingSummary *timing)
{
    const uint32_t disturbed =
        flx_clock_count_disturbed(scan->clock, flx_clock_interval_at(scan->clock, from),
                                  flx_clock_interval_at(scan->clock, to));
    const double jitter = timing->squares / MAX(timing->count, 1);
    return timing->not_zeros > 10 + timing->count * (0.01 + jitter) + disturbed * FLX_CLOCK_BLOCK;
}

/* The flux from a little before where a check would be, to a little after the trailer. */
static FlxBlankness judge_ending(const FlxScan *scan, double end, double slack)
{
    FlxTimingSummary ending = {0};
    const bool blind = summarise_cells(scan, end - ENDING - slack, end + slack, &ending);
    const double cells = ENDING + 2 * slack;
    if (blind || ending.count * FLX_ZERO_RUN < cells - FLX_CELLS_PER_BYTE)
        return FLX_BLANK_NO;
    /* A trailer has two runs that zeros lack, and a check mostly more. */
    const bool whole = fabs(ending.cells - ending.count * FLX_ZERO_RUN) < 1.2;
    return ending.not_zeros < 2 && whole ? FLX_BLANK_YES : FLX_BLANK_MAYBE;
}

FlxBlankness flx_blankness(const FlxScan *scan, const FlxSector *sector, FlxTimingSummary *timing)
{
    const double length = field_cells(scan, sector);
    double to_next = 0;
    const bool has_next = flx_geometry_next_id(scan, sector->cell, &to_next) != NULL;
    /* Where time was lost, the next ID comes early. */
    const bool cut = has_next && to_next < length + ID_APPROACH / 2.0;
    const double end = sector->cell + (cut ? to_next - ID_APPROACH : length);
    const double start =
        sector->mark ? sector->cell - FLX_CELLS_PER_BYTE / 4.0 : sector->cell + sector->slack;
    const bool blind = summarise_cells(scan, start, end, timing);
    if (!scan->framing->formats_blank || sector->torn || sector->unsure || sector->foreign ||
        (!sector->mark && !sector->cut_by_seam &&
         (!sector->id || !has_trace_of_mark(scan, sector) ||
          flx_lies_as_if_written(scan, sector))) ||
        holds_bytes(scan, start, end, timing))
        return FLX_BLANK_NO;

    if (!sector->size) {
        const uint32_t of_mark = sector->mark ? 2 : 0;
        const bool zeros = timing->not_zeros <= of_mark + 8 + timing->count / 100;
        return !zeros || blind || cut             ? FLX_BLANK_NO
               : timing->not_zeros <= of_mark + 1 ? FLX_BLANK_YES
                                                  : FLX_BLANK_MAYBE;
    }

    /* Past a place where the counter ran out, only the next ID tells where the end is. */
    const double spare = scan->pitch - scan->gap - length;
    if (blind) {
        FlxTimingSummary rest = {0};
        const double next = sector->cell + to_next;
        const double slack = WRITERS_DIFFER + length / 100;
        if (!has_next || to_next > length + spare + slack || to_next < spare + ENDING + slack ||
            summarise_cells(scan, next - spare, next, &rest))
            return FLX_BLANK_NO;
        return judge_ending(scan, next - spare, slack) == FLX_BLANK_YES ? FLX_BLANK_YES
                                                                        : FLX_BLANK_NO;
    }
    if (cut)
        return FLX_BLANK_NO;
    /* Jitter makes the coarse clock miscount, by about this much. */
    const double miscount = length * timing->squares / MAX(timing->count, 1) / 2;
    const FlxBlankness ending =
        judge_ending(scan, end, miscount + (sector->mark ? 0 : sector->slack));
    /* Flaws, or a few bytes among zeros: weighing tells which. */
    return ending == FLX_BLANK_YES && timing->not_zeros > PLAINLY_ZEROS ? FLX_BLANK_MAYBE : ending;
}

bool flx_ends_blank(FlxFieldKind kind, const FlxField *field)
{
    if (!field->bytes)
        return false;
    /* A splice turns zeros into ones, and a flaw changes a byte. */
    const uint32_t length = flx_field_length(kind);
    uint32_t bytes = 0;
    for (uint32_t i = 0; i < kind.size; i++)
        bytes += field->bytes[i] != 0 && field->bytes[i] != UINT8_MAX && !field->doubt[i];
    if (bytes > 1)
        return false;
    uint32_t others = 0;
    for (uint32_t i = kind.size; i < length; i++) {
        if (field->doubt[i] == FLX_DOUBT_UNREAD)
            return false;
        others += field->bytes[i] != 0 && field->bytes[i] != UINT8_MAX;
    }
    return field->trailer_lost && !field->may_have_trailer && others < length - kind.size &&
           !(others && flx_field_passes(kind, field->bytes) && field->bytes[kind.size]);
}

bool flx_is_plainly_written(const FlxScan *scan, const FlxSector *sector)
{
    const double least_mean_run = 1.03 * FLX_ZERO_RUN;
    const double length = field_cells(scan, sector);
    const uint32_t end = sector->mark->hit.end + (uint32_t)(length / least_mean_run);
    return !scan->framing->formats_blank ||
           (end < scan->flux->count && flx_clock_cell_at(scan->clock, end) > sector->cell + length);
}

/* The first sector from this one on that has both its marks, or NULL. */
static const FlxSector *first_with_gap(const FlxScan *scan, const FlxSector *sector)
{
    const FlxSector *first = NULL;
    for (guint i = 0; i < scan->sectors->len; i++) {
        const FlxSector *other = flx_scan_sector(scan, i);
        if (other->id && other->mark && other->number >= sector->number &&
            (!first || other->number < first->number))
            first = other;
    }
    return first;
}

bool flx_lies_as_if_written(const FlxScan *scan, const FlxSector *sector)
{
    const double alike = 4; /* cells */
    const FlxSector *judged = sector->id && sector->mark ? sector : first_with_gap(scan, sector);
    int32_t balance = 0;
    for (guint i = 0; judged && i < scan->sectors->len; i++) {
        const FlxSector *other = flx_scan_sector(scan, i);
        if (other != sector && other->reading &&
            fabs(flx_sector_gap(scan, other) - flx_sector_gap(scan, judged)) < alike)
            balance +=
                other->reading->status == FLX_STATUS_BLANK ? -1 : !other->reading->trailer_lost;
    }
    return balance > 0;
}
