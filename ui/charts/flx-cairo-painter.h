/* The library's painter, drawing into memory with cairo and Pango. */
#pragma once

#include <fluxlens/paint.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

/* `font` gives the family only, and may be NULL. Use a painter on the thread that made it. */
FlxPainter *flx_cairo_painter_new(const PangoFontDescription *font);
void flx_cairo_painter_free(FlxPainter *painter);

/* Starts a picture, filled with the theme's background. */
void flx_cairo_painter_begin(FlxPainter *painter, int width, int height, int scale, FlxTheme theme);

/* Ends it, and gives it up. */
cairo_surface_t *flx_cairo_painter_end(FlxPainter *painter);

/* Call it once in a program that paints frame after frame. */
void flx_cairo_painter_keep_memory(void);

G_END_DECLS
