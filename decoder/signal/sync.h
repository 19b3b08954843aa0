/* Finding address marks by the shape of their timing. */
#pragma once

#include "signal/clock.h"

/* The cells that end with a mark byte's sixteen, the last of them in bit 0. */
typedef struct {
    uint64_t cells;
    uint8_t length; /* 0 for no such mark */
    uint8_t byte;
} FlxSync;

typedef struct {
    uint32_t end;     /* the interval that starts at the sync's last transition */
    uint32_t longest; /* its longest interval */
    uint8_t sync;     /* which of the syncs it is */
    float misfit;     /* mean squared distance of its transitions from the ideal, in cells */
} FlxSyncHit;

/* The cell of a sync's last transition, where cell 0 is the first after the mark. */
static inline int32_t flx_sync_last_cell(const FlxSync *sync)
{
    return -1 - __builtin_ctzll(sync->cells);
}

static inline uint32_t flx_sync_transitions(const FlxSync *sync)
{
    return (uint32_t)__builtin_popcountll(sync->cells);
}

#define FLX_MAX_SYNCS 5

/* Every place where the flux fits one of the syncs, as FlxSyncHit in order. Whole shapes are
 * fitted, so a mark is found even where jitter would make one of its intervals read wrongly.
 * A close call goes to the first two syncs. */
GArray *flx_sync_search(const FlxClock *clock, const FlxSync *const *syncs, uint8_t count);
