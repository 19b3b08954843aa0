/* Making a file's text, for the formats whose files hold more than plain characters. */
#pragma once

#include <fluxlens/text.h>

typedef enum { FLX_TEXT_EXPORTED, FLX_TEXT_PRINTED, FLX_TEXT_ON_SCREEN } FlxTextUse;

typedef struct {
    const FlxDisk *disk;
    const FlxFile *file;
    const uint8_t *bytes;
    const uint8_t *states; /* an FlxByteState for each of them */
    size_t size;

    /*< private >*/
    FlxText *text;
    GString *characters;
    FlxTextUse use;
    size_t line_start;  /* in the file */
    size_t line_offset; /* in characters */
} FlxTextWriter;

typedef struct FlxTextCoding {
    const char *description;
    const char *syntax; /* or NULL */
    void (*write)(FlxTextWriter *writer);
} FlxTextCoding;

/* Adds what the byte at `offset` stands for: `character`, or 0 if it has none, unless it is unread.
 */
void flx_text_put(FlxTextWriter *writer, size_t offset, gunichar character);

/* Adds UTF-8 that stands for the byte at `offset` and any after it. */
void flx_text_put_words(FlxTextWriter *writer, size_t offset, const char *words);

/* Ends a line, which has the file's bytes from the end of the line before up to `end`. */
void flx_text_end_line(FlxTextWriter *writer, size_t end);
