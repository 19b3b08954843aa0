/* Two runs of bytes, lined up in rows. */
#pragma once

#include <fluxlens/compare.h>
#include <fluxlens/twins.h>

G_BEGIN_DECLS

#define FLX_DIFF_PER_ROW 8

typedef enum {
    FLX_DIFF_GAP, /* only the other side has a byte here */
    FLX_DIFF_ABSENT,
    FLX_DIFF_UNREAD,
    FLX_DIFF_UNSOUND,
    FLX_DIFF_SOUND,
} FlxDiffState;

typedef struct {
    size_t offset; /* of a gap: that of the next byte */
    uint8_t state; /* FlxDiffState */
    uint8_t value;
} FlxDiffByte;

typedef struct {
    FlxDiffByte bytes[FLX_DIFF_PER_ROW][2];
    uint8_t likeness[FLX_DIFF_PER_ROW]; /* FlxLikeness */
} FlxDiffRow;

/* Each gives an array of FlxDiffRow. */
GArray *flx_diff_rows_of_pair(const FlxPair *pair);
GArray *flx_diff_rows_of_twin(const FlxRecordTwin *twin);

/* Leaves out the rows in which all is the same, unless that is all of them. */
void flx_diff_rows_keep_unlike(GArray *rows);

/* Those of the first side's bytes in a row that are not the same, or else all of them. */
FlxRange flx_diff_row_bytes(const FlxDiffRow *row);

G_END_DECLS
