/* The fast path: each interval is rounded to whole cells, with a rough allowance for peak shift. */
#pragma once

#include "signal/clock.h"

/* The longest field that can be read: IBM's largest real sector with its CRC, and some spare. */
#define FLX_MAX_FIELD 8200

/* How well a stretch of flux keeps time. */
typedef struct {
    uint32_t count;
    uint32_t not_zeros; /* intervals that are clearly not those of a run of zero bits */
    float worst;        /* the largest distance of an interval from a whole number of cells */
    double squares;     /* the sum of the squares of those distances */
    double cells;
    double ns;
} FlxTimingSummary;

typedef struct {
    FlxTimingSummary timing;
    uint32_t end;  /* one past the last interval used */
    bool complete; /* the capture lasted to the field's end */
    bool legal;    /* every clock cell is as the code requires */
} FlxSlice;

/* What to slice. */
typedef struct {
    uint32_t first; /* the interval that starts at the last transition of a mark */
    int32_t from;   /* that transition's cell, which is negative */
    uint32_t size;  /* bytes */
    bool wraps;     /* at the capture's end it goes on, from interval `resume` */
    uint32_t resume;
    int32_t bridge; /* the cells of a run that was lost there, or 0 */
} FlxSlicing;

/* Where `doubt` is given, it gets a FlxDoubt for each byte: unsure for one that breaks the code,
 * and unread for one without a transition. */
FlxSlice flx_slice(const FlxClock *clock, FlxSlicing slicing, uint8_t *bytes, uint8_t *doubt);

/* The same for the mean of several reads of one field, given as their lengths from `slicing.first`
 * on. Reads that have lost or gained a transition are left out; if most have, or only one is left,
 * the slice is not complete. A single close call leaves it clean. */
FlxSlice flx_slice_mean(FlxCode code, const GArray *const *lengths, size_t count,
                        FlxSlicing slicing, uint8_t *bytes);

/* The farthest that an interval of clean flux is from a whole number of cells. */
#define FLX_CLEAN_CELLS 0.42F

/* Whether a slice may be taken as it is. Any other is weighed. */
static inline bool flx_slice_is_clean(const FlxSlice *slice)
{
    return slice->complete && slice->legal && slice->timing.worst <= FLX_CLEAN_CELLS;
}

/* Adds the intervals from `first` up to `end` to a summary that starts as zeros. */
void flx_timing_summarise(const FlxClock *clock, uint32_t first, uint32_t end,
                          FlxTimingSummary *summary);

/* Fills in a reading's local cell length, jitter and margin. */
void flx_timing_describe(const FlxTimingSummary *summary, FlxReading *reading);
