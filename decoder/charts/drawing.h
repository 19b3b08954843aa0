/* What the library's charts share, beyond the public painter. */
#pragma once

#include <fluxlens/paint.h>

void flx_paint_pattern(FlxPainter *painter, FlxRect rect, FlxColor color, FlxPattern pattern);

/* Paints the background and title of a picture that stands alone, and gives the room left. */
FlxRect flx_paint_page(FlxPainter *painter, double width, double height, const char *title);

/* The text made printable, and cut with an ellipsis where it is wider than `width`. */
char *flx_paint_shorten(FlxPainter *painter, const char *text, FlxTextStyle style, double width);

/* A painter that writes one <svg> element, fit for a file of its own or for an HTML page.
 * Finishing frees it. */
FlxPainter *flx_svg_start(int width, int height, FlxTheme theme, const char *title);
char *flx_svg_finish(FlxPainter *painter);
