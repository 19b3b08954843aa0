#include "recovery/order.h"

#include "recovery/geometry.h"

#include <math.h>

enum { MAX_STEPS = 8, MAX_UNSEEN = 8 /* numbers past the highest that was read */ };

typedef struct {
    int32_t sizes[MAX_STEPS];
    size_t count;
    bool are_sure; /* the format leaves no holes in its numbers, and there is one step only */
} Steps;

static void link_numbers(FlxOrder *order, int32_t first, int32_t second)
{
    if (first != second && order->next[first] == FLX_NONE && order->previous[second] == FLX_NONE) {
        order->next[first] = (int16_t)second;
        order->previous[second] = (int16_t)first;
    }
}

/* Two IDs that were read one slot apart. */
typedef struct {
    int16_t first;
    int16_t second;
    bool exact; /* to within what one recording varies by */
    bool blind; /* time may have been lost on the way */
} Link;

static void observe(FlxOrder *order, const FlxScan *scan, GArray *links)
{
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->valid || mark->astray)
            continue;
        const uint8_t number = (uint8_t)mark->id.number;
        order->seen[number] = true;
        order->lowest = MIN(order->lowest, number);
        order->highest = MAX(order->highest, number);

        double distance = 0;
        const FlxAddressMark *next = flx_geometry_next_id(scan, mark->cell, &distance);
        if (!next || next->astray || next->id.track != mark->id.track)
            continue;
        const bool blind = flx_geometry_is_blind(scan, mark, next);
        const double error = fabs(distance - scan->pitch);
        const Link link = {number, (uint8_t)next->id.number,
                           error <= 2 * flx_geometry_tolerance(scan->pitch), blind};
        if (error <= (blind ? 0.03 : 0.2) * scan->pitch)
            g_array_append_val(links, link);
    }
}

/* A step that is seen once among many is the wrap from the last record to the first,
 * or a fluke. */
static Steps usual_steps(const GArray *links)
{
    uint32_t counts[2 * FLX_RECORD_NUMBERS] = {0};
    bool counted[FLX_RECORD_NUMBERS] = {false};
    uint32_t total = 0;
    for (guint i = 0; i < links->len; i++) {
        const Link *link = &g_array_index(links, Link, i);
        if (!link->exact)
            continue;
        counts[link->second - link->first + FLX_RECORD_NUMBERS] += !counted[link->first];
        total += !counted[link->first];
        counted[link->first] = true;
    }
    /* So is a rare step forwards on a plain track: whole slots were lost there. */
    const bool is_plain = counts[FLX_RECORD_NUMBERS + 1] > total - total / 5;
    Steps steps = {0};
    for (int32_t i = 0; i < 2 * FLX_RECORD_NUMBERS && steps.count < MAX_STEPS; i++) {
        const int32_t step = i - FLX_RECORD_NUMBERS;
        if (is_plain && step > 0 ? step == 1
                                 : counts[i] > 1 || (step == 1 && counts[i] && total == 1))
            steps.sizes[steps.count++] = step;
    }
    return steps;
}

/* A scratch or a dropped buffer that hides whole slots brings a later ID to just where the next
 * would be, so an odd step does not stand on a track that is otherwise in plain order. */
static void link_observed(FlxOrder *order, const GArray *links, const Steps *steps)
{
    for (int round = 0; round < 2; round++) {
        for (guint i = 0; i < links->len; i++) {
            const Link *link = &g_array_index(links, Link, i);
            bool usual = false;
            for (size_t j = 0; j < steps->count; j++)
                usual |= link->second == link->first + steps->sizes[j];
            if (usual || (round && link->exact && !link->blind && !steps->are_sure))
                link_numbers(order, link->first, link->second);
        }
    }
}

