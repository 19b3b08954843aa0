/* The little of Python's syntax that a list of numbers needs. Nothing is ever evaluated. */
#pragma once

#include <fluxlens/base.h>

/* Only ASCII has any meaning, so every encoding is read as code units. */
typedef struct {
    const uint8_t *bytes;
    size_t count; /* of units */
    size_t at;
    uint8_t width; /* of a unit, in bytes */
    bool is_big_endian;
    uint32_t line;
} Q1Scanner;

#define Q1_SCAN_END (-1)

/* UTF-8, any 8-bit code page, UTF-16 or UTF-32, with or without a byte-order mark. */
Q1Scanner q1_scanner_start(const uint8_t *bytes, size_t size);

/* Moves past the first `name =` that opens a line outside any string. */
bool q1_scanner_find_assignment(Q1Scanner *scanner, const char *name);

/* Moves past white space and comments, and gives the next character or Q1_SCAN_END. */
int32_t q1_scanner_peek(Q1Scanner *scanner);

/* Each moves past the next item only if it is what is asked for. */
bool q1_scanner_take(Q1Scanner *scanner, char character);
bool q1_scanner_take_byte(Q1Scanner *scanner, uint8_t *byte);

/* Whether the rest of the line is a comment of this one word. */
bool q1_scanner_comment_is(const Q1Scanner *scanner, const char *word);

/* The next item in quotation marks, or "the end of the file". */
char *q1_scanner_describe(Q1Scanner *scanner);
