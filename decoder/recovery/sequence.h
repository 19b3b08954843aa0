/* A scan's IDs, cut into sequences wherever another recording could have taken over. */
#pragma once

#include "recovery/order.h"

/* What lies between one valid ID and the next. */
typedef struct {
    double cells;
    bool mixed;      /* the head read two recordings at once, or so it seems */
    bool lost_ids;   /* the order has records here whose IDs were not read */
    bool is_wide;    /* more of them than one flaw would take */
    bool long_gap;   /* the order does not say how far apart the two should be */
    bool timed;      /* it does, and no time was hidden */
    double late;     /* cells, when it is timed */
    bool jumps;      /* that is more than one recording varies by */
    bool is_stark;   /* so late that no clock has miscounted it: the records are of another size */
    bool to_written; /* from blank records, short of the long gap */
    bool to_blank;   /* whatever came before */
} FlxJoint;

/* IDs that follow each other without a break, and so are of one recording. */
typedef struct {
    FlxAddressMark *first;
    FlxAddressMark *last;
    FlxJoint before;
    bool goes_on; /* from a ring's last sequence, with no joint: only the first sequence can */
    uint32_t ids;
    uint32_t own_track; /* how many of the IDs have the scan's track number */
    uint32_t blank;     /* sectors that the first pass found so */
    uint32_t written;
} FlxSequence;

/* FlxSequence, in the order of the marks. */
GArray *flx_sequence_find(const FlxScan *scan, const FlxOrder *order);

static inline const FlxSequence *flx_sequence_at(const GArray *all, guint index)
{
    return &g_array_index(all, FlxSequence, index);
}
