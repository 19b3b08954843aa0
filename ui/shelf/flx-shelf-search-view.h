/* Searching all of a shelf's disks for a name, text or bytes. Picking a match opens its disk. */
#pragma once

#include "flx-shelf-model.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_SHELF_SEARCH_VIEW (flx_shelf_search_view_get_type())
G_DECLARE_FINAL_TYPE(FlxShelfSearchView, flx_shelf_search_view, FLX, SHELF_SEARCH_VIEW, GtkBox)

GtkWidget *flx_shelf_search_view_new(FlxShelfModel *model);

G_END_DECLS
