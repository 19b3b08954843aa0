/* A coarse clock for a whole capture: its speed, block by block. It is good enough to read clean
 * flux, to find marks, and to say how far apart two places are whatever the drive's speed did. */
#pragma once

#include "signal/code.h"

#define FLX_CLOCK_BLOCK 128 /* intervals */
#define FLX_CLOCK_ONE 256   /* a cell, in the fixed point that lets loops over flux vectorise */
#define FLX_CLOCK_LONGEST_RUN 126 /* cells: with any peak shift, that still fits an int16_t */

typedef struct {
    const FlxFlux *captured;
    const FlxFlux *flux; /* that, or `corrected` */
    FlxFlux *corrected;  /* without imbalance and abrupt changes of speed; NULL where it has none */
    FlxCode code;
    double cell_ns;       /* the mean */
    float *rates;         /* cells per ns in each block */
    double *starts;       /* cells before each block, and last the total */
    uint32_t *longest_ns; /* each block's longest interval */
    float *misfits;       /* each block's mean squared distance from whole cells */
    bool *disturbed;      /* each block that keeps no time, and through which the clock coasts */
    uint32_t blocks;
    /* Peak shift, roughly: an interval reads longer by this share of what it exceeds each of its
     * neighbours by. Negative where the writer overdid its precompensation. */
    float spread;
    /* Each interval in fixed point with that shift taken out, then a block or more of zeros. */
    uint16_t *lengths;
} FlxClock;

/* `flux` must outlive the clock. */
FlxClock *flx_clock_new(const FlxFlux *flux, FlxCode code, double nominal_cell_ns);
void flx_clock_free(FlxClock *clock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxClock, flx_clock_free)

/* Lets go of the flux and of all that is quickly made again, until the same flux is given. */
void flx_clock_suspend(FlxClock *clock);
void flx_clock_resume(FlxClock *clock, const FlxFlux *flux);

/* An interval in cells. The longest are cut short, so that sums of them fit in an int32_t. */
static inline float flx_clock_cells(const FlxClock *clock, uint32_t interval)
{
    const uint32_t longest_ns = 50000000;
    return (float)(int32_t)MIN(clock->flux->intervals[interval], longest_ns) *
           clock->rates[interval / FLX_CLOCK_BLOCK];
}

/* An interval in whole cells. */
static inline int32_t flx_clock_run(const FlxClock *clock, size_t interval)
{
    return (clock->lengths[interval] + FLX_CLOCK_ONE / 2) >> 8;
}

/* Whether the capture's counter ran out in an interval, which hides how long it was. */
static inline bool flx_clock_is_blind(const FlxClock *clock, uint32_t interval)
{
    return clock->flux->ceiling_ns && clock->flux->intervals[interval] >= clock->flux->ceiling_ns;
}

bool flx_clock_is_blind_between(const FlxClock *clock, uint32_t first, uint32_t end);

/* The disturbed blocks that these intervals touch. */
uint32_t flx_clock_count_disturbed(const FlxClock *clock, uint32_t first, uint32_t end);

/* The cells before the start of an interval, and the first interval that starts at or after so
 * many cells. Both allow the end of the capture. */
double flx_clock_cell_at(const FlxClock *clock, uint32_t interval);
uint32_t flx_clock_interval_at(const FlxClock *clock, double cell);

static inline double flx_clock_total(const FlxClock *clock)
{
    return clock->starts[clock->blocks];
}
