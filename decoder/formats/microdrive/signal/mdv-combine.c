#include "formats/microdrive/signal/mdv-combine.h"

#include "model/bytes.h"

#include <string.h>

enum {
    ROUNDS = 3,
    LEAST_OVERLAP = 24 * 8 * MDV_WEIGHTS_PER_NAT, /* some three bytes of firm bits */
    MOST_DOUBTFUL = 48,
    MOST_GUESSES = 6,
};

/* Bits of one read and lane, between two losses of the clock. */
typedef struct {
    const int8_t *weights;
    int32_t first;
    int32_t end;
    int32_t slack;
    int32_t shift; /* they belong this many bits later than they were counted */
    bool is_placed;
    bool follows; /* the segment before it is of the same read */
} Segment;

typedef struct {
    GArray *segments;
    int32_t count;
    int32_t totals[MDV_MOST_BITS]; /* of the placed segments */
} Lane;

static void add_segments(Lane *lane, const MdvBits *bits, uint32_t index)
{
    const int32_t misread_preamble = 2; /* bits by which one may seem to end early or late */
    const uint8_t *slack = bits->slack[index];
    for (int32_t first = 0, end = 1; first < lane->count; first = end++) {
        while (end < lane->count && !slack[end])
            end++;
        const Segment segment = {bits->weights[index],
                                 first,
                                 end < lane->count ? end : end + MDV_MOST_SLACK,
                                 MAX(slack[first], misread_preamble),
                                 0,
                                 slack[first] <= 1 && first == 0,
                                 first > 0};
        g_array_append_val(lane->segments, segment);
    }
}

static void count_in(Lane *lane, const Segment *segment, int32_t sign)
{
    const int32_t end = MIN(segment->end, lane->count - segment->shift);
    for (int32_t i = MAX(segment->first, -segment->shift); segment->is_placed && i < end; i++)
        lane->totals[i + segment->shift] += sign * segment->weights[i];
}

typedef struct {
    int32_t agreeing;
    int32_t differing;
} Match;

static Match match(const Lane *lane, const Segment *segment, int32_t shift)
{
    Match result = {0};
    const int32_t end = MIN(segment->end, lane->count - shift);
    for (int32_t i = MAX(segment->first, -shift); i < end; i++) {
        const int32_t own = (int32_t)segment->weights[i];
        const int32_t others = lane->totals[i + shift];
        const int32_t weight = MIN(abs(own), abs(others));
        result.agreeing += (own > 0) == (others > 0) ? weight : 0;
        result.differing += (own > 0) == (others > 0) ? 0 : weight;
    }
    return result;
}

/* Moves a segment to where it agrees with the others, and leaves it out if that is nowhere. One
 * that meets none of them stays where the count of bits puts it, but not before the last round. */
static void place(Lane *lane, Segment *segment, bool is_last_round)
{
    const int32_t centre = segment->follows && segment[-1].is_placed ? segment[-1].shift : 0;
    const int32_t reach = segment->slack + abs(centre);
    count_in(lane, segment, -1);
    Match best = match(lane, segment, centre);
    int32_t best_shift = centre;
    for (int32_t step = 1; best.differing && step <= 2 * reach; step++) {
        const int32_t shift = centre + (step % 2 ? (step + 1) / 2 : -step / 2);
        const Match trial = match(lane, segment, shift);
        if (2 * trial.differing < best.differing && 2 * trial.agreeing > best.agreeing) {
            best = trial;
            best_shift = shift;
        }
    }
    if (best.agreeing + best.differing >= LEAST_OVERLAP) {
        segment->shift = best_shift;
        segment->is_placed = 8 * best.differing < best.agreeing;
    } else if (is_last_round && !segment->is_placed) {
        segment->shift = best.differing ? best_shift : centre;
        segment->is_placed = true;
    }
    count_in(lane, segment, 1);
}

/* The reads are of one piece of tape and share its faults, so further ones that agree add only a
 * part of their weight. */
static void weigh(const Lane *lane, int8_t *joint)
{
    const int32_t further_share = 3;
    int32_t sums[MDV_MOST_BITS][2] = {{0}};
    int32_t strongest[MDV_MOST_BITS][2] = {{0}};
    for (guint index = 0; index < lane->segments->len; index++) {
        const Segment *segment = &g_array_index(lane->segments, Segment, index);
        const int32_t end = MIN(segment->end, lane->count - segment->shift);
        for (int32_t i = MAX(segment->first, -segment->shift); segment->is_placed && i < end; i++) {
            const bool value = segment->weights[i] > 0;
            const int32_t at = i + segment->shift;
            sums[at][value] += abs(segment->weights[i]);
            strongest[at][value] = MAX(strongest[at][value], abs(segment->weights[i]));
        }
    }
    for (int32_t i = 0; i < lane->count; i++) {
        const int32_t lead = strongest[i][1] - strongest[i][0];
        const int32_t weight = lead + (sums[i][1] - sums[i][0] - lead) / further_share;
        const int32_t least = sums[i][1] > sums[i][0] ? 1 : sums[i][0] ? -1 : 0;
        joint[i] = (int8_t)(weight ? CLAMP(weight, -INT8_MAX, INT8_MAX) : least);
    }
}

