#include "recovery/recording.h"

#include "recovery/geometry.h"
#include "recovery/island.h"

#include <math.h>

enum { REACH = 12 }; /* sequences that each is compared with */

/* Sequences that are in step share a group, which is the index of one of them. */
typedef struct {
    guint group;
    uint32_t slots; /* of the track that the whole group covers, in that one */
} Membership;

typedef enum { IN_STEP, TIME_HIDDEN, OUT_OF_STEP } Relation;

typedef struct {
    guint a;
    guint b;
    Relation relation;
    double tolerance; /* cells: the smaller, the more it weighs */
} Comparison;

typedef struct {
    const FlxScan *scan;
    const FlxOrder *order;
    const GArray *sequences;
    Membership *members;
    GArray *comparisons;
} Sorting;

static const FlxSequence *sequence_at(const Sorting *sorting, guint index)
{
    return flx_sequence_at(sorting->sequences, index);
}

static guint group_of(const Sorting *sorting, guint index)
{
    while (sorting->members[index].group != index)
        index = sorting->members[index].group;
    return index;
}

static void merge(const Sorting *sorting, guint a, guint b)
{
    Membership *first = &sorting->members[group_of(sorting, a)];
    Membership *second = &sorting->members[group_of(sorting, b)];
    if (first == second)
        return;
    Membership *larger = first->slots >= second->slots ? first : second;
    Membership *smaller = larger == first ? second : first;
    smaller->group = larger->group;
    larger->slots += smaller->slots;
}

/* Says whether the order has anything to say of the two IDs. */
static bool compare_ids(const Sorting *sorting, const FlxAddressMark *a, const FlxAddressMark *b,
                        Comparison *comparison)
{
    const FlxScan *scan = sorting->scan;
    int32_t slots = 0;
    if (!flx_order_slots(sorting->order, a, b, &slots))
        return false;
    double late = b->cell - a->cell - slots * scan->pitch;
    const double turns = scan->turn > 0 ? round(late / scan->turn) : 0;
    late -= turns * scan->turn;
    if (scan->turn <= 0 && slots <= 0)
        return false;

    /* A ring's length is measured by itself, so going round it once adds no error. */
    comparison->tolerance = flx_geometry_tolerance(ABS(slots) * scan->pitch) +
                            (scan->is_ring ? 0 : 0.002 * fabs(turns) * scan->turn);
    /* IDs that come early may have lost time before them, unless two recordings met there. */
    const FlxBreak breaks =
        slots > 0 ? flx_geometry_breaks(scan, a, b) : flx_geometry_breaks(scan, b, a);
    const bool early = (late < 0) == (slots > 0) || (!scan->is_ring && turns != 0);
    const bool hidden = early && (breaks & FLX_BREAK_BLIND || !(breaks & FLX_BREAK_MIXED));
    comparison->relation = fabs(late) <= comparison->tolerance ? IN_STEP
                           : hidden                            ? TIME_HIDDEN
                                                               : OUT_OF_STEP;
    /* Noise makes the clock miscount, so a near miss says little. */
    if (comparison->relation == OUT_OF_STEP && fabs(late) < 3 * comparison->tolerance)
        comparison->tolerance *= 4;
    return true;
}

/* By the two ends that lie closest on the track. */
static void compare_sequences(const Sorting *sorting, guint a, guint b)
{
    const FlxSequence *first = sequence_at(sorting, a);
    const FlxSequence *second = sequence_at(sorting, b);
    const FlxAddressMark *const ends[2][2] = {{first->last, first->first},
                                              {second->first, second->last}};
    Comparison best = {a, b, IN_STEP, INFINITY};
    for (size_t i = 0; i < 4 && first->own_track && second->own_track; i++) {
        Comparison tried = best;
        if (compare_ids(sorting, ends[0][i / 2], ends[1][i % 2], &tried) &&
            tried.tolerance < best.tolerance)
            best = tried;
    }
    if (isfinite(best.tolerance))
        g_array_append_val(sorting->comparisons, best);
}

