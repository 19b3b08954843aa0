#include "signal/clock.h"

#include "model/simd.h"
#include "signal/balance.h"
#include "signal/speed.h"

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
FLX_HOT_LOOP static Fit fit_block(const uint32_t *intervals, uint32_t count, float rate,
                                  int32_t shortest)
{
    enum { LONGEST_RUN = 5 };
    const uint32_t limit_ns = (uint32_t)((LONGEST_RUN + 0.5F) / rate);
    const float scale = rate * ONE;
    uint32_t longest_ns = 0;
    int32_t counted_ns = 0;
    int32_t cells = 0;
    int32_t squares = 0;
    int32_t overlong = 0;
    for (uint32_t i = 0; i < count; i++) {
        const int32_t ns = (int32_t)(intervals[i] < limit_ns ? intervals[i] : 0);
        const int32_t length = (int32_t)((float)ns * scale);
        const int32_t run = (length + ONE / 2) >> 8;
        /* A branch here would stop the loop from being vectorised. */
        const int32_t too_short = (ns > 0) & (run < shortest);
        const int32_t off = length - run * ONE;
        const int32_t error = off + (-too_short & (ONE / 2 - off));
        longest_ns = MAX(longest_ns, intervals[i]);
        counted_ns += ns;
        cells += run;
        overlong += run == LONGEST_RUN;
        squares += error * error;
    }
    /* Marks are few. Many such runs are shorter ones that peak shift has stretched. */
    if (overlong > (int32_t)count / 16)
        cells -= overlong;
    const bool enough = cells >= (int32_t)count && count >= FLX_CLOCK_BLOCK / 4;
    return (Fit){enough ? (float)cells / (float)counted_ns : rate,
                 (float)squares / (float)(count * ONE * ONE), longest_ns,
                 longest_ns < limit_ns ? (uint32_t)counted_ns : 0};
}

/* What is carried from one block to the next. */
typedef struct {
    float nominal;
    float rate;
    float usual_misfit;
    int32_t shortest; /* run */
    uint32_t locked;  /* blocks that have kept time */
} Follower;

static Follower follower_at(const FlxClock *clock, float nominal)
{
    return (Follower){nominal, nominal, 0.02F, flx_min_run(clock->code), 0};
}

static bool is_disturbed(const Follower *follower, Fit fit)
{
    return fit.misfit > MAX(0.05F, 1.6F * follower->usual_misfit);
}

static Fit follow_block(const Follower *follower, const uint32_t *intervals, uint32_t count)
{
    const float doubtful_misfit = CLAMP(1.6F * follower->usual_misfit, 0.035F, 0.07F);
    const float clearly_better = 0.8F;
    const float big_step = 0.02F;
    const float range = 0.22F; /* short of a quarter, at which runs of four would pass for three */
    const float nominal = follower->nominal;

    Fit fit = fit_block(intervals, count, follower->rate, follower->shortest);
    if (fabsf(fit.rate - follower->rate) > big_step * follower->rate)
        fit = fit_block(intervals, count, fit.rate, follower->shortest);
    /* At the start the speed is anyone's guess. Later the clock may have been led astray, but it
     * does not leap: noise fits some speed a little better, and a repeating pattern much better. */
    static const float restarts[] = {1, 0.88F, 1.12F};
    const bool at_start = follower->locked < 4;
    for (size_t i = 0; i < (at_start ? G_N_ELEMENTS(restarts) : 1) && fit.misfit > doubtful_misfit;
         i++) {
        const Fit afresh = fit_block(intervals, count, nominal * restarts[i], follower->shortest);
        if (afresh.misfit < clearly_better * fit.misfit &&
            (at_start || fabsf(afresh.rate - nominal) < range / 2 * nominal))
            fit = fit_block(intervals, count, afresh.rate, follower->shortest);
    }
    fit.rate = is_disturbed(follower, fit)
                   ? follower->rate
                   : CLAMP(fit.rate, nominal * (1 - range), nominal * (1 + range));
    return fit;
}

/* The usual misfit is that of the better blocks, so it falls faster than it rises. */
static void follow_on(Follower *follower, Fit fit)
{
    follower->locked += fit.misfit < 0.035F;
    const float change = fit.misfit - follower->usual_misfit;
    follower->usual_misfit += change / (change > 0 ? 24 : 6);
    follower->rate = fit.rate;
}

static uint32_t block_size(const FlxFlux *flux, uint32_t block)
{
    return MIN(FLX_CLOCK_BLOCK, flux->count - block * FLX_CLOCK_BLOCK);
}

/* Gives the capture's duration. */
static double follow_speed(FlxClock *clock, float nominal)
{
    const FlxFlux *flux = clock->flux;
    Follower follower = follower_at(clock, nominal);
    double duration_ns = 0;
    clock->starts[0] = 0;
    for (uint32_t block = 0; block < clock->blocks; block++) {
        const uint32_t first = block * FLX_CLOCK_BLOCK;
        const Fit fit = follow_block(&follower, flux->intervals + first, block_size(flux, block));
        clock->misfits[block] = fit.misfit;
        clock->disturbed[block] = is_disturbed(&follower, fit);
        follow_on(&follower, fit);
        const double block_ns =
            fit.duration_ns ? fit.duration_ns
                            : (double)flx_flux_duration_ns(flux, first, first + FLX_CLOCK_BLOCK);
        clock->rates[block] = fit.rate;
        clock->longest_ns[block] = fit.longest_ns;
        clock->starts[block + 1] = clock->starts[block] + block_ns * fit.rate;
        duration_ns += block_ns;
    }
    clock->rates[clock->blocks] = follower.rate;
    return duration_ns;
}

