/* The preambles in the signal of a tape's two tracks. As elsewhere a bit takes two cells. Edge n of
 * a lane is the one that has n intervals before it. */
#pragma once

#include "formats/microdrive/mdv-sector.h"

enum {
    MDV_CELL_NS = 5000,
    MDV_LAG_CELLS = 8,       /* by which track 2 follows track 1 */
    MDV_CELLS_PER_BYTE = 8,  /* of the tape's length: the tracks hold two bytes side by side */
    MDV_PREAMBLE_CELLS = 96, /* before a header or a block header */
};

/* The end of a preamble on one lane, which is the start of a field's first bit. */
typedef struct {
    double time_ns;
    float cell_ns;
    float imbalance_ns; /* even edges come so much late, and odd ones early */
    float error;        /* RMS, in cells */
    uint32_t first;     /* the preamble's first edge */
    uint32_t edge;      /* its last; 0 when it was not seen, and the rest is inferred */
} MdvLaneSync;

typedef struct {
    MdvLaneSync lanes[MDV_LANES];
} MdvSync;

typedef struct {
    const FlxFlux *flux;
    GArray *times; /* double: of every so many edges */
} MdvLane;

typedef struct {
    MdvLane lanes[MDV_LANES];
    GArray *syncs;    /* MdvSync, ascending */
    double cell_ns;   /* typical; 0 without a preamble */
    double lag_cells; /* typical */
    FlxFlux *silence; /* stands in for a second lane that the flux lacks */
} MdvSignal;

/* The MdvLaneSyncs of one lane, ascending, whatever the rate. */
GArray *mdv_find_syncs(const FlxFlux *flux);

/* The median cell of MdvLaneSyncs; 0 for none. */
double mdv_syncs_cell(const GArray *syncs);

/* How many of the MdvLaneSyncs in `second` follow one in `first` as track 2's follow track 1's. */
uint32_t mdv_count_following(const GArray *first, const GArray *second);

/* `flux` must outlive the result. With a `cell_ns` of 0 the rate is found. */
MdvSignal *mdv_signal_new(const FlxFlux *flux, double cell_ns);
void mdv_signal_free(MdvSignal *signal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MdvSignal, mdv_signal_free)

/* The last edge at or before a time, and its own time. */
uint32_t mdv_lane_seek(const MdvLane *lane, double time_ns, double *edge_ns);

static inline double mdv_sync_time(const MdvSync *sync)
{
    return sync->lanes[0].time_ns;
}

static inline double mdv_sync_cell(const MdvSync *sync)
{
    return ((double)sync->lanes[0].cell_ns + sync->lanes[1].cell_ns) / 2;
}

/* The cells from one to a later one. */
static inline double mdv_sync_distance(const MdvSync *from, const MdvSync *to)
{
    return (mdv_sync_time(to) - mdv_sync_time(from)) / mdv_sync_cell(from);
}
