/* The dialogs that make edits. Each is modal, is about what is selected, and makes at most one step
 * of undo. The selection must hold what the dialog is for. */
#pragma once

#include "flx-document.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* For a track with flux: its rate and record size. */
void flx_track_dialog_show(GtkWindow *parent, FlxDocument *document);

/* For an inferred file or a remnant: its name and bounds. */
void flx_file_dialog_show(GtkWindow *parent, FlxDocument *document);

/* For the record, its file, its track or the disk. */
void flx_note_dialog_show(GtkWindow *parent, FlxDocument *document);

/* For the disk: its accession number, and who is working on it. */
void flx_custody_dialog_show(GtkWindow *parent, FlxDocument *document);

G_END_DECLS
