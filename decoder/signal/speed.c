#include "signal/speed.h"

#include "model/simd.h"

#include <math.h>

enum {
    SPEEDS = 32,
    EDGE = 2, /* speeds that one interval may move by, short of a leap */
    NAT = 256 * SPEEDS,
    MOVE_COST = 2 * NAT,
    LEAP_COST = 18 * NAT,
    CHUNK = 1 << 16, /* intervals that are followed at a time */
    NEAR = 7,        /* intervals on each side that give the speed where it is changing */
    FAR = 64,        /* and where it is not */
};

static const float STEP = 1.024F; /* from one speed to the next */

static float rate_at(float usual, int32_t speed)
{
    return usual * powf(STEP, (float)speed - SPEEDS / 2.0F);
}

static inline float nearest_run(float cells, float shortest, float longest)
{
    const float at_least = MAX(cells, shortest);
    return (float)(int32_t)(MIN(at_least, longest) + 0.5F);
}

/* One step of the Viterbi algorithm. A cost is in NATs, with its own speed in the bits below, so
 * that the least of several also tells which it was. `costs` has EDGE spare entries at each end. */
FLX_HOT_LOOP static void advance(int32_t *restrict costs, const float *restrict rates,
                                 const float *restrict biases, float ns, FlxCode code,
                                 uint8_t *restrict came)
{
    const float per_square = 22;
    const float outlier = 5;
    const float shortest = (float)flx_min_run(code);
    const float longest = (float)flx_max_run(code);

    int32_t least = INT32_MAX;
    for (int32_t i = 0; i < SPEEDS; i++)
        least = MIN(least, costs[i]);
    int32_t best[SPEEDS];
    for (int32_t i = 0; i < SPEEDS; i++) {
        const int32_t by_one = MIN(costs[i - 1], costs[i + 1]) + MOVE_COST;
        const int32_t by_two = MIN(costs[i - EDGE], costs[i + EDGE]) + EDGE * MOVE_COST;
        const int32_t moved = MIN(by_one, by_two);
        const int32_t unmoved = MIN(costs[i], least + LEAP_COST);
        best[i] = MIN(moved, unmoved);
    }
    for (int32_t i = 0; i < SPEEDS; i++) {
        const float error = ns * rates[i] - nearest_run(ns * rates[i], shortest, longest);
        const float misfit = MIN(per_square * error * error + biases[i], outlier);
        costs[i] = ((best[i] - (least & -SPEEDS) + (int32_t)(misfit * NAT)) & -SPEEDS) | i;
    }
    for (int32_t i = 0; i < SPEEDS; i++)
        came[i] = (uint8_t)(best[i] & (SPEEDS - 1));
}

static float without_peak_shift(const uint32_t *intervals, uint32_t count, uint32_t at,
                                float spread)
{
    const float own = (float)intervals[at];
    const float before = MIN((float)intervals[at ? at - 1 : at], 2 * own);
    const float after = MIN((float)intervals[at + 1 < count ? at + 1 : at], 2 * own);
    return own - spread / (1 + 2 * spread) * (2 * own - before - after);
}

/* Finds each interval's speed, and its length in cells: whole, unless it fits no run. Gives how
 * many fit badly. */
