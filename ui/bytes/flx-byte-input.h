/* Selecting and copying in a byte grid, by pointer and by keys. */
#pragma once

#include "flx-byte-grid.h"

G_BEGIN_DECLS

/* Makes the grid move `selection`, and gives `view` the actions bytes.copy-hex, copy-text,
 * select-all, next-trouble and previous-trouble. With nothing selected, the copy is of everything.
 */
void flx_byte_input_attach(FlxByteGrid *grid, GtkWidget *view, FlxSelection *selection);

G_END_DECLS
