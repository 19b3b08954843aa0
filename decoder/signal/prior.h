/* What a track's sound records say about which bytes are likely. Where timing is close to a
 * toss-up this tips the choice, and the checksum is then still free to confirm it. */
#pragma once

#include "signal/trellis.h"

typedef struct FlxPrior FlxPrior;

FlxPrior *flx_prior_new(void);
void flx_prior_free(FlxPrior *prior);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxPrior, flx_prior_free)

void flx_prior_learn(FlxPrior *prior, const uint8_t *bytes, size_t size);

/* Takes back bytes that it has learnt. */
void flx_prior_forget(FlxPrior *prior, const uint8_t *bytes, size_t size);

/* Adds the prior's word, within a bound, to the cost of each alternative in the first `size`
 * bytes, and takes up those that then beat the decoding. If it may not change, they tie. */
void flx_prior_apply(const FlxPrior *prior, FlxDecoding *decoding, uint32_t size, bool may_change);

/* The same without the bound, on a copy of the decoding's bytes: for a check that can prove them.
 */
void flx_prior_impose(const FlxPrior *prior, const FlxDecoding *decoding, uint32_t size,
                      uint8_t *bytes);
