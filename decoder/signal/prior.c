#include "signal/prior.h"

#include <math.h>

enum { VALUES = 256 };

/* In nats. Any record may hold what no other does, so timing that is at all clear prevails. */
static const float MOST_SAY = 7;

struct FlxPrior {
    uint32_t total;
    uint32_t singles[VALUES];
    uint32_t pairs[VALUES][VALUES];
};

FlxPrior *flx_prior_new(void)
{
    return g_new0(FlxPrior, 1);
}

void flx_prior_free(FlxPrior *prior)
{
    g_free(prior);
}

static void count_bytes(FlxPrior *prior, const uint8_t *bytes, size_t size, uint32_t change)
{
    prior->total += change * (uint32_t)size;
    for (size_t i = 0; i < size; i++) {
        prior->singles[bytes[i]] += change;
        if (i)
            prior->pairs[bytes[i - 1]][bytes[i]] += change;
    }
}

void flx_prior_learn(FlxPrior *prior, const uint8_t *bytes, size_t size)
{
    count_bytes(prior, bytes, size, 1);
}

void flx_prior_forget(FlxPrior *prior, const uint8_t *bytes, size_t size)
{
    count_bytes(prior, bytes, size, UINT32_MAX);
}

/* Of the bytes from `first` up to `end`, each given the one before. Pairs that were seldom seen
 * lean on single bytes, and those on chance. */
static float cost_of(const FlxPrior *prior, const uint8_t *bytes, uint32_t first, uint32_t end)
{
    const float lean = 24;
    const float by_chance = 0.75F; /* of a pair's count: one sighting shows little */
    float cost = 0;
    for (uint32_t i = first; i < end; i++) {
        float chance = (float)(prior->singles[bytes[i]] + 1) / (float)(prior->total + VALUES);
        if (i) {
            chance =
                (MAX((float)prior->pairs[bytes[i - 1]][bytes[i]] - by_chance, 0) + lean * chance) /
                ((float)prior->singles[bytes[i - 1]] + lean);
        }
        cost -= logf(chance);
    }
    return cost;
}

/* The bytes whose costs an alternative changes: its own and the next. */
static FlxStretch reach_of(const FlxAlternative *alternative, uint32_t size)
{
    const uint32_t last_bit = alternative->bit + 63 - (uint32_t)__builtin_clzll(alternative->flips);
    return (FlxStretch){alternative->bit / 8, MIN(last_bit / 8 + 2, size)};
}

static void add_costs(const FlxPrior *prior, FlxDecoding *decoding, uint32_t size)
{
    uint8_t *bytes = decoding->bytes;
    FlxAlternative *alternatives = (FlxAlternative *)(void *)decoding->alternatives->data;
    const guint count = decoding->alternatives->len;
    for (guint i = 0; i < count; i++) {
        const FlxStretch reach = reach_of(&alternatives[i], size);
        const float before = cost_of(prior, bytes, reach.first, reach.end);
        flx_alternative_apply(&alternatives[i], bytes, decoding->size);
        const float change = cost_of(prior, bytes, reach.first, reach.end) - before;
        flx_alternative_apply(&alternatives[i], bytes, decoding->size);
        const float least = alternatives[i].cost > FLX_CLEAR ? 0 : -MOST_SAY;
        alternatives[i].cost += CLAMP(change, least, MOST_SAY);
    }
    flx_decoding_sort(decoding);
}

void flx_prior_apply(const FlxPrior *prior, FlxDecoding *decoding, uint32_t size, bool may_change)
{
    add_costs(prior, decoding, size);
    FlxAlternative *alternatives = (FlxAlternative *)(void *)decoding->alternatives->data;
    const guint count = decoding->alternatives->len;
    /* One that is taken up stays listed, as the way back. */
    g_autofree bool *changed = g_new0(bool, decoding->size);
    for (guint i = 0; i < count && alternatives[i].cost < 0; i++) {
        const uint32_t at = alternatives[i].bit / 8;
        const bool taken = may_change && !changed[at];
        if (taken)
            flx_alternative_apply(&alternatives[i], decoding->bytes, decoding->size);
        alternatives[i].cost = taken ? -alternatives[i].cost : 0;
        changed[at] = true;
    }
    flx_decoding_sort(decoding);
}

void flx_prior_impose(const FlxPrior *prior, const FlxDecoding *decoding, uint32_t size,
                      uint8_t *bytes)
{
    for (guint i = 0; i < decoding->alternatives->len; i++) {
        const FlxAlternative *alternative =
            &g_array_index(decoding->alternatives, FlxAlternative, i);
        const FlxStretch reach = reach_of(alternative, size);
        const float before = cost_of(prior, bytes, reach.first, reach.end);
        flx_alternative_apply(alternative, bytes, decoding->size);
        if (cost_of(prior, bytes, reach.first, reach.end) + alternative->cost / 2 >= before)
            flx_alternative_apply(alternative, bytes, decoding->size);
    }
}
