#include "signal/rate.h"

#include "signal/balance.h"

#include <math.h>

enum {
    BIN_NS = 40,
    BINS = 640,       /* up to four cells of the slowest medium, with room to spare */
    STRETCHES = 128,  /* samples are spread over the capture, whose speed may wander */
    STRETCH = 48,     /* intervals */
    SHORTEST_NS = 600 /* below this there is only noise */
};

static void sample(const FlxFlux *flux, uint32_t histogram[BINS])
{
    const size_t step = MAX(flux->count / STRETCHES, STRETCH);
    for (size_t start = 0; start < flux->count; start += step) {
        for (size_t i = start; i < MIN(start + STRETCH, flux->count); i++) {
            const uint32_t ns = flux->intervals[i];
            if (ns >= SHORTEST_NS && ns < BINS * BIN_NS)
                histogram[ns / BIN_NS]++;
        }
    }
}

static double bin_centre(double bin)
{
    return (bin + 0.5) * BIN_NS;
}

/* The mean of the intervals within a share of `centre_ns`, and how many they are. */
static double mean_near(const uint32_t histogram[BINS], double centre_ns, double share,
                        uint32_t *count)
{
    const size_t last = MIN((size_t)(centre_ns * (1 + share) / BIN_NS), BINS - 1);
    uint32_t within = 0;
    uint32_t bins = 0;
    for (size_t bin = (size_t)(centre_ns * (1 - share) / BIN_NS); bin <= last; bin++) {
        bins += histogram[bin] * (uint32_t)bin;
        within += histogram[bin];
    }
    *count = within;
    return within ? bin_centre((double)bins / within) : 0;
}

static double commonest_interval(const uint32_t histogram[BINS])
{
    double peak_ns = 0;
    uint32_t most = 0;
    uint32_t count = 0;
    for (size_t bin = 0; bin < BINS; bin++) {
        const double mean =
            histogram[bin] ? mean_near(histogram, bin_centre((double)bin), 0.08, &count) : 0;
        if (mean > 0 && count > most) {
            most = count;
            peak_ns = mean;
        }
    }
    /* A drive whose speed swings spends longest at the extremes: drift to the middle. */
    for (int round = 0; round < 3 && most; round++)
        peak_ns = mean_near(histogram, peak_ns, 0.18, &count);
    return peak_ns;
}

/* How many intervals would be legal runs with this cell. */
static uint32_t count_fitting(const uint32_t histogram[BINS], FlxCode code, double cell_ns)
{
    uint32_t total = 0;
    for (int32_t run = flx_min_run(code); run <= flx_max_run(code); run++) {
        uint32_t count = 0;
        mean_near(histogram, run * cell_ns, 0.35 / run, &count);
        total += count;
    }
    return total;
}

uint32_t flx_rate_detect(const FlxFlux *flux, FlxCode code, double cell_ns[FLX_MAX_RATES])
{
    uint32_t histogram[BINS] = {0};
    sample(flux, histogram);
    /* Imbalance splits each peak in two, but the zeros that show it show their true length too. */
    const FlxImbalance imbalance = flx_imbalance_measure(flux);
    const double peak_ns = imbalance.by_ns ? imbalance.run_ns : commonest_interval(histogram);
    if (peak_ns <= 0)
        return 0;

    /* The commonest interval is one of the code's runs, most often the shortest. */
    const double lead_needed = 1.05;
    uint32_t fits[FLX_MAX_RATES];
    uint32_t count = 0;
    for (int32_t run = flx_min_run(code); run <= flx_max_run(code); run++) {
        const uint32_t fit = count_fitting(histogram, code, peak_ns / run);
        uint32_t slot = count++;
        for (; slot > 0 && !imbalance.by_ns && fit > lead_needed * fits[slot - 1]; slot--) {
            fits[slot] = fits[slot - 1];
            cell_ns[slot] = cell_ns[slot - 1];
        }
        fits[slot] = fit;
        cell_ns[slot] = peak_ns / run;
    }
    return count;
}
