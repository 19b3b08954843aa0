#include "formats/microdrive/signal/mdv-clocking.h"

#include "formats/microdrive/signal/mdv-lock.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SKIPPED = 64, /* bits */
    MOST_CLOCKED = MDV_MOST_BITS + MOST_SKIPPED + MDV_MOST_SLACK,
    FULL_WEIGHT = 16 * MDV_WEIGHTS_PER_NAT,
    LAG_BITS = MDV_LAG_CELLS / 2,
    RETRY_BITS = 3,   /* between attempts to find a lost clock */
    SHAKEN_SLACK = 3, /* after faults that the clock came through */
};

/* The shares of a bit's error by which the clock moves. */
typedef struct {
    float phase;
    float speed;
    float skew;   /* one track's phase, apart from the other's */
    float shared; /* of the way to the speed that the shared clock gives */
} Gains;

/* The first suits noise, and the last a speed that changes from one bit to the next. */
static const Gains gears[] = {
    {0.14F, 0.002F, 0.03F, 0.03F}, {0.35F, 0.025F, 0.05F, 0}, {0.8F, 0.12F, 0.2F, 0}};

typedef struct {
    float time_ns; /* of its start */
    int8_t weight;
    uint8_t slack;
    bool has_clock;
    bool is_faulty;
} Bit;

typedef struct {
    const MdvEdges *edges;
    Bit *bits;
    uint32_t next;  /* the first edge that no bit has taken */
    float time_ns;  /* where the next bit starts */
    float start;    /* the weight of the evidence for the edge that started this one */
    float variance; /* of the recent edges, in cells squared */
    float trouble;  /* a fading count of faults */
    float last_error;
    bool is_running; /* its first bit has come, and its last has not gone */
    bool is_lost;
    uint32_t retry; /* the bit at which to seek a lost clock */
    uint32_t blind; /* bits that have passed while both tracks were lost */

    double squares;
    uint32_t measured;
    float worst;
    uint32_t faults;
    uint32_t doubts;
} Track;

typedef struct {
    Track tracks[MDV_LANES];
    Bit bits[MDV_LANES][MOST_CLOCKED + 1];
    float cell_ns;
    float first_cell_ns;
    float smooth_cell_ns;
    float swing;
    const Gains *gains;
    bool was_resumed;
    bool may_have_slipped;
} Clocking;

static void note_error(Track *track, float error)
{
    track->squares += error * error;
    track->measured++;
    track->worst = MAX(track->worst, fabsf(error - track->last_error));
    track->last_error = error;
}

/* Takes the edges up to the one that ends a bit, which is the nearest to where that is due. Gives
 * whether there is one, and its error in cells. */
static bool take_bit(Track *track, Bit *bit, float cell_ns, bool is_last, float *error)
{
    const float farthest = 0.66F;
    const float least_variance = 0.004F;
    const float *times = track->edges->times;
    const float rate = 1 / cell_ns;
    const float due_ns = track->time_ns;
    uint32_t after = track->next;
    while (times[after] < (is_last ? due_ns - cell_ns / 2 : due_ns))
        after++;
    const float early = after > track->next ? (due_ns - times[after - 1]) * rate : INFINITY;
    const float late = (times[after] - due_ns) * rate;
    const bool has_end = !is_last && MIN(early, late) < farthest;
    const uint32_t inside = after - (has_end && early < late) - track->next;
    const float middle_error = inside ? (times[track->next] - due_ns) * rate + 1 : 0;
    *error = has_end ? (early < late ? -early : late) : 0;

    /* Were the next nearest edge the one that ends the bit, this bit or the next would change. */
    const float lead = has_end ? fabsf(early - late) / MAX(track->variance, least_variance) : 0;
    const float end = is_last ? FULL_WEIGHT : MIN(lead * MDV_WEIGHTS_PER_NAT, FULL_WEIGHT);
    const bool is_silent = !inside && !has_end && !bit->has_clock;
    bit->is_faulty = (!has_end && !is_last) || inside > 1 || fabsf(middle_error) > farthest;
    const int32_t weight = is_silent        ? 0
                           : bit->is_faulty ? 1
                                            : (int32_t)MAX(MIN(track->start, end), 1);
    bit->weight = (int8_t)(inside ? weight : -weight);
    bit[1] = (Bit){.has_clock = has_end};
    track->next += inside + has_end;
    track->start = end;

    if (!bit->is_faulty && !track->is_lost) {
        if (inside)
            note_error(track, middle_error);
        if (has_end)
            note_error(track, *error);
        track->variance += (*error * *error - track->variance) / 24;
    }
    return has_end;
}

