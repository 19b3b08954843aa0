/* Weighing a decoding against its checksum. A pass means little by itself when the sum is short:
 * what counts is how likely the other readings that would pass too are. */
#pragma once

#include "signal/trellis.h"

#define FLX_MAX_RIVALS 8

typedef bool (*FlxPassFunc)(const uint8_t *bytes, const void *user_data);

typedef struct {
    uint8_t *bytes;
    float cost;     /* nats less likely than the decoding */
    float steepest; /* the most that any one of its changes costs */
} FlxRival;

typedef struct {
    FlxRival list[FLX_MAX_RIVALS]; /* likeliest first */
    uint32_t count;
    /* The odds of all the other readings that pass, against the decoding. It includes the share
     * of those not tried that would pass by chance. */
    double odds;
} FlxRivals;

/* Tries a bounded number of the likeliest combinations of alternatives that begin within the first
 * `size` bytes. `check_bits` is the checksum's strength. */
FlxRivals *flx_rivals_find(const FlxDecoding *decoding, uint32_t size, FlxPassFunc passes,
                           const void *user_data, uint32_t check_bits);
void flx_rivals_free(FlxRivals *rivals);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxRivals, flx_rivals_free)
