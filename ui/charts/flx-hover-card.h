/* Details beside the pointer. A tooltip would lag, and flicker from one record to the next. */
#pragma once

#include <fluxlens/paint.h>

G_BEGIN_DECLS

/* `details` is lines of plain text, the first a heading. The card stays inside `area`. */
void flx_paint_hover_card(FlxPainter *painter, FlxRect area, FlxPoint at, const char *details);

/* A border just inside a rectangle. */
void flx_paint_frame(FlxPainter *painter, FlxRect rect, double width, FlxColor color);

G_END_DECLS
