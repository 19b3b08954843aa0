/* A file as lines of text, each character tied to the byte that it comes from. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef struct {
    FlxRange characters; /* counted as characters, without its line end */
    FlxRange bytes;      /* of the file, with any padding and line end */
    FlxStatus status;    /* of the least sound record that it comes from */
} FlxTextLine;

typedef struct {
    /* As from flx_file_text(), but a run of unread bytes is a question mark for each, and never
     * fewer than two. */
    char *text;
    GArray *offsets;         /* uint32_t: for each character, where it comes from in the file */
    GArray *lines;           /* FlxTextLine */
    GArray *unread;          /* FlxRange: the characters that stand for unread bytes */
    const char *description; /* static: "PL/1 source", "EBCDIC print file"; or NULL */
    const char *syntax;      /* static, the id of its language for highlighting: "pl1"; or NULL */
} FlxText;

FLX_API FlxText *flx_text_new(const FlxDisk *disk, const FlxFile *file);

/* The same for a screen: a byte without a character is a middle dot, a very long line is broken,
 * and a file that is not text has a line for each record. */
FLX_API FlxText *flx_text_for_screen(const FlxDisk *disk, const FlxFile *file);

/* Likewise one record alone, as if its payload were a file. */
FLX_API FlxText *flx_text_of_record(const FlxDisk *disk, const FlxRecord *record);

FLX_API void flx_text_free(FlxText *text);

/* The indexes of the lines that come from some bytes of the file. */
FLX_API FlxRange flx_text_lines_of(const FlxText *text, FlxRange bytes);

/* The run of characters that holds all that come from some bytes. It is empty when none does. */
FLX_API FlxRange flx_text_characters_of(const FlxText *text, FlxRange bytes);

/* The run of bytes that some characters come from. */
FLX_API FlxRange flx_text_bytes_of(const FlxText *text, FlxRange characters);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxText, flx_text_free)

G_END_DECLS
