/* Repairs one record: its labelled bytes to type over, under the flux of the byte at the cursor and
 * beside the readings to start from. It makes at most one step of undo. Its one signal: void
 * finished(FlxRepairView *)    it was applied or cancelled, and is to be removed */
#pragma once

#include "flx-document.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_REPAIR_VIEW (flx_repair_view_get_type())
G_DECLARE_FINAL_TYPE(FlxRepairView, flx_repair_view, FLX, REPAIR_VIEW, GtkBox)

/* For the selected record, whose size must be known. */
GtkWidget *flx_repair_view_new(FlxDocument *document);

bool flx_repair_view_has_typing(FlxRepairView *self);

G_END_DECLS
