/* The program: its looks, its shortcuts, and the actions that belong to no window. */
#pragma once

#include "flx-launch.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_APPLICATION (flx_application_get_type())
G_DECLARE_FINAL_TYPE(FlxApplication, flx_application, FLX, APPLICATION, GtkApplication)

/* Takes `launch`, which is for the first window and may be NULL. */
FlxApplication *flx_application_new(FlxLaunch *launch);

G_END_DECLS
