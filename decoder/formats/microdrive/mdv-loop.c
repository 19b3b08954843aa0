/* Where on the loop the sectors lie that the image lacks. */
#include "formats/microdrive/mdv-format.h"

#include <math.h>

static bool is_placed(const FlxRecord *record)
{
    return record->sweep > 0;
}

static bool numbers_descend(const FlxTrack *track)
{
    int32_t votes = 0;
    for (guint i = 1; i < track->records->len; i++) {
        const FlxRecord *lower = track->records->pdata[i - 1];
        const FlxRecord *higher = track->records->pdata[i];
        if (is_placed(lower) && is_placed(higher))
            votes += higher->position < lower->position ? 1 : -1;
    }
    return votes >= 0;
}

/* Sorts each unplaced sector in beside the next higher number that is placed, or the highest. */
static void order_beside_neighbours(const FlxTrack *track)
{
    const double nudge = numbers_descend(track) ? 1e-9 : -1e-9;
    const FlxRecord *anchor = NULL;
    for (guint i = 0; i < track->records->len; i++) {
        if (is_placed(track->records->pdata[i]))
            anchor = track->records->pdata[i];
    }
    for (guint i = track->records->len; anchor && i-- > 0;) {
        FlxRecord *record = track->records->pdata[i];
        if (is_placed(record))
            anchor = record;
        else
            record->position = anchor->position + nudge * (anchor->number - record->number);
    }
}

/* Spreads the unplaced sectors after `order[start]` over the tape that they must have had. False
 * when there is none: most images keep the order of their sectors, but not the distances. */
static bool fill_gap(const GPtrArray *order, guint start)
{
    const FlxRecord *before = order->pdata[start];
    guint steps = 1;
    while (!is_placed(order->pdata[(start + steps) % order->len]))
        steps++;
    const FlxRecord *after = order->pdata[(start + steps) % order->len];
    const double pitch = fmod(after->position - before->position + 1, 1) / steps;
    if (steps > 1 && pitch < before->sweep)
        return false;

    for (guint i = 1; i < steps; i++) {
        FlxRecord *record = order->pdata[(start + i) % order->len];
        record->position = fmod(before->position + i * pitch, 1);
        record->sweep = before->sweep;
    }
    return true;
}

void mdv_place_missing(FlxTrack *track)
{
    order_beside_neighbours(track);
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    bool fits = true;
    for (guint i = 0; fits && i < order->len; i++)
        fits = !is_placed(order->pdata[i]) || fill_gap(order, i);

    for (guint i = 0; !fits && i < order->len; i++) {
        FlxRecord *record = order->pdata[i];
        record->position = (double)i / order->len;
        record->sweep = MDV_FILLED / order->len;
    }
}
