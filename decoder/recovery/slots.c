/* Walking from the IDs that were read to the slots of those that were not. */
#include "recovery/geometry.h"
#include "recovery/order.h"

#include <math.h>

enum {
    SLACK = 28, /* cells: blank and rewritten records start at different distances from the ID */
    LONGEST_WALK = 64,
    MAX_UNMARKED = 2, /* slots in a row: the clock drifts in noise, unless the far ID checks it */
};

typedef struct {
    const FlxOrder *order;
    FlxScan *scan;
    const bool *wanted;
    const FlxAddressMark *from; /* a valid ID, or NULL at the capture's start */
    const FlxAddressMark *to;   /* the next, or NULL at its end */
    double distance;            /* between them, or to the end that has none */
    double pitch;
    bool adds_up; /* the distance is that of the slots between them */
    bool torn;    /* time was lost, at a place that is not known */
    bool timed;   /* no time was lost between them, or too little to matter */
} Walk;

static FlxSector *find_sector(const FlxScan *scan, const FlxSector *like)
{
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        if (fabs(sector->cell - like->cell) < scan->framing->max_gap)
            return sector;
    }
    return NULL;
}

static void add_sector(const Walk *walk, FlxSector sector)
{
    FlxScan *scan = walk->scan;
    if (sector.mark)
        sector.cell = sector.mark->cell;
    else if (scan->is_ring && (sector.cell >= scan->total || sector.cell < -SLACK))
        sector.cell += sector.cell < 0 ? scan->turn : -scan->turn;

    FlxSector *other = find_sector(scan, &sector);
    if (!other) {
        flx_scan_add_sector(scan, &sector);
    } else if (!other->reading && other->unsure && !sector.unsure) {
        *other = sector;
    } else if (!other->reading && other->number != sector.number && !sector.unsure) {
        other->unsure = true;
    }
}

static bool is_cut_by_seam(const FlxScan *scan, const FlxSector *sector)
{
    const FlxFraming *framing = scan->framing;
    const double id_end = sector->cell - scan->gap + flx_geometry_id_cells(framing);
    const double from = sector->id ? sector->cell - framing->data_syncs[0].length
                                   : sector->cell - scan->gap - framing->id_sync.length;
    const double to = sector->id ? sector->cell : id_end;
    return scan->is_ring && (sector->id || sector->mark) && !(sector->id && sector->mark) &&
           fabs(remainder((from + to) / 2, scan->turn)) < (to - from) / 2 + SLACK;
}

/* Tries the slot that is `slots` on from a valid ID, or back from it when that is negative. One
 * that is `adrift` has lost slots between itself and any ID, so another recording may have taken
 * over. Says whether a data mark is there. */
static bool try_slot(const Walk *walk, const FlxAddressMark *base, int32_t slots, int32_t number,
                     bool adrift)
{
    const FlxScan *scan = walk->scan;
    const double away = slots * walk->pitch;
    FlxSector sector = {
        .number = number,
        .size = base->id.size,
        .id = slots ? NULL : base,
        .cell = base->cell + away + scan->gap,
        .slack = SLACK + (int32_t)MIN(fabs(away) / 100, 2 * SLACK),
    };
    sector.mark =
        flx_geometry_data_mark(scan, sector.cell - sector.slack, sector.cell + sector.slack);
    if (!walk->wanted[number] || (!sector.mark && number > walk->order->highest))
        return sector.mark != NULL;

    const bool unbroken =
        sector.mark && (slots < 0 ? !flx_geometry_is_blind(scan, sector.mark, base)
                                  : !flx_geometry_is_blind(scan, base, sector.mark));
    sector.unsure = (!walk->timed && !unbroken) || base->id.track != scan->track;
    /* Flux that keeps time has lost no marks: the capture has, and more of the field with them. */
    sector.unsure |= slots && !sector.mark && !walk->adds_up && walk->from && walk->to &&
                     !flx_geometry_breaks(scan, walk->from, walk->to);
    sector.foreign = base->foreign || adrift;
    if (slots < 0 && walk->from && (uint8_t)walk->from->id.number == number)
        sector.id = walk->from;
    sector.torn = walk->torn;
    sector.cut_by_seam = is_cut_by_seam(scan, &sector);
    if (!sector.unsure || !slots)
        add_sector(walk, sector);
    return sector.mark != NULL;
}

