/* PL/1 source as tokens. */
#pragma once

#include <fluxlens/disk.h>

typedef enum {
    PL1_TOKEN_END,
    PL1_TOKEN_NAME, /* in capitals; keywords are names too */
    PL1_TOKEN_NUMBER,
    PL1_TOKEN_STRING,
    PL1_TOKEN_SIGN,   /* one character */
    PL1_TOKEN_UNREAD, /* a run of bytes that may have been anything */
} Pl1TokenKind;

typedef struct {
    Pl1TokenKind kind;
    const char *text; /* UTF-8; empty for a string */
    uint32_t line;    /* from 1 */
    bool sound;       /* it is, and so is all between it and the token before */
} Pl1Token;

typedef struct {
    GArray *tokens; /* Pl1Token, the last of them PL1_TOKEN_END */
    GStringChunk *texts;
} Pl1Source;

Pl1Source *pl1_source_of_file(const FlxDisk *disk, const FlxFile *file);
Pl1Source *pl1_source_of_text(const char *text);
void pl1_source_free(Pl1Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pl1Source, pl1_source_free)

const Pl1Token *pl1_first_token(const Pl1Source *source);

bool pl1_token_is(const Pl1Token *token, const char *text);

/* Steps past the token if it is this one. */
bool pl1_accept(const Pl1Token **token, const char *text);

/* Whether a character may be part of a name. */
bool pl1_is_name_character(gunichar character);
