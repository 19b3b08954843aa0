/* Shares the window among four panes, any of which can be hidden or given all of it:
 *
 *     files | map | side
 *           | views
 */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

G_BEGIN_DECLS

typedef enum {
    FLX_PANE_FILES,
    FLX_PANE_MAP,
    FLX_PANE_SIDE,
    FLX_PANE_VIEWS,
    FLX_PANE_NONE,
} FlxPane;

#define FLX_TYPE_PANES (flx_panes_get_type())
G_DECLARE_FINAL_TYPE(FlxPanes, flx_panes, FLX, PANES, GtkWidget)

void flx_panes_set_child(FlxPanes *self, FlxPane pane, GtkWidget *child);

/* Adds pane-files, pane-map, pane-side, pane-views, maximize-pane, maximize-focused-pane and
 * step-pane to a window's actions. Their states say what is shown. */
void flx_panes_add_actions(FlxPanes *self, GActionMap *window);

/* Brings a pane into sight, if it is hidden or another has the whole window. */
void flx_panes_reveal(FlxPanes *self, FlxPane pane);

/* Gives the keyboard to a pane or, where that cannot take it, to the next one that can. */
void flx_panes_focus(FlxPanes *self, FlxPane pane);

/* Remembers which panes are hidden, and where the user has put the dividers. */
void flx_panes_save_state(FlxPanes *self);

G_END_DECLS
