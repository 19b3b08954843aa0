#include "recovery/recording.h"

#include "recovery/geometry.h"

#include <math.h>

enum { REACH = 12 }; /* series that each is compared with */

/* IDs that follow each other without a break, and so are of one recording. */
typedef struct {
    const FlxAddressMark *first;
    const FlxAddressMark *last;
    uint32_t ids;
    uint32_t own_track; /* how many of them have its number */
    bool after_mixture; /* the head read two recordings at once before it */
    int32_t
        jump;    /* 1 or -1 where it starts clearly later or earlier than the one before leads to */
    guint group; /* series that are in step share one; it is the index of one of them */
    uint32_t group_ids; /* kept by that one */
} Series;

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
    GArray *series;
    GArray *comparisons;
} Sorting;

static Series *series_at(const Sorting *sorting, guint index)
{
    return &g_array_index(sorting->series, Series, index);
}

static bool is_unbroken(const Sorting *sorting, const FlxAddressMark *from,
                        const FlxAddressMark *to, double distance)
{
    const FlxScan *scan = sorting->scan;
    const bool same_track = from->id.track == to->id.track;
    if (same_track && fabs(distance - scan->pitch) < flx_geometry_tolerance(scan->pitch))
        return true;
    /* Two recordings of zeros can pass into each other quietly, but not without losing IDs. */
    int32_t slots = 0;
    const bool lost_ids = distance > 1.9 * scan->pitch &&
                          flx_order_slots(sorting->order, from, to, &slots) && slots > 1;
    return !lost_ids && !flx_geometry_breaks(scan, from, to);
}

static guint group_of(const Sorting *sorting, guint index)
{
    while (series_at(sorting, index)->group != index)
        index = series_at(sorting, index)->group;
    return index;
}

static void merge(const Sorting *sorting, guint a, guint b)
{
    Series *first = series_at(sorting, group_of(sorting, a));
    Series *second = series_at(sorting, group_of(sorting, b));
    if (first == second)
        return;
    Series *larger = first->group_ids >= second->group_ids ? first : second;
    Series *smaller = larger == first ? second : first;
    smaller->group = larger->group;
    larger->group_ids += smaller->group_ids;
}

/* Notes what lies between the ID before a series and its first. */
static void describe_start(const Sorting *sorting, Series *series, const FlxAddressMark *before,
                           double distance)
{
    const FlxScan *scan = sorting->scan;
    const FlxBreak breaks = flx_geometry_breaks(scan, before, series->first);
    int32_t slots = 0;
    series->after_mixture = breaks & FLX_BREAK_MIXED;
    if (breaks & FLX_BREAK_BLIND ||
        !flx_order_slots(sorting->order, before, series->first, &slots) || slots <= 0)
        return;
    const double late = distance - slots * scan->pitch;
    if (fabs(late) > 16 + scan->scatter * sqrt(slots) + distance / 1000)
        series->jump = late > 0 ? 1 : -1;
}

