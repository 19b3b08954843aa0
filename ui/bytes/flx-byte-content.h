/* The bytes of a reading or a file, with what each is worth and what it means. */
#pragma once

#include "flx-selection.h"

#include <fluxlens/explain.h>

G_BEGIN_DECLS

typedef enum {
    FLX_BYTE_UNSOUND = 1 << 0,
    FLX_BYTE_DOUBTFUL = 1 << 1,
    FLX_BYTE_EDITED = 1 << 2,  /* its record comes from an edit */
    FLX_BYTE_CHANGED = 1 << 3, /* edited, to a value that no capture gave */
    FLX_BYTE_UNREAD = 1 << 4,  /* its value stands for nothing */
    FLX_BYTE_ENDS_LINE = 1 << 5,
    FLX_BYTE_SECOND_LANE = 1 << 6, /* it lies on the second of a tape's two tracks */
} FlxByteMark;

typedef struct {
    FlxDisk *disk;
    const FlxFile *file; /* NULL when the bytes are a reading's frame */
    const uint8_t *bytes;
    size_t size;
    FlxRange payload; /* offsets are shown from its start */
    uint8_t *marks;   /* FlxByteMark for each byte */
    guint all_marks;  /* those that any byte has */
    GArray
        *trouble;  /* FlxRange: runs of doubtful or unread bytes, and unsound runs that have none */
    GArray *spans; /* FlxSpan */
    uint32_t line_length; /* as in FlxFile */
} FlxByteContent;

/* Each gives NULL when there is nothing to show. Release with flx_byte_content_free(). */
FlxByteContent *flx_byte_content_of_file(const FlxSelection *selection);
FlxByteContent *flx_byte_content_of_reading(const FlxSelection *selection);

/* A frame that is being typed over, and must outlast the content. What differs from the record's
 * payload is marked as changed. */
FlxByteContent *flx_byte_content_of_draft(const FlxDisk *disk, const FlxRecord *record,
                                          const FlxReading *draft);
void flx_byte_content_free(FlxByteContent *content);

/* Selects some of the bytes, in the file or the frame that they are of. */
void flx_byte_content_select(const FlxByteContent *content, FlxSelection *selection,
                             FlxRange range);

/* For the screen and the clipboard. An unread byte is "??" in hex, and "?" in text. */
char *flx_byte_content_hex(const FlxByteContent *content, FlxRange range);
char *flx_byte_content_text(const FlxByteContent *content, FlxRange range);
gunichar flx_byte_content_character(const FlxByteContent *content, size_t offset);

/* A few lines on one byte: its place, meaning and worth. */
char *flx_byte_content_describe(const FlxByteContent *content, size_t offset);

G_END_DECLS
