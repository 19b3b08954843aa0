/* A record's payload while it is being repaired. Offsets count from the payload's start. */
#pragma once

#include <fluxlens/audit.h>

G_BEGIN_DECLS

typedef struct {
    const FlxDisk *disk;
    const FlxRecord *record;
    const FlxReading *start; /* what is typed over; NULL for a record that was never read */
    FlxReading reading;      /* as it is now, with its checksum worked out */
    int fitted_offset;       /* of a byte that was chosen to satisfy the checksum, or FLX_NONE */
    GArray *steps;           /* for undo */
} FlxDraft;

/* The disk must outlast it. `start` has the record's size. */
FlxDraft *flx_draft_new(const FlxDisk *disk, const FlxRecord *record, const FlxReading *start);
void flx_draft_free(FlxDraft *draft);

const uint8_t *flx_draft_payload(const FlxDraft *draft);
bool flx_draft_is_unread(const FlxDraft *draft, int offset);
guint flx_draft_count_unread(const FlxDraft *draft);

/* Whether an edit would leave the unread bytes unread, rather than take what stands in for them as
 * their values. */
bool flx_draft_keeps_unread(const FlxDraft *draft);

/* The bytes that differ from those it started with, or that were unread and are no more. */
guint flx_draft_count_typed(const FlxDraft *draft);

/* Each is one step of undo. Restoring puts back what the draft started with. */
void flx_draft_write(FlxDraft *draft, int offset, const uint8_t *bytes, size_t length);
void flx_draft_restore(FlxDraft *draft, int offset);

/* Gives the offset at which the step was made, or FLX_NONE when there was none. */
int flx_draft_undo(FlxDraft *draft);

/* The checksum of the payload as it is. False when none was read. */
bool flx_draft_check(const FlxDraft *draft, FlxCheck *check);

/* The value that one byte would need for the checksum to agree. FLX_NONE when no value does, or
 * when another byte is still unread. */
int flx_draft_satisfying_value(const FlxDraft *draft, int offset);

/* Writes that value, which there must be, and notes that the checksum is spent. */
void flx_draft_fit(FlxDraft *draft, int offset);

G_END_DECLS
