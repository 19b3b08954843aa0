/* Exporting the open disk, or else the shelf, as a BagIt bag. */
#pragma once

#include "flx-document.h"
#include "flx-notice.h"
#include "flx-progress.h"

G_BEGIN_DECLS

typedef struct FlxBagger FlxBagger;

/* Adds the action export-bag to the window. */
FlxBagger *flx_bagger_new(GtkWindow *window, FlxDocument *document, FlxNotice *toast,
                          FlxProgress *progress);

/* Cancels an export that is under way; it can be resumed. */
void flx_bagger_free(FlxBagger *self);

G_END_DECLS
