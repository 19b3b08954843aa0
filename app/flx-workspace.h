/* The panes of an open disk. A page is built when it is first shown. */
#pragma once

#include "charts/flx-picture.h"
#include "files/flx-file-browser.h"
#include "flx-document.h"

G_BEGIN_DECLS

#define FLX_TYPE_WORKSPACE (flx_workspace_get_type())
G_DECLARE_FINAL_TYPE(FlxWorkspace, flx_workspace, FLX, WORKSPACE, GtkBox)

/* Called once, before it is shown. */
void flx_workspace_set_document(FlxWorkspace *self, FlxDocument *document);

/* Brings a page of either stack to the front, and gives its view; NULL for an unknown name. */
GtkWidget *flx_workspace_show(FlxWorkspace *self, const char *name);

/* Lets the map and the directory be drawn a frame before the pages are filled. */
void flx_workspace_postpone_pages(FlxWorkspace *self);

FlxFileBrowser *flx_workspace_get_browser(FlxWorkspace *self);

/* The map or the histogram as it is shown, or of the whole disk when it is not on screen. */
FlxPicture flx_workspace_get_picture(FlxWorkspace *self, FlxPictureKind kind);

/* Remembers where the dividers stand, and how the map looks. */
void flx_workspace_save_state(FlxWorkspace *self);

G_END_DECLS
