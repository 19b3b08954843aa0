/* Lets the user say what the disk is, where detection gets it wrong. */
#pragma once

#include "flx-document.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_OVERRIDE_DIALOG (flx_override_dialog_get_type())
G_DECLARE_FINAL_TYPE(FlxOverrideDialog, flx_override_dialog, FLX, OVERRIDE_DIALOG, GtkWindow)

void flx_override_dialog_show(GtkWindow *parent, FlxDocument *document);

G_END_DECLS
