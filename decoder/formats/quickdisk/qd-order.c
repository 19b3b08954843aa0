#include "formats/quickdisk/qd-order.h"

#include "model/build.h"
#include "model/bytes.h"

enum { MAX_USUAL_GAP = QD_BLOCK_GAP * 3 / 2 };

static const QdSlot lost_header = {QD_KIND_HEADER, MZ_DISK_HEADER_SIZE, NULL};
static const QdSlot lost_body = {QD_KIND_DATA, 0, NULL};
static const QdSlot lost_part = {QD_KIND_DATA, QD_PART_BLOCK_SIZE, NULL};

typedef struct {
    GArray *slots;
    uint32_t step;
    int32_t usual_gap; /* bytes: the shortest between two blocks */
    int32_t counted;   /* or FLX_NONE */
} Order;

static bool is_block(const QdSighting *sighting)
{
    return sighting->kind == QD_KIND_HEADER || sighting->kind == QD_KIND_DATA;
}

static bool is_sound(const QdSighting *sighting)
{
    return flx_status_is_sound(sighting->reading->status);
}

static int32_t gap_between(const Order *order, const QdSighting *first, const QdSighting *second)
{
    return (int32_t)((second->start - first->end) / order->step);
}

/* The bytes of the spiral that a block takes, with its gap. */
static int32_t pitch(const Order *order, uint32_t size)
{
    return (int32_t)size + QD_FRAMING_SIZE + order->usual_gap;
}

/* The bytes between two frames that a gap does not account for. */
static int32_t room_between(const Order *order, const QdSighting *first, const QdSighting *second)
{
    return gap_between(order, first, second) -
           (first->kind == QD_KIND_COUNT ? QD_COUNT_GAP : order->usual_gap);
}

/* Past the count, blocks are leftovers, and nothing is owed. */
static void add_lost(Order *order, QdSlot slot, int32_t times)
{
    const int32_t last = order->counted == FLX_NONE ? QD_MAX_BLOCKS : order->counted;
    for (; times > 0 && (int32_t)order->slots->len <= last; times--)
        g_array_append_val(order->slots, slot);
}

static bool awaits_data(const QdSighting *previous)
{
    return previous && is_block(previous) &&
           (previous->kind == QD_KIND_HEADER || qd_reading_wants_more(previous->reading));
}

/* Adds the data that the file so far still lacks. A bad part may have been the last. */
static void close_file(Order *order, const QdSighting *previous)
{
    if (!awaits_data(previous) || (previous->kind == QD_KIND_DATA && !is_sound(previous)))
        return;
    const int32_t length = qd_sighting_next_length(previous);
    add_lost(order, (QdSlot){QD_KIND_DATA, (uint32_t)MAX(length, 0), NULL}, 1);
}

static int32_t part_number(const QdSighting *sighting)
{
    const FlxReading *reading = sighting->reading;
    if (sighting->kind != QD_KIND_DATA || !is_sound(sighting) || !qd_reading_is_multi(reading) ||
        reading->payload_size < QD_PART_NUMBER_SIZE)
        return FLX_NONE;
    const uint16_t number = flx_le16(flx_reading_payload(reading));
    return number == QD_LAST_PART ? FLX_NONE : number;
}

/* FLX_NONE unless the room is that of whole parts, with no other file's header among them. */
static int32_t parts_between(const Order *order, const QdSighting *previous, const QdSighting *part)
{
    const int32_t tolerance = pitch(order, MZ_DISK_HEADER_SIZE) / 2;
    const int32_t each = pitch(order, QD_PART_BLOCK_SIZE);
    const int32_t room = MAX(room_between(order, previous, part), 0);
    const int32_t fitting = (room + tolerance) / each;
    if (fitting && room - fitting * each > tolerance)
        return FLX_NONE;

    const int32_t before = part_number(previous);
    const int32_t after = part_number(part);
    if (previous->kind == QD_KIND_DATA && previous->reading->payload_size != QD_PART_BLOCK_SIZE &&
        !is_sound(previous))
        return after == FLX_NONE ? FLX_NONE : 0; /* cut short: no telling how much is gone */
    if (before == FLX_NONE || after == FLX_NONE)
        return fitting;
    /* An image may have lost the room along with the parts. */
    return !fitting || after - before - 1 == fitting ? MAX(after - before - 1, 0) : FLX_NONE;
}

