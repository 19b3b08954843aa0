/* The bytes of a compared pair, side by side, as the rows of a table. */
#pragma once

#include "table/flx-table.h"

#include <fluxlens/compare.h>

G_BEGIN_DECLS

typedef struct FlxDiff FlxDiff;

/* With `only_unlike`, rows that are the same on both disks are left out, unless all are. The
 * comparison must outlast it. */
FlxDiff *flx_diff_new(const FlxComparison *comparison, const FlxPair *pair, bool only_unlike);
void flx_diff_free(FlxDiff *diff);

FlxTableShape flx_diff_shape(const FlxDiff *diff);
void flx_diff_paint(const FlxDiff *diff, FlxTextPainter *painter, FlxTablePosition position);

/* The row's bytes from the first to the last that is not the same, or else all of them. */
FlxRange flx_diff_row_bytes(const FlxDiff *diff, int row);

G_END_DECLS
