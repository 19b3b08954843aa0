#include "formats/microdrive/signal/mdv-lock.h"

#include <math.h>

enum {
    MOST_EDGES_PER_BIT = 6,
    LOCK_BITS = 14,
    LOCK_STEPS = 6, /* phases that are tried in a cell */
};

#define OUT_OF_REACH 1e18F

void mdv_edges_init(MdvEdges *edges, const MdvLane *lane, const MdvLaneSync *sync, uint32_t bits)
{
    const double slowest = 1.25;
    const float glitch_ns = sync->cell_ns / 8;
    const double end_ns = slowest * 2 * (bits + LOCK_BITS) * sync->cell_ns;
    const uint32_t capacity = MOST_EDGES_PER_BIT * (bits + LOCK_BITS);
    const FlxFlux *flux = lane->flux;
    double time_ns = 0;
    const uint32_t first = mdv_lane_seek(lane, sync->time_ns - sync->cell_ns / 2, &time_ns);
    float *times = g_new(float, capacity + 2);
    uint32_t count = 1;
    uint32_t edge = first;
    times[0] = -OUT_OF_REACH;
    time_ns -= sync->time_ns;
    while (edge < flux->count && count <= capacity && time_ns < end_ns) {
        time_ns += flux->intervals[edge++];
        const float at = (float)time_ns + (edge % 2 ? sync->imbalance_ns : -sync->imbalance_ns);
        if (count > 1 && at - times[count - 1] < glitch_ns)
            count--;
        else
            times[count++] = at;
    }
    times[count] = OUT_OF_REACH;

    *edges = (MdvEdges){times, count + 1, *flux, NULL};
    edges->stretch.intervals += first;
    edges->stretch.count = edge - first;
    edges->stretch.next_lane = NULL;
    if (bits > 2 * FLX_CLOCK_BLOCK && edges->stretch.count > FLX_CLOCK_BLOCK)
        edges->clock = flx_clock_new(&edges->stretch, FLX_CODE_FM, sync->cell_ns);
}

void mdv_edges_clear(MdvEdges *edges)
{
    g_free(edges->times);
    flx_clock_free(edges->clock);
}

/* The mean squared distance of the edges from their cells, where a cell with two edges and a bit
 * without its first count as far off. */
static float measure_misfit(const float *times, float time_ns, float cell_ns)
{
    const float far = 0.4F;
    const float rate = 1 / cell_ns;
    float squares = far * LOCK_BITS;
    uint32_t count = 0;
    int32_t last = FLX_NONE;
    for (; (*times - time_ns) * rate < 2 * LOCK_BITS - 0.5F; times++) {
        const float cells = (*times - time_ns) * rate;
        if (cells < -0.5F)
            continue;
        const int32_t cell = flx_round(fmaxf(cells, 0));
        squares += (cells - (float)cell) * (cells - (float)cell);
        squares += cell == last ? far : cell % 2 ? 0 : -far;
        last = cell;
        count++;
    }
    return squares / (float)MAX(count, LOCK_BITS);
}

MdvLock mdv_edges_lock(const MdvEdges *edges, uint32_t next, float time_ns, float cell_ns,
                       float loyalty)
{
    const float most_misfit = 0.05F;
    MdvLock best = {time_ns, cell_ns, INFINITY};
    for (int32_t step = -LOCK_STEPS; step <= LOCK_STEPS; step++) {
        const float cells = (float)step / LOCK_STEPS;
        const float start_ns = time_ns + cells * cell_ns;
        const float misfit = measure_misfit(edges->times + next, start_ns, cell_ns);
        if (misfit < most_misfit && misfit + loyalty * fabsf(cells) < best.misfit)
            best = (MdvLock){start_ns, cell_ns, misfit + loyalty * fabsf(cells)};
    }
    return best;
}
