/* Opens disks into a document, says how that went, and watches for new reads. */
#pragma once

#include "flx-launch.h"
#include "flx-notice.h"
#include "flx-workspace.h"

G_BEGIN_DECLS

typedef struct FlxOpener FlxOpener;

/* Adds the actions add, reload, override and watch to the window. */
FlxOpener *flx_opener_new(GtkWindow *window, FlxDocument *document, FlxWorkspace *workspace,
                          FlxNotice *banner, FlxNotice *toast);

/* Cancels a decode that is under way. */
void flx_opener_free(FlxOpener *self);

/* Takes `launch`, and asks nothing: unsaved work is lost. */
void flx_opener_open(FlxOpener *self, FlxLaunch *launch);

G_END_DECLS
