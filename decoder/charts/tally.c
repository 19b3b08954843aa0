#include "charts/tally.h"

#include "signal/code.h"

#include <math.h>
#include <string.h>

/* Longer than any coded interval of any drive. The last slot counts all that are longer still. */
#define LONGEST_NS 65535
#define WANTED_BINS 200
#define MAX_CLOCKS 8

/* The intervals of the captures that share a tick. */
typedef struct {
    double tick_ns;
    uint64_t total;
    uint64_t counts[FLX_SERIES_COUNT][LONGEST_NS + 1];
} Clock;

struct FlxTally {
    FlxCode code;
    GPtrArray *clocks;
};

FlxTally *flx_tally_new(FlxCode code)
{
    FlxTally *tally = g_new0(FlxTally, 1);
    tally->code = code;
    tally->clocks = g_ptr_array_new_with_free_func(g_free);
    return tally;
}

void flx_tally_free(FlxTally *tally)
{
    g_ptr_array_unref(tally->clocks);
    g_free(tally);
}

static Clock *clock_for(FlxTally *tally, double tick_ns)
{
    Clock *clock = NULL;
    for (guint i = 0; i < tally->clocks->len; i++) {
        clock = tally->clocks->pdata[i];
        if (fabs(clock->tick_ns - tick_ns) < 0.01)
            return clock;
    }
    if (tally->clocks->len < MAX_CLOCKS) {
        clock = g_new0(Clock, 1);
        clock->tick_ns = tick_ns;
        g_ptr_array_add(tally->clocks, clock);
    }
    return clock;
}

static FlxSeries series_of(FlxMarkKind kind)
{
    return kind == FLX_MARK_ID ? FLX_SERIES_ID_MARKS : FLX_SERIES_DATA_MARKS;
}

static void add_lane(FlxTally *tally, const FlxPass *pass, const FlxFlux *flux, uint32_t lane,
                     uint32_t first, uint32_t end)
{
    end = MIN(end, flux->count);
    if (first >= end)
        return;
    Clock *clock = clock_for(tally, flux->tick_ns);
    const uint32_t ceiling = flux->ceiling_ns ? MIN(flux->ceiling_ns, LONGEST_NS) : LONGEST_NS;
    const double too_long = (flx_max_run(tally->code) + 0.5) * pass->cell_ns;
    const uint32_t stray = too_long > 0 ? (uint32_t)fmin(too_long, LONGEST_NS) : UINT32_MAX;

    clock->total += end - first;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t slot = flux->intervals[i] < ceiling ? flux->intervals[i] : LONGEST_NS;
        clock->counts[FLX_SERIES_ALL][slot]++;
        if (slot >= stray)
            clock->counts[FLX_SERIES_STRAYS][slot]++;
    }
    for (guint i = 0; i < pass->preambles->len; i++) {
        const FlxPreamble preamble = g_array_index(pass->preambles, FlxPreamble, i);
        const uint32_t stop = preamble.lane == lane ? MIN(preamble.end, end) : 0;
        for (uint32_t at = MAX(preamble.first, first); at < stop; at++)
            clock->counts[series_of(preamble.kind)][MIN(flux->intervals[at], LONGEST_NS)]++;
    }
    uint32_t unmarked = first;
    for (guint i = 0; !lane && i < pass->marks->len; i++) {
        const FlxMark mark = g_array_index(pass->marks, FlxMark, i);
        if (mark.interval < unmarked || mark.interval >= end)
            continue;
        const uint32_t ns = flux->intervals[mark.interval];
        const uint32_t slot = ns < ceiling ? ns : LONGEST_NS;
        clock->counts[series_of(mark.kind)][slot]++;
        clock->counts[FLX_SERIES_STRAYS][slot] -= slot >= stray;
        unmarked = mark.interval + 1;
    }
}

/* How many of the intervals from `first` on end within a time. */
static uint32_t count_within(const FlxFlux *flux, uint32_t first, uint64_t time_ns)
{
    uint32_t end = first;
    for (; end < flux->count && flux->intervals[end] <= time_ns; end++)
        time_ns -= flux->intervals[end];
    return end - first;
}

void flx_tally_add(FlxTally *tally, const FlxPass *pass, const FlxFlux *flux, uint32_t first,
                   uint32_t end)
{
    const FlxFlux *other = flux->next_lane;
    add_lane(tally, pass, flux, 0, first, end);
    if (!other)
        return;
    const uint32_t start = first ? count_within(other, 0, flx_flux_duration_ns(flux, 0, first)) : 0;
    const uint64_t length_ns =
        end < flux->count ? flx_flux_duration_ns(flux, first, end) : UINT64_MAX;
    add_lane(tally, pass, other, 1, start, start + count_within(other, start, length_ns));
}

