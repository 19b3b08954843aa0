/* What the stack machine's operands stand for, as PL/1 would write them. */
#pragma once

#include "formats/content/machine.h"

/* What the reached code does with an address. */
typedef enum {
    PL1_USE_WRITTEN = 1 << 0,
    PL1_USE_SHARED = 1 << 1, /* passed to a routine or kept in a pointer, so it may be written */
    PL1_USE_LABEL = 1 << 2,  /* holds where to jump to */
    PL1_USE_FILE = 1 << 3,
} Pl1Use;

typedef struct {
    const FlxCodeMap *map;
    uint32_t first_label; /* the lowest address with PL1_USE_LABEL that the program loads */
    uint8_t uses[FLX_ADDRESS_SPACE];
} Pl1Variables;

typedef enum {
    PL1_BINDS_OR,
    PL1_BINDS_AND,
    PL1_BINDS_COMPARISON,
    PL1_BINDS_SUM,
    PL1_BINDS_PRODUCT,
    PL1_BINDS_WHOLLY,
} Pl1Binding;

/* One item on the stack. Addresses and numbers are FLX_NONE, and texts NULL, where not known. */
typedef struct {
    const char *text; /* as a value; never NULL */
    Pl1Binding binding;
    const char *negated;  /* the operand, when it is a negation */
    const char *opposite; /* when it is a comparison */
    int32_t value;        /* of a word */
    bool is_immediate;    /* the instruction itself holds the value */
    int32_t loaded_from;
    int32_t array;       /* the one that it is an element of */
    const char *holder;  /* the variable, when the text is the value that it is loaded with */
    const char *minuend; /* when it is a difference */
    const char *subtrahend;
    const char *multiplied; /* when it is a product by an immediate `stride` */
    int32_t stride;

    /* As an address: of an element of the variable at `base`, or of what `place` names. */
    int32_t base;
    const char *place;
    const char *pointer; /* when `place` is `offset` bytes on from where this points */
    int32_t offset;
    const char *subscripts;
    bool awaits_start; /* 1 has been taken off, as SUBSTR does before it adds its start */
    const char *start;

    bool is_string; /* it stands for both words of one */
    int32_t length;
    const char *appended; /* when it is what is left of a target: what has gone into that */
} Pl1Operand;

/* The making of one statement's text. */
typedef struct {
    const Pl1Variables *variables;
    GStringChunk *texts;
    const char *remark; /* on one of its operands, or NULL */
    bool sound;
} Pl1Wording;

/* The text lasts as long as the wording. */
const char *pl1_say(Pl1Wording *wording, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A value of which only the text is known. */
Pl1Operand pl1_operand(const char *text, Pl1Binding binding);

Pl1Operand pl1_address(Pl1Wording *wording, uint16_t address);
Pl1Operand pl1_immediate(Pl1Wording *wording, uint16_t value);

/* The variable that an operand is the address of. */
const char *pl1_place(Pl1Wording *wording, const Pl1Operand *address);

/* The variable's own address, or FLX_NONE for a part of one. */
int32_t pl1_whole_variable(const Pl1Operand *address);

/* What is passed to a routine. */
const char *pl1_argument(Pl1Wording *wording, const Pl1Operand *address);

/* Each gives the value itself where the address is that of a constant. */
Pl1Operand pl1_load_binary(Pl1Wording *wording, const Pl1Operand *address);
Pl1Operand pl1_load_decimal(Pl1Wording *wording, const Pl1Operand *address, uint32_t size,
                            int32_t scale_or_none);
Pl1Operand pl1_string(Pl1Wording *wording, const Pl1Operand *address, const Pl1Operand *length);

/* The operand's text, in brackets unless it binds as tightly as this. */
const char *pl1_bound(Pl1Wording *wording, const Pl1Operand *operand, Pl1Binding binding);

Pl1Operand pl1_infix(Pl1Wording *wording, const Pl1Operand *left, const char *sign,
                     Pl1Binding binding, const Pl1Operand *right);
Pl1Operand pl1_add(Pl1Wording *wording, const Pl1Operand *left, const Pl1Operand *right);
Pl1Operand pl1_multiply(Pl1Wording *wording, const Pl1Operand *left, const Pl1Operand *right);
Pl1Operand pl1_negate(Pl1Wording *wording, const Pl1Operand *operand);
Pl1Operand pl1_compare(Pl1Wording *wording, const Pl1Operand *left, uint32_t mask,
                       const Pl1Operand *right);

/* The word that the program loads at an address, or FLX_NONE. */
int32_t pl1_word_at(const FlxCodeMap *map, int32_t address);
