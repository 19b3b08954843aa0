/* Aligned readings as the cells of a table. */
#pragma once

#include "flx-alignment.h"
#include "table/flx-table.h"

G_BEGIN_DECLS

FlxTableShape flx_readings_shape(const FlxAlignment *alignment);
void flx_readings_paint(const FlxAlignment *alignment, FlxTextPainter *painter,
                        FlxTablePosition position, FlxTablePosition cursor);
char *flx_readings_describe(const FlxAlignment *alignment, FlxTablePosition position);

G_END_DECLS
