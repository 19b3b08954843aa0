/* One read of one field: its flux, cut into segments wherever the count of cells is lost.
 * Cell 0 is the first cell after the field's mark. */
#pragma once

#include "signal/phase.h"
#include "signal/slice.h"

/* The cells that something may lie at, both ends included. */
typedef struct {
    int32_t low;
    int32_t high;
} FlxWindow;

/* Index sensors lag: a capture's start matches a place a few intervals after the next pulse. */
#define FLX_SEAM_SLACK ((FlxWindow){-6, 18})

typedef enum {
    FLX_SEGMENT_LOOSE,
    FLX_SEGMENT_PLACED,  /* beyond reasonable doubt */
    FLX_SEGMENT_ASSUMED, /* at the best of several places */
} FlxSegmentState;

/* Unbroken flux. */
typedef struct {
    FlxStretch stretch;
    FlxTransition *transitions; /* one more than the stretch has intervals; the first is at 0 */
    float variance;
    FlxWindow gap;    /* from the last segment's end, or from cell 0 for the first segment */
    bool anchored;    /* it holds the mark, whose cells alone decide its place */
    bool open_ended;  /* nothing measured the gap, so a short one is likelier than a long one */
    bool after_seam;  /* it comes from the capture's start, joined on after its end */
    bool after_break; /* a dropout precedes it */

    FlxSegmentState state;
    FlxWindow window; /* where its first transition may lie, given its neighbours */
    int32_t place;
} FlxSegment;

typedef struct {
    GArray *segments; /* FlxSegment */
    FlxStrayModel model;
    int32_t hidden;          /* the most cells that intervals at the capture's ceiling may hide */
    int32_t end;             /* flux that surely lies past this cell is left out */
    int32_t reached;         /* the earliest cell at which the last segment can end */
    FlxTimingSummary timing; /* once it is measured */
} FlxFieldRead;

/* A write splice follows each field, and would pull the clock away from the field's last bytes:
 * `end` is to keep it out. */
FlxFieldRead *flx_field_read_new(const FlxStrayModel *model, int32_t hidden, int32_t end);
void flx_field_read_free(FlxFieldRead *read);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxFieldRead, flx_field_read_free)

/* Adds the first stretch. The transition that starts interval `anchor` lies within `window`; one
 * of three cells or fewer means that the mark was found there. */
void flx_field_read_start(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch,
                          uint32_t anchor, FlxWindow window);

/* Adds a stretch from the start of a capture that has come full circle after `turn` cells. */
void flx_field_read_join(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch,
                         double turn);

/* Sums up the timing of the flux from cell 0 to about `end`. */
void flx_field_read_measure(FlxFieldRead *read, const FlxClock *clock, int32_t end);

static inline FlxSegment *flx_field_read_segment(const FlxFieldRead *read, guint index)
{
    return &g_array_index(read->segments, FlxSegment, index);
}

static inline uint32_t flx_segment_count(const FlxSegment *segment)
{
    return segment->stretch.end - segment->stretch.first + 1;
}

/* The cells from its first transition to its last. */
static inline int32_t flx_segment_length(const FlxSegment *segment)
{
    return segment->transitions[flx_segment_count(segment) - 1].cell;
}
