#include "signal/wear.h"

#include "model/build.h"

#include <math.h>
#include <string.h>

enum { NOISE_BITS = 9, NOISE_SIZE = 1 << NOISE_BITS };

/* Normal deviates at a fraction of GRand's cost, since a disk has millions of transitions: each is
 * the sum of two from a table. */
typedef struct {
    int32_t halves[NOISE_SIZE];
    uint64_t state;
} Noise;

static void noise_init(Noise *noise, double sigma_ns, GRand *rand)
{
    /* Radii at even quantiles keep so small a table true to `sigma_ns`. */
    for (size_t i = 0; i < NOISE_SIZE; i += 2) {
        const double radius = sigma_ns * sqrt(-log((double)(i + 1) / NOISE_SIZE));
        const double angle = 2.399963 * (double)i / 2; /* the golden angle */
        noise->halves[i] = (int32_t)lround(radius * cos(angle));
        noise->halves[i + 1] = (int32_t)lround(radius * sin(angle));
    }
    noise->state = (uint64_t)g_rand_int(rand) << 32;
    noise->state |= g_rand_int(rand);
}

static int32_t noise_next(Noise *noise)
{
    noise->state = noise->state * 6364136223846793005U + 1442695040888963407U;
    const uint64_t bits = noise->state >> (64 - 2 * NOISE_BITS);
    return noise->halves[bits % NOISE_SIZE] - noise->halves[bits / NOISE_SIZE];
}

/* Moves the transition that ends `interval` by `shift`, given that the one before moved by
 * `*moved`. Transitions never pass one another. */
static uint32_t shifted(uint32_t interval, int64_t shift, int64_t *moved)
{
    const int64_t length = MAX(1, interval + shift - *moved);
    *moved += length - interval;
    return (uint32_t)length;
}

void flx_wear_jitter(FlxFlux *flux, double sigma_ns, GRand *rand)
{
    Noise noise;
    noise_init(&noise, sigma_ns, rand);
    int64_t moved = 0;
    for (uint32_t i = 0; i < flux->count; i++)
        flux->intervals[i] = shifted(flux->intervals[i], noise_next(&noise), &moved);
}

void flx_wear_peak_shift(FlxFlux *flux, double shift_ns)
{
    const float strength = 3 * (float)shift_ns;
    int64_t moved = 0;
    for (uint32_t i = 0; i < flux->count; i++) {
        const float before = (float)flux->intervals[i];
        const float after = i + 1 < flux->count ? (float)flux->intervals[i + 1] : before;
        const float shift = strength * (before - after) / (before + after + 1);
        flux->intervals[i] = shifted(flux->intervals[i], (int64_t)shift, &moved);
    }
}

static uint32_t pulse_at(const FlxFlux *flux, guint pulse)
{
    return g_array_index(flux->index, uint32_t, pulse);
}

static double period_ns(const FlxFlux *flux)
{
    const guint pulses = flux->index->len;
    if (pulses < 2)
        return (double)flx_flux_duration_ns(flux, 0, flux->count);
    return (double)flx_flux_duration_ns(flux, pulse_at(flux, 0), pulse_at(flux, pulses - 1)) /
           (pulses - 1);
}

void flx_wear_wobble(FlxFlux *flux, double scale, double depth, double cycles, GRand *rand)
{
    const uint32_t stride = 48; /* intervals at one speed: far shorter than any wobble */
    const double radians_per_ns = 2 * G_PI * cycles / period_ns(flux);
    double phase = g_rand_double_range(rand, 0, 2 * G_PI);
    for (uint32_t start = 0; start < flux->count; start += stride) {
        const uint64_t factor = (uint64_t)(65536 * scale * (1 + depth * sin(phase)));
        uint64_t elapsed = 0;
        for (uint32_t i = start; i < MIN(start + stride, flux->count); i++) {
            elapsed += flux->intervals[i];
            flux->intervals[i] = (uint32_t)((flux->intervals[i] * factor + 32768) >> 16);
        }
        phase += radians_per_ns * (double)elapsed;
    }
}

/* Replaces each interval with the `counts[i]` (0, 1 or 2) that it becomes. A lost transition's
 * interval joins the next. */
