/* The library's palette, for widgets. */
#pragma once

#include <fluxlens/palette.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Judged by the widget's text colour, so it holds for any GTK theme. Ask each time you draw. */
FlxTheme flx_widget_theme(GtkWidget *widget);

GdkRGBA flx_rgba(FlxColor color);

G_END_DECLS