/* With the other track in hand the speed is known and the phase nearly so. Otherwise the tape may
 * have changed its speed, and the shared clock says to what. */
static void seek_clock(Clocking *clocking, uint32_t lane, uint32_t index)
{
    Track *track = &clocking->tracks[lane];
    Track *other = &clocking->tracks[!lane];
    const MdvEdges *edges = track->edges;
    if (index < track->retry || edges->times[track->next] > track->time_ns + 2 * clocking->cell_ns)
        return;
    track->retry = index + RETRY_BITS;
    const float cell_ns = clocking->cell_ns;
    MdvLock lock = mdv_edges_lock(edges, track->next, track->time_ns, cell_ns,
                                  other->is_lost ? 0.004F : 0.02F);
    const float trials[] = {mdv_edges_cell(edges, track->next + FLX_CLOCK_BLOCK / 2),
                            0.96F * cell_ns, 1.04F * cell_ns, clocking->first_cell_ns};
    for (size_t i = 0; other->is_lost && i < G_N_ELEMENTS(trials); i++) {
        if (fabsf(trials[i] / clocking->first_cell_ns - 1) > 0.25F)
            continue;
        const MdvLock trial = mdv_edges_lock(edges, track->next, track->time_ns, trials[i], 0.004F);
        lock = 2 * trial.misfit < lock.misfit ? trial : lock;
    }
    if (isinf(lock.misfit))
        return;

    const float drift = 0.04F; /* of the bits that passed blind */
    if (other->is_lost && other->is_running)
        other->time_ns += lock.time_ns - track->time_ns;
    clocking->cell_ns = lock.cell_ns;
    Bit *bit = &track->bits[index];
    bit->slack = (uint8_t)MIN((track->blind ? 6 : 1) + drift * (float)track->blind, MDV_MOST_SLACK);
    bit->has_clock = false;
    while (edges->times[track->next] < lock.time_ns + lock.cell_ns / 2)
        bit->has_clock |= edges->times[track->next++] > lock.time_ns - lock.cell_ns / 2;
    track->time_ns = lock.time_ns;
    track->start = bit->has_clock ? FULL_WEIGHT : 0;
    track->trouble = track->last_error = 0;
    track->blind = 0;
    track->is_lost = false;
    clocking->was_resumed = true;
}

static void steer(Clocking *clocking, const Gains *gains, const float *errors, const float *trusts)
{
    const float total = trusts[0] + trusts[1];
    if (total <= 0)
        return;
    const float error = (trusts[0] * errors[0] + trusts[1] * errors[1]) / total;
    float cell_ns = clocking->cell_ns;
    float pull_ns = 0;
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        Track *track = &clocking->tracks[lane];
        const float own = trusts[lane] > 0 ? gains->skew * (errors[lane] - error) : 0;
        const float shared_ns = mdv_edges_cell(track->edges, track->next);
        if (track->is_running)
            track->time_ns += (gains->phase * error + own) * cell_ns;
        if (fabsf(shared_ns - cell_ns) < 0.05F * cell_ns)
            pull_ns += (shared_ns - cell_ns) * trusts[lane];
    }
    cell_ns += gains->speed * error * cell_ns + gains->shared * pull_ns / total;
    clocking->cell_ns =
        CLAMP(cell_ns, 0.75F * clocking->first_cell_ns, 1.25F * clocking->first_cell_ns);
    clocking->smooth_cell_ns += (clocking->cell_ns - clocking->smooth_cell_ns) / 64;
    clocking->swing =
        MAX(clocking->swing, fabsf(clocking->smooth_cell_ns - clocking->first_cell_ns));
}

