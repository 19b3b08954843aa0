#include "recovery/island.h"

#include "recovery/geometry.h"

#include <math.h>
#include <string.h>

/* What each sign is worth. Mould and scratches give any one of them, but seldom several. */
enum {
    HIDING_PLACE = 1, /* the long gap, lost IDs, or many of them */
    MIXTURE = 2,
    JUMP = 3,
    BLANK_BEFORE_WRITTEN = 3, /* records are mostly written in order */
    GOES_ON_FROM_FOREIGN = 3, /* with no flaw between them */
    WRITTEN_AMID_BLANK = 6,

    TO_DOUBT_WRITTEN = 6,
    TO_DOUBT_BLANK = 4, /* zeros pass into other zeros with hardly a trace, and little is lost */
};

enum { MOST_SEQUENCES = 6 }; /* on one island */

static const double LONGEST_TURNS = 0.4;

typedef struct {
    guint first; /* sequence */
    guint length;
    const FlxJoint *start;
    const FlxJoint *end;
    uint32_t blank; /* sectors */
    uint32_t written;
    bool has_long_gap;
    bool after_foreign;
    bool before_foreign;
    double span;   /* cells */
    int32_t worth; /* of the signs at its ends */
} Arc;

/* Goes round, for a ring. */
static guint wrap(const GArray *all, guint index)
{
    return all->len ? index % all->len : 0;
}

static const FlxSequence *sequence_at(const GArray *all, guint index)
{
    return flx_sequence_at(all, wrap(all, index));
}

static bool is_blank(const Arc *arc)
{
    return arc->blank && !arc->written;
}

static bool is_flawed(const FlxJoint *joint)
{
    return joint->lost_ids || joint->mixed || joint->jumps;
}

/* The track's own recording goes on where it would have been; after lost time it does not. */
static bool comes_back(const Arc *arc)
{
    if (!arc->start->timed || !arc->end->timed) {
        const FlxJoint *timed = arc->start->timed ? arc->start : arc->end;
        return (arc->start->long_gap || arc->end->long_gap) &&
               (is_blank(arc) || timed->mixed ||
                timed->late > -flx_geometry_tolerance(arc->span) / 2);
    }
    const double drift = fabs(arc->start->late + arc->end->late);
    return drift < flx_geometry_tolerance(arc->span) &&
           drift < flx_geometry_tolerance(0) + 0.6 * fabs(arc->start->late - arc->end->late);
}

static int32_t worth_of_joint(const FlxJoint *joint, const Arc *arc, bool to_foreign)
{
    if (to_foreign && !joint->mixed && !joint->lost_ids)
        return GOES_ON_FROM_FOREIGN;
    return (joint->long_gap + joint->lost_ids + joint->is_wide) * HIDING_PLACE +
           (joint->mixed ? MIXTURE : 0) + (joint->jumps && comes_back(arc) ? JUMP : 0);
}

static int32_t worth_of_ends(const Arc *arc)
{
    const int32_t start = worth_of_joint(arc->start, arc, arc->after_foreign);
    const int32_t end = worth_of_joint(arc->end, arc, arc->before_foreign);
    if (!is_flawed(arc->start) && !is_flawed(arc->end))
        return 0;
    /* The last record may pass for blank, as its end lies in the other recording's zeros. */
    if (arc->start->to_written && arc->end->to_blank && arc->written && arc->blank <= 1 &&
        !arc->has_long_gap)
        return start + end + WRITTEN_AMID_BLANK;
    if (start && is_blank(arc) && arc->end->to_written && is_flawed(arc->end))
        return start + end + BLANK_BEFORE_WRITTEN;
    /* A wide flaw may hold a whole island, and then says nothing of the blank records beside it. */
    const bool holds_island = (arc->start->is_wide && !arc->start->jumps && !is_flawed(arc->end)) ||
                              (arc->end->is_wide && !arc->end->jumps && !is_flawed(arc->start));
    return start && end && !(holds_island && is_blank(arc)) ? start + end : 0;
}

/* An arc does not reach past a place where the recording seems to have changed. */
static bool is_closed(const Arc *arc, bool ends_foreign)
{
    return arc->end->mixed || (arc->end->lost_ids && ends_foreign != arc->before_foreign);
}

