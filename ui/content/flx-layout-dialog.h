/* Picking or declaring the layout of the selected file, for the audit to keep. */
#pragma once

#include "flx-document.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

void flx_layout_dialog_show(GtkWindow *parent, FlxDocument *document);

G_END_DECLS
