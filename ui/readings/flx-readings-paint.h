/* Aligned readings as the cells of a table. */
#pragma once

#include "flx-alignment.h"
#include "table/flx-table.h"

G_BEGIN_DECLS

FlxTableShape flx_readings_shape(const FlxAlignment *alignment);
void flx_readings_paint(const FlxAlignment *alignment, FlxTextPainter *painter,
                        FlxTablePosition position, FlxTablePosition cursor);
char *flx_readings_describe(const FlxAlignment *alignment, FlxTablePosition position);

/* Whether a character of the margin is the arrow that unfolds a group. */
bool flx_readings_is_on_arrow(const FlxAlignment *alignment, int row, double x);

G_END_DECLS
