/* Choosing one disk among reads that contradict each other. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    FLX_RELATION_NONE, /* they have no record in common */
    FLX_RELATION_AGREES,
    FLX_RELATION_CONFLICTS,
} FlxRelation;

/* Its voters are numbered in the order in which they were given. */
typedef struct {
    guint count;
    double *weights;        /* 1 at first; 0 for a voter that takes no part */
    FlxRelation *relations; /* a square table */
    bool *outvoted;
    bool *upheld; /* it contradicts one that is outvoted, and is not so itself */
} FlxMajority;

FlxMajority *flx_majority_new(guint count);
void flx_majority_free(FlxMajority *vote);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxMajority, flx_majority_free)

/* A conflict, once set, stays. */
void flx_majority_relate(FlxMajority *vote, guint a, guint b, FlxRelation relation);

/* Outvotes until no conflict is left. The voter that most agree with wins; on a tie, the first. */
void flx_majority_decide(FlxMajority *vote);
