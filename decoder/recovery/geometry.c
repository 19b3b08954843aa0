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

/* A few IDs come twice in a revolution where another recording shows, or by design. */
static double turn_by_repeats(const FlxScan *scan)
{
    const double shortest_ns = 0.7 * 60e9 / 600;
    g_autoptr(GArray) turns = flx_values_new();
    const FlxAddressMark *last[FLX_RECORD_NUMBERS] = {NULL};
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        const uint8_t number = (uint8_t)mark->id.number;
        if (!mark->valid || mark->id.track != scan->track)
            continue;
        const double turn = last[number] ? mark->cell - last[number]->cell : 0;
        if (turn * scan->clock->cell_ns > shortest_ns)
            flx_values_add(turns, turn);
        last[number] = mark;
    }
    /* Pulses that could be those of a revolution give way only to many. */
    const bool plausible = scan->turn * scan->clock->cell_ns > 2 * shortest_ns;
    return turns->len >= (plausible ? MAX(2, scan->valid_ids / 3) : 2) ? flx_quantile(turns, 0.4)
                                                                       : 0;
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

/* From one valid ID to the next. */
typedef struct {
    double cells;
    int32_t numbers;
} Stride;

/* Strides that are about as long as each other. */
typedef struct {
    const Stride *first;
    guint count;
} Cluster;

static int shortest_first(const void *a, const void *b)
{
    const Stride *first = a;
    const Stride *second = b;
    return (first->cells > second->cells) - (first->cells < second->cells);
}

static const Stride *middle_of(Cluster cluster)
{
    return cluster.first + cluster.count / 2;
}

/* Lost IDs make strides longer, and lost time makes them shorter. The pitch is the shortest one
 * that is about as common as any. An older recording may show more IDs than the track's own, so it
 * gives way to one that takes the numbers as far, and covers more of the track. */
static void measure_pitch(FlxScan *scan, GArray *strides)
{
    if (!strides->len)
        return;
    g_array_sort(strides, shortest_first);
    const Stride *sorted = &g_array_index(strides, Stride, 0);
    Cluster best = {sorted, 0};
    Cluster widest = {sorted, 0};
    for (guint first = 0, end = 0; first < strides->len; first++) {
        const double shortest = sorted[first].cells;
        while (end < strides->len &&
               sorted[end].cells - shortest < 1.5 * flx_geometry_tolerance(shortest))
            end++;
        const Cluster cluster = {sorted + first, end - first};
        const bool is_same = cluster.first < best.first + best.count;
        if (cluster.count > (is_same ? best.count : best.count + best.count / 2))
            best = cluster;
        if (cluster.count > 3 && cluster.count * shortest > widest.count * widest.first->cells)
            widest = cluster;
    }
    if (widest.first >= best.first + best.count &&
        middle_of(widest)->numbers == middle_of(best)->numbers && !scan->framing->free_numbering)
        best = widest;
    const guint outliers = best.count / 10;
    scan->pitch = middle_of(best)->cells;
    scan->scatter = (best.first[best.count - 1 - outliers].cells - best.first[outliers].cells) / 2;
}

static void measure_spacing(FlxScan *scan)
{
    const FlxFraming *framing = scan->framing;
    g_autoptr(GArray) strides = g_array_new(FALSE, FALSE, sizeof(Stride));
    g_autoptr(GArray) gaps = flx_values_new();
    const FlxAddressMark *previous = NULL;
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        const double distance = previous ? mark->cell - previous->cell : INFINITY;
        if (mark->valid && previous) {
            const Stride stride = {distance, mark->id.number - previous->id.number};
            g_array_append_val(strides, stride);
        }
        if (!mark->is_id && distance <= framing->max_gap)
            flx_values_add(gaps, distance);
        previous = mark->valid ? mark : previous;
    }
    measure_pitch(scan, strides);
    scan->gap = gaps->len ? flx_median(gaps) : 0.6 * framing->max_gap;
    if (scan->pitch < scan->gap + FLX_CELLS_PER_BYTE)
        scan->pitch = 0;
}

void flx_geometry_measure(FlxScan *scan)
{
    scan->track = commonest_track(scan);
    measure_turn(scan);
    measure_spacing(scan);
    scan->steady = 1 - (double)flx_clock_count_disturbed(scan->clock, 0, scan->flux->count) /
                           scan->clock->blocks;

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

FlxBreak flx_geometry_breaks(const FlxScan *scan, const FlxAddressMark *from,
                             const FlxAddressMark *to)
{
    const FlxAddressMark *first = flx_scan_mark(scan, 0);
    const FlxAddressMark *last = flx_scan_mark(scan, scan->marks->len - 1);
    FlxBreak breaks = 0;
    for (const FlxAddressMark *mark = from; mark != to; breaks |= mark->before) {
        breaks |= mark == last ? scan->at_end : 0;
        mark = mark == last ? first : mark + 1;
    }
    return breaks;
}
