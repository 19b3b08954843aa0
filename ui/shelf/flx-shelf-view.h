/* A shelf as a table that can be sorted and filtered, with a search of all its disks beside it. */
#pragma once

#include "flx-shelf-model.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_SHELF_VIEW (flx_shelf_view_get_type())
G_DECLARE_FINAL_TYPE(FlxShelfView, flx_shelf_view, FLX, SHELF_VIEW, GtkBox)

GtkWidget *flx_shelf_view_new(FlxShelfModel *model);

/* Marks the row of the disk with this path, which may be NULL, as the current one. */
void flx_shelf_view_set_current(FlxShelfView *self, const char *path);

/* The next disk that could be read, or the previous, as the table shows them. NULL for none. */
const char *flx_shelf_view_get_neighbour(FlxShelfView *self, bool forward);

void flx_shelf_view_focus_search(FlxShelfView *self);

G_END_DECLS
