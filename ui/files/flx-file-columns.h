/* The columns of the directory browser. Its items are FlxItems that hold FlxFiles. */
#pragma once

#include <fluxlens/file.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Adds name, kind, size, tracks and health, and gives the column of tracks. */
GtkColumnViewColumn *flx_file_columns_add(GtkColumnView *view);

/* Every word that the columns show of a file, for filtering. */
char *flx_file_columns_words(const FlxFile *file);

/* The file of the row that holds a widget, or NULL. */
const FlxFile *flx_file_columns_file_at(GtkWidget *widget);

G_END_DECLS
