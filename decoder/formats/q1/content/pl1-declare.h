/* PL/1's DECLARE statement. */
#pragma once

#include "formats/q1/content/pl1-tokens.h"

typedef enum {
    PL1_TYPE_NONE, /* a structure, or a variable that takes its type from its first letter */
    PL1_TYPE_CHAR,
    PL1_TYPE_BINARY,
    PL1_TYPE_POINTER,
    PL1_TYPE_FIXED,
    PL1_TYPE_FLOAT,
    PL1_TYPE_OTHER, /* a file or an entry, which takes no room in a record */
} Pl1Type;

enum { PL1_MAX_DIMENSIONS = 4 };

typedef struct {
    const char *name; /* belongs to the source */
    uint32_t level;   /* 0 when it has none */
    Pl1Type type;
    uint32_t precision; /* or the length of a CHAR; 0 when not given */
    uint32_t scale;
    uint32_t n_dimensions;
    int32_t low[PL1_MAX_DIMENSIONS];
    int32_t high[PL1_MAX_DIMENSIONS];
    bool sound;
} Pl1Item;

/* Adds the Pl1Items from `token`, which follows DCL, up to a semicolon or the end. On failure the
 * items before the fault stay, and `token` is at it. */
bool pl1_parse_items(const Pl1Token **token, GArray *items, GError **error);

/* How many items, from the first on, make one variable: more than 1 for a structure. */
guint pl1_count_members(const Pl1Item *items, guint count);

/* "FIXED(5,2)". */
char *pl1_type_text(const Pl1Item *item);

/* A DCL statement for these items, one on each line. */
char *pl1_declaration_text(const Pl1Item *items, guint count);
