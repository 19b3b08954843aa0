/* Drawing on a snapshot in the library's palette. */
#pragma once

#include <fluxlens/palette.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Judged by the widget's text colour, so it holds for any GTK theme. Ask each time you draw. */
FlxTheme flx_widget_theme(GtkWidget *widget);

void flx_draw_rect(GtkSnapshot *snapshot, graphene_rect_t area, FlxColor color);

/* A rounded line of one pixel, just inside the area. */
void flx_draw_outline(GtkSnapshot *snapshot, graphene_rect_t area, float radius, FlxColor color);

/* With its top left corner at a point. */
void flx_draw_layout(GtkSnapshot *snapshot, float x, float y, PangoLayout *layout, FlxColor color);

/* The room for one character of a monospaced layout's font. It replaces the layout's text. */
graphene_size_t flx_measure_cell(PangoLayout *layout);

G_END_DECLS