static void find_series(const Sorting *sorting)
{
    const FlxScan *scan = sorting->scan;
    Series *last = NULL;
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->valid)
            continue;
        if (!last || !is_unbroken(sorting, last->last, mark, mark->cell - last->last->cell)) {
            Series series = {.first = mark, .group = sorting->series->len};
            if (last)
                describe_start(sorting, &series, last->last, mark->cell - last->last->cell);
            g_array_append_val(sorting->series, series);
            last = series_at(sorting, series.group);
        }
        last->last = mark;
        last->group_ids = ++last->ids;
        last->own_track += mark->id.track == scan->track;
    }
    if (!last || !scan->is_ring)
        return;
    Series *first = series_at(sorting, 0);
    const double distance = first->first->cell + scan->turn - last->last->cell;
    if (is_unbroken(sorting, last->last, first->first, distance))
        merge(sorting, 0, sorting->series->len - 1);
    else
        describe_start(sorting, first, last->last, distance);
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
static void compare_series(const Sorting *sorting, guint a, guint b)
{
    const Series *first = series_at(sorting, a);
    const Series *second = series_at(sorting, b);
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

/* Whether one of the first `count` comparisons sets these two series' groups against each other. */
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

/* Whether the series on either side of one are in step with each other, and not with it. Time
 * that was lost would have put the later of them out as well. */
static bool is_bridged(const Sorting *sorting, guint index)
{
    const double length = flx_geometry_turn(sorting->scan);
    const FlxAddressMark *inside = series_at(sorting, index)->first;
    for (guint i = 0; i < sorting->comparisons->len; i++) {
        const Comparison *across = comparison_at(sorting, i);
        if (across->relation != IN_STEP || group_of(sorting, across->a) == group_of(sorting, index))
            continue;
        const FlxAddressMark *from = series_at(sorting, across->a)->last;
        const FlxAddressMark *to = series_at(sorting, across->b)->first;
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

static void group_series(const Sorting *sorting)
{
    const guint count = sorting->series->len;
    for (guint a = 0; a < count; a++) {
        for (guint step = 1; step < MIN(count, REACH); step++) {
            if (a + step < count || sorting->scan->is_ring)
                compare_series(sorting, a, (a + step) % count);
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
            series_at(sorting, a + b - group)->group_ids >= series_at(sorting, group)->group_ids)
            return true;
    }
    return false;
}

static bool starts_oddly(const Series *series)
{
    return series->after_mixture || series->jump;
}

/* Disks that one machine formatted lie nearly in step with each other. That does not clear a short
 * part of the track that has a mixture of two recordings at each end, or where the IDs jump out of
 * step and then back. */
static bool is_cut_off(const Sorting *sorting, guint index)
{
    const FlxScan *scan = sorting->scan;
    const guint count = sorting->series->len;
    const Series *start = NULL;
    const Series *end = NULL;
    for (guint back = 0; back < (scan->is_ring ? count : index + 1) && !start; back++) {
        const Series *series = series_at(sorting, (index + count - back) % count);
        start = starts_oddly(series) ? series : NULL;
    }
    for (guint on = 1; on < (scan->is_ring ? count : count - index) && !end; on++) {
        const Series *series = series_at(sorting, (index + on) % count);
        end = starts_oddly(series) ? series : NULL;
    }
    if (!start || !end || start == end ||
        !((start->after_mixture && end->after_mixture) || start->jump * end->jump < 0))
        return false;
    const double span = end->first->cell - start->first->cell;
    return (span > 0 ? span : span + scan->turn) < 0.4 * flx_geometry_turn(scan);
}

/* How many of the sectors with IDs from `first` to `last` are blank, and how many written. */
static void count_sectors(const FlxScan *scan, const FlxAddressMark *first,
                          const FlxAddressMark *last, uint32_t *blank, uint32_t *written)
{
    for (guint i = 0; i < scan->sectors->len; i++) {
        const FlxSector *sector = flx_scan_sector(scan, i);
        if (sector->id < first || sector->id > last || !sector->reading)
            continue;
        *blank += sector->reading->status == FLX_STATUS_BLANK;
        *written += sector->reading->status != FLX_STATUS_BLANK && !sector->reading->trailer_lost;
    }
}

/* Zeros pass into another recording's zeros with hardly a trace. Records are mostly written in
 * order, so blank ones between written ones, with IDs lost at each end, are in doubt. */
static bool is_blank_amid_written(const Sorting *sorting, guint index)
{
    const guint count = sorting->series->len;
    const Series *series = series_at(sorting, index);
    const Series *before = series_at(sorting, (index + count - 1) % count);
    const Series *after = series_at(sorting, (index + 1) % count);
    int32_t slots[2] = {0};
    if (!sorting->scan->framing->formats_blank ||
        !flx_order_slots(sorting->order, before->last, series->first, &slots[0]) ||
        !flx_order_slots(sorting->order, series->last, after->first, &slots[1]) || slots[0] < 2 ||
        slots[1] < 2)
        return false;
    uint32_t blank[2] = {0};
    uint32_t written[2] = {0};
    count_sectors(sorting->scan, series->first, series->last, &blank[0], &written[0]);
    count_sectors(sorting->scan, after->first, after->first, &blank[1], &written[1]);
    return blank[0] && !written[0] && written[1];
}

FlxIntrusion flx_recording_sort(FlxScan *scan, const FlxOrder *order,
                                const bool at_home[FLX_RECORD_NUMBERS])
{
    const guint most_series = 400; /* past this it is all noise, and the work is bounded */
    g_autoptr(GArray) all_series = g_array_new(FALSE, FALSE, sizeof(Series));
    g_autoptr(GArray) comparisons = g_array_new(FALSE, FALSE, sizeof(Comparison));
    const Sorting sorting = {scan, order, all_series, comparisons};
    find_series(&sorting);
    if (scan->pitch > 0 && all_series->len <= most_series)
        group_series(&sorting);

    FlxIntrusion intrusion = {0};
    for (guint i = 0; i < all_series->len; i++) {
        const Series *series = series_at(&sorting, i);
        const bool outvoted = is_outvoted(&sorting, i);
        const bool bridged = outvoted && is_bridged(&sorting, i);
        /* A formatter that is free in its numbers may put the last sectors where it likes. */
        const bool out_of_step = scan->framing->free_numbering ? bridged : outvoted;
        const bool foreign =
            out_of_step ||
            (comparisons->len && (is_cut_off(&sorting, i) || is_blank_amid_written(&sorting, i)));
        for (FlxAddressMark *mark = (FlxAddressMark *)series->first; mark <= series->last; mark++) {
            if (!mark->valid)
                continue;
            const bool of_other_track = mark->id.track != scan->track &&
                                        (!series->own_track || (at_home[(uint8_t)mark->id.number] &&
                                                                !scan->framing->free_numbering));
            mark->astray |= of_other_track || bridged;
            mark->foreign = foreign;
            intrusion.of_other_track += of_other_track;
            if (foreign && !of_other_track && !intrusion.foreign++)
                intrusion.angle = flx_geometry_angle(scan, mark->cell);
        }
    }
    return intrusion;
}
