/* Moving between views and records, and the dialogs that act on the selection. */
#pragma once

#include "flx-workspace.h"

G_BEGIN_DECLS

typedef struct FlxViewActions FlxViewActions;

FlxViewActions *flx_view_actions_new(GtkWindow *window, FlxDocument *document,
                                     FlxWorkspace *workspace);
void flx_view_actions_free(FlxViewActions *self);

G_END_DECLS
