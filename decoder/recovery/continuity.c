#include "recovery/continuity.h"

#include "recovery/geometry.h"
#include "recovery/sector.h"

#include <math.h>

/* The formatter has one gap from ID to data, and each drive that wrote later has its own. */
static bool has_usual_gap(const FlxScan *scan, const FlxSector *sector)
{
    const double alike = 4 + scan->gap / 100; /* cells */
    const guint enough = 4;
    uint32_t others = 0;
    for (guint i = 0; i < scan->sectors->len && !others; i++) {
        const FlxSector *other = flx_scan_sector(scan, i);
        others += other != sector &&
                  fabs(flx_sector_gap(scan, other) - flx_sector_gap(scan, sector)) <= alike;
    }
    return others || scan->sectors->len < enough;
}

/* Whether the data lies a whole number of slots before the next ID, as that of the records before
 * that ID would. */
static bool is_in_step_with(const FlxScan *scan, const FlxSector *sector, double to_next)
{
    const double span = to_next - flx_sector_gap(scan, sector) + scan->gap;
    return fabs(remainder(span, scan->pitch)) < flx_geometry_tolerance(span);
}

/* Says whether time was lost. */
static bool check_sector(const FlxScan *scan, const FlxOrder *order, FlxSector *sector)
{
    double distance = 0;
    const FlxAddressMark *next = flx_geometry_next_id(scan, sector->id->cell, &distance);
    int32_t slots = 0;
    if (!next || next->astray || next->foreign != sector->id->foreign) {
        /* The other recording may have taken over before this field's end. */
        sector->torn = next && distance < 2.5 * scan->pitch;
        return false;
    }
    if (!flx_order_slots(order, sector->id, next, &slots)) {
        sector->torn = fabs(distance - scan->pitch) > flx_geometry_tolerance(distance) &&
                       scan->pitch * 4 < flx_geometry_turn(scan) && distance < scan->pitch;
        return false;
    }

    /* The track's long gap is of any length. */
    const bool past_long_gap = slots <= 0;
    if (past_long_gap)
        slots += order->chain_length[(uint8_t)next->id.number];
    const FlxBreak breaks = flx_geometry_breaks(scan, sector->id, next);
    const double due = slots * scan->pitch;
    const double tolerance = flx_geometry_tolerance(due) + (breaks ? due / 50 : 0);
    if (!past_long_gap && fabs(distance - due) <= tolerance)
        return false;
    if (breaks & FLX_BREAK_BLIND) {
        sector->torn = slots > 1 && distance < due - scan->pitch / 2;
        return false;
    }

    const bool lost =
        distance < due - tolerance || (!past_long_gap && distance < 2.2 * scan->pitch);
    if (scan->framing->free_numbering) {
        sector->unsure |=
            lost && !has_usual_gap(scan, sector) && is_in_step_with(scan, sector, distance);
    } else {
        sector->unsure |= lost && (past_long_gap || is_in_step_with(scan, sector, distance));
        sector->unsure |= past_long_gap &&
                          fabs(flx_sector_gap(scan, sector) - scan->gap) > scan->gap / 8 &&
                          !has_usual_gap(scan, sector);
    }
    sector->torn = lost;
    return lost && !(scan->framing->free_numbering && past_long_gap);
}

uint32_t flx_continuity_check(FlxScan *scan, const FlxOrder *order)
{
    uint32_t losses = 0;
    for (guint i = 0; i < scan->sectors->len && scan->pitch > 0; i++)
        losses += check_sector(scan, order, flx_scan_sector(scan, i));
    return losses;
}

/* Whether the IDs on either side of one agree with each other, and leave no slot for its number. */
static bool is_misread(const FlxScan *scan, const FlxOrder *order, const FlxAddressMark *before,
                       const FlxAddressMark *mark, const FlxAddressMark *after)
{
    int32_t across = 0;
    int32_t slots = 0;
    const double distance = after->cell - before->cell;
    if (!flx_order_slots(order, before, after, &across) ||
        fabs(distance - across * scan->pitch) > 2 * flx_geometry_tolerance(distance))
        return false;
    return mark->id.track != before->id.track || !flx_order_slots(order, before, mark, &slots) ||
           slots != lround((mark->cell - before->cell) / scan->pitch);
}

bool flx_continuity_drop_misread(FlxScan *scan, const FlxOrder *order)
{
    FlxAddressMark *last[2] = {NULL};
    bool any = false;
    for (guint i = 0; i < scan->marks->len && !scan->framing->free_numbering; i++) {
        FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->valid)
            continue;
        const bool misread = last[0] && scan->pitch > 0 && last[0]->id.track == scan->track &&
                             mark->id.track == scan->track &&
                             (last[1]->id.track == scan->track || last[1]->is_weighed) &&
                             is_misread(scan, order, last[0], last[1], mark);
        /* One that reads cleanly may have been written so, and its data is then nobody's. */
        if (misread && last[1]->is_weighed) {
            last[1]->valid = false;
            scan->valid_ids--;
        } else if (misread) {
            last[1]->astray = true;
        } else {
            last[0] = last[1];
        }
        last[1] = mark;
        any |= misread;
    }
    return any;
}
