#include "signal/balance.h"

#include "model/median.h"

#include <math.h>

enum { WINDOW = 24, WINDOWS = 384, SWEEPS = 4, ENOUGH = 24, FEW = 8 };

/* Every format has runs of zeros before its marks. No data repeats two runs whose lengths are as
 * close as imbalanced zeros are, so where intervals do, their difference is the imbalance. */
static void measure_window(const uint32_t *ns, GArray *imbalances_ns, GArray *runs_ns)
{
    const float steady = 0.1F;
    const float most = 0.235F;
    float means[2] = {0};
    for (size_t i = 0; i < WINDOW; i++)
        means[i & 1] += (float)ns[i] * (2.0F / WINDOW);
    const float mean = (means[0] + means[1]) / 2;
    for (size_t i = 0; i < WINDOW; i++) {
        if (fabsf((float)ns[i] - means[i & 1]) > 2 * steady * mean)
            return;
    }
    const float imbalance = fabsf(means[0] - mean);
    if (imbalance < most * mean) {
        flx_values_add(imbalances_ns, imbalance);
        flx_values_add(runs_ns, mean);
    }
}

FlxImbalance flx_imbalance_measure(const FlxFlux *flux)
{
    const double least_share = 0.04;
    g_autoptr(GArray) imbalances_ns = flx_values_new();
    g_autoptr(GArray) runs_ns = flx_values_new();
    const size_t step = MAX(flux->count / WINDOWS, WINDOW);
    /* The stride visits all of a track before it has finished with any part. */
    /* A sweep can miss all the zeros of a regular track, so the next takes the flux in between. */
    for (size_t turn = 0; runs_ns->len < (turn < WINDOWS ? ENOUGH : FEW) && turn < SWEEPS * WINDOWS;
         turn++) {
        const size_t first = turn * 149 % WINDOWS * step + turn / WINDOWS * step / SWEEPS;
        if (first + WINDOW <= flux->count)
            measure_window(flux->intervals + first, imbalances_ns, runs_ns);
    }
    const FlxImbalance found = {(uint32_t)flx_median(imbalances_ns),
                                (uint32_t)flx_quantile(runs_ns, 0.25)};
    return runs_ns->len >= 3 && found.by_ns > least_share * found.run_ns ? found
                                                                         : (FlxImbalance){0};
}

/* The states are the imbalance one way round, none, and the other way round. */
enum { STATES = 3 };

static int32_t correction_of(uint8_t state, uint32_t imbalance_ns)
{
    return (state - 1) * (int32_t)imbalance_ns;
}

void flx_imbalance_remove(FlxFlux *flux, uint32_t imbalance_ns, const float *rates, uint32_t block)
{
    const float swap_cost = 0.6F; /* in cells squared, as the errors are */
    const float longest = 64;
    g_autofree uint8_t(*came)[STATES] = g_malloc_n(flux->count + 1, sizeof *came);
    float costs[STATES] = {0};
    uint8_t best = 0;
    for (size_t i = 0; i < flux->count; i++) {
        const uint8_t last_best = best;
        const float least = costs[best];
        for (uint8_t state = 0; state < (uint8_t)STATES; state++) {
            const uint32_t ns =
                flx_imbalance_undo(flux->intervals[i], i, correction_of(state, imbalance_ns));
            const float cells = MIN((float)ns * rates[i / block], longest);
            const float error = cells - (float)flx_round(cells);
            came[i][state] = costs[state] - least > swap_cost ? last_best : state;
            costs[state] = MIN(costs[state] - least, swap_cost) + error * error;
            best = !state || costs[state] < costs[best] ? state : best;
        }
    }
    const uint32_t ceiling_ns = flux->ceiling_ns ? flux->ceiling_ns : UINT32_MAX;
    for (size_t i = flux->count; i-- > 0; best = came[i][best]) {
        const uint32_t ns =
            flx_imbalance_undo(flux->intervals[i], i, correction_of(best, imbalance_ns));
        if (flux->intervals[i] < ceiling_ns)
            flux->intervals[i] = MIN(ns, ceiling_ns - 1);
    }
}
