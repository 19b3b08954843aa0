/* Between a container's ticks and nanoseconds. */
#pragma once

#include <fluxlens/flux.h>
#include <math.h>

/* Saturates, since a file can claim a silence of any length. */
static inline uint32_t flx_ticks_to_ns(uint64_t ticks, double tick_ns)
{
    const double rounded = (double)(int64_t)ticks * tick_ns + 0.5;
    return rounded < UINT32_MAX ? (uint32_t)rounded : UINT32_MAX;
}

/* Whether two times could both be one revolution of a drive. */
static inline bool flx_is_same_period(uint32_t ticks, uint32_t other_ticks)
{
    return fabs((double)ticks - other_ticks) < 0.005 * other_ticks;
}

/* For intervals of one byte each, whose ticks are the bits of `mask`. Adds `extra_ns` to each. */
void flx_byte_ticks_to_ns(const uint8_t *bytes, size_t count, uint8_t mask, float tick_ns,
                          float extra_ns, uint32_t *intervals);

/* Rounds intervals to ticks and carries each error forward, so that time does not drift. */
typedef struct {
    double tick_ns;
    double owed; /* in ticks */
} FlxTicker;

static inline uint32_t flx_ticker_next(FlxTicker *ticker, double interval_ns)
{
    const double wanted = ticker->owed + interval_ns / ticker->tick_ns;
    const double rounded = wanted + 0.5;
    const int64_t ticks = rounded < 1 ? 1 : (int64_t)rounded;
    ticker->owed = wanted - (double)ticks;
    return (uint32_t)ticks;
}

/* One whole revolution: the intervals from `first` up to, but not including, `end`. */
typedef struct {
    uint32_t first;
    uint32_t end;
} FlxTurn;

/* Flux without two index pulses counts as one revolution. */
static inline uint32_t flx_flux_count_turns(const FlxFlux *flux)
{
    return flux->index->len < 2 ? 1 : flux->index->len - 1;
}

static inline FlxTurn flx_flux_turn(const FlxFlux *flux, uint32_t turn)
{
    if (flux->index->len < 2)
        return (FlxTurn){0, flux->count};
    return (FlxTurn){g_array_index(flux->index, uint32_t, turn),
                     g_array_index(flux->index, uint32_t, turn + 1)};
}
