/* The disk's directory: its files and remnants, to sort, filter and pick from. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_FILE_BROWSER (flx_file_browser_get_type())
G_DECLARE_FINAL_TYPE(FlxFileBrowser, flx_file_browser, FLX, FILE_BROWSER, FlxView)

/* `menu` pops up on a file. */
GtkWidget *flx_file_browser_new(FlxSelection *selection, GMenuModel *menu);

/* The FlxFiles whose rows are selected. Free the array only. */
GPtrArray *flx_file_browser_get_picked(FlxFileBrowser *self);

void flx_file_browser_focus_filter(FlxFileBrowser *self);

G_END_DECLS