static uint32_t follow(const uint32_t *intervals, uint32_t count, FlxUsualTiming usual,
                       uint8_t *speeds, float *cells)
{
    const FlxCode code = usual.code;
    const float rate = usual.rate;
    float rates[SPEEDS];
    float biases[SPEEDS];
    int32_t padded[SPEEDS + 2 * EDGE];
    int32_t *costs = padded + EDGE;
    for (int32_t i = -EDGE; i < SPEEDS + EDGE; i++)
        costs[i] = i < 0 || i >= SPEEDS ? INT32_MAX / 2 : i;
    /* A repeating pattern fits several speeds, and jitter looks smaller in longer cells. */
    for (int32_t i = 0; i < SPEEDS; i++) {
        rates[i] = rate_at(rate, i);
        biases[i] = logf(rate / rates[i]) * (rates[i] < rate ? 1 : -0.3F);
    }
    g_autofree uint8_t(*came)[SPEEDS] = g_malloc_n(count + 1, sizeof *came);
    for (uint32_t i = 0; i < count; i++)
        advance(costs, rates, biases, without_peak_shift(intervals, count, i, usual.spread), code,
                came[i]);

    uint32_t misfits = 0;
    uint8_t speed = 0;
    for (uint8_t i = 1; i < (uint8_t)SPEEDS; i++)
        speed = costs[i] < costs[speed] ? i : speed;
    for (uint32_t i = count; i-- > 0; speed = came[i][speed]) {
        const float length = without_peak_shift(intervals, count, i, usual.spread) * rates[speed];
        const float run = nearest_run(length, (float)flx_min_run(code), (float)flx_max_run(code));
        speeds[i] = speed;
        cells[i] = fabsf(length - run) < 0.5F ? run : length;
        misfits += fabsf(length - run) > 0.35F;
    }
    return misfits;
}

bool flx_speed_is_abrupt(const uint32_t *intervals, uint32_t count, FlxUsualTiming usual)
{
    const uint32_t lasting =
        32; /* intervals: a speed that lasts a moment may be fitted to any flaw */
    const float least_change = 1.07F;
    g_autofree uint8_t *speeds = g_malloc(count);
    g_autofree float *cells = g_new(float, count);
    if (follow(intervals, count, usual, speeds, cells) > 2 + count / 100)
        return false;

    float slowest = INFINITY;
    float fastest = 0;
    for (uint32_t first = 0; first + lasting <= count; first += lasting / 2) {
        float sum_cells = 0;
        float sum_ns = 0;
        for (uint32_t i = first; i < first + lasting; i++) {
            sum_cells += cells[i];
            sum_ns += (float)intervals[i];
        }
        slowest = MIN(slowest, sum_cells / sum_ns);
        fastest = MAX(fastest, sum_cells / sum_ns);
    }
    return fastest > least_change * slowest;
}

/* The speeds found go in steps. The true one is the cells over the time, on both sides of an
 * interval as far as the speed is steady. */
static void even_out_chunk(uint32_t *intervals, uint32_t count, FlxUsualTiming usual,
                           uint32_t ceiling_ns)
{
    g_autofree uint8_t *speeds = g_malloc(count);
    g_autofree float *cells = g_new(float, count);
    follow(intervals, count, usual, speeds, cells);

    g_autofree double *cells_before = g_new0(double, count + 1);
    g_autofree double *ns_before = g_new0(double, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        cells_before[i + 1] = cells_before[i] + cells[i];
        ns_before[i + 1] = ns_before[i] + intervals[i];
    }
    uint32_t last_change = 0;
    uint32_t next_change = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i == next_change) {
            last_change = i;
            while (next_change < count && ABS(speeds[next_change] - speeds[i]) <= 1)
                next_change++;
        }
        uint32_t reach = MIN(MIN(i - last_change, next_change - i), FAR + NEAR);
        reach = reach > 2 * NEAR ? reach - NEAR : MAX(reach / 2, 2);
        const uint32_t first = i - MIN(i, reach);
        const uint32_t end = MIN(i + reach + 1, count);
        const double local =
            (cells_before[end] - cells_before[first]) / MAX(ns_before[end] - ns_before[first], 1);
        if (intervals[i] < ceiling_ns)
            intervals[i] =
                (uint32_t)CLAMP(intervals[i] * local / usual.rate + 0.5, 1, ceiling_ns - 1);
    }
}

void flx_speed_even_out(FlxFlux *flux, FlxUsualTiming usual)
{
    const uint32_t chunks = flux->count / CHUNK + 1;
    const uint32_t size = flux->count / chunks + 1;
    for (uint32_t first = 0; first < flux->count; first += size) {
        even_out_chunk(flux->intervals + first, MIN(size, flux->count - first), usual,
                       flux->ceiling_ns ? flux->ceiling_ns : UINT32_MAX);
    }
}
