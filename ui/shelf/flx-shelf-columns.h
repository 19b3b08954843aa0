/* The columns of the shelf's table, whose items are FlxItems of FlxShelfEntry. */
#pragma once

#include <fluxlens/shelf.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Also sorts the table by name. */
void flx_shelf_columns_add(GtkColumnView *view);

/* All that a row says, to filter by. */
char *flx_shelf_columns_words(const FlxShelfEntry *entry);

G_END_DECLS
