#include "recovery/order.h"

#include "recovery/geometry.h"

#include <math.h>

enum { MAX_STEPS = 8, MAX_UNSEEN = 8 /* numbers past the highest that was read */ };

typedef struct {
    int32_t sizes[MAX_STEPS];
    size_t count;
} Steps;

static void link_numbers(FlxOrder *order, int32_t first, int32_t second)
{
    if (first != second && order->next[first] == FLX_NONE && order->previous[second] == FLX_NONE) {
        order->next[first] = (int16_t)second;
        order->previous[second] = (int16_t)first;
    }
}

/* Flags in `untimed` the links that were seen only with some time lost between their IDs. */
static void observe(FlxOrder *order, const FlxScan *scan, bool untimed[FLX_RECORD_NUMBERS])
{
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->valid || mark->astray)
            continue;
        const int32_t number = (uint8_t)mark->id.number;
        order->seen[number] = true;
        order->lowest = MIN(order->lowest, number);
        order->highest = MAX(order->highest, number);

        double distance = 0;
        const FlxAddressMark *next = flx_geometry_next_id(scan, mark->cell, &distance);
        if (!next || next->astray)
            continue;
        const bool blind = flx_geometry_is_blind(scan, mark, next);
        if (fabs(distance - scan->pitch) > (blind ? 0.03 : 0.2) * scan->pitch)
            continue;
        const bool is_new = order->next[number] == FLX_NONE;
        link_numbers(order, number, (uint8_t)next->id.number);
        if (order->next[number] == (uint8_t)next->id.number)
            untimed[number] = blind && (is_new || untimed[number]);
    }
}

/* A step that is seen once among many is the wrap from the last record to the first, or a fluke. */
static Steps usual_steps(const FlxOrder *order)
{
    uint32_t counts[2 * FLX_RECORD_NUMBERS] = {0};
    uint32_t links = 0;
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        if (order->next[number] != FLX_NONE) {
            counts[order->next[number] - number + FLX_RECORD_NUMBERS]++;
            links++;
        }
    }
    Steps steps = {0};
    for (int32_t i = 0; i < 2 * FLX_RECORD_NUMBERS && steps.count < MAX_STEPS; i++) {
        if (counts[i] > 1 || (counts[i] && links == 1 && i == FLX_RECORD_NUMBERS + 1))
            steps.sizes[steps.count++] = i - FLX_RECORD_NUMBERS;
    }
    return steps;
}

/* A scratch that hides whole slots brings a later ID to just where the next would be. */
static void unlink_flukes(FlxOrder *order, const Steps *steps, const bool *untimed)
{
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        bool usual = false;
        for (size_t i = 0; i < steps->count; i++)
            usual |= order->next[number] == number + steps->sizes[i];
        if (untimed[number] && !usual) {
            order->previous[order->next[number]] = FLX_NONE;
            order->next[number] = FLX_NONE;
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
        /* Had two records whose IDs were read been neighbours, that would have been seen. */
        if (other < range.low || other > range.high || taken[other] != FLX_NONE ||
            (order->seen[number] && order->seen[other]))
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

void flx_order_learn(FlxOrder *order, FlxScan *const *scans, size_t count)
{
    *order = (FlxOrder){.lowest = FLX_RECORD_NUMBERS, .highest = FLX_NONE};
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++)
        order->next[number] = order->previous[number] = FLX_NONE;
    bool untimed[FLX_RECORD_NUMBERS] = {false};
    for (size_t i = 0; i < count; i++)
        observe(order, scans[i], untimed);
    const Steps steps = usual_steps(order);
    unlink_flukes(order, &steps, untimed);

    /* First the holes in the numbering; only then numbers past the highest that was read. */
    FlxWindow range = {MIN(order->lowest, scans[0]->framing->first_number), order->highest};
    while (extend(order, &steps, range))
        continue;
    while (++range.high < MIN(order->highest + MAX_UNSEEN, FLX_RECORD_NUMBERS) &&
           extend(order, &steps, range))
        continue;
}
