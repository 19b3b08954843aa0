/* What the parts of the audit share. */
#pragma once

#include "audit/tie.h"

#include <fluxlens/audit.h>
#include <fluxlens/search.h>

#define FLX_AUDIT_FORMAT "fluxlens-audit"

enum {
    FLX_AUDIT_VERSION = 1,
    FLX_AUDIT_MAX_SIZE = 32 << 20, /* bytes of the file */
    FLX_AUDIT_MAX_EDITS = 20000,
};

struct FlxAudit {
    FlxTie *tie;
    GPtrArray *edits; /* FlxEdit, shared between audits, in the order in which they were made */
};

/* The file's word for each FlxEditKind, NULL-terminated. */
extern const char *const flx_edit_kind_names[];

/* The key under which each kind keeps its `text`. */
extern const char *const flx_edit_text_keys[];

/* Takes `tie`. */
FlxAudit *flx_audit_new_tied(FlxTie *tie);

/* As flx_audit_with(), for an audit that nobody else has seen yet. */
void flx_audit_put(FlxAudit *audit, const FlxEdit *edit);

/* From and to the text of an audit file. The errors are phrases that follow the file's name. */
FlxAudit *flx_audit_parse(const uint8_t *bytes, size_t size, GError **error);
GString *flx_audit_print(const FlxAudit *audit, const FlxDisk *disk);

/* The file or remnant that edits know by this name, or NULL. */
FlxFile *flx_audit_find_subject(const FlxDisk *disk, const char *name);

/* Says that an edit no longer fits the disk, and why. */
void flx_audit_report_stale(FlxDisk *disk, const FlxEdit *edit, const char *reason);
