#include "formats/ibm/ibm-slots.h"

#include "model/build.h"
#include "model/median.h"

#include <math.h>

enum {
    OVERHEAD = 45, /* bytes from a sector's ID mark to its payload, and its CRC */
    MAX_STEP = 2 * IBM_NUMBERS,
};

typedef struct {
    GArray *slots; /* IbmSlot, by position */
    double gap;    /* between neighbours */
    double sweep_per_byte;
    double end; /* an angle within the long gap, where the formatter began and stopped */
    uint8_t steps[2 * MAX_STEP]; /* how often neighbours' numbers differ by so much */
} Ring;

typedef struct {
    int32_t score; /* 0 for no room */
    guint wanted;
    double position;
} Vacancy;

GArray *ibm_slots_of(const FlxTrack *track)
{
    GArray *slots = g_array_new(FALSE, FALSE, sizeof(IbmSlot));
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        const IbmSlot slot = {record->number, record->size, record->position, record->sweep};
        g_array_append_val(slots, slot);
    }
    return slots;
}

bool ibm_track_is_timed(const FlxTrack *track)
{
    const double whole_turn = 0.97;
    bool is_timed = false;
    for (guint i = 0; i < track->passes->len; i++)
        is_timed |= ((const FlxPass *)track->passes->pdata[i])->revolutions >= whole_turn;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        is_timed &= !record->best || !record->best->capture || record->best->capture->has_flux;
    }
    return is_timed && track->rpm > 0;
}

static double wrap(double angle)
{
    return angle - floor(angle);
}

static int compare_positions(const void *a, const void *b)
{
    const double first = ((const IbmSlot *)a)->position;
    const double second = ((const IbmSlot *)b)->position;
    return (first > second) - (first < second);
}

static const IbmSlot *next_slot(const Ring *ring, guint index)
{
    return ibm_slot_at(ring->slots, index + 1 < ring->slots->len ? index + 1 : 0);
}

static double end_of(const IbmSlot *slot)
{
    return slot->position + slot->sweep;
}

static double gap_after(const Ring *ring, guint index)
{
    return next_slot(ring, index)->position + (index + 1 == ring->slots->len) -
           end_of(ibm_slot_at(ring->slots, index));
}

static uint8_t *step_count(Ring *ring, int32_t from, int32_t to)
{
    return &ring->steps[CLAMP(to - from + MAX_STEP, 0, 2 * MAX_STEP - 1)];
}

static void measure_ring(Ring *ring)
{
    const guint count = ring->slots->len;
    const IbmSlot *first = ibm_slot_at(ring->slots, 0);
    g_autoptr(GArray) gaps = flx_values_new();
    guint longest = 0;
    for (guint i = 0; i < count; i++) {
        flx_values_add(gaps, fmax(gap_after(ring, i), 0));
        longest = gap_after(ring, i) > gap_after(ring, longest) ? i : longest;
    }
    /* Lost sectors only ever make a gap longer. */
    ring->sweep_per_byte = first->sweep / (first->size + OVERHEAD);
    ring->gap = fmin(flx_quantile(gaps, 0.2), 150 * ring->sweep_per_byte);
    if (gap_after(ring, count - 1) < 1.1 * ring->gap ||
        end_of(ibm_slot_at(ring->slots, count - 1)) > 1)
        ring->end =
            wrap(end_of(ibm_slot_at(ring->slots, longest)) + gap_after(ring, longest) - ring->gap);

    *step_count(ring, 0, 1) = 1;
    for (guint i = 0; i < count; i++) {
        uint8_t *times =
            step_count(ring, ibm_slot_at(ring->slots, i)->number, next_slot(ring, i)->number);
        if (i + 1 < count && gap_after(ring, i) < ring->gap + first->sweep / 2 &&
            *times < UINT8_MAX)
            ++*times;
    }
}

/* A slot may lie just after the gap's first neighbour, or just before its second. */
static void try_gap(Ring *ring, guint index, const IbmSlot *slot, bool is_expected, Vacancy *best)
{
    const IbmSlot *before = ibm_slot_at(ring->slots, index);
    const IbmSlot *after = next_slot(ring, index);
    const double gap = gap_after(ring, index);
    if (gap < 0.85 * slot->sweep + 1.5 * ring->gap)
        return;

    const bool is_long_gap = wrap(ring->end - end_of(before)) <= gap;
    const int32_t orders[] = {*step_count(ring, before->number, slot->number),
                              *step_count(ring, slot->number, after->number)};
    const double positions[] = {end_of(before) + ring->gap,
                                after->position - ring->gap - slot->sweep};
    for (size_t i = 0; i < G_N_ELEMENTS(positions); i++) {
        const double overrun = wrap(ring->end - positions[i]) / slot->sweep;
        const bool lies_across = is_long_gap && overrun < 0.9;
        if (!is_expected && is_long_gap && (lies_across || !orders[i]))
            continue;
        const int32_t score = 1 + !lies_across * (1 + 2 * orders[i] + orders[1 - i]);
        if (score > best->score)
            *best = (Vacancy){score, best->wanted, wrap(positions[i])};
    }
}