static const Clock *busiest_clock(const FlxTally *tally)
{
    const Clock *busiest = tally->clocks->pdata[0];
    for (guint i = 1; i < tally->clocks->len; i++) {
        const Clock *clock = tally->clocks->pdata[i];
        busiest = clock->total > busiest->total ? clock : busiest;
    }
    return busiest;
}

/* The interval that this share of the measurable ones does not exceed. */
static uint32_t quantile(const Clock *clock, double share)
{
    const uint64_t *counts = clock->counts[FLX_SERIES_ALL];
    const double wanted = share * (double)(clock->total - counts[LONGEST_NS]);
    uint32_t ns = 0;
    for (uint64_t seen = counts[0]; (double)seen < wanted; seen += counts[ns])
        ns++;
    return ns;
}

/* A bit stream's tick is a whole cell. Its intervals are exact, and are shown as spikes. */
static bool is_sampled(const Clock *clock, double reach_ns)
{
    return clock->tick_ns >= 1 && clock->tick_ns < reach_ns / 30;
}

static void choose_bins(const FlxTally *tally, FlxHistogram *histogram)
{
    const double splice_cells = 3.5; /* how far past the code's longest interval splices reach */
    const Clock *clock = busiest_clock(tally);
    const double coded = (flx_max_run(tally->code) + splice_cells) * histogram->cell_ns;
    const double reach =
        coded > 0 ? fmax(coded, 1.1 * quantile(clock, 0.98)) : 1.5 * quantile(clock, 0.995);
    const double reach_ns = CLAMP(reach, WANTED_BINS, LONGEST_NS);
    const double tick = is_sampled(clock, reach_ns) ? clock->tick_ns : 1;
    histogram->bin_ns = tick * fmax(1, round(reach_ns / WANTED_BINS / tick));

    /* A capture's intervals need not be whole ticks from zero: a real one shows where they lie. */
    const double edge = quantile(clock, 0.5) - tick / 2;
    histogram->start_ns = edge - ceil(edge / histogram->bin_ns) * histogram->bin_ns;
    histogram->n_bins = (uint32_t)ceil((reach_ns - histogram->start_ns) / histogram->bin_ns);
}

/* An interval stands for any within half a tick of it, so it is shared among the bins that those
 * would fall in. Captures with different ticks then add up without a comb. */
static void spread(FlxHistogram *histogram, FlxSeries series, double from_ns, double width_ns,
                   uint64_t count)
{
    const double from = (from_ns - histogram->start_ns) / histogram->bin_ns;
    const double width = width_ns / histogram->bin_ns;
    uint64_t given = 0;
    for (uint32_t bin = (uint32_t)fmax(from, 0); bin < histogram->n_bins && given < count; bin++) {
        const double share = width > 0 ? fmin((bin + 1 - from) / width, 1) : 1;
        const uint64_t due = (uint64_t)llround(share * (double)count);
        histogram->counts[series][bin] += due - given;
        given = due;
    }
}

static void bin_clock(const Clock *clock, FlxHistogram *histogram)
{
    const double rounding_ns = 4; /* intervals are kept in whole ns */
    const bool sampled = is_sampled(clock, histogram->n_bins * histogram->bin_ns);
    const double width = sampled ? fmax(clock->tick_ns - rounding_ns, 0) : 0;
    for (FlxSeries series = 0; series < FLX_SERIES_COUNT; series++) {
        for (uint32_t ns = 0; ns <= LONGEST_NS; ns++) {
            const uint64_t count = clock->counts[series][ns];
            histogram->totals[series] += count;
            if (count && ns < LONGEST_NS)
                spread(histogram, series, ns - width / 2, width, count);
        }
    }
}

void flx_tally_bin(FlxTally *tally, FlxHistogram *histogram)
{
    if (!tally->clocks->len)
        return;
    choose_bins(tally, histogram);
    for (FlxSeries series = 0; series < FLX_SERIES_COUNT; series++)
        histogram->counts[series] = g_new0(uint64_t, histogram->n_bins);
    for (guint i = 0; i < tally->clocks->len; i++)
        bin_clock(tally->clocks->pdata[i], histogram);
    histogram->longer = histogram->totals[FLX_SERIES_ALL] -
                        flx_histogram_count(histogram, FLX_SERIES_ALL, -INFINITY, INFINITY);
}
