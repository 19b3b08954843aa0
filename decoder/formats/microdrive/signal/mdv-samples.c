#include "formats/microdrive/signal/mdv-samples.h"

#include "model/bounds.h"
#include "model/build.h"

#include <string.h>

enum { WORD = sizeof(uint64_t), MORE = 0x80, LONGEST_NUMBER = 10 };

/* For all channels. Two that hold a tape's longest capture take two thirds of it. */
#define MOST_KEPT_BYTES (96 * FLX_MIB)

void mdv_samples_clear(MdvSamples *samples)
{
    for (size_t i = 0; i < MDV_MOST_CHANNELS; i++)
        g_free(samples->channels[i].bytes);
}

static void add_edge(MdvChannel *channel, uint64_t sample)
{
    if (channel->count == FLX_MAX_CAPTURE_TRANSITIONS) {
        channel->is_full = true;
        return;
    }
    if (channel->capacity - channel->size < LONGEST_NUMBER) {
        channel->capacity = 2 * channel->capacity + 4096;
        channel->bytes = g_realloc(channel->bytes, channel->capacity);
    }
    uint64_t rest = sample - channel->last;
    for (; rest >= MORE; rest >>= 7)
        channel->bytes[channel->size++] = (uint8_t)(rest | MORE);
    channel->bytes[channel->size++] = (uint8_t)rest;
    channel->last = sample;
    channel->count++;
}

static uint64_t load(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return GUINT64_FROM_LE(word);
}

/* The wanted channels' bits in a word that starts at a given byte of a sample. */
static uint64_t mask_from(const MdvSamples *samples, uint32_t byte)
{
    uint64_t mask = 0;
    for (uint32_t i = 0; i < WORD; i++) {
        const uint32_t shift = (byte + i) % samples->unit_size * 8;
        mask |= ((uint64_t)samples->wanted >> shift & UINT8_MAX) << 8 * i;
    }
    return mask;
}

/* A clock or a floating input must not crowd the signal out: the busiest channel goes. */
static void make_room(MdvSamples *samples)
{
    size_t total = 0;
    uint32_t busiest = 0;
    for (uint32_t i = 0; i < MDV_MOST_CHANNELS; i++) {
        total += samples->channels[i].size;
        busiest = samples->channels[i].count >= samples->channels[busiest].count ? i : busiest;
        samples->wanted &= ~((uint32_t)samples->channels[i].is_full << i);
    }
    if (total > MOST_KEPT_BYTES) {
        g_free(samples->channels[busiest].bytes);
        samples->channels[busiest] = (MdvChannel){0};
        samples->wanted &= ~(1U << busiest);
    }
}

void mdv_samples_add(MdvSamples *samples, uint8_t *bytes, size_t size)
{
    const uint32_t unit = samples->unit_size;
    const uint64_t start = samples->position;
    g_assert(unit >= 1 && unit <= MDV_MOST_UNIT_SIZE);
    uint64_t masks[MDV_MOST_UNIT_SIZE];
    for (uint32_t i = 0; i < unit; i++)
        masks[i] = mask_from(samples, i);
    memcpy(bytes - WORD, samples->recent, WORD);
    memset(bytes + size, 0, WORD);

    uint32_t phase = (uint32_t)(start % unit);
    const uint32_t phase_step = WORD % unit;
    for (size_t at = 0; at < size; at += WORD) {
        uint64_t changes = (load(bytes + at) ^ load(bytes + at - unit)) & masks[phase];
        for (; changes; changes &= changes - 1) {
            const uint32_t bit = (uint32_t)__builtin_ctzll(changes);
            const uint64_t byte = start + at + bit / 8;
            const uint64_t sample = unit == 1 ? byte : byte / unit;
            if (sample && at + bit / 8 < size)
                add_edge(&samples->channels[(byte - sample * unit) * 8 + bit % 8], sample);
        }
        phase += phase_step;
        phase -= phase >= unit ? unit : 0;
    }
    memcpy(samples->recent, bytes + size - WORD, WORD);
    samples->position += size;
    make_room(samples);
}

FlxFlux *mdv_channel_unpack(const MdvChannel *channel, double tick_ns, uint32_t most)
{
    /* A silence too long for an interval is cut up, so that the two tracks keep in step. */
    const int64_t longest_ns = INT32_MAX;
    const uint32_t pieces = (uint32_t)((double)channel->last * tick_ns / (double)longest_ns);
    const uint32_t count = MIN(channel->count, most);
    FlxFlux *flux = flx_flux_new(count + pieces + 1, tick_ns);
    const uint8_t *next = channel->bytes;
    uint32_t *out = flux->intervals;
    int64_t sample = 0;
    int64_t last_ns = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t shift = 0;
        for (; *next & MORE; shift += 7)
            sample += (int64_t)(*next++ & ~MORE) << shift;
        sample += (int64_t)*next++ << shift;
        const int64_t time_ns = (int64_t)((double)sample * tick_ns + 0.5);
        for (; time_ns - last_ns > longest_ns; last_ns += longest_ns)
            *out++ = (uint32_t)longest_ns;
        *out++ = (uint32_t)(time_ns - last_ns);
        last_ns = time_ns;
    }
    flux->count = (uint32_t)(out - flux->intervals);
    return flux;
}