GArray *ibm_slots_place(const FlxTrack *track, const GArray *wanted, bool are_expected)
{
    GArray *placed = g_array_new(FALSE, FALSE, sizeof(IbmSlot));
    g_autoptr(GArray) slots = ibm_slots_of(track);
    for (guint i = slots->len; i-- > 0;) {
        if (ibm_slot_at(slots, i)->sweep <= 0)
            g_array_remove_index(slots, i);
    }
    if (!slots->len || !wanted->len)
        return placed;
    g_array_sort(slots, compare_positions);
    Ring ring = {.slots = slots};
    measure_ring(&ring);

    g_autoptr(GArray) left = g_array_copy((GArray *)wanted);
    for (;;) {
        Vacancy best = {0};
        for (guint i = 0; i < left->len; i++) {
            IbmSlot *slot = ibm_slot_at(left, i);
            Vacancy own = {.wanted = i};
            slot->sweep = ring.sweep_per_byte * (slot->size + OVERHEAD);
            for (guint gap = 0; gap < slots->len; gap++)
                try_gap(&ring, gap, slot, are_expected, &own);
            best = own.score > best.score ? own : best;
        }
        if (!best.score)
            return placed;
        IbmSlot slot = *ibm_slot_at(left, best.wanted);
        slot.position = best.position;
        g_array_remove_index(left, best.wanted);
        g_array_append_val(placed, slot);
        g_array_append_val(slots, slot);
        g_array_sort(slots, compare_positions);
    }
}

/* The last record before an angle whose flux is known. */
static const FlxRecord *record_before(const FlxTrack *track, double angle)
{
    const FlxRecord *nearest = NULL;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->best && record->best->capture && record->best->data.length &&
            (!nearest || wrap(angle - record->position) < wrap(angle - nearest->position)))
            nearest = record;
    }
    return nearest;
}

/* Gap bytes are all alike, so their intervals repeat within the sixteen that a byte can have. */
static bool is_gap(const FlxFlux *flux, uint32_t first, double length_ns, double cell_ns)
{
    enum { MAX_PERIOD = 16, LONGEST_RUN = 5 };
    double repeating_ns[MAX_PERIOD] = {0};
    double total_ns = 0;
    for (uint32_t i = 0; i < flux->count && total_ns < length_ns; i++) {
        const double interval = flux->intervals[(first + i) % flux->count];
        total_ns += interval;
        for (uint32_t period = 0; period < MAX_PERIOD && interval < LONGEST_RUN * cell_ns;
             period++) {
            const double later = flux->intervals[(first + i + period + 1) % flux->count];
            repeating_ns[period] += fabs(later - interval) < 0.4 * cell_ns ? interval : 0;
        }
    }
    for (size_t period = 0; period < MAX_PERIOD; period++) {
        if (repeating_ns[period] > 0.85 * total_ns)
            return true;
    }
    return false;
}

bool ibm_slots_are_disturbed(const FlxTrack *track, const GArray *slots)
{
    const double turn_ns = 60e9 / track->rpm;
    g_autoptr(FlxFlux) flux = NULL;
    const FlxCapture *unpacked = NULL;
    for (guint i = 0; i < slots->len; i++) {
        const IbmSlot *slot = ibm_slot_at(slots, i);
        const FlxRecord *record = record_before(track, slot->position);
        if (!record)
            return false;
        if (!flux || record->best->capture != unpacked) {
            unpacked = record->best->capture;
            flx_flux_free(flux);
            flux = flx_capture_unpack(unpacked);
        }
        uint32_t first = record->best->data.end;
        double skip_ns = (wrap(slot->position - record->position) - record->sweep) * turn_ns;
        for (uint32_t j = 0; j < flux->count && skip_ns > 0; j++)
            skip_ns -= flux->intervals[first++ % flux->count];
        if (flux->count &&
            !is_gap(flux, first, 0.9 * slot->sweep * turn_ns,
                    record->best->cell_ns > 0 ? record->best->cell_ns : track->cell_ns))
            return true;
    }
    return false;
}

static bool has_number(const GArray *slots, int32_t number)
{
    for (guint i = 0; i < slots->len; i++) {
        if (ibm_slot_at(slots, i)->number == number)
            return true;
    }
    return false;
}

void ibm_slots_spread(FlxTrack *track, const GArray *wanted, const GArray *model)
{
    const double nudge = 1e-6;
    const double filled = 0.9; /* of a slot */
    g_autoptr(GArray) order = g_array_copy((GArray *)model);
    g_array_sort(order, compare_positions);
    double last = -1;
    for (guint i = 0; i < order->len; i++) {
        const IbmSlot *slot = ibm_slot_at(order, i);
        FlxRecord *record = flx_track_ensure_record(track, slot->number, slot->size);
        if (has_number(wanted, slot->number))
            record->position = last + nudge;
        last = record->position;
    }

    g_autoptr(GPtrArray) records = flx_track_physical_order(track);
    for (guint i = 0; i < records->len; i++) {
        FlxRecord *record = records->pdata[i];
        record->position = (double)i / records->len;
        record->sweep = filled / records->len;
    }
}