static void reshape(FlxFlux *flux, const uint8_t *counts, GRand *rand)
{
    uint32_t *intervals = g_new(uint32_t, 2 * (size_t)flux->count + 1);
    uint32_t count = 0;
    uint32_t carried = 0;
    guint pulse = 0;
    for (uint32_t i = 0; i <= flux->count; i++) {
        for (; pulse < flux->index->len && pulse_at(flux, pulse) <= i; pulse++)
            g_array_index(flux->index, uint32_t, pulse) = count;
        if (i == flux->count)
            break;
        carried += flux->intervals[i];
        if (counts[i] == 2) {
            intervals[count] = (uint32_t)(carried * g_rand_double_range(rand, 0.25, 0.75));
            carried -= intervals[count++];
        }
        if (counts[i] || i + 1 == flux->count) {
            intervals[count++] = carried;
            carried = 0;
        }
    }
    g_free(flux->intervals);
    flux->intervals = g_renew(uint32_t, intervals, count + 1);
    flux->count = count;
}

static uint8_t *all_kept(const FlxFlux *flux)
{
    return memset(g_malloc(flux->count + 1), 1, flux->count + 1);
}

/* How many transitions pass before something with this chance happens. */
static size_t wait_for(double chance, GRand *rand)
{
    const double wait = log(1 - g_rand_double(rand)) / log1p(-chance);
    return chance > 0 && wait < UINT32_MAX ? (size_t)wait : UINT32_MAX;
}

void flx_wear_dropouts(FlxFlux *flux, double chance, uint32_t longest, GRand *rand)
{
    g_autofree uint8_t *counts = all_kept(flux);
    for (size_t i = wait_for(chance, rand); i < flux->count; i += wait_for(chance, rand)) {
        const size_t run = (size_t)g_rand_int_range(rand, 1, (gint32)longest + 1);
        memset(counts + i, 0, MIN(run, flux->count - i));
        i += run;
    }
    reshape(flux, counts, rand);
}

void flx_wear_extra_transitions(FlxFlux *flux, double chance, GRand *rand)
{
    g_autofree uint8_t *counts = all_kept(flux);
    for (size_t i = wait_for(chance, rand); i < flux->count; i += 1 + wait_for(chance, rand))
        counts[i] = 2;
    reshape(flux, counts, rand);
}

void flx_wear_scratch(FlxFlux *flux, FlxScratch scratch, GRand *rand)
{
    Noise noise;
    noise_init(&noise, scratch.sigma_ns, rand);
    g_autofree uint8_t *counts = all_kept(flux);
    const double period = period_ns(flux);
    const uint64_t lead = flux->index->len ? flx_flux_duration_ns(flux, 0, pulse_at(flux, 0)) : 0;
    double into = -(double)lead - scratch.position * period; /* ns since the scratch began */
    into -= floor(into / period) * period;
    int64_t moved = 0;
    for (uint32_t i = 0; i < flux->count; i++) {
        into += flux->intervals[i];
        into -= into >= period ? period : 0;
        const bool inside = into < scratch.sweep * period;
        flux->intervals[i] = shifted(flux->intervals[i], inside ? noise_next(&noise) : 0, &moved);
        counts[i] = !inside || g_rand_double(rand) >= scratch.loss;
    }
    reshape(flux, counts, rand);
}

static FlxFlux *go_round(const FlxFlux *turn, uint32_t count)
{
    FlxFlux *flux = flx_flux_new(count, turn->tick_ns);
    while (turn->count && flux->count < count) {
        const uint32_t part = MIN(turn->count, count - flux->count);
        flx_flux_add_index(flux, flux->count);
        memcpy(flux->intervals + flux->count, turn->intervals, part * sizeof *turn->intervals);
        flux->count += part;
    }
    return flux;
}

FlxFlux *flx_wear_revolutions(const FlxFlux *turn, uint32_t count)
{
    FlxFlux *flux = go_round(turn, count * turn->count);
    flx_flux_add_index(flux, flux->count);
    return flux;
}

FlxFlux *flx_wear_cut(const FlxFlux *turn, int32_t overlap)
{
    FlxFlux *flux = go_round(turn, (uint32_t)MAX(0, (int64_t)turn->count + overlap));
    if (overlap <= 0)
        flx_flux_add_index(flux, flux->count);
    return flux;
}
