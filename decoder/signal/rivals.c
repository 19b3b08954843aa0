#include "signal/rivals.h"

#include <math.h>
#include <string.h>

enum { MAX_TRIES = 1024 };

/* Errors of a bit or two cancel in a sum far more often than random bytes would pass it. */
static const double CANCELLING = 8;

typedef struct {
    const FlxAlternative *alternatives; /* cheapest first */
    uint32_t count;
    float limit;

    const uint8_t *original;
    uint8_t *bytes;
    uint32_t size;
    FlxPassFunc passes;
    const void *user_data;

    double tried_odds;
    FlxRivals *rivals;
} Search;

/* Counts the combinations within the limit, but not far past MAX_TRIES. */
static uint32_t count_within(const Search *search, uint32_t first, float cost, uint32_t count)
{
    for (uint32_t i = first; i < search->count && count <= MAX_TRIES; i++) {
        if (cost + search->alternatives[i].cost > search->limit)
            break;
        count = count_within(search, i + 1, cost + search->alternatives[i].cost, count + 1);
    }
    return count;
}

static void remove_rival(FlxRivals *rivals, uint32_t index)
{
    g_free(rivals->list[index].bytes);
    memmove(&rivals->list[index], &rivals->list[index + 1],
            (--rivals->count - index) * sizeof *rivals->list);
}

static void keep(Search *search, float cost, float steepest)
{
    /* Alternatives that overlap can reach the same bytes in several ways: the cheapest counts. */
    FlxRivals *rivals = search->rivals;
    for (uint32_t i = 0; i < rivals->count; i++) {
        if (memcmp(rivals->list[i].bytes, search->bytes, search->size) != 0)
            continue;
        if (rivals->list[i].cost <= cost)
            return;
        rivals->odds -= exp(-(double)rivals->list[i].cost);
        remove_rival(rivals, i);
    }

    rivals->odds += exp(-(double)cost);
    if (rivals->count == FLX_MAX_RIVALS && cost >= rivals->list[FLX_MAX_RIVALS - 1].cost)
        return;
    if (rivals->count == FLX_MAX_RIVALS)
        remove_rival(rivals, FLX_MAX_RIVALS - 1);
    uint32_t slot = rivals->count++;
    for (; slot > 0 && rivals->list[slot - 1].cost > cost; slot--)
        rivals->list[slot] = rivals->list[slot - 1];
    rivals->list[slot] = (FlxRival){g_memdup2(search->bytes, search->size), cost, steepest};
}

static void try_within(Search *search, uint32_t first, float cost)
{
    for (uint32_t i = first; i < search->count; i++) {
        const FlxAlternative *alternative = &search->alternatives[i];
        const float total = cost + alternative->cost;
        if (total > search->limit)
            break;
        flx_alternative_apply(alternative, search->bytes, search->size);
        search->tried_odds += exp(-(double)total);
        if (search->passes(search->bytes, search->user_data) &&
            memcmp(search->bytes, search->original, search->size) != 0)
            keep(search, total, alternative->cost);
        try_within(search, i + 1, total);
        flx_alternative_apply(alternative, search->bytes, search->size);
    }
}

/* Whether cheaper alternatives together make the same change for about the same cost. The trellis
 * lists many such across a dropout, where they would multiply the tries and the odds for nothing.
 * This is Gaussian elimination: `pivots` has the combination that begins at each bit. */
static bool is_redundant(FlxAlternative alternative, FlxAlternative *pivots)
{
    const float about = 2.5F;
    const float own_cost = alternative.cost;
    while (pivots[alternative.bit].flips) {
        alternative.cost += pivots[alternative.bit].cost;
        alternative.flips ^= pivots[alternative.bit].flips;
        if (!alternative.flips)
            return alternative.cost <= 2 * own_cost + about;
        const uint32_t skipped = (uint32_t)__builtin_ctzll(alternative.flips);
        alternative.bit += skipped;
        alternative.flips >>= skipped;
    }
    pivots[alternative.bit] = alternative;
    return false;
}

FlxRivals *flx_rivals_find(const FlxDecoding *decoding, uint32_t size, FlxPassFunc passes,
                           const void *user_data, uint32_t check_bits)
{
    const double hopeless_log_odds = 60;
    g_autofree FlxAlternative *alternatives =
        g_new(FlxAlternative, decoding->alternatives->len + 1);
    g_autofree uint8_t *bytes = g_memdup2(decoding->bytes, size);
    Search search = {.alternatives = alternatives,
                     .original = decoding->bytes,
                     .bytes = bytes,
                     .size = size,
                     .passes = passes,
                     .user_data = user_data,
                     .rivals = g_new0(FlxRivals, 1)};

    g_autofree FlxAlternative *pivots = g_new0(FlxAlternative, (size_t)decoding->size * 8);
    double log_all = 0;
    for (guint i = 0; i < decoding->alternatives->len; i++) {
        const FlxAlternative *alternative =
            &g_array_index(decoding->alternatives, FlxAlternative, i);
        if (alternative->bit / 8 < size && !is_redundant(*alternative, pivots)) {
            alternatives[search.count++] = *alternative;
            log_all += log1p(exp(-(double)alternative->cost));
        }
    }

    search.limit = FLX_CERTAIN + 3;
    while (search.limit >= 0 && count_within(&search, 0, 0, 0) > MAX_TRIES)
        search.limit -= 1;
    try_within(&search, 0, 0);

    const double untried = expm1(MIN(log_all, hopeless_log_odds)) - search.tried_odds;
    search.rivals->odds += MAX(untried, 0) * ldexp(CANCELLING, -(int)check_bits);
    return search.rivals;
}

void flx_rivals_free(FlxRivals *rivals)
{
    for (uint32_t i = 0; i < rivals->count; i++)
        g_free(rivals->list[i].bytes);
    g_free(rivals);
}