/* The clock's own copy of the flux, which shares all but the intervals with the capture's. */
static FlxFlux *own_flux(FlxClock *clock)
{
    if (!clock->corrected) {
        clock->corrected = g_memdup2(clock->flux, sizeof *clock->flux);
        clock->corrected->intervals =
            g_memdup2(clock->flux->intervals, clock->flux->count * sizeof(uint32_t));
        clock->flux = clock->corrected;
    }
    return clock->corrected;
}

static void balance(FlxClock *clock, float nominal, uint32_t imbalance_ns)
{
    FlxFlux *flux = own_flux(clock);
    Follower follower = follower_at(clock, nominal);
    for (uint32_t block = 0; block < clock->blocks; block++) {
        const uint32_t count = block_size(flux, block);
        uint32_t ns[2][FLX_CLOCK_BLOCK];
        Fit fits[2];
        for (size_t way = 0; way < 2; way++) {
            const int32_t by_ns = way ? (int32_t)imbalance_ns : -(int32_t)imbalance_ns;
            for (uint32_t i = 0; i < count; i++)
                ns[way][i] =
                    flx_imbalance_undo(flux->intervals[block * FLX_CLOCK_BLOCK + i], i, by_ns);
            fits[way] = fit_block(ns[way], count, follower.rate, follower.shortest);
        }
        /* A block in which polarities swap fits neither way, and says nothing of the speed. */
        const size_t way = fits[1].misfit < fits[0].misfit;
        if (fits[way].misfit < fits[!way].misfit / 2 || block < 2)
            follow_on(&follower, follow_block(&follower, ns[way], count));
        clock->rates[block] = follower.rate;
    }
    flx_imbalance_remove(flux, imbalance_ns, clock->rates, FLX_CLOCK_BLOCK);
}

/* Whether all of a block's intervals could be runs at some speed: noise and dropouts are not. */
static bool is_unbroken(const FlxClock *clock, uint32_t block, float nominal)
{
    const uint32_t shortest_ns = (uint32_t)(0.62F * (float)flx_min_run(clock->code) / nominal);
    const uint32_t longest_ns = (uint32_t)(1.75F * (float)flx_max_run(clock->code) / nominal);
    const uint32_t *ns = clock->flux->intervals + (size_t)block * FLX_CLOCK_BLOCK;
    uint32_t broken = 0;
    for (uint32_t i = 0; i < FLX_CLOCK_BLOCK; i++)
        broken += ns[i] < shortest_ns || ns[i] > longest_ns;
    return broken <= 1;
}

/* Tries the blocks at which the clock lost its hold, or leapt. */
static bool sticks(const FlxClock *clock, float nominal)
{
    const float leap = 0.05F;
    uint32_t tries_left = 8;
    for (uint32_t block = 1; block + 2 < clock->blocks && tries_left; block++) {
        const float before = clock->rates[block - 1];
        const bool suspect =
            clock->disturbed[block] || fabsf(clock->rates[block + 1] - before) > leap * before;
        if (!suspect || clock->disturbed[block - 1] || !is_unbroken(clock, block, nominal) ||
            !is_unbroken(clock, block + 1, nominal))
            continue;
        const uint32_t first = block * FLX_CLOCK_BLOCK - FLX_CLOCK_BLOCK / 2;
        if (flx_speed_is_abrupt(clock->flux->intervals + first, 2 * FLX_CLOCK_BLOCK,
                                (FlxUsualTiming){clock->code, before, clock->spread}))
            return true;
        tries_left--;
        block++;
    }
    return false;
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
                        .disturbed = g_new0(bool, blocks + 1),
                        .misfits = g_new(float, blocks + 1),
                        .captured = flux,
                        .blocks = blocks};

    const float nominal = (float)(1 / nominal_cell_ns);
    const uint32_t imbalance_ns = flx_imbalance_measure(flux).by_ns;
    if (imbalance_ns && imbalance_ns < nominal_cell_ns)
        balance(clock, nominal, imbalance_ns);
    const double duration_ns = follow_speed(clock, nominal);
    clock->spread = measure_spread(clock);
    if (sticks(clock, nominal)) {
        flx_speed_even_out(own_flux(clock), (FlxUsualTiming){code, nominal, clock->spread});
        follow_speed(clock, nominal);
    }
    clock->lengths = measure_lengths(clock);
    if (duration_ns > 0)
        clock->cell_ns = duration_ns / flx_clock_total(clock);
    return clock;
}

void flx_clock_suspend(FlxClock *clock)
{
    g_clear_pointer(&clock->lengths, g_free);
    clock->flux = clock->captured = NULL;
}

void flx_clock_resume(FlxClock *clock, const FlxFlux *flux)
{
    clock->flux = clock->captured = flux;
    if (clock->corrected) {
        uint32_t *intervals = clock->corrected->intervals;
        *clock->corrected = *flux;
        clock->corrected->intervals = intervals;
        clock->flux = clock->corrected;
    }
    clock->lengths = measure_lengths(clock);
}

void flx_clock_free(FlxClock *clock)
{
    if (!clock)
        return;
    g_free(clock->rates);
    g_free(clock->starts);
    g_free(clock->longest_ns);
    g_free(clock->disturbed);
    g_free(clock->misfits);
    g_free(clock->lengths);
    if (clock->corrected)
        g_free(clock->corrected->intervals);
    g_free(clock->corrected);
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

uint32_t flx_clock_count_disturbed(const FlxClock *clock, uint32_t first, uint32_t end)
{
    uint32_t count = 0;
    for (uint32_t block = first / FLX_CLOCK_BLOCK;
         block < clock->blocks && block * FLX_CLOCK_BLOCK < end; block++)
        count += clock->disturbed[block];
    return count;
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
