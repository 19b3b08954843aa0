#include "recovery/geometry.h"

#include "model/median.h"

#include <math.h>

static double pulse(const FlxScan *scan, guint index)
{
    return g_array_index(scan->pulses, double, index);
}

static int32_t commonest_track(const FlxScan *scan)
{
    uint32_t counts[UINT8_MAX + 1] = {0};
    int32_t best = 0;
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (mark->valid && ++counts[(uint8_t)mark->id.track] > counts[best])
            best = (uint8_t)mark->id.track;
    }
    return best;
}

static double turn_by_repeats(const FlxScan *scan)
{
    g_autoptr(GArray) turns = flx_values_new();
    const FlxAddressMark *last[FLX_RECORD_NUMBERS] = {NULL};
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->valid)
            continue;
        if (last[(uint8_t)mark->id.number])
            flx_values_add(turns, mark->cell - last[(uint8_t)mark->id.number]->cell);
        last[(uint8_t)mark->id.number] = mark;
    }
    return turns->len >= 2 ? flx_quantile(turns, 0.25) : 0;
}

/* A one-revolution capture may stop just short of its second pulse. */
static bool lasts_one_turn(const FlxScan *scan)
{
    const double shortest_ns = 0.9 * 60e9 / 360;
    const double longest_ns = 1.1 * 60e9 / 300;
    const double duration_ns = (double)scan->pass->duration_ns;
    return scan->pulses->len == 1 && pulse(scan, 0) <= 0 && duration_ns > shortest_ns &&
           duration_ns < longest_ns;
}

static void measure_turn(FlxScan *scan)
{
    const double ring_turns = 1.3;
    const GArray *index = scan->flux->index;
    for (guint i = 0; i < index->len; i++)
        flx_values_add(scan->pulses,
                       flx_clock_cell_at(scan->clock, g_array_index(index, uint32_t, i)));
    scan->total = flx_clock_total(scan->clock);

    if (index->len > 1)
        scan->turn = (pulse(scan, index->len - 1) - pulse(scan, 0)) / (index->len - 1);
    /* Hard-sector holes or a bouncing sensor give pulses that are no revolutions. */
    const double by_repeats = turn_by_repeats(scan);
    if (by_repeats > 0 && fabs(scan->turn - by_repeats) > by_repeats / 10) {
        scan->turn = by_repeats;
        g_array_set_size(scan->pulses, MIN(scan->pulses->len, 1));
    }
    if (scan->turn <= 0 && lasts_one_turn(scan))
        scan->turn = scan->total;
    scan->is_ring = scan->turn > 0 && scan->total < ring_turns * scan->turn;
}

double flx_geometry_id_cells(const FlxFraming *framing)
{
    const FlxFieldKind kind = {framing, &framing->id_sync, framing->id_fields};
    return flx_field_length(kind) * FLX_CELLS_PER_BYTE;
}

static void measure_spacing(FlxScan *scan)
{
    const FlxFraming *framing = scan->framing;
    g_autoptr(GArray) pitches = flx_values_new();
    g_autoptr(GArray) gaps = flx_values_new();
    const FlxAddressMark *previous = NULL;
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        const double distance = previous ? mark->cell - previous->cell : INFINITY;
        if (mark->valid && previous)
            flx_values_add(pitches, distance);
        if (!mark->is_id && distance <= framing->max_gap)
            flx_values_add(gaps, distance);
        previous = mark->valid ? mark : previous;
    }
    /* Lost IDs only ever make a distance longer. */
    scan->pitch = flx_quantile(pitches, 0.3);
    scan->gap = gaps->len ? flx_median(gaps) : 0.6 * framing->max_gap;
    if (scan->pitch < scan->gap + FLX_CELLS_PER_BYTE)
        scan->pitch = 0;
}

void flx_geometry_measure(FlxScan *scan)
{
    scan->track = commonest_track(scan);
    measure_turn(scan);
    measure_spacing(scan);

    FlxPass *pass = scan->pass;
    pass->cell_ns = scan->clock->cell_ns;
    if (scan->turn > 0 && scan->pulses->len < 2) {
        pass->revolutions = scan->total / scan->turn;
        pass->rpm = 60e9 / (scan->turn * pass->cell_ns);
    }
}

uint32_t flx_geometry_revolution(const FlxScan *scan, double cell)
{
    guint low = 0;
    guint high = scan->pulses->len;
    if (high < 2)
        return (uint32_t)(MAX(cell, 0) / flx_geometry_turn(scan));
    while (low < high) {
        const guint middle = (low + high) / 2;
        if (pulse(scan, middle) <= cell)
            low = middle + 1;
        else
            high = middle;
    }
    /* A pulse at the very start has not been passed. */
    return low && pulse(scan, 0) <= 0 ? low - 1 : low;
}

double flx_geometry_angle(const FlxScan *scan, double cell)
{
    const guint count = scan->pulses->len;
    guint before = 0;
    while (before + 1 < count && pulse(scan, before + 1) <= cell)
        before++;
    const double start = count ? pulse(scan, before) : 0;
    const double length = before + 1 < count && cell >= start ? pulse(scan, before + 1) - start
                                                              : flx_geometry_turn(scan);
    const double turns = (cell - start) / length;
    return turns - floor(turns);
}

/* The index of the first mark at or after a cell. */
static guint first_from(const FlxScan *scan, double cell)
{
    guint low = 0;
    guint high = scan->marks->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        if (flx_scan_mark(scan, middle)->cell < cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const FlxAddressMark *best_data_mark(const FlxScan *scan, double from, double to)
{
    const FlxAddressMark *best = NULL;
    for (guint i = first_from(scan, from); i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (mark->cell > to || mark->valid)
            break;
        if (!mark->is_id && (!best || mark->hit.misfit < best->hit.misfit))
            best = mark;
    }
    return best;
}

const FlxAddressMark *flx_geometry_data_mark(const FlxScan *scan, double from, double to)
{
    const FlxAddressMark *mark = best_data_mark(scan, from, to);
    if (mark || !scan->is_ring)
        return mark;
    const double shift = to > scan->total ? -scan->turn : scan->turn;
    return from < 0 || to > scan->total ? best_data_mark(scan, from + shift, to + shift) : NULL;
}

const FlxAddressMark *flx_geometry_next_id(const FlxScan *scan, double cell, double *distance)
{
    for (int lap = 0; lap <= scan->is_ring; lap++) {
        /* On the second lap, the same ID may be seen again in the overlap. */
        const double from = lap ? cell - scan->turn + FLX_CELLS_PER_BYTE * 2 : cell + 1;
        for (guint i = first_from(scan, from); i < scan->marks->len; i++) {
            const FlxAddressMark *mark = flx_scan_mark(scan, i);
            *distance = mark->cell + lap * scan->turn - cell;
            if (mark->valid)
                return mark;
        }
    }
    return NULL;
}

bool flx_geometry_is_blind(const FlxScan *scan, const FlxAddressMark *from,
                           const FlxAddressMark *to)
{
    const FlxAddressMark *first = flx_scan_mark(scan, 0);
    const FlxAddressMark *last = flx_scan_mark(scan, scan->marks->len - 1);
    for (const FlxAddressMark *mark = from; mark != to;) {
        if (mark == last && scan->blind_at_end)
            return true;
        mark = mark == last ? first : mark + 1;
        if (mark->blind_before)
            return true;
    }
    return false;
}
