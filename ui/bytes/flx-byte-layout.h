/* Where each byte goes on a grid of characters. */
#pragma once

#include "flx-byte-content.h"

G_BEGIN_DECLS

typedef enum {
    FLX_BYTES_LABELLED, /* hex; each field is followed by its label, and blocks start their lines */
    FLX_BYTES_GRID,     /* hex in plain rows */
} FlxByteStyle;

/* Bytes of one span that stand together on one line. */
typedef struct {
    FlxRange bytes;
    const FlxSpan *span; /* or NULL */
    int line;
    int column;
    bool is_field; /* its label follows it, and it has no place among the characters */
} FlxByteRun;

typedef struct {
    FlxByteStyle style;
    GArray *runs; /* FlxByteRun, ascending; never empty */
    int n_lines;
    int n_columns;
    int pitch; /* columns for a byte */
    int offset_digits;
    int address_column; /* 0 when nothing is loaded anywhere */
    int first_column;
    int text_column; /* of the characters beside the hex */
    int label_column;
} FlxByteLayout;

FlxByteLayout *flx_byte_layout_new(const FlxByteContent *content, FlxByteStyle style,
                                   int n_columns);
void flx_byte_layout_free(FlxByteLayout *layout);

/* The run that holds a byte, or else the nearest. */
const FlxByteRun *flx_byte_layout_run_at(const FlxByteLayout *layout, size_t offset);

/* The index of the first run on a line or after it. */
guint flx_byte_layout_first_run(const FlxByteLayout *layout, int line);

int flx_byte_layout_column_of(const FlxByteLayout *layout, size_t offset);

/* Where a run's characters start, beside the hex. */
int flx_byte_layout_text_column(const FlxByteLayout *layout, const FlxByteRun *run);

/* The byte that is nearest to a place on the grid. */
size_t flx_byte_layout_offset_at(const FlxByteLayout *layout, int line, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxByteLayout, flx_byte_layout_free)

G_END_DECLS
