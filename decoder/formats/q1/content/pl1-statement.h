/* Folding a run of pseudo-code into the statement that it was compiled from. */
#pragma once

#include "formats/q1/content/pl1-operand.h"

typedef enum {
    PL1_EFFECT_JUMP,     /* to `value`, or as `variable` or the array at `address` says */
    PL1_EFFECT_CALL,     /* of the routine at `value` */
    PL1_EFFECT_ASSIGN,   /* the word at `address` gets `value`, or that of `variable` */
    PL1_EFFECT_WRITE,    /* of `value` bytes at `address` */
    PL1_EFFECT_SHARE,    /* of `address` */
    PL1_EFFECT_USE_FILE, /* described at `address` */
} Pl1EffectKind;

/* What is not known is FLX_NONE. */
typedef struct {
    Pl1EffectKind kind;
    int32_t address;
    int32_t value;
    int32_t variable;
} Pl1Effect;

typedef struct {
    FlxPseudoLine line; /* of length 0, and without text, if no instruction starts there */
    bool continues;     /* what follows it can run next */
    bool is_whole; /* it takes nothing from the stack that it did not put there, and leaves none */
} Pl1Statement;

/* It ends before a jump's target, and where reached code borders on other bytes. `effects`, of
 * Pl1Effect, may be NULL. The caller frees the line's texts. */
Pl1Statement pl1_fold(const Pl1Variables *variables, uint32_t address, GArray *effects);
