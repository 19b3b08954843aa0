#include "signal/mixture.h"

#include "model/median.h"

enum { WINDOW = 10, LEAST_MIXED = 7, SAMPLES = 64 }; /* blocks */

/* One recording fades as the other grows, and they are at their worst in the middle. */
static const float LEAST_MISFIT = 0.018F;
static const float PEAK_MISFIT = 0.055F;

static bool is_mixed(const FlxClock *clock, uint32_t block, float least_misfit)
{
    const double mean_run = (clock->starts[block + 1] - clock->starts[block]) / FLX_CLOCK_BLOCK;
    return clock->misfits[block] > least_misfit && mean_run > 0.85 * flx_min_run(clock->code) &&
           mean_run < flx_max_run(clock->code);
}

/* A stretch may go on from the capture's end to its start. */
static bool is_in_mixture(const FlxClock *clock, uint32_t block, float least_misfit)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < 2 * WINDOW - 1 && count < LEAST_MIXED; i++) {
        const uint32_t last = block + clock->blocks + i - (WINDOW - 1);
        count += is_mixed(clock, last % clock->blocks, least_misfit);
        if (i >= WINDOW)
            count -= is_mixed(clock, (last - WINDOW) % clock->blocks, least_misfit);
    }
    return count >= LEAST_MIXED;
}

static float usual_misfit(const FlxClock *clock)
{
    g_autoptr(GArray) misfits = flx_values_new();
    for (uint32_t i = 0; i < SAMPLES; i++)
        flx_values_add(misfits, clock->misfits[(uint64_t)i * clock->blocks / SAMPLES]);
    return (float)flx_median(misfits);
}

bool *flx_mixture_find(const FlxClock *clock)
{
    bool *mixed = NULL;
    float least_misfit = 0;
    for (uint32_t block = 0; block < clock->blocks && clock->blocks > SAMPLES; block++) {
        if (clock->misfits[block] < PEAK_MISFIT)
            continue;
        /* A noisy capture misfits everywhere. */
        if (least_misfit == 0)
            least_misfit = MAX(LEAST_MISFIT, 2.5F * usual_misfit(clock));
        if (!is_in_mixture(clock, block, least_misfit))
            continue;
        mixed = mixed ? mixed : g_new0(bool, clock->blocks + 1);
        mixed[block] = true;
    }
    return mixed;
}
