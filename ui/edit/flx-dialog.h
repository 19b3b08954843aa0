/* What the edit dialogs share: the frame, the buttons, and the edit that they are about. */
#pragma once

#include "flx-edit-dialogs.h"

G_BEGIN_DECLS

#define FLX_TYPE_DIALOG (flx_dialog_get_type())
G_DECLARE_DERIVABLE_TYPE(FlxDialog, flx_dialog, FLX, DIALOG, GtkWindow)

struct _FlxDialogClass {
    GtkWindowClass parent_class;

    /* Calls flx_dialog_commit() with what the user has set. */
    void (*apply)(FlxDialog *self);
};

/* Makes a dialog of a type that derives from this one. It holds on to the document's disk, so
 * pointers into that stay good while new reads come in. */
void *flx_dialog_new(GType type, GtkWindow *parent, FlxDocument *document, const char *title);

const FlxDisk *flx_dialog_get_disk(FlxDialog *self);

FlxDocument *flx_dialog_get_document(FlxDialog *self);

/* Adds to the column of widgets. */
void flx_dialog_append(FlxDialog *self, GtkWidget *widget);

/* Adds a row to a form: a mnemonic label or a check button, and what it is for. */
void flx_dialog_add_field(FlxDialog *self, GtkWidget *caption, GtkWidget *field);
GtkWidget *flx_dialog_spin_new(const char *accessible_name, double low, double high, double step,
                               double value);

/* Says which edit is being made. Gives the one that is there already, if any, and then offers a
 * button with this label that removes it. `file` must last as long as the dialog. */
const FlxEdit *flx_dialog_aim(FlxDialog *self, FlxEditKind kind, FlxPlace place, const char *file,
                              const char *remove_label);

typedef enum {
    FLX_TONE_PLAIN,
    FLX_TONE_GOOD,
    FLX_TONE_BAD,
} FlxTone;

/* The line at the foot, and whether Apply is allowed. */
void flx_dialog_set_status(FlxDialog *self, const char *text, FlxTone tone, bool can_apply);

/* Makes the edit, whose kind and target are filled in, or with NULL removes it; and closes. */
void flx_dialog_commit(FlxDialog *self, const FlxEdit *details);

G_END_DECLS
