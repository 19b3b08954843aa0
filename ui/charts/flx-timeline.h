/* One capture laid out in time, with the readings that were taken from it. */
#pragma once

#include <fluxlens/lanes.h>
#include <fluxlens/trace.h>

G_BEGIN_DECLS

/* From the capture's start, in ns. */
typedef struct {
    double from;
    double to;
} FlxPeriod;

/* A record as it passes the head once. */
typedef struct {
    const FlxRecord *record;
    const FlxReading *reading; /* NULL where it should have been, and was not read */
    FlxPeriod period;
    FlxPeriod fields[2]; /* of the reading's ID and data extents */
    bool is_repeat;      /* the same flux has another block, on the seam's other side */

    /* NULL until traced. The cells' times are the timeline's, and NAN where there is no flux. */
    FlxTrace *trace;
    GArray *spans; /* FlxSpan */
} FlxBlock;

/* The transitions of one of a tape's tracks, or all of a disk's. */
typedef struct {
    const FlxFlux *flux;
    uint32_t count; /* of intervals, with the repeated ones */
    double *times;  /* of each transition: count + 1 */
} FlxLane;

/* Where a reading lies across the seam, the capture's start follows its end once more, so that
 * the reading can be seen in one piece. */
typedef struct {
    const FlxDisk *disk;
    const FlxTrack *track;
    const FlxPass *pass;
    FlxFlux *flux;
    FlxLane lanes[FLX_MAX_LANES];
    uint32_t n_lanes;
    double seam;       /* the capture's end */
    double end;        /* of the repeat; the same without one */
    double cell_ns;    /* 0 when not known */
    double tallest_ns; /* the longest interval that is worth a place on the scale */
    GArray *index;     /* double: the times of the index pulses */
    GArray *blocks;    /* FlxBlock, by their start */
} FlxTimeline;

/* Unpacks the capture. The disk must outlive the timeline. */
FlxTimeline *flx_timeline_new(const FlxDisk *disk, const FlxTrack *track, const FlxPass *pass);
void flx_timeline_free(FlxTimeline *timeline);

/* The nearest length of time that can be shown: from a few intervals to the whole. */
double flx_timeline_limit_span(const FlxTimeline *timeline, double span);

/* The first transition at or after a time; at most `count`. */
uint32_t flx_lane_transition_at(const FlxLane *lane, double time);

/* The transitions of all lanes in a period. */
uint32_t flx_timeline_count_transitions(const FlxTimeline *timeline, FlxPeriod period);

/* Takes the trace of a block's reading, and widens the block to hold all of it. */
void flx_timeline_set_trace(const FlxTimeline *timeline, FlxBlock *block, FlxTrace *trace);

static inline FlxBlock *flx_timeline_block(const FlxTimeline *timeline, guint index)
{
    return &g_array_index(timeline->blocks, FlxBlock, index);
}

/* A reading's block; failing that, the record's most telling one; or NULL. */
FlxBlock *flx_timeline_find(const FlxTimeline *timeline, const FlxRecord *record,
                            const FlxReading *reading);

/* The blocks that lie in a period, in order. Of readings of the same flux, such as a plain and a
 * combined one, only `favourite` or else the best is given. Free the array only. */
GPtrArray *flx_timeline_blocks_in(const FlxTimeline *timeline, FlxPeriod period,
                                  const FlxReading *favourite);

/* What this capture made of the record, which may be less than the verdict. */
FlxStatus flx_block_status(const FlxBlock *block);
const char *flx_block_status_text(const FlxBlock *block);

/* When bytes of a block's frame pass: exactly once it is traced, and roughly before. False when
 * none of them lies in the capture. */
bool flx_block_period_of(const FlxBlock *block, FlxRange bytes, FlxPeriod *period);

/* The same, or else the nearest that the block knows of: its closest byte that lies in the capture
 * or, without a reading, the share of it that they are of `size`. False when there are no bytes. */
bool flx_block_locate(const FlxBlock *block, FlxRange bytes, size_t size, FlxPeriod *period);

/* The bytes of its frame that pass in a period, which may be a moment. */
FlxRange flx_block_bytes_in(const FlxBlock *block, FlxPeriod period);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxTimeline, flx_timeline_free)

G_END_DECLS
