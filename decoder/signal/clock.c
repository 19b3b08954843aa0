#include "signal/clock.h"

#include "model/simd.h"

#include <math.h>
#include <string.h>

enum { ONE = FLX_CLOCK_ONE };

typedef struct {
    float rate;   /* cells per ns */
    float misfit; /* mean squared distance from whole cells */
    uint32_t longest_ns;
    uint32_t duration_ns; /* 0 when an interval was too long to be counted */
} Fit;

/* Rounds each interval to cells at a trial rate, and gives the rate that those cells imply. Sums
 * are integers so that the loop vectorises and gives one result on every processor. */
FLX_HOT_LOOP static Fit fit_block(const uint32_t *intervals, uint32_t count, float rate)
{
    enum { LONGEST_RUN = 5 };
    const uint32_t limit_ns = (uint32_t)((LONGEST_RUN + 0.5F) / rate);
    const float scale = rate * ONE;
    uint32_t longest_ns = 0;
    int32_t counted_ns = 0;
    int32_t cells = 0;
    int32_t squares = 0;
    for (uint32_t i = 0; i < count; i++) {
        const int32_t ns = (int32_t)(intervals[i] < limit_ns ? intervals[i] : 0);
        const int32_t length = (int32_t)((float)ns * scale);
        const int32_t run = (length + ONE / 2) >> 8;
        const int32_t error = length - run * ONE;
        longest_ns = MAX(longest_ns, intervals[i]);
        counted_ns += ns;
        cells += run;
        squares += error * error;
    }
    const bool enough = cells >= (int32_t)count && count >= FLX_CLOCK_BLOCK / 4;
    return (Fit){enough ? (float)cells / (float)counted_ns : rate,
                 (float)squares / (float)(count * ONE * ONE), longest_ns,
                 longest_ns < limit_ns ? (uint32_t)counted_ns : 0};
}

static Fit follow_block(const uint32_t *intervals, uint32_t count, float rate, float nominal,
                        float usual_misfit)
{
    const float doubtful_misfit = CLAMP(1.6F * usual_misfit, 0.035F, 0.07F);
    const float clearly_better = 0.85F;
    const float big_step = 0.02F;
    const float range = 0.25F;

    Fit fit = fit_block(intervals, count, rate);
    /* Noise may have led the clock astray, and at the start the speed is anyone's guess. */
    static const float restarts[] = {1, 0.88F, 1.12F};
    for (size_t i = 0; i < G_N_ELEMENTS(restarts) && fit.misfit > doubtful_misfit; i++) {
        const Fit afresh = fit_block(intervals, count, nominal * restarts[i]);
        fit = afresh.misfit < clearly_better * fit.misfit ? afresh : fit;
    }
    if (fabsf(fit.rate - rate) > big_step * rate)
        fit = fit_block(intervals, count, fit.rate);
    fit.rate = CLAMP(fit.rate, nominal * (1 - range), nominal * (1 + range));
    return fit;
}

static float measure_spread(const FlxClock *clock)
{
    const uint32_t most_blocks = 12;
    const float most = 0.16F;
    const FlxCode code = clock->code;
    float products = 0;
    float squares = 20;
    uint32_t used = 0;
    /* The stride visits all of a track before it has finished with any part. */
    for (uint32_t turn = 0; turn < clock->blocks && used < most_blocks; turn++) {
        const uint32_t block = (uint32_t)((uint64_t)turn * 97 % clock->blocks);
        const double mean_run = (clock->starts[block + 1] - clock->starts[block]) / FLX_CLOCK_BLOCK;
        if (block + 1 == clock->blocks || fabs(mean_run - FLX_ZERO_RUN) < 0.2)
            continue;
        used++;
        int32_t runs[FLX_CLOCK_BLOCK];
        for (uint32_t i = 0; i < FLX_CLOCK_BLOCK; i++)
            runs[i] = flx_round(flx_clock_cells(clock, block * FLX_CLOCK_BLOCK + i));
        for (uint32_t i = 1; i + 1 < FLX_CLOCK_BLOCK; i++) {
            if (MAX(MAX(runs[i - 1], runs[i]), runs[i + 1]) > flx_max_run(code) ||
                MIN(MIN(runs[i - 1], runs[i]), runs[i + 1]) < flx_min_run(code))
                continue;
            const float excess = (float)(2 * runs[i] - runs[i - 1] - runs[i + 1]);
            products +=
                excess * (flx_clock_cells(clock, block * FLX_CLOCK_BLOCK + i) - (float)runs[i]);
            squares += excess * excess;
        }
    }
    return CLAMP(products / squares, -most, most);
}

/* `ns` has a block's intervals between their two neighbours. The peak shift goes by the runs that
 * were written, which rounding nearly always gives. */
FLX_HOT_LOOP static void measure_block(const FlxClock *clock, const uint32_t *restrict ns,
                                       float rate, uint16_t *restrict lengths)
{
    enum { PADDED = FLX_CLOCK_BLOCK + 2, LONGEST = FLX_CLOCK_LONGEST_RUN * ONE };
    const uint32_t longest_ns = (uint32_t)(FLX_CLOCK_LONGEST_RUN / rate);
    const int16_t spread = (int16_t)flx_round(clock->spread * ONE);
    const int16_t farthest = (int16_t)flx_max_run(clock->code);
    int32_t bounded[PADDED];
    int16_t raw[PADDED];
    int16_t shifts[PADDED];
    for (size_t i = 0; i < PADDED; i++)
        bounded[i] = (int32_t)MIN(ns[i], longest_ns);
    for (size_t i = 0; i < PADDED; i++) {
        raw[i] = (int16_t)(int32_t)((float)bounded[i] * (rate * ONE));
        const int16_t run = (int16_t)((int16_t)(raw[i] + ONE / 2) >> 8);
        shifts[i] = (int16_t)(spread * MIN(run, farthest));
    }
    for (size_t i = 0; i < FLX_CLOCK_BLOCK; i++) {
        const int16_t length =
            (int16_t)(raw[i + 1] - 2 * shifts[i + 1] + shifts[i] + shifts[i + 2]);
        const int16_t positive = MAX(length, 0);
        lengths[i] = (uint16_t)MIN(positive, LONGEST);
    }
}