void mdv_bits_combine(const GPtrArray *reads, MdvBits *joint)
{
    *joint = (MdvBits){.count = ((const MdvBits *)reads->pdata[0])->count};
    for (uint32_t index = 0; index < MDV_LANES; index++) {
        g_autoptr(GArray) segments = g_array_new(FALSE, FALSE, sizeof(Segment));
        Lane lane = {segments, (int32_t)joint->count, {0}};
        for (guint i = 0; i < reads->len; i++)
            add_segments(&lane, reads->pdata[i], index);
        for (guint i = 0; i < segments->len; i++)
            count_in(&lane, &g_array_index(segments, Segment, i), 1);
        for (int round = 0; round <= ROUNDS; round++) {
            for (guint i = 0; i < segments->len; i++)
                place(&lane, &g_array_index(segments, Segment, i), round == ROUNDS);
        }
        weigh(&lane, joint->weights[index]);
    }
}

bool mdv_bits_are_outvoted(const MdvBits *bits, const MdvBits *joint)
{
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        for (uint32_t i = 0; i < bits->count; i++) {
            const int32_t support =
                bits->weights[lane][i] > 0 ? joint->weights[lane][i] : -joint->weights[lane][i];
            if (support <= 1 && abs(bits->weights[lane][i]) > support)
                return true;
        }
    }
    return false;
}

typedef struct {
    uint32_t lane;
    uint32_t bit;
    int32_t weight;
    uint16_t change; /* to the computed sum less the stored one */
} Flip;

typedef struct {
    const Flip *flips[2];
    int32_t weight;
} Guess;

static int compare_guesses(const void *a, const void *b)
{
    return ((const Guess *)a)->weight - ((const Guess *)b)->weight;
}

/* The first flip changes nothing, so that one bit alone is a pair too. */
static GArray *list_flips(const MdvBits *bits)
{
    GArray *flips = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Flip)), 1);
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        for (uint32_t bit = 0; bit < bits->count; bit++) {
            const int32_t weight = (int32_t)bits->weights[lane][bit];
            const bool in_sum = bit / 8 * MDV_LANES >= MDV_DATA_SIZE;
            const int32_t value = 1 << (bit % 8 + (in_sum ? 8 * lane : 0));
            const Flip flip = {lane, bit, abs(weight),
                               (uint16_t)((weight > 0) == in_sum ? value : -value)};
            if (flip.weight <= MDV_DOUBTFUL_WEIGHT)
                g_array_append_val(flips, flip);
        }
    }
    return flips;
}

GArray *mdv_bits_guess(const MdvBits *bits)
{
    uint8_t bytes[MDV_DATA_SIZE + MDV_SUM_SIZE];
    mdv_bits_to_bytes(bits, bytes);
    const uint16_t excess =
        (uint16_t)(mdv_sum(bytes, MDV_DATA_SIZE) - flx_le16(bytes + MDV_DATA_SIZE));
    g_autoptr(GArray) flips = list_flips(bits);
    g_autoptr(GArray) guesses = g_array_new(FALSE, FALSE, sizeof(Guess));
    for (guint i = 0; flips->len <= MOST_DOUBTFUL && mdv_bits_are_all_read(bits) && i < flips->len;
         i++) {
        for (guint j = 0; j < i; j++) {
            const Flip *a = &g_array_index(flips, Flip, i);
            const Flip *b = &g_array_index(flips, Flip, j);
            const Guess guess = {{a, j ? b : NULL}, a->weight + b->weight};
            if ((uint16_t)(excess + a->change + b->change) == 0)
                g_array_append_val(guesses, guess);
        }
    }
    g_array_sort(guesses, compare_guesses);

    GArray *found = g_array_new(FALSE, FALSE, sizeof(MdvBits));
    for (guint i = 0; i < MIN(guesses->len, MOST_GUESSES); i++) {
        g_array_append_vals(found, bits, 1);
        for (size_t j = 0; j < 2; j++) {
            const Flip *flip = g_array_index(guesses, Guess, i).flips[j];
            if (flip)
                g_array_index(found, MdvBits, i).weights[flip->lane][flip->bit] *= -1;
        }
    }
    return found;
}
