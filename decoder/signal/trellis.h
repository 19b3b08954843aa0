/* The likeliest bytes that obey the channel code, and the next likeliest. */
#pragma once

#include "signal/evidence.h"

/* Another legal reading of one place. */
typedef struct {
    uint32_t bit;   /* the first that it changes, counted from the field's first */
    uint64_t flips; /* bit n set: field bit `bit + n` changes */
    float cost;     /* nats less likely than the best reading */
} FlxAlternative;

/* In nats. Beyond this the timing is clear, and nothing may overrule it: or a record that was
 * written with a wrong sum would be "mended". */
#define FLX_CLEAR 8.0F

/* Beyond this an alternative is not listed. */
#define FLX_CERTAIN 13.0F

typedef struct {
    uint8_t *bytes;
    uint32_t size;
    float *confidence;    /* for each bit: the cost of the best reading in which it differs */
    GArray *alternatives; /* FlxAlternative, cheapest first */
    uint32_t repairs;     /* transitions that the reading had to supply or to ignore */
} FlxDecoding;

/* `from` is the cell of the mark's last transition. The evidence must reach at least
 * FLX_TRELLIS_TAIL cells past the last byte. */
#define FLX_TRELLIS_TAIL 8
FlxDecoding *flx_trellis_decode(const FlxEvidence *evidence, int32_t from, uint32_t size,
                                bool with_alternatives);
void flx_decoding_free(FlxDecoding *decoding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxDecoding, flx_decoding_free)

/* Puts the alternatives in order again after their costs have changed. */
void flx_decoding_sort(FlxDecoding *decoding);

/* Applying an alternative twice undoes it. */
void flx_alternative_apply(const FlxAlternative *alternative, uint8_t *bytes, uint32_t size);
