#include "charts/tally.h"
#include "signal/code.h"

#include <math.h>

/* A bump with less than this share of all intervals is no peak, unless it is of marks. */
#define LEAST_SHARE 0.001
#define MAX_CELLS 8

static double middle_ns(const FlxHistogram *histogram, uint32_t bin)
{
    return histogram->start_ns + (bin + 0.5) * histogram->bin_ns;
}

static uint32_t bin_of(const FlxHistogram *histogram, double time_ns)
{
    const double bin = round((time_ns - histogram->start_ns) / histogram->bin_ns);
    return (uint32_t)CLAMP(bin, 0, histogram->n_bins);
}

static FlxPeak measure(const FlxHistogram *histogram, uint32_t first, uint32_t end)
{
    FlxPeak peak = {0};
    uint64_t marks = 0;
    uint64_t strays = 0;
    double sum = 0;
    double squares = 0;
    for (uint32_t bin = first; bin < end; bin++) {
        const uint64_t count = histogram->counts[FLX_SERIES_ALL][bin];
        const double time = middle_ns(histogram, bin);
        peak.count += count;
        marks += histogram->counts[FLX_SERIES_ID_MARKS][bin] +
                 histogram->counts[FLX_SERIES_DATA_MARKS][bin];
        strays += histogram->counts[FLX_SERIES_STRAYS][bin];
        sum += (double)count * time;
        squares += (double)count * time * time;
    }
    if (peak.count) {
        peak.time_ns = sum / (double)peak.count;
        peak.spread_ns = sqrt(fmax(squares / (double)peak.count - peak.time_ns * peak.time_ns, 0));
        peak.is_mark = !histogram->has_preambles && 4 * marks > peak.count;
        peak.is_stray = !peak.is_mark && 2 * strays > peak.count;
    }
    return peak;
}

static bool is_weighty(const FlxHistogram *histogram, FlxPeak peak)
{
    return (double)peak.count > LEAST_SHARE * (double)histogram->totals[FLX_SERIES_ALL] + 2;
}

/* Tells a peak from the foot of its neighbour, and from level noise. */
static bool stands_out(const FlxHistogram *histogram, FlxPeak peak)
{
    const double reach = histogram->cell_ns / 4;
    uint64_t quarters[4]; /* of the cell around it */
    for (int i = 0; i < 4; i++) {
        const double from = peak.time_ns + (i - 2) * reach;
        quarters[i] = flx_histogram_count(histogram, FLX_SERIES_ALL, from, from + reach);
    }
    return quarters[1] + quarters[2] > 4 * MAX(quarters[0], quarters[3]);
}

/* With a known rate, each whole number of cells is a place to look. */
static void find_by_cells(FlxHistogram *histogram, FlxCode code)
{
    const double cell = histogram->cell_ns;
    const uint32_t shortest = (uint32_t)flx_min_run(code);
    const uint32_t longest = (uint32_t)flx_max_run(code);
    uint32_t lowest = shortest;
    uint32_t highest = longest;
    for (uint32_t cells = 1; cells <= MAX_CELLS; cells++) {
        FlxPeak peak = measure(histogram, bin_of(histogram, (cells - 0.5) * cell),
                               bin_of(histogram, (cells + 0.5) * cell));
        const bool coded = cells >= shortest && cells <= longest;
        const bool stands_alone = is_weighty(histogram, peak) && stands_out(histogram, peak);
        if (!peak.count || !(coded || peak.is_mark || stands_alone))
            continue;
        peak.cells = cells;
        g_array_append_val(histogram->peaks, peak);
        lowest = MIN(lowest, cells);
        highest = peak.is_stray ? highest : MAX(highest, cells);
    }
    for (uint32_t cells = lowest; cells <= highest + 1; cells++) {
        const double threshold = (cells - 0.5) * cell;
        g_array_append_val(histogram->thresholds, threshold);
    }
}

static double smoothed(const FlxHistogram *histogram, uint32_t bin)
{
    const uint64_t *counts = histogram->counts[FLX_SERIES_ALL];
    const uint64_t before = bin ? counts[bin - 1] : 0;
    const uint64_t after = bin + 1 < histogram->n_bins ? counts[bin + 1] : 0;
    return (double)(before + 2 * counts[bin] + after) / 4;
}

/* The end of the hill that starts at `first`: the middle of the next valley that is less than
 * half as high as the ground on both its sides. */
static uint32_t hill_end(const FlxHistogram *histogram, uint32_t first)
{
    double top = 0;
    double bottom = 0;
    uint32_t valley_first = first;
    uint32_t valley_last = first;
    for (uint32_t bin = first; bin < histogram->n_bins; bin++) {
        const double height = smoothed(histogram, bin);
        if (2 * bottom + 1 < fmin(top, height))
            return (valley_first + valley_last + 1) / 2;
        if (height > top || height < bottom) {
            top = fmax(top, height);
            bottom = height;
            valley_first = bin;
        }
        valley_last = height <= bottom ? bin : valley_last;
    }
    return histogram->n_bins;
}

static void find_by_shape(FlxHistogram *histogram)
{
    for (uint32_t first = 0, end = 0; first < histogram->n_bins; first = end) {
        end = hill_end(histogram, first);
        const FlxPeak peak = measure(histogram, first, end);
        const double threshold = histogram->start_ns + first * histogram->bin_ns;
        if (!is_weighty(histogram, peak))
            continue;
        if (histogram->peaks->len)
            g_array_append_val(histogram->thresholds, threshold);
        g_array_append_val(histogram->peaks, peak);
    }
}

void flx_peaks_find(FlxHistogram *histogram, FlxCode code)
{
    if (histogram->cell_ns > 0)
        find_by_cells(histogram, code);
    else
        find_by_shape(histogram);
}
