#include "recovery/sequence.h"

#include "recovery/geometry.h"

#include <math.h>

enum { WIDEST_FLAW = 2500 }; /* cells that one patch of mould or one scratch commonly covers */

typedef enum { UNKNOWN, BLANK, WRITTEN } Content;

typedef struct {
    const FlxScan *scan;
    const FlxOrder *order;
    Content *contents; /* of each mark's sector */
    Content so_far;    /* the last that was known */
} Finder;

static Content *find_contents(const FlxScan *scan)
{
    Content *contents = g_new0(Content, scan->marks->len + 1);
    for (guint i = 0; i < scan->sectors->len; i++) {
        const FlxSector *sector = flx_scan_sector(scan, i);
        const FlxReading *reading = sector->reading;
        if (reading && (reading->status == FLX_STATUS_BLANK || !reading->trailer_lost))
            contents[sector->id - flx_scan_mark(scan, 0)] =
                reading->status == FLX_STATUS_BLANK ? BLANK : WRITTEN;
    }
    return contents;
}

/* That of the sector with this ID, or else of one just after it. */
static Content content_from(const Finder *finder, const FlxAddressMark *id)
{
    const guint most_marks = 6;
    const guint first = (guint)(id - flx_scan_mark(finder->scan, 0));
    Content content = UNKNOWN;
    for (guint i = 0; i < most_marks && content == UNKNOWN; i++)
        content = finder->contents[(first + i) % finder->scan->marks->len];
    return content;
}

/* The clock miscounts in a mixture, and the longer that lasts, the faster. */
static double usual_lateness(const FlxScan *scan, int32_t slots, bool mixed)
{
    const double cells = slots * scan->pitch;
    return 16 + scan->scatter * sqrt(slots) + cells / 1000 + (mixed ? cells * cells / 5e6 : 0);
}

/* How many IDs are lost. A formatter leaves a long gap that has no room for another record, and
 * some to spare for a fast drive. */
static int32_t count_lost(const FlxScan *scan, double distance, bool long_gap)
{
    const double spare = long_gap ? 0.02 * flx_geometry_turn(scan) : 0;
    if (scan->pitch <= 0 || (long_gap && scan->framing->free_numbering))
        return 0;
    return (int32_t)CLAMP((distance - spare) / scan->pitch - 0.8, 0, FLX_RECORD_NUMBERS);
}

/* Says whether a new sequence starts at `to`. */
static bool describe_joint(const Finder *finder, const FlxAddressMark *from,
                           const FlxAddressMark *to, FlxJoint *joint)
{
    const FlxScan *scan = finder->scan;
    const double distance = to->cell - from->cell + (to <= from ? scan->turn : 0);
    const FlxBreak breaks = flx_geometry_breaks(scan, from, to);
    const bool is_next = from->id.track == to->id.track &&
                         fabs(distance - scan->pitch) < flx_geometry_tolerance(scan->pitch);
    int32_t slots = 0;
    const bool in_order = flx_order_slots(finder->order, from, to, &slots) && slots > 0;
    const int32_t lost = in_order && slots == 1 ? 0 : count_lost(scan, distance, !in_order);
    FlxJoint found = {
        .cells = distance,
        .mixed = breaks & FLX_BREAK_MIXED,
        /* Two recordings of zeros can pass into each other quietly, but not without losing IDs. */
        .lost_ids = lost > 0,
        .is_wide = (lost - 1) * scan->pitch > WIDEST_FLAW,
        .long_gap = !in_order && !is_next,
        .timed = in_order && !(breaks & FLX_BREAK_BLIND),
        .to_written = in_order && finder->so_far == BLANK && content_from(finder, to) == WRITTEN,
        .to_blank = in_order && content_from(finder, to) == BLANK,
    };
    if (found.timed) {
        found.late = distance - slots * scan->pitch;
        found.jumps = fabs(found.late) > usual_lateness(scan, slots, found.mixed);
    }
    found.is_stark = found.late > scan->pitch / 3;
    /* In flux that keeps time, an early ID shows only that the capture dropped samples. */
    const bool breaks_off =
        found.mixed || found.lost_ids ||
        (found.to_written && finder->contents[to - flx_scan_mark(scan, 0)] == WRITTEN) ||
        (breaks && !is_next) ||
        (!scan->framing->free_numbering && (found.long_gap || found.is_stark));
    *joint = breaks_off ? found : (FlxJoint){0};
    return breaks_off;
}

GArray *flx_sequence_find(const FlxScan *scan, const FlxOrder *order)
{
    g_autofree Content *contents = find_contents(scan);
    Finder finder = {scan, order, contents, UNKNOWN};
    GArray *all = g_array_new(FALSE, FALSE, sizeof(FlxSequence));
    FlxSequence *last = NULL;
    for (guint i = 0; i < scan->marks->len; i++) {
        FlxSequence next = {.first = flx_scan_mark(scan, i)};
        if (!next.first->valid)
            continue;
        if (!last || describe_joint(&finder, last->last, next.first, &next.before)) {
            g_array_append_val(all, next);
            last = &g_array_index(all, FlxSequence, all->len - 1);
            if (next.before.to_written || next.before.long_gap)
                finder.so_far = UNKNOWN;
        }
        last->last = next.first;
        last->ids++;
        last->own_track += next.first->id.track == scan->track;
        last->blank += contents[i] == BLANK;
        last->written += contents[i] == WRITTEN;
        finder.so_far = contents[i] == UNKNOWN ? finder.so_far : contents[i];
    }
    if (last && scan->is_ring) {
        FlxSequence *first = &g_array_index(all, FlxSequence, 0);
        const bool overlaps = last->last->cell - scan->turn > first->first->cell - scan->pitch / 2;
        first->goes_on =
            overlaps || !describe_joint(&finder, last->last, first->first, &first->before);
    }
    return all;
}