static int by_weight(const void *a, const void *b)
{
    const Comparison *first = a;
    const Comparison *second = b;
    return (first->tolerance > second->tolerance) - (first->tolerance < second->tolerance);
}

static const Comparison *comparison_at(const Sorting *sorting, guint index)
{
    return &g_array_index(sorting->comparisons, Comparison, index);
}

/* Whether one of the first `count` comparisons sets these two sequences' groups against each other.
 */
static bool are_opposed(const Sorting *sorting, guint a, guint b, guint count)
{
    a = group_of(sorting, a);
    b = group_of(sorting, b);
    for (guint i = 0; i < count && a != b; i++) {
        const Comparison *other = comparison_at(sorting, i);
        const guint first =
            other->relation == OUT_OF_STEP ? group_of(sorting, other->a) : G_MAXUINT;
        if ((first == a || first == b) && first + group_of(sorting, other->b) == a + b)
            return true;
    }
    return false;
}

/* Whether nothing worse than lost time lies at a joint. */
static bool is_at_most_early(const FlxJoint *joint)
{
    return joint->timed && !joint->mixed && !(joint->jumps && joint->late > 0);
}

/* Whether the sequences on either side of one are in step with each other, and not with it. Time
 * that was lost would have put the later of them out as well. */
static bool is_bridged(const Sorting *sorting, guint index)
{
    const double length = flx_geometry_turn(sorting->scan);
    const FlxAddressMark *inside = sequence_at(sorting, index)->first;
    if (is_at_most_early(&sequence_at(sorting, index)->before) &&
        is_at_most_early(&sequence_at(sorting, (index + 1) % sorting->sequences->len)->before))
        return false;
    for (guint i = 0; i < sorting->comparisons->len; i++) {
        const Comparison *across = comparison_at(sorting, i);
        if (across->relation != IN_STEP || group_of(sorting, across->a) == group_of(sorting, index))
            continue;
        const FlxAddressMark *from = sequence_at(sorting, across->a)->last;
        const FlxAddressMark *to = sequence_at(sorting, across->b)->first;
        int32_t slots = 0;
        Comparison direct = *across;
        if (flx_order_slots(sorting->order, from, to, &slots) && slots > 0 &&
            compare_ids(sorting, from, to, &direct) && direct.relation == IN_STEP &&
            fmod(inside->cell - from->cell + length, length) < slots * sorting->scan->pitch &&
            (sorting->scan->is_ring || (across->a < index && index < across->b)))
            return true;
    }
    return false;
}

/* A jump elsewhere may be the clock's miscount. It takes more than that to show that another
 * recording took over in a long gap that has no flaw. */
static bool goes_on_across_gap(const Sorting *sorting, guint index)
{
    const guint count = sorting->sequences->len;
    const FlxJoint *gap = &sequence_at(sorting, index)->before;
    const FlxJoint *before = &sequence_at(sorting, (index + count - 1) % count)->before;
    const FlxJoint *after = &sequence_at(sorting, (index + 1) % count)->before;
    return gap->long_gap && !gap->mixed && !gap->lost_ids && !before->mixed && !before->is_stark &&
           !after->mixed && !after->is_stark;
}

