#include "formats/microdrive/signal/mdv-sync.h"

#include "model/build.h"
#include "model/median.h"

#include <math.h>

enum {
    /* A preamble is known by its end: so many intervals of zeros, and as many of its eight ones. */
    REACH = 16,
    POINTS = 2 * REACH + 1,
    MOST_ZEROS = 40,
    MOST_SYNCS = 1 << 17, /* a loop has 700, and its data a few more */
    TIME_STEP = 256,
    MOST_SKEW_CELLS = 5,
};

/* Fits the edges around the start of the ones to their cells. Fitting edges, where a slicer would
 * round intervals, lets a preamble through jitter that its field needs several reads for. */
static bool fit_sync(const FlxFlux *flux, uint32_t middle, double middle_ns, MdvLaneSync *sync)
{
    const double most_error = 0.22;
    const double worst_error = 0.65;
    double times[POINTS] = {0};
    double cells[POINTS];
    double mean_time = 0;
    double mean_cell = 0;
    for (int32_t i = 0; i < POINTS; i++) {
        times[i] = i ? times[i - 1] + flux->intervals[middle - REACH + (uint32_t)i - 1] : 0;
        cells[i] = (i - REACH) * (i < REACH ? 2 : 1);
        mean_time += times[i] / POINTS;
        mean_cell += cells[i] / POINTS;
    }
    double products = 0;
    double squares = 0;
    for (size_t i = 0; i < POINTS; i++) {
        products += (cells[i] - mean_cell) * (times[i] - mean_time);
        squares += (cells[i] - mean_cell) * (cells[i] - mean_cell);
    }
    const double cell_ns = products / squares;
    double imbalance = 0;
    double errors[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        errors[i] = times[i] - mean_time - cell_ns * (cells[i] - mean_cell);
        imbalance += ((middle + i) % 2 ? -errors[i] : errors[i]) / POINTS;
    }
    double worst = 0;
    squares = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const double error = errors[i] + ((middle + i) % 2 ? imbalance : -imbalance);
        squares += error * error;
        worst = MAX(worst, fabs(error));
    }
    const double error = sqrt(squares / POINTS);
    if (!(error < most_error * cell_ns) || worst > worst_error * cell_ns)
        return false;

    uint32_t first = middle - REACH;
    while (first > 1 && middle - first < MOST_ZEROS &&
           fabs(flux->intervals[first - 1] / cell_ns - 2) < 0.6)
        first--;
    *sync = (MdvLaneSync){middle_ns - times[REACH] + mean_time + cell_ns * (REACH - mean_cell),
                          (float)cell_ns,
                          (float)imbalance,
                          (float)(error / cell_ns),
                          first,
                          middle + REACH};
    return true;
}

GArray *mdv_find_syncs(const FlxFlux *flux)
{
    GArray *syncs = g_array_new(FALSE, FALSE, sizeof(MdvLaneSync));
    if (flux->count < POINTS)
        return syncs;
    const uint32_t *intervals = flux->intervals;
    int64_t zeros = (int64_t)flx_flux_duration_ns(flux, 0, REACH);
    int64_t ones = (int64_t)flx_flux_duration_ns(flux, REACH, 2 * REACH);
    int64_t time_ns = zeros;
    for (uint32_t at = REACH; syncs->len < MOST_SYNCS; at++) {
        MdvLaneSync sync;
        if (10 * ABS(2 * ones - zeros) < zeros && fit_sync(flux, at, (double)time_ns, &sync)) {
            MdvLaneSync *last =
                syncs->len ? &g_array_index(syncs, MdvLaneSync, syncs->len - 1) : NULL;
            if (!last || sync.edge - last->edge > REACH)
                g_array_append_val(syncs, sync);
            else if (sync.error < last->error)
                *last = sync;
        }
        if (at + REACH == flux->count)
            break;
        zeros += (int64_t)intervals[at] - intervals[at - REACH];
        ones += (int64_t)intervals[at + REACH] - intervals[at];
        time_ns += intervals[at];
    }
    return syncs;
}

static const MdvLaneSync *sync_at(const GArray *syncs, guint index)
{
    return index < syncs->len ? &g_array_index(syncs, MdvLaneSync, index) : NULL;
}

double mdv_syncs_cell(const GArray *syncs)
{
    g_autoptr(GArray) values = flx_values_new();
    for (guint i = 0; i < syncs->len; i++)
        flx_values_add(values, sync_at(syncs, i)->cell_ns);
    return flx_median(values);
}

static double lag_of(const MdvLaneSync *first, const MdvLaneSync *second)
{
    return (second->time_ns - first->time_ns) / first->cell_ns;
}

