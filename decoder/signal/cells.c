#include "signal/cells.h"

#include "model/build.h"
#include "signal/phase.h"
#include "signal/slice.h"

#include <math.h>

enum {
    LONGEST_RUN = 16, /* silence is cut to this many cells */
    SAMPLE = 600,     /* intervals in each stretch that the stray model is learnt from */
    SAMPLES = 40,
    MAX_STRETCH = 8192 /* intervals tracked at once */
};

typedef struct FlxClocking {
    FlxClock *clock;
    uint32_t *ends;    /* the cell of the transition that ends each interval */
    uint8_t *doubtful; /* for each interval */
} FlxClocking;

static FlxStrayModel learn(const FlxClock *clock)
{
    const uint32_t count = clock->flux->count;
    FlxStretch samples[SAMPLES];
    size_t used = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        /* Strides through the capture, so that the first few are not all gap. */
        const uint32_t first = (uint32_t)((uint64_t)count * (i * 17 % SAMPLES) / SAMPLES);
        if (count - first >= SAMPLE)
            samples[used++] = (FlxStretch){first, first + SAMPLE};
    }
    return flx_stray_learn(clock, samples, used);
}

/* A write splice moves the phase at a stroke, and so does silence: tracking starts afresh after
 * an interval that no code allows. */
static uint32_t stretch_end(const FlxClock *clock, uint32_t first)
{
    const float slack = 0.9F;
    const uint32_t limit = MIN(first + MAX_STRETCH, clock->flux->count);
    for (uint32_t at = first; at < limit; at++) {
        const float cells = flx_clock_cells(clock, at);
        if (cells > (float)flx_max_run(clock->code) + slack ||
            cells < (float)flx_min_run(clock->code) - slack)
            return at + 1;
    }
    return limit;
}

static void clock_stretch(FlxClocking *clocking, const FlxStrayModel *model, FlxStretch stretch,
                          uint32_t *cell)
{
    const float doubtful_error = 0.33F;
    const FlxCode code = clocking->clock->code;
    float variance = 0;
    g_autofree FlxTransition *seen = flx_phase_track(clocking->clock, model, stretch, &variance);
    for (uint32_t at = stretch.first; at < stretch.end; at++) {
        const FlxTransition *ending = &seen[at - stretch.first + 1];
        const int32_t run = ending->cell - ending[-1].cell;
        *cell += (uint32_t)MIN(run, LONGEST_RUN);
        clocking->ends[at] = *cell;
        clocking->doubtful[at] = fabsf(ending->error) > doubtful_error || run < flx_min_run(code) ||
                                 run > flx_max_run(code);
    }
}

FlxCells *flx_cells_recover(const FlxFlux *flux, FlxCode code, double cell_ns)
{
    FlxClocking *clocking = g_new(FlxClocking, 1);
    *clocking = (FlxClocking){flx_clock_new(flux, code, cell_ns), g_new0(uint32_t, flux->count + 1),
                              g_malloc(flux->count + 1)};
    const FlxStrayModel model = learn(clocking->clock);
    uint32_t last = 0;
    for (uint32_t first = 0; first < flux->count;) {
        const FlxStretch stretch = {first, stretch_end(clocking->clock, first)};
        clock_stretch(clocking, &model, stretch, &last);
        first = stretch.end;
    }

    FlxCells *cells = g_new(FlxCells, 1);
    *cells = (FlxCells){g_malloc0((size_t)last + 1), last + 1, flux, clocking};
    cells->bits[0] = 1;
    for (uint32_t i = 0; i < flux->count; i++)
        cells->bits[clocking->ends[i]] = 1;
    return cells;
}

void flx_cells_free(FlxCells *cells)
{
    if (!cells)
        return;
    flx_clock_free(cells->clocking->clock);
    g_free(cells->clocking->ends);
    g_free(cells->clocking->doubtful);
    g_free(cells->clocking);
    g_free(cells->bits);
    g_free(cells);
}

uint32_t flx_cells_interval(const FlxCells *cells, uint32_t cell)
{
    uint32_t low = 0;
    uint32_t high = cells->flux->count ? cells->flux->count - 1 : 0;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (cells->clocking->ends[middle] <= cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void flx_cells_measure(const FlxCells *cells, uint32_t cell, FlxReading *reading)
{
    if (!cells->flux->count || !reading->frame_size)
        return;
    const FlxClocking *clocking = cells->clocking;
    const uint32_t first = flx_cells_interval(cells, cell);
    const uint32_t end =
        flx_cells_interval(cells, cell + reading->frame_size * FLX_CELLS_PER_BYTE - 1) + 1;
    const uint32_t start = first ? clocking->ends[first - 1] : 0;
    reading->data = (FlxExtent){0, reading->frame_size, first, end, (float)cell - (float)start};

    reading->code = clocking->clock->code;
    FlxTimingSummary summary = {0};
    flx_timing_summarise(clocking->clock, first, end, &summary);
    flx_timing_describe(&summary, reading);
    for (uint32_t at = first; at < end; at++) {
        if (clocking->doubtful[at] && clocking->ends[at] >= cell)
            flx_reading_add_doubt(reading, (clocking->ends[at] - cell) / FLX_CELLS_PER_BYTE, 1);
    }
}