static void group_sequences(const Sorting *sorting)
{
    const guint count = sorting->sequences->len;
    for (guint a = 0; a < count; a++) {
        if (sequence_at(sorting, a)->goes_on || goes_on_across_gap(sorting, a))
            merge(sorting, a, (a + count - 1) % count);
        for (guint step = 1; step < MIN(count, REACH); step++) {
            if (a + step < count || sorting->scan->is_ring)
                compare_sequences(sorting, a, (a + step) % count);
        }
    }
    g_array_sort(sorting->comparisons, by_weight);
    for (guint i = 0; i < sorting->comparisons->len; i++) {
        const Comparison *next = comparison_at(sorting, i);
        if (next->relation == IN_STEP && !are_opposed(sorting, next->a, next->b, i))
            merge(sorting, next->a, next->b);
    }
    for (guint i = 0; i < sorting->comparisons->len; i++) {
        const Comparison *next = comparison_at(sorting, i);
        if (next->relation == TIME_HIDDEN &&
            group_of(sorting, next->a) != group_of(sorting, next->b) &&
            !are_opposed(sorting, next->a, next->b, i) && !is_bridged(sorting, next->a) &&
            !is_bridged(sorting, next->b))
            merge(sorting, next->a, next->b);
    }
}

static bool is_outvoted(const Sorting *sorting, guint index)
{
    const guint group = group_of(sorting, index);
    for (guint i = 0; i < sorting->comparisons->len; i++) {
        const Comparison *comparison = comparison_at(sorting, i);
        const guint a = group_of(sorting, comparison->a);
        const guint b = group_of(sorting, comparison->b);
        if (a != b && (a == group || b == group) &&
            sorting->members[a + b - group].slots >= sorting->members[group].slots)
            return true;
    }
    return false;
}

/* A recording of shorter records has more IDs than its share of the track. */
static uint32_t slots_of(const FlxScan *scan, const FlxSequence *sequence)
{
    const double cells = sequence->last->cell - sequence->first->cell;
    return scan->pitch > 0 ? MIN(sequence->ids, (uint32_t)(cells / scan->pitch + 1.5))
                           : sequence->ids;
}

FlxIntrusion flx_recording_sort(FlxScan *scan, const FlxOrder *order,
                                const bool at_home[FLX_RECORD_NUMBERS])
{
    const guint most_sequences = 400; /* past this it is all noise, and the work is bounded */
    g_autoptr(GArray) sequences = flx_sequence_find(scan, order);
    g_autoptr(GArray) comparisons = g_array_new(FALSE, FALSE, sizeof(Comparison));
    g_autofree Membership *members = g_new0(Membership, sequences->len + 1);
    for (guint i = 0; i < sequences->len; i++)
        members[i] = (Membership){i, slots_of(scan, flx_sequence_at(sequences, i))};
    const Sorting sorting = {scan, order, sequences, members, comparisons};
    const bool sortable = scan->pitch > 0 && sequences->len <= most_sequences;
    if (sortable)
        group_sequences(&sorting);

    g_autofree bool *bridged = g_new(bool, sequences->len + 1);
    g_autofree bool *foreign = g_new(bool, sequences->len + 1);
    for (guint i = 0; i < sequences->len; i++) {
        const bool outvoted = is_outvoted(&sorting, i);
        bridged[i] = outvoted && is_bridged(&sorting, i);
        /* A formatter that is free in its numbers may put the last sectors where it likes. */
        foreign[i] = (scan->framing->free_numbering ? bridged[i] : outvoted) ||
                     !sequence_at(&sorting, i)->own_track;
    }
    if (sortable)
        flx_islands_find(scan, sequences, foreign);

    FlxIntrusion intrusion = {0};
    for (guint i = 0; i < sequences->len; i++) {
        const FlxSequence *sequence = sequence_at(&sorting, i);
        for (FlxAddressMark *mark = sequence->first; mark <= sequence->last; mark++) {
            if (!mark->valid)
                continue;
            const bool of_other_track =
                mark->id.track != scan->track &&
                (!sequence->own_track ||
                 (at_home[(uint8_t)mark->id.number] && !scan->framing->free_numbering));
            mark->astray |= of_other_track || bridged[i];
            mark->foreign = foreign[i];
            intrusion.of_other_track += of_other_track;
            if (foreign[i] && !of_other_track && !intrusion.foreign++)
                intrusion.angle = flx_geometry_angle(scan, mark->cell);
        }
    }
    return intrusion;
}
