/* An open disk: its sources, the user's overrides, the audit with its history, and the selection.
 *
 * Decoding runs off the main thread. When it ends, the selection gets the new disk. Signals:
 *     void changed(FlxDocument *)   the job, the history or the saved state has changed
 *     void opened(FlxDocument *)    the selection has got another disk, not a new decode
 *     void saved(FlxDocument *)     the audit has been written to its file
 *     void collection(FlxDocument *, const char *const *paths)   they are not one disk
 *     void failed(FlxDocument *, const char *heading, const char *message) */
#pragma once

#include "flx-load.h"
#include "flx-selection.h"

G_BEGIN_DECLS

#define FLX_TYPE_DOCUMENT (flx_document_get_type())
G_DECLARE_FINAL_TYPE(FlxDocument, flx_document, FLX, DOCUMENT, GObject)

FlxDocument *flx_document_new(void);

FlxSelection *flx_document_get_selection(FlxDocument *self);

/* NULL until one has been opened. */
const FlxDisk *flx_document_get_disk(FlxDocument *self);

/* Each replaces the disk and its edits once it has succeeded. With `audit_path` NULL, the audit
 * beside the first source is used if there is one. */
void flx_document_open(FlxDocument *self, const char *const *paths, const char *audit_path);
void flx_document_open_demo(FlxDocument *self, const char *id, const char *audit_path);
void flx_document_close(FlxDocument *self);

/* Reads the sources again, with `added` (or NULL) beside them. Edits and the selection stay. */
void flx_document_reload(FlxDocument *self, const char *const *added);

const FlxOverrides *flx_document_get_overrides(FlxDocument *self);
void flx_document_set_overrides(FlxDocument *self, const FlxOverrides *overrides);

/* The decode that is under way, or NULL. Cancelling it takes back the change that began it. */
FlxJob *flx_document_get_job(FlxDocument *self);

/* The edits so far, including any that are still being decoded. NULL without a disk. */
const FlxAudit *flx_document_get_audit(FlxDocument *self);

/* Each is one step of undo. The edit is copied. */
void flx_document_edit(FlxDocument *self, const FlxEdit *edit);
void flx_document_edit_with(FlxDocument *self, const FlxEdit *edit, const FlxEditDetails *details);
void flx_document_set_custody(FlxDocument *self, const char *accession, const char *operator_name);
void flx_document_remove_edit(FlxDocument *self, const FlxEdit *edit);

/* For several edits as one step of undo: a reference to the audit to build on, and the way to hand
 * the result back. */
FlxAudit *flx_document_begin_edit(FlxDocument *self);
void flx_document_take_audit(FlxDocument *self, FlxAudit *audit);

bool flx_document_can_undo(FlxDocument *self);
bool flx_document_can_redo(FlxDocument *self);
void flx_document_undo(FlxDocument *self);
void flx_document_redo(FlxDocument *self);

bool flx_document_is_modified(FlxDocument *self);

/* The file that the audit was read from or last saved to, or NULL. */
const char *flx_document_get_audit_path(FlxDocument *self);

bool flx_document_save(FlxDocument *self, const char *path, GError **error);

/* Puts a saved audit in place of the edits, as one step of undo. */
bool flx_document_load_audit(FlxDocument *self, const char *path, GError **error);

G_END_DECLS