/* The blocks lost between two of one file, or FLX_NONE when they are not of one file. */
static int32_t lost_within_file(const Order *order, const QdSighting *previous,
                                const QdSighting *data)
{
    if (!awaits_data(previous))
        return FLX_NONE;
    const bool multi = qd_reading_is_multi(previous->reading);
    const bool previous_tells = is_sound(previous) || previous->kind == QD_KIND_DATA;
    if (previous_tells && is_sound(data) && multi != qd_reading_is_multi(data->reading))
        return FLX_NONE;
    if (previous_tells && multi)
        return parts_between(order, previous, data);
    if (part_number(data) > 0 && parts_between(order, previous, data) == part_number(data))
        return part_number(data);

    const int32_t own_body = previous_tells ? qd_sighting_next_length(previous) : 0;
    return room_between(order, previous, data) > own_body + pitch(order, MZ_DISK_HEADER_SIZE)
               ? FLX_NONE
               : 0;
}

static void add_block(Order *order, const QdSighting *previous, QdSighting *block)
{
    const int32_t lost =
        block->kind == QD_KIND_DATA ? lost_within_file(order, previous, block) : FLX_NONE;
    if (lost == FLX_NONE)
        close_file(order, previous);
    add_lost(order, lost_part, lost);
    if (lost == FLX_NONE && block->kind == QD_KIND_DATA) {
        const int32_t room = previous ? room_between(order, previous, block) : G_MAXINT32;
        add_lost(order, lost_header, 1);
        add_lost(order, lost_part,
                 MIN(part_number(block), room / pitch(order, QD_PART_BLOCK_SIZE)));
    }
    const QdSlot slot = {block->kind, block->reading->payload_size, block};
    g_array_append_val(order->slots, slot);
}

/* Where a file ends with room to spare. */
typedef struct {
    guint index; /* of the next file's header */
    int32_t room;
    bool in_parts; /* the file that ends there has lost its last part */
} Opening;

static Opening widest_opening(const Order *order)
{
    Opening widest = {0};
    Opening open = {0};
    const QdSighting *before = NULL;
    int32_t taken = 0;
    for (guint i = 0; i < order->slots->len; i++) {
        const QdSlot *slot = &g_array_index(order->slots, QdSlot, i);
        if (slot->kind == QD_KIND_HEADER && !open.index) {
            const bool unfinished = awaits_data(before) && qd_reading_is_multi(before->reading);
            open = (Opening){.index = i, .in_parts = unfinished};
        }
        if (!slot->sighting) {
            taken += pitch(order, slot->size ? slot->size : UINT16_MAX); /* it may fill any room */
            continue;
        }
        open.room = before && open.index ? room_between(order, before, slot->sighting) - taken : 0;
        widest = open.room > widest.room ? open : widest;
        before = slot->sighting;
        taken = 0;
        open.index = 0;
    }
    return widest;
}

/* The other blocks that the count promises go where there is room for them, or else at the end. */
static void add_owed(Order *order)
{
    for (int32_t owed; (owed = order->counted + 1 - (int32_t)order->slots->len) > 0;) {
        const Opening opening = widest_opening(order);
        const int32_t header = pitch(order, MZ_DISK_HEADER_SIZE);
        const bool part_fits = opening.room > pitch(order, QD_PART_BLOCK_SIZE) - header / 2;
        if (part_fits && (opening.in_parts || owed == 1)) {
            g_array_insert_vals(order->slots, opening.index, &lost_part, 1);
        } else if (opening.room > header && owed > 1) {
            const int32_t size = CLAMP(opening.room - header - pitch(order, 0), 0, UINT16_MAX);
            const QdSlot body = {QD_KIND_DATA, (uint32_t)size, NULL};
            g_array_insert_vals(order->slots, opening.index, (QdSlot[]){lost_header, body}, 2);
        } else {
            add_lost(order, lost_header, owed > 1);
            add_lost(order, lost_body, 1);
        }
    }
}

GArray *qd_order(QdSighting *sightings, size_t count, uint32_t step, int32_t known_count)
{
    Order order = {g_array_new(FALSE, FALSE, sizeof(QdSlot)), step, MAX_USUAL_GAP, known_count};
    QdSighting *first = sightings[0].kind == QD_KIND_COUNT ? &sightings[0] : NULL;
    if (first && is_sound(first))
        order.counted = first->reading->frame[QD_COUNT_AT];
    const QdSlot count_slot = {QD_KIND_COUNT, 1, first};
    g_array_append_val(order.slots, count_slot);

    for (size_t i = 1; i < count; i++) {
        const QdSighting *before = &sightings[i - 1];
        if (is_block(before) && is_block(&sightings[i]) && is_sound(before) &&
            is_sound(&sightings[i]))
            order.usual_gap = MIN(order.usual_gap, gap_between(&order, before, &sightings[i]));
    }

    const QdSighting *previous = first;
    for (size_t i = 0; i < count; i++) {
        if (is_block(&sightings[i])) {
            add_block(&order, previous, &sightings[i]);
            previous = &sightings[i];
        }
    }
    close_file(&order, previous);
    add_owed(&order);
    return order.slots;
}
