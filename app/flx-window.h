/* The main window. It holds one document. */
#pragma once

#include "flx-document.h"
#include "flx-launch.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_WINDOW (flx_window_get_type())
G_DECLARE_FINAL_TYPE(FlxWindow, flx_window, FLX, WINDOW, GtkApplicationWindow)

FlxWindow *flx_window_new(GtkApplication *application);

/* Takes `launch`, and asks about unsaved work first. */
void flx_window_open(FlxWindow *self, FlxLaunch *launch);

FlxDocument *flx_window_get_document(FlxWindow *self);

G_END_DECLS
