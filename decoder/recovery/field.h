/* The bytes after one mark, from one read or several, and what they are worth. */
#pragma once

#include "recovery/framing.h"
#include "signal/prior.h"
#include "signal/rivals.h"

/* Content, check and trailer. */
typedef struct {
    const FlxFraming *framing;
    const FlxSync *sync;
    uint32_t size; /* of the content */
} FlxFieldKind;

static inline uint32_t flx_field_length(FlxFieldKind kind)
{
    return kind.size + kind.framing->check_size + (kind.framing->trailer != FLX_NONE);
}

/* Whether a pass that took no search proves the bytes, whatever their timing. A CRC misses one
 * wrong reading in 65,536, and none with few errors; a sum misses one in 16 of those. */
static inline bool flx_field_check_is_strong(FlxFieldKind kind)
{
    return kind.framing->check_size > 1;
}

FlxCheck flx_field_check(FlxFieldKind kind, const uint8_t *bytes);
bool flx_field_passes(FlxFieldKind kind, const uint8_t *bytes);
bool flx_field_has_trailer(FlxFieldKind kind, const uint8_t *bytes);

/* Fills in the check and the trailer after the content. */
void flx_field_seal(FlxFieldKind kind, uint8_t *bytes);

typedef struct {
    uint8_t *bytes; /* the likeliest, with no regard to the check; NULL when no flux was placed */
    uint8_t *doubt; /* FlxDoubt */
    FlxProof proof; /* that the bytes were seen */
    FlxMethod method;
    bool trailer_lost;
    bool may_have_trailer; /* it is lost, but the signal does not rule it out */
    bool has_unread;
    bool is_noisy;
    bool reads_differ; /* by so much that one of them must have slipped */
    bool beyond_doubt; /* no prior could change it */
    FlxRivals *rivals; /* NULL with unread bytes, and for one that fails until it is reconsidered */
    FlxDecoding *decoding;
    bool assumed; /* some byte rests on a segment whose place was */
} FlxField;

/* Aligns the reads, which keep their places afterwards, and decodes them together. */
FlxField *flx_field_weigh(FlxFieldKind kind, FlxFieldRead *const *reads, size_t count);

/* Lets a prior tip the close calls of a field that has bytes, and finds its rivals. */
void flx_field_reconsider(FlxFieldKind kind, FlxField *field, const FlxPrior *prior);

void flx_field_free(FlxField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxField, flx_field_free)

/* Whether a bad field's first rival is likely enough to stand as a guess. */
bool flx_field_has_guess(const FlxField *field);
