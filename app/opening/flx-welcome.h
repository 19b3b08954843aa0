/* The page that a window shows until a disk is open. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_WELCOME (flx_welcome_get_type())
G_DECLARE_FINAL_TYPE(FlxWelcome, flx_welcome, FLX, WELCOME, GtkBox)

/* A list of FlxRecent. Its rows activate win.open-recent with their index. */
void flx_welcome_set_recent(FlxWelcome *self, const GPtrArray *recent);

G_END_DECLS
