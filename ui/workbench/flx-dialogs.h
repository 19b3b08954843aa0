/* The dialogs that make edits. Each is modal, is about what is selected, and makes at most one step
 * of undo. Each gives its window, or NULL when the selection has nothing for it. */
#pragma once

#include "flx-document.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* For a record whose size is known: choose a reading or a candidate, or type bytes. */
GtkWindow *flx_repair_dialog_show(GtkWindow *parent, FlxDocument *document);

/* For a track with flux: its rate and record size. */
GtkWindow *flx_track_dialog_show(GtkWindow *parent, FlxDocument *document);

/* For an inferred file or a remnant: its name and bounds. */
GtkWindow *flx_file_dialog_show(GtkWindow *parent, FlxDocument *document);

/* For the record, its file, its track or the disk. */
GtkWindow *flx_note_dialog_show(GtkWindow *parent, FlxDocument *document);

G_END_DECLS
