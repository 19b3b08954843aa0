/* Exporting: the dialog, the job, the question about files that exist, and the result. */
#pragma once

#include "flx-notice.h"
#include "flx-progress.h"
#include "flx-workspace.h"

G_BEGIN_DECLS

typedef struct FlxExporter FlxExporter;

/* Adds the actions export-files, -image, -report and -picture to the window. */
FlxExporter *flx_exporter_new(GtkWindow *window, FlxDocument *document, FlxWorkspace *workspace,
                              FlxNotice *toast, FlxProgress *progress);

/* Cancels an export that is under way. */
void flx_exporter_free(FlxExporter *self);

G_END_DECLS
