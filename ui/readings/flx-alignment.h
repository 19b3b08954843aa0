/* A record's readings, laid one under another with their payloads in line. Those that agree share a
 * row until it is unfolded. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

/* What flx_reading_byte() gives for a byte that is in the frame, but was not read. */
#define FLX_UNREAD (-2)

typedef struct {
    const FlxReading *reading; /* of a group: the best, or else one that passes if any does */
    guint count; /* of the readings that the row stands for; 0 for a member of the group above */
} FlxAlignmentRow;

/* An offset counts from the payload's start, so it is negative in the ID and the mark. */
typedef struct {
    const FlxRecord *record;
    GPtrArray *groups; /* GPtrArray of the readings that agree: that of the best, then those that
                          pass, then the rest, the largest first */
    GArray *rows;      /* FlxAlignmentRow */
    GArray *columns;   /* int: the offsets that are shown, ascending */
    GArray *disputed;  /* int: those at which a reading differs from the best or is doubtful */
} FlxAlignment;

/* The record must have a reading. */
FlxAlignment *flx_alignment_new(const FlxRecord *record, bool only_disputed);
void flx_alignment_free(FlxAlignment *alignment);

const FlxAlignmentRow *flx_alignment_row(const FlxAlignment *alignment, int row);

/* The row that shows a reading: its own, or else that of its group. FLX_NONE for none. */
int flx_alignment_row_of(const FlxAlignment *alignment, const FlxReading *reading);

bool flx_alignment_is_unfolded(const FlxAlignment *alignment, int row);

/* Shows or hides the members of the group that a row is, or is in. Gives the group's row. */
int flx_alignment_toggle(FlxAlignment *alignment, int row);

/* The first of `offsets` that is not below `offset`; their number when there is none. */
guint flx_offsets_find(const GArray *offsets, int offset);

bool flx_offsets_contain(const GArray *offsets, int offset);

/* The next of `offsets`, which are not empty, after or before `offset`, going round at the end. */
int flx_offsets_step(const GArray *offsets, int offset, int step);

/* FLX_NONE outside the reading's frame. */
int flx_reading_byte(const FlxReading *reading, int offset);
bool flx_reading_doubts(const FlxReading *reading, int offset);

/* Whether the payloads are the same, and unread in the same places. */
bool flx_readings_agree(const FlxReading *a, const FlxReading *b);

typedef struct {
    char text[3];
} FlxHex;

/* Two digits for what flx_reading_byte() gave, or "??". */
FlxHex flx_hex_of(int byte);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxAlignment, flx_alignment_free)

G_END_DECLS
