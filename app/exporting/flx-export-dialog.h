/* Asks what to export, in which form and where, and warns of what is unsound. */
#pragma once

#include "flx-export-request.h"

G_BEGIN_DECLS

#define FLX_TYPE_EXPORT_DIALOG (flx_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(FlxExportDialog, flx_export_dialog, FLX, EXPORT_DIALOG, GtkWindow)

/* Takes the finished request. */
typedef void (*FlxExportRequestedFunc)(FlxExportRequest *request, void *data);

/* Takes `request`, which has its folder and any files that are selected. */
void flx_export_dialog_show(GtkWindow *parent, FlxExportRequest *request,
                            FlxExportRequestedFunc requested, void *data);

G_END_DECLS