/* How many slots on from one ID the next is, or 0 when the order does not lead there. */
static int32_t slots_between(const Walk *walk)
{
    int32_t number = (uint8_t)walk->from->id.number;
    for (int32_t slots = 1; slots <= LONGEST_WALK; slots++) {
        number = walk->order->next[number];
        if (number == FLX_NONE)
            break;
        if (number == (uint8_t)walk->to->id.number)
            return slots;
    }
    return 0;
}

/* Gives how many slots before `to` the order accounts for. */
static int32_t walk_back(const Walk *walk, double room)
{
    int32_t slots = 0;
    int32_t unmarked = 0;
    bool adrift = false;
    int32_t number = walk->order->previous[(uint8_t)walk->to->id.number];
    for (; number != FLX_NONE && slots < LONGEST_WALK; number = walk->order->previous[number]) {
        slots++;
        if (slots - 0.5 < room && unmarked < MAX_UNMARKED)
            unmarked = try_slot(walk, walk->to, -slots, number, adrift) ? 0 : unmarked + 1;
        adrift |= unmarked > 0;
    }
    return slots;
}

/* Whether every slot after this one, up to the next ID, has its data mark. */
static bool leads_to_next(const Walk *walk, int32_t slots)
{
    const FlxScan *scan = walk->scan;
    for (slots++; walk->adds_up && (slots + 0.5) * walk->pitch < walk->distance; slots++) {
        const double cell = walk->from->cell + slots * walk->pitch + scan->gap;
        if (!flx_geometry_data_mark(scan, cell - 2 * SLACK, cell + 2 * SLACK))
            return false;
    }
    return walk->adds_up;
}

/* A number past the highest that was read may not exist at all. It needs a slot that no other
 * record can claim, and every slot up to it needs a mark. */
static void walk_on(const Walk *walk, double room, double unclaimed)
{
    bool lost_slot = false;
    int32_t unmarked = 0;
    int32_t number = (uint8_t)walk->from->id.number;
    for (int32_t slots = 0; number != FLX_NONE && slots < LONGEST_WALK; slots++) {
        const bool is_new = number > walk->order->highest;
        if ((slots && slots + 0.8 > (is_new ? unclaimed : room)) ||
            (!walk->adds_up && unmarked >= (is_new ? 1 : MAX_UNMARKED)))
            break;
        const bool adrift = lost_slot && !leads_to_next(walk, slots);
        unmarked = try_slot(walk, walk->from, slots, number, adrift) ? 0 : unmarked + 1;
        lost_slot |= slots && unmarked;
        number = walk->order->next[number];
    }
}

static void walk_between(Walk *walk)
{
    const FlxScan *scan = walk->scan;
    /* The head may have wandered to the next track anywhere before or after such an ID. */
    const bool goes_astray =
        walk->to && (walk->to->astray || (walk->from && walk->from->foreign != walk->to->foreign));
    if (walk->from && walk->from->astray)
        return;

    const bool has_both = walk->from && walk->to && !goes_astray;
    const int32_t slots = has_both ? slots_between(walk) : 0;
    const bool adds_up = slots && fabs(walk->distance - slots * scan->pitch) < scan->pitch / 5;
    walk->pitch = adds_up ? walk->distance / slots : scan->pitch;
    walk->adds_up = adds_up;
    const bool blind = has_both && flx_geometry_is_blind(scan, walk->from, walk->to);
    const double short_by = slots * scan->pitch - walk->distance;
    walk->torn = short_by > (blind ? scan->pitch / 2 : flx_geometry_tolerance(walk->distance));
    walk->timed = adds_up || (has_both && !slots && !blind);

    const double room = walk->pitch > 0 && !goes_astray ? walk->distance / walk->pitch : 0;
    const int32_t claimed = walk->to && !adds_up ? walk_back(walk, room) : 0;
    if (walk->from)
        walk_on(walk, room, walk->timed ? room - claimed : 0);
}

void flx_order_add_sectors(const FlxOrder *order, FlxScan *scan,
                           const bool wanted[FLX_RECORD_NUMBERS])
{
    Walk walk = {.order = order, .scan = scan, .wanted = wanted};
    walk.to = flx_geometry_next_id(scan, -1, &walk.distance);
    if (!scan->is_ring)
        walk_between(&walk);

    for (guint i = 0; i < scan->marks->len; i++) {
        walk.from = flx_scan_mark(scan, i);
        if (!walk.from->valid)
            continue;
        walk.to = flx_geometry_next_id(scan, walk.from->cell, &walk.distance);
        if (!walk.to)
            walk.distance = scan->total - walk.from->cell;
        walk_between(&walk);
    }
}
