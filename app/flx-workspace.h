/* The panes of an open disk. A page is built when it is first shown. Its one signal:
 *     void mode-changed(FlxWorkspace *)    a repair has begun or ended */
#pragma once

#include "charts/flx-picture.h"
#include "files/flx-file-browser.h"
#include "flx-document.h"

G_BEGIN_DECLS

#define FLX_TYPE_WORKSPACE (flx_workspace_get_type())
G_DECLARE_FINAL_TYPE(FlxWorkspace, flx_workspace, FLX, WORKSPACE, GtkBox)

/* Called once, before it is shown. It adds the actions of FlxPanes to `window`. */
void flx_workspace_set_document(FlxWorkspace *self, FlxDocument *document, GActionMap *window);

/* Brings a page of either stack to the front, and gives its view; NULL for an unknown name. */
GtkWidget *flx_workspace_show(FlxWorkspace *self, const char *name);

/* The same, but a pane that is out of sight stays so. */
GtkWidget *flx_workspace_turn_to(FlxWorkspace *self, const char *name);

void flx_workspace_filter_files(FlxWorkspace *self);

/* Gives the keyboard to the repair, or else to the first pane in sight. */
void flx_workspace_focus(FlxWorkspace *self);

/* Puts a repair of the selected record in place of the panes, until it is applied or cancelled. */
void flx_workspace_start_repair(FlxWorkspace *self);
bool flx_workspace_is_repairing(FlxWorkspace *self);
bool flx_workspace_has_unapplied_typing(FlxWorkspace *self);

/* Lets the map and the directory be drawn a frame before the pages are filled, and then gives the
 * files the keyboard. */
void flx_workspace_postpone_pages(FlxWorkspace *self);

FlxFileBrowser *flx_workspace_get_browser(FlxWorkspace *self);

/* The map or the histogram as it is shown, or of the whole disk when it is not on screen. */
FlxPicture flx_workspace_get_picture(FlxWorkspace *self, FlxPictureKind kind);

/* Remembers how the panes are arranged, and how the map looks. */
void flx_workspace_save_state(FlxWorkspace *self);

G_END_DECLS