static void list_arcs_from(const FlxScan *scan, const GArray *all, const bool *foreign, guint first,
                           int32_t by_chance, GArray *arcs)
{
    const guint most = MIN(scan->is_ring ? all->len : all->len - first - 1, MOST_SEQUENCES);
    const double turn = flx_geometry_turn(scan);
    const FlxSequence *start = sequence_at(all, first);
    Arc arc = {.first = first, .start = &start->before};
    for (arc.length = 1; arc.length <= most; arc.length++) {
        const FlxSequence *last = sequence_at(all, first + arc.length - 1);
        arc.end = &sequence_at(all, first + arc.length)->before;
        arc.blank += last->blank;
        arc.written += last->written;
        arc.has_long_gap |= last->before.long_gap;
        arc.span =
            last->last->cell - start->first->cell + scan->pitch + (last < start ? scan->turn : 0);
        if (arc.span > LONGEST_TURNS * turn || arc.start->cells + arc.span + arc.end->cells > turn)
            break;
        arc.after_foreign = foreign[wrap(all, first + all->len - 1)];
        arc.before_foreign = foreign[wrap(all, first + arc.length)];
        arc.worth = worth_of_ends(&arc) - by_chance;
        if (arc.worth >= (is_blank(&arc) ? TO_DOUBT_BLANK : TO_DOUBT_WRITTEN))
            g_array_append_val(arcs, arc);
        if (is_closed(&arc, foreign[wrap(all, first + arc.length - 1)]))
            break;
    }
}

/* Every track has a long gap, so an arc that ends there has less to show. */
static int32_t rank_of(const Arc *arc)
{
    return 2 * arc->worth - (arc->start->long_gap || arc->end->long_gap);
}

static int likeliest_first(const void *a, const void *b)
{
    const Arc *first = a;
    const Arc *second = b;
    if (rank_of(first) != rank_of(second))
        return rank_of(second) - rank_of(first);
    return (first->span > second->span) - (first->span < second->span);
}

/* The signs at the end of one island say nothing against what lies beyond it, unless that has as
 * much at its other end. */
static bool is_explained(const GArray *all, const Arc *arc, const bool *foreign)
{
    const bool before = foreign[wrap(all, arc->first + all->len - 1)];
    const bool after = foreign[wrap(all, arc->first + arc->length)];
    return (before && !(arc->end->mixed && !after)) || (after && !arc->start->mixed);
}

/* A few records from the middle of a track, where all the rest keeps time but has no IDs, are what
 * a later erasing has left. */
static bool is_left_over(const FlxScan *scan, const GArray *all)
{
    const double least_steady = 0.85;
    double longest = 0;
    for (guint i = 0; i < all->len; i++) {
        if (sequence_at(all, i)->first->id.number == scan->framing->first_number)
            return false;
        longest = MAX(longest, sequence_at(all, i)->before.cells);
    }
    return !scan->framing->free_numbering && scan->steady > least_steady && scan->turn > 0 &&
           longest > (1 - LONGEST_TURNS) * scan->turn &&
           scan->valid_ids * scan->pitch < LONGEST_TURNS * scan->total;
}

/* The more flaws a track has, the likelier it is that two of them pass for an island's ends. */
static int32_t worth_by_chance(const FlxScan *scan, const GArray *all)
{
    const double few = 3;
    double flaws = 0;
    for (guint i = 0; i < all->len; i++)
        flaws += sequence_at(all, i)->before.lost_ids || sequence_at(all, i)->before.mixed;
    flaws /= MAX(scan->total / flx_geometry_turn(scan), 1);
    return flaws > few ? (int32_t)log2(flaws / few) : 0;
}

void flx_islands_find(const FlxScan *scan, const GArray *all, bool *foreign)
{
    if (is_left_over(scan, all)) {
        memset(foreign, true, all->len * sizeof *foreign);
        return;
    }
    const int32_t by_chance = worth_by_chance(scan, all);
    g_autoptr(GArray) arcs = g_array_new(FALSE, FALSE, sizeof(Arc));
    for (guint first = !scan->is_ring; first < all->len; first++)
        list_arcs_from(scan, all, foreign, first, by_chance, arcs);
    g_array_sort(arcs, likeliest_first);
    for (guint i = 0; i < arcs->len; i++) {
        const Arc *arc = &g_array_index(arcs, Arc, i);
        const guint length = is_explained(all, arc, foreign) ? 0 : arc->length;
        for (guint j = 0; j < length; j++)
            foreign[wrap(all, arc->first + j)] = true;
    }
}