/* The one number that can lie in the slot after (`direction` 1) or before (-1) a number's. */
static int32_t only_neighbour(const FlxOrder *order, const Steps *steps, int32_t number,
                              int32_t direction, FlxWindow range)
{
    const int16_t *taken = direction > 0 ? order->previous : order->next;
    int32_t found = FLX_NONE;
    for (size_t i = 0; i < steps->count; i++) {
        const int32_t other = number + direction * steps->sizes[i];
        /* Had two records whose IDs were read been neighbours, that would mostly have been seen. */
        if (other < range.low || other > range.high || taken[other] != FLX_NONE ||
            (order->seen[number] && order->seen[other] && !steps->are_sure))
            continue;
        if (found != FLX_NONE)
            return FLX_NONE;
        found = other;
    }
    return found;
}

static bool extend(FlxOrder *order, const Steps *steps, FlxWindow range)
{
    bool progress = false;
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        const bool has_next = order->next[number] != FLX_NONE;
        const bool has_previous = order->previous[number] != FLX_NONE;
        if (has_next == has_previous && (has_next || !order->seen[number]))
            continue;
        const int32_t next = has_next ? FLX_NONE : only_neighbour(order, steps, number, 1, range);
        if (next != FLX_NONE)
            link_numbers(order, number, next);
        const int32_t previous =
            has_previous ? FLX_NONE : only_neighbour(order, steps, number, -1, range);
        if (previous != FLX_NONE)
            link_numbers(order, previous, number);
        progress |= has_next != (order->next[number] != FLX_NONE) ||
                    has_previous != (order->previous[number] != FLX_NONE);
    }
    return progress;
}

static void number_chain(FlxOrder *order, int16_t first)
{
    int16_t length = 0;
    for (int16_t at = first; at != FLX_NONE && order->chain[at] == FLX_NONE; at = order->next[at]) {
        order->chain[at] = first;
        order->slot[at] = length++;
    }
    /* Numbers past the highest that was read may not exist. */
    int16_t known = 0;
    for (int16_t i = 0, at = first; i < length; i++, at = order->next[at])
        known = (int16_t)(known + (at <= order->highest));
    for (int16_t i = 0, at = first; i < length; i++, at = order->next[at])
        order->chain_length[at] = known;
}

/* A track without a long gap is a loop, which is taken to start at its lowest number. */
static void number_slots(FlxOrder *order)
{
    for (int16_t number = 0; number < FLX_RECORD_NUMBERS; number++)
        order->chain[number] = FLX_NONE;
    for (int loops = 0; loops < 2; loops++) {
        for (int16_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
            if (order->chain[number] == FLX_NONE && (loops || order->previous[number] == FLX_NONE))
                number_chain(order, number);
        }
    }
}

bool flx_order_slots(const FlxOrder *order, const FlxAddressMark *from, const FlxAddressMark *to,
                     int32_t *slots)
{
    const uint8_t first = (uint8_t)from->id.number;
    const uint8_t second = (uint8_t)to->id.number;
    *slots = order->slot[second] - order->slot[first];
    return order->chain[first] == order->chain[second];
}

void flx_order_learn(FlxOrder *order, FlxScan *const *scans, size_t count)
{
    *order = (FlxOrder){.lowest = FLX_RECORD_NUMBERS, .highest = FLX_NONE};
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++)
        order->next[number] = order->previous[number] = FLX_NONE;
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (size_t i = 0; i < count; i++)
        observe(order, scans[i], links);
    Steps steps = usual_steps(links);
    steps.are_sure = steps.count == 1 && !scans[0]->framing->free_numbering;
    link_observed(order, links, &steps);

    /* First the holes in the numbering; only then numbers past the highest that was read. */
    FlxWindow range = {MIN(order->lowest, scans[0]->framing->first_number), order->highest};
    while (extend(order, &steps, range))
        continue;
    while (++range.high < MIN(order->highest + MAX_UNSEEN, FLX_RECORD_NUMBERS) &&
           extend(order, &steps, range))
        continue;
    number_slots(order);
}