static uint16_t *measure_lengths(const FlxClock *clock)
{
    const FlxFlux *flux = clock->flux;
    const size_t padded = ((size_t)clock->blocks + 1) * FLX_CLOCK_BLOCK;
    uint16_t *lengths = g_new(uint16_t, padded);
    for (uint32_t first = 0; first < flux->count; first += FLX_CLOCK_BLOCK) {
        uint32_t edge[FLX_CLOCK_BLOCK + 2];
        const bool at_edge = !first || flux->count - first <= FLX_CLOCK_BLOCK;
        for (uint32_t i = 0; at_edge && i < G_N_ELEMENTS(edge); i++)
            edge[i] = flux->intervals[CLAMP(first + i, 1, flux->count) - 1];
        measure_block(clock, at_edge ? edge : flux->intervals + first - 1,
                      clock->rates[first / FLX_CLOCK_BLOCK], lengths + first);
    }
    memset(lengths + flux->count, 0, (padded - flux->count) * sizeof *lengths);
    return lengths;
}

FlxClock *flx_clock_new(const FlxFlux *flux, FlxCode code, double nominal_cell_ns)
{
    const double shortest_cell_ns = 100;
    const double longest_cell_ns = 50000;
    nominal_cell_ns = CLAMP(nominal_cell_ns, shortest_cell_ns, longest_cell_ns);

    FlxClock *clock = g_new(FlxClock, 1);
    const uint32_t blocks = (flux->count + FLX_CLOCK_BLOCK - 1) / FLX_CLOCK_BLOCK;
    *clock = (FlxClock){.flux = flux,
                        .code = code,
                        .cell_ns = nominal_cell_ns,
                        .rates = g_new(float, blocks + 1),
                        .starts = g_new(double, blocks + 1),
                        .longest_ns = g_new(uint32_t, blocks + 1),
                        .blocks = blocks};

    const float nominal = (float)(1 / nominal_cell_ns);
    float rate = nominal;
    float usual_misfit = 0;
    double duration_ns = 0;
    clock->starts[0] = 0;
    for (uint32_t block = 0; block < blocks; block++) {
        const uint32_t first = block * FLX_CLOCK_BLOCK;
        const Fit fit =
            follow_block(flux->intervals + first, MIN(FLX_CLOCK_BLOCK, flux->count - first), rate,
                         nominal, usual_misfit);
        usual_misfit += (fit.misfit - usual_misfit) / 8;
        rate = clock->rates[block] = fit.rate;
        const double block_ns =
            fit.duration_ns ? fit.duration_ns
                            : (double)flx_flux_duration_ns(flux, first, first + FLX_CLOCK_BLOCK);
        clock->longest_ns[block] = fit.longest_ns;
        clock->starts[block + 1] = clock->starts[block] + block_ns * rate;
        duration_ns += block_ns;
    }
    clock->rates[blocks] = rate;
    clock->spread = measure_spread(clock);
    clock->lengths = measure_lengths(clock);
    if (duration_ns > 0)
        clock->cell_ns = duration_ns / flx_clock_total(clock);
    return clock;
}

void flx_clock_free(FlxClock *clock)
{
    if (!clock)
        return;
    g_free(clock->rates);
    g_free(clock->starts);
    g_free(clock->longest_ns);
    g_free(clock->lengths);
    g_free(clock);
}

bool flx_clock_is_blind_between(const FlxClock *clock, uint32_t first, uint32_t end)
{
    const FlxFlux *flux = clock->flux;
    const uint32_t stop = flux->ceiling_ns ? MIN(end, flux->count) : 0;
    for (uint32_t at = first; at < stop; at++) {
        if (clock->longest_ns[at / FLX_CLOCK_BLOCK] < flux->ceiling_ns)
            at |= FLX_CLOCK_BLOCK - 1;
        else if (flux->intervals[at] >= flux->ceiling_ns)
            return true;
    }
    return false;
}

double flx_clock_cell_at(const FlxClock *clock, uint32_t interval)
{
    interval = MIN(interval, clock->flux->count);
    const uint32_t block = interval / FLX_CLOCK_BLOCK;
    const uint64_t ns = flx_flux_duration_ns(clock->flux, block * FLX_CLOCK_BLOCK, interval);
    return clock->starts[block] + (double)ns * clock->rates[block];
}

uint32_t flx_clock_interval_at(const FlxClock *clock, double cell)
{
    uint32_t low = 0;
    uint32_t high = clock->blocks;
    while (low + 1 < high) {
        const uint32_t middle = (low + high) / 2;
        if (clock->starts[middle] <= cell)
            low = middle;
        else
            high = middle;
    }

    const double farthest_ns = 1e18;
    const double exact_ns = (cell - clock->starts[low]) / clock->rates[low];
    const uint64_t wanted_ns = exact_ns > 0 ? (uint64_t)ceil(MIN(exact_ns, farthest_ns)) : 0;
    uint32_t interval = low * FLX_CLOCK_BLOCK;
    for (uint64_t ns = 0; interval < clock->flux->count && ns < wanted_ns; interval++)
        ns += clock->flux->intervals[interval];
    return interval;
}
