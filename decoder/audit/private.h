/* What the parts of the audit share. */
#pragma once

#include "audit/tie.h"

#include <fluxlens/audit.h>
#include <fluxlens/search.h>

#define FLX_AUDIT_FORMAT "fluxlens-audit"

enum {
    FLX_AUDIT_VERSION = 2,
    FLX_AUDIT_MAX_SIZE = 32 << 20, /* bytes of the file */
    FLX_AUDIT_MAX_EDITS = 20000,
    FLX_AUDIT_MAX_LENGTH = 16 << 20, /* bytes of a file whose length is set */
};

/* A few bytes that were typed over unread ones may equal what stood in for them. So many in a row
 * were left alone. */
enum { FLX_UNTOUCHED_RUN = 4 };

/* Callers allocate FlxEdit, so it cannot grow. */
typedef struct {
    FlxEdit edit;
    FlxEditDetails details;
} FlxAuditEntry;

struct FlxAudit {
    FlxTie *tie;
    char *accession;
    char *operator_name;
    GPtrArray
        *edits; /* FlxAuditEntry, shared between audits, in the order in which they were made */
};

/* The file's word for each FlxEditKind, NULL-terminated. */
extern const char *const flx_edit_kind_names[];

/* The key under which each kind keeps its `text`. */
extern const char *const flx_edit_text_keys[];

/* Takes `tie`. */
FlxAudit *flx_audit_new_tied(FlxTie *tie);

/* Copies an entry in as it is, for an audit that nobody else has seen yet. */
void flx_audit_put(FlxAudit *audit, const FlxAuditEntry *entry);

/* NULL for NULL or "". */
char *flx_audit_copy_label(const char *text);

/* "track 5, record 2 of the disk “box4”, SHA-256 …". */
char *flx_edit_describe_twin(const FlxDisk *disk, const FlxEdit *edit, const FlxEditTwin *twin);

/* As ISO 8601; NULL for 0. */
char *flx_audit_format_time(int64_t time);

/* Bytes as hex with spaces, and "??" for each that `unread`, which may be NULL, flags. */
char *flx_audit_format_bytes(const uint8_t *bytes, const uint8_t *unread, FlxRange range);

/* The reading that an edit makes, which is not yet the record's. */
FlxReading *flx_edit_make_reading(const FlxDisk *disk, const FlxRecord *record, GBytes *payload,
                                  const FlxEditDetails *details);

/* Takes that reading and makes it the verdict, even where it is worse than what was read. */
void flx_record_set_edit(FlxDisk *disk, FlxRecord *record, FlxReading *reading);

/* Whether any of the record's written readings and candidates has a payload of just these bytes. */
bool flx_edit_is_reading(const FlxRecord *record, GBytes *payload);

/* From and to the text of an audit file. The errors are phrases that follow the file's name. */
FlxAudit *flx_audit_parse(const uint8_t *bytes, size_t size, GError **error);
GString *flx_audit_print(const FlxAudit *audit, const FlxDisk *disk);

/* The file or remnant that edits know by this name, or NULL. */
FlxFile *flx_audit_find_subject(const FlxDisk *disk, const char *name);

/* Says that an edit no longer fits the disk, and why. */
void flx_audit_report_stale(FlxDisk *disk, const FlxEdit *edit, const char *reason);
