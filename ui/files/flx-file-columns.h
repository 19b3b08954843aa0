/* The columns of the directory browser. Its items are FlxItems that hold FlxFiles. */
#pragma once

#include <fluxlens/disk.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

void flx_file_columns_add(GtkColumnView *view);

/* Shows those columns that mean something on this disk, or as many of them as fit in `width`. */
void flx_file_columns_fit(GtkColumnView *view, const FlxDisk *disk, int width);

/* Every word that the columns show of a file, for filtering. */
char *flx_file_columns_words(const FlxFile *file);

/* The file of the row that holds a widget, or NULL. */
const FlxFile *flx_file_columns_file_at(GtkWidget *widget);

G_END_DECLS
