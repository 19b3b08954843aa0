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

FlxCheck flx_field_check(FlxFieldKind kind, const uint8_t *bytes);
bool flx_field_passes(FlxFieldKind kind, const uint8_t *bytes);
bool flx_field_has_trailer(FlxFieldKind kind, const uint8_t *bytes);

/* Fills in the check and the trailer after the content. */
void flx_field_seal(FlxFieldKind kind, uint8_t *bytes);

typedef struct {
    uint8_t *bytes; /* the likeliest, with no regard to the check */
    uint8_t *doubt;
    FlxStatus status; /* recovered, guessed or bad; missing when no flux could be placed */
    FlxMethod method;
    bool trailer_lost;
    bool beyond_doubt; /* other reads could add nothing */
    FlxRivals *rivals; /* NULL for a bad field before its last hearing */
} FlxField;

/* Aligns the reads, which keep their places afterwards, and decodes them together. A `prior`
 * is given for a field's last hearing, at which even a bad one gets its rivals. */
FlxField *flx_field_weigh(FlxFieldKind kind, FlxFieldRead *const *reads, size_t count,
                          const FlxPrior *prior);
void flx_field_free(FlxField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxField, flx_field_free)

/* Whether a bad field's first rival is likely enough to stand as a guess. */
bool flx_field_has_guess(const FlxField *field);