/* Takes the bit of each track that passes at one moment. */
static void clock_step(Clocking *clocking, const Gains *gains, uint32_t step, uint32_t count)
{
    const float lost_trouble = 2.2F;   /* three faults in a row, or every other bit for a while */
    const float shaken_trouble = 2.4F; /* of the two tracks together */
    float errors[MDV_LANES] = {0};
    float trusts[MDV_LANES] = {0};
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        Track *track = &clocking->tracks[lane];
        const uint32_t index = step - lane * LAG_BITS;
        track->is_running = index < count;
        if (!track->is_running)
            continue;
        Bit *bit = &track->bits[index];
        if (track->is_lost)
            seek_clock(clocking, lane, index);
        bit->time_ns = track->time_ns;
        track->time_ns += 2 * clocking->cell_ns;
        const bool has_end =
            take_bit(track, bit, clocking->cell_ns, index + 1 == count, &errors[lane]);
        bit[1].time_ns = track->time_ns;
        track->trouble = 0.8F * track->trouble + (float)bit->is_faulty;
        const Track *other = &clocking->tracks[!lane];
        if (!track->is_lost && track->trouble > lost_trouble && other->is_lost)
            clocking->cell_ns = clocking->smooth_cell_ns; /* noise has led it astray */
        track->is_lost |= track->trouble > lost_trouble;
        if (bit->is_faulty && !track->is_lost && track->trouble + other->trouble > shaken_trouble)
            bit[1].slack = SHAKEN_SLACK;
        clocking->may_have_slipped |= bit->slack > 1;
        if (track->is_lost) {
            bit->weight = 0;
            bit->is_faulty = true;
            track->blind += other->is_lost || other->trouble > 1;
        }
        track->faults += bit->is_faulty;
        track->doubts += abs(bit->weight) < FULL_WEIGHT / 2;
        trusts[lane] = has_end && !bit->is_faulty ? 1 / (track->variance + 0.002F) : 0;
    }
    steer(clocking, gains, errors, trusts);
}

static Clocking *clock_bits(const MdvEdges *edges, const MdvSync *sync, const Gains *gains,
                            uint32_t count)
{
    Clocking *clocking = g_new(Clocking, 1);
    clocking->cell_ns = (float)mdv_sync_cell(sync);
    clocking->first_cell_ns = clocking->smooth_cell_ns = clocking->cell_ns;
    clocking->swing = 0;
    clocking->gains = gains;
    clocking->was_resumed = clocking->may_have_slipped = false;
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        const MdvLaneSync *own = &sync->lanes[lane];
        Track *track = &clocking->tracks[lane];
        *track = (Track){.edges = &edges[lane],
                         .bits = clocking->bits[lane],
                         .next = 1,
                         .start = FULL_WEIGHT,
                         .variance = own->error * own->error,
                         .is_lost = !own->edge};
        track->bits[0] = (Bit){.has_clock = own->edge != 0};
        while (own->edge && edges[lane].times[track->next] < own->cell_ns / 2)
            track->next++;
    }
    for (uint32_t step = 0; step < count + LAG_BITS; step++)
        clock_step(clocking, gains, step, count);
    return clocking;
}

static void limit_weight(Bit *bit, int32_t most)
{
    bit->weight = (int8_t)CLAMP(bit->weight, -most, most);
}

/* What breaks the code at one bit may have changed others without doing so: most likely the bits
 * beside it, and any bit of the track the more often it happens. */
static void spread_doubt(Track *track, uint32_t count)
{
    static const int32_t nats_beside[] = {1, 3, 5, 7, 8, 9, 10};
    const double nats_after_one = 11;
    uint32_t events = 0;
    for (uint32_t i = 0; track->faults && i < count; i++) {
        if (!track->bits[i].is_faulty)
            continue;
        events += !i || !track->bits[i - 1].is_faulty;
        for (uint32_t step = 0; step < G_N_ELEMENTS(nats_beside); step++) {
            const int32_t most = nats_beside[step] * MDV_WEIGHTS_PER_NAT;
            limit_weight(&track->bits[i - MIN(i, step)], most);
            limit_weight(&track->bits[MIN(i + step, count - 1)], most);
        }
    }
    const int32_t most = (int32_t)((nats_after_one - log(MAX(events, 1))) * MDV_WEIGHTS_PER_NAT);
    for (uint32_t i = 0; events && i < count; i++)
        limit_weight(&track->bits[i], most);
}

static void trace_track(const Track *track, const MdvLaneSync *sync, uint32_t first, uint32_t count,
                        FlxTraceCell *cells)
{
    for (uint32_t i = 0; i < count; i++) {
        const Bit *bit = &track->bits[first + i];
        const float confidence = tanhf(fabsf((float)bit->weight) / (4 * MDV_WEIGHTS_PER_NAT));
        FlxTraceCell *pair = cells + i / 8 * MDV_LANES * FLX_CELLS_PER_BYTE + i % 8 * 2;
        const double start_ns = MAX(sync->time_ns + bit->time_ns, 0);
        pair[0] = (FlxTraceCell){start_ns, confidence, bit->has_clock};
        pair[1] = (FlxTraceCell){start_ns + (bit[1].time_ns - bit->time_ns) / 2, confidence,
                                 bit->weight > 0};
    }
}

