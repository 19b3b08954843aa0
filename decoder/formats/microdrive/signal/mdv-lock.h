/* One track's edges along a field, and finding the clock's phase in them. */
#pragma once

#include "formats/microdrive/signal/mdv-sync.h"
#include "signal/clock.h"

typedef struct {
    /* In ns from the sync, without glitches and imbalance. The first and last are out of reach,
     * so that every time has an edge on each side. */
    float *times;
    uint32_t count;
    FlxFlux stretch; /* of the lane's own intervals */
    FlxClock *clock; /* of that stretch; NULL for a field too short to have a speed of its own */
} MdvEdges;

/* `edges` must not move until it is cleared. */
void mdv_edges_init(MdvEdges *edges, const MdvLane *lane, const MdvLaneSync *sync, uint32_t bits);
void mdv_edges_clear(MdvEdges *edges);

/* The cell that the shared clock gives around an edge; 0 without one. */
static inline float mdv_edges_cell(const MdvEdges *edges, uint32_t edge)
{
    return edges->clock ? 1 / edges->clock->rates[MIN(edge, edges->stretch.count) / FLX_CLOCK_BLOCK]
                        : 0;
}

typedef struct {
    float time_ns; /* of a bit's start */
    float cell_ns;
    float misfit; /* infinite when the edges are no code */
} MdvLock;

/* The start of a bit, within a cell of `time_ns`, that best suits the edges that follow, from edge
 * `next` on. `loyalty` is the misfit that moving by a whole cell adds. */
MdvLock mdv_edges_lock(const MdvEdges *edges, uint32_t next, float time_ns, float cell_ns,
                       float loyalty);
