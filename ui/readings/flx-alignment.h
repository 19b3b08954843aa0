/* A record's readings, laid one under another with their payloads in line. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

/* An offset counts from the payload's start, so it is negative in the ID and the mark. */
typedef struct {
    const FlxRecord *record;
    GPtrArray *readings; /* the best first, then the rest in their order */
    GArray *columns;     /* int: the offsets that are shown, ascending */
    GArray *disputed;    /* int: those at which a reading differs from the best or is doubtful */
} FlxAlignment;

/* The record must have a reading. */
FlxAlignment *flx_alignment_new(const FlxRecord *record, bool only_disputed);
void flx_alignment_free(FlxAlignment *alignment);

/* The first of `offsets` that is not below `offset`; their number when there is none. */
guint flx_offsets_find(const GArray *offsets, int offset);

bool flx_offsets_contain(const GArray *offsets, int offset);

/* The next of `offsets`, which are not empty, after or before `offset`, going round at the end. */
int flx_offsets_step(const GArray *offsets, int offset, int step);

/* FLX_NONE outside the reading's frame. */
int flx_reading_byte(const FlxReading *reading, int offset);
bool flx_reading_doubts(const FlxReading *reading, int offset);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxAlignment, flx_alignment_free)

G_END_DECLS
