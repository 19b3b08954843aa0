/* A logic analyser's samples, reduced to each channel's edges as they stream past. */
#pragma once

#include <fluxlens/flux.h>

enum { MDV_MOST_CHANNELS = 32, MDV_MOST_UNIT_SIZE = 8 };

/* The samples from each edge to the next, seven bits to a byte, lowest first. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
    uint32_t count;
    uint64_t last; /* the sample of the last edge */
    bool is_full;  /* it has more edges than are kept */
} MdvChannel;

typedef struct {
    uint32_t unit_size; /* bytes in a sample */
    uint32_t wanted;    /* a bit for each channel that is still followed */
    uint64_t position;  /* in bytes */
    uint8_t recent[MDV_MOST_UNIT_SIZE];
    MdvChannel channels[MDV_MOST_CHANNELS];
} MdvSamples;

void mdv_samples_clear(MdvSamples *samples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MdvSamples, mdv_samples_clear)

/* `bytes` must have MDV_MOST_UNIT_SIZE of room before it, and as much after its end. */
void mdv_samples_add(MdvSamples *samples, uint8_t *bytes, size_t size);

/* Its first `most` intervals at most. */
FlxFlux *mdv_channel_unpack(const MdvChannel *channel, double tick_ns, uint32_t most);
