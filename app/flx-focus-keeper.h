/* Puts the keyboard back where it was when the widget that has it goes from the screen.
 *
 * GTK can leave it in a closed menu, and then drops every key until the next click. */
#pragma once

#include "flx-workspace.h"

G_BEGIN_DECLS

typedef struct FlxFocusKeeper FlxFocusKeeper;

FlxFocusKeeper *flx_focus_keeper_new(GtkWindow *window, FlxWorkspace *workspace);
void flx_focus_keeper_free(FlxFocusKeeper *self);

G_END_DECLS