/* Merges two lanes' MdvLaneSyncs into MdvSyncs, in which a lane without one has zeros. */
static GArray *pair_up(const GArray *first, const GArray *second)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(MdvSync));
    for (guint i = 0, j = 0; i < first->len || j < second->len;) {
        const MdvLaneSync *a = sync_at(first, i);
        const MdvLaneSync *b = sync_at(second, j);
        const double skew = a && b ? lag_of(a, b) - MDV_LAG_CELLS : 0;
        MdvSync pair = {0};
        if (a && skew >= -MOST_SKEW_CELLS)
            pair.lanes[0] = *sync_at(first, i++);
        if (b && skew <= MOST_SKEW_CELLS)
            pair.lanes[1] = *sync_at(second, j++);
        g_array_append_val(pairs, pair);
    }
    return pairs;
}

static GArray *measure_lags(const GArray *pairs)
{
    GArray *lags = flx_values_new();
    for (guint i = 0; i < pairs->len; i++) {
        const MdvLaneSync *lanes = g_array_index(pairs, MdvSync, i).lanes;
        if (lanes[0].edge && lanes[1].edge)
            flx_values_add(lags, lag_of(&lanes[0], &lanes[1]));
    }
    return lags;
}

uint32_t mdv_count_following(const GArray *first, const GArray *second)
{
    g_autoptr(GArray) pairs = pair_up(first, second);
    g_autoptr(GArray) lags = measure_lags(pairs);
    return lags->len;
}

static void keep_near_rate(GArray *syncs, double cell_ns)
{
    const double range = 0.3;
    guint kept = 0;
    for (guint i = 0; i < syncs->len; i++) {
        if (fabs(sync_at(syncs, i)->cell_ns / cell_ns - 1) < range)
            g_array_index(syncs, MdvLaneSync, kept++) = *sync_at(syncs, i);
    }
    g_array_set_size(syncs, kept);
}

/* A track that has lost its preamble takes the other's timing. */
static void borrow_timing(MdvSignal *signal, uint32_t lane, const GArray *own)
{
    g_autoptr(GArray) imbalances = flx_values_new();
    for (guint i = 0; i < own->len; i++)
        flx_values_add(imbalances, sync_at(own, i)->imbalance_ns);
    const float imbalance_ns = (float)flx_median(imbalances);
    const double lag_cells = lane ? signal->lag_cells : -signal->lag_cells;
    for (guint i = 0; i < signal->syncs->len; i++) {
        MdvLaneSync *lanes = g_array_index(signal->syncs, MdvSync, i).lanes;
        const MdvLaneSync *other = &lanes[!lane];
        if (!lanes[lane].edge) {
            lanes[lane] = (MdvLaneSync){other->time_ns + lag_cells * other->cell_ns,
                                        other->cell_ns,
                                        imbalance_ns,
                                        other->error,
                                        0,
                                        0};
        }
    }
}

static MdvLane index_lane(const FlxFlux *flux)
{
    const MdvLane lane = {flux, flx_values_new()};
    uint64_t time_ns = 0;
    for (uint32_t edge = 0; edge <= flux->count; edge += TIME_STEP) {
        flx_values_add(lane.times, (double)time_ns);
        time_ns += flx_flux_duration_ns(flux, edge, edge + TIME_STEP);
    }
    return lane;
}

MdvSignal *mdv_signal_new(const FlxFlux *flux, double cell_ns)
{
    MdvSignal *signal = g_new0(MdvSignal, 1);
    signal->silence = flx_flux_new(0, flux->tick_ns);
    signal->lanes[0] = index_lane(flux);
    signal->lanes[1] = index_lane(flux->next_lane ? flux->next_lane : signal->silence);
    g_autoptr(GArray) first = mdv_find_syncs(signal->lanes[0].flux);
    g_autoptr(GArray) second = mdv_find_syncs(signal->lanes[1].flux);
    const GArray *fuller = first->len >= second->len ? first : second;
    const double nominal_ns = cell_ns > 0 ? cell_ns : mdv_syncs_cell(fuller);
    keep_near_rate(first, nominal_ns);
    keep_near_rate(second, nominal_ns);
    signal->cell_ns = mdv_syncs_cell(fuller);
    signal->syncs = pair_up(first, second);

    g_autoptr(GArray) lags = measure_lags(signal->syncs);
    signal->lag_cells = lags->len ? flx_median(lags) : MDV_LAG_CELLS;
    borrow_timing(signal, 0, first);
    borrow_timing(signal, 1, second);
    return signal;
}

void mdv_signal_free(MdvSignal *signal)
{
    for (size_t i = 0; i < MDV_LANES; i++)
        g_array_unref(signal->lanes[i].times);
    g_array_unref(signal->syncs);
    flx_flux_free(signal->silence);
    g_free(signal);
}

uint32_t mdv_lane_seek(const MdvLane *lane, double time_ns, double *edge_ns)
{
    guint low = 0;
    for (guint high = lane->times->len; low + 1 < high;) {
        const guint middle = (low + high) / 2;
        if (g_array_index(lane->times, double, middle) <= time_ns)
            low = middle;
        else
            high = middle;
    }
    uint32_t edge = low * TIME_STEP;
    *edge_ns = g_array_index(lane->times, double, low);
    while (edge < lane->flux->count && *edge_ns + lane->flux->intervals[edge] <= time_ns)
        *edge_ns += lane->flux->intervals[edge++];
    return edge;
}
