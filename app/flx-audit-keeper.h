/* Saving and loading the audit, its history, and the question about unsaved work. */
#pragma once

#include "flx-document.h"
#include "flx-notice.h"

G_BEGIN_DECLS

typedef struct FlxAuditKeeper FlxAuditKeeper;

/* Adds the actions save, save-as, load-audit, undo and redo to the window. */
FlxAuditKeeper *flx_audit_keeper_new(GtkWindow *window, FlxDocument *document, FlxNotice *toast);
void flx_audit_keeper_free(FlxAuditKeeper *self);

/* Calls `leave` once no work would be lost by leaving the disk: at once, or when the user has saved
 * or discarded it. `leave` may free the keeper. `free_data` is called, if not NULL, when `leave` is
 * not. */
void flx_audit_keeper_leave(FlxAuditKeeper *self, void (*leave)(void *data), void *data,
                            GDestroyNotify free_data);

G_END_DECLS
