/* The open disk beside another, by file and by record. */
#pragma once

#include "flx-selection.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_COMPARE_WINDOW (flx_compare_window_get_type())
G_DECLARE_FINAL_TYPE(FlxCompareWindow, flx_compare_window, FLX, COMPARE_WINDOW, GtkWindow)

/* Shows the window, and opens `paths` as one disk, with its audit, off the main thread. It follows
 * the selection's disk, and what is picked in it is selected there. */
GtkWindow *flx_compare_window_show(GtkWindow *parent, FlxSelection *selection,
                                   const char *const *paths);

G_END_DECLS