static uint32_t count_faults(const Clocking *clocking)
{
    return clocking->tracks[0].faults + clocking->tracks[1].faults;
}

static uint32_t count_trouble(const Clocking *clocking)
{
    return count_faults(clocking) + clocking->tracks[0].doubts + clocking->tracks[1].doubts;
}

/* A livelier clock follows noise as readily as the tape, so it must do clearly better. */
static Clocking *clock_in_best_gear(const MdvEdges *edges, const MdvSync *sync, uint32_t count)
{
    Clocking *best = clock_bits(edges, sync, &gears[0], count);
    for (size_t gear = 1; gear < G_N_ELEMENTS(gears) && count_trouble(best); gear++) {
        Clocking *other = clock_bits(edges, sync, &gears[gear], count);
        const bool is_better = 5 * count_trouble(other) < 4 * count_trouble(best);
        g_free(is_better ? best : other);
        best = is_better ? other : best;
    }
    return best;
}

/* Gives the bits from `end` on, where the track's signal may well stop. */
static void read_overrun(const MdvEdges *edges, const MdvSync *sync, const Clocking *clocking,
                         uint32_t end, MdvBits *bits)
{
    g_autofree Clocking *longer =
        clocking->may_have_slipped ? clock_bits(edges, sync, clocking->gains, end + MDV_MOST_SLACK)
                                   : NULL;
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        for (uint32_t i = 0; i < MDV_MOST_SLACK; i++) {
            Bit bit = longer ? longer->bits[lane][end + i] : (Bit){0};
            limit_weight(&bit, FULL_WEIGHT / 2);
            bits->weights[lane][bits->count + i] = bit.weight;
        }
    }
}

static MdvTiming sum_up(const Clocking *clocking, const MdvSync *sync, uint32_t first, uint32_t end)
{
    MdvTiming timing = {.start_ns = mdv_sync_time(sync) + clocking->bits[0][first].time_ns,
                        .end_ns = mdv_sync_time(sync) + clocking->bits[0][end].time_ns,
                        .swing = clocking->swing / clocking->first_cell_ns,
                        .margin = 1,
                        .faults = count_faults(clocking),
                        .was_resumed = clocking->was_resumed};
    timing.cell_ns = (float)((timing.end_ns - timing.start_ns) / (2 * (end - first)));
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        const Track *track = &clocking->tracks[lane];
        timing.jitter_ns[lane] =
            (float)sqrt(track->squares / MAX(track->measured, 1)) * timing.cell_ns;
        timing.margin = track->faults ? 0 : CLAMP(1 - 2 * track->worst, 0, timing.margin);
    }
    return timing;
}

MdvTiming mdv_clock_field(const MdvSignal *signal, MdvFieldPlace place, MdvBits *bits,
                          FlxTraceCell *cells)
{
    const uint32_t first = place.skip / MDV_LANES * 8;
    const uint32_t end = first + place.size / MDV_LANES * 8;
    g_assert(first <= MOST_SKIPPED && end - first <= MDV_MOST_BITS);
    MdvEdges edges[MDV_LANES];
    for (uint32_t lane = 0; lane < MDV_LANES; lane++)
        mdv_edges_init(&edges[lane], &signal->lanes[lane], &place.sync->lanes[lane], end);
    g_autofree Clocking *best = clock_in_best_gear(edges, place.sync, end);
    bits->count = end - first;
    read_overrun(edges, place.sync, best, end, bits);
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        Track *track = &best->tracks[lane];
        uint8_t slack = 0;
        spread_doubt(track, end);
        for (uint32_t i = 0; i < end; i++) {
            slack = MAX(slack, track->bits[i].slack);
            if (i < first)
                continue;
            bits->weights[lane][i - first] = track->bits[i].weight;
            bits->slack[lane][i - first] = slack;
            slack = 0;
        }
        if (cells) {
            trace_track(track, &place.sync->lanes[lane], first, bits->count,
                        cells + lane * FLX_CELLS_PER_BYTE);
        }
        mdv_edges_clear(&edges[lane]);
    }
    return sum_up(best, place.sync, first, end);
}
