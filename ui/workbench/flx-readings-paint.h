/* Aligned readings as the cells of a sheet. */
#pragma once

#include "flx-alignment.h"
#include "flx-sheet.h"

G_BEGIN_DECLS

FlxSheetShape flx_readings_shape(const FlxAlignment *alignment);
void flx_readings_paint(const FlxAlignment *alignment, FlxPen *pen, FlxSpot spot, FlxSpot cursor);
char *flx_readings_describe(const FlxAlignment *alignment, FlxSpot spot);

G_END_DECLS
