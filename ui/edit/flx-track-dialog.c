#include "flx-dialog.h"
#include "flx-widgets.h"
#include "flx-words.h"

#include <math.h>

enum { NS_PER_US = 1000 };

G_DECLARE_FINAL_TYPE(FlxTrackDialog, flx_track_dialog, FLX, TRACK_DIALOG, FlxDialog)

struct _FlxTrackDialog {
    FlxDialog parent_instance;
    GtkWidget *cell; /* each is sensitive while its check button is on */
    GtkWidget *size;
};

G_DEFINE_FINAL_TYPE(FlxTrackDialog, flx_track_dialog, FLX_TYPE_DIALOG)

/* 0 for a setting that is left to detection. */
static double value_of(GtkWidget *spin)
{
    return gtk_widget_get_sensitive(spin) ? gtk_spin_button_get_value(GTK_SPIN_BUTTON(spin)) : 0;
}

static void refresh(FlxTrackDialog *self)
{
    const double cell_ns = value_of(self->cell) * NS_PER_US;
    g_autofree char *rate = cell_ns > 0 ? flx_rate_text(cell_ns) : NULL;
    g_autofree char *text = rate ? g_strdup_printf("That is a rate of %s.", rate) : NULL;
    flx_dialog_set_status(FLX_DIALOG(self), text ? text : "The rate is measured from the flux.",
                          FLX_TONE_PLAIN, true);
}

static void flx_track_dialog_apply(FlxDialog *dialog)
{
    FlxTrackDialog *self = FLX_TRACK_DIALOG(dialog);
    gtk_spin_button_update(GTK_SPIN_BUTTON(self->cell));
    gtk_spin_button_update(GTK_SPIN_BUTTON(self->size));
    const FlxEdit edit = {.cell_ns = round(value_of(self->cell) * NS_PER_US),
                          .record_size = (uint32_t)value_of(self->size)};
    flx_dialog_commit(dialog, edit.cell_ns > 0 || edit.record_size ? &edit : NULL);
}

static void flx_track_dialog_class_init(FlxTrackDialogClass *klass)
{
    FLX_DIALOG_CLASS(klass)->apply = flx_track_dialog_apply;
}

static void flx_track_dialog_init(FlxTrackDialog *self)
{
    gtk_window_set_default_size(GTK_WINDOW(self), 460, -1);
}

static void add_setting(FlxTrackDialog *self, const char *label, GtkWidget *spin, bool on)
{
    GtkWidget *check = gtk_check_button_new_with_mnemonic(label);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), on);
    g_object_bind_property(check, "active", spin, "sensitive", G_BINDING_SYNC_CREATE);
    g_signal_connect_swapped(check, "notify::active", G_CALLBACK(refresh), self);
    g_signal_connect_swapped(check, "notify::active", G_CALLBACK(gtk_widget_grab_focus), spin);
    g_signal_connect_swapped(spin, "value-changed", G_CALLBACK(refresh), self);
    flx_dialog_add_field(FLX_DIALOG(self), check, spin);
}

void flx_track_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    const FlxTrack *track = flx_selection_get_track(flx_document_get_selection(document));
    g_return_if_fail(track != NULL);

    const FlxDisk *disk = flx_document_get_disk(document);
    g_autofree char *place = flx_place_describe(disk, flx_place_of_track(track));
    g_autofree char *title = g_strconcat(place, " Settings", NULL);
    FlxTrackDialog *self = flx_dialog_new(flx_track_dialog_get_type(), parent, document, title);
    const FlxEdit *edit = flx_dialog_aim(FLX_DIALOG(self), FLX_EDIT_TRACK,
                                         flx_place_of_track(track), NULL, "_Revert");
    const bool has_cell = edit && edit->cell_ns > 0;
    const bool has_size = edit && edit->record_size;
    const double found_cell = track->cell_ns > 0 ? track->cell_ns : disk->cell_ns;

    GtkWidget *lead = flx_paragraph_new("These are normally found from the flux. Set one where "
                                        "that has gone wrong, and the flux is decoded again.",
                                        NULL);
    gtk_label_set_max_width_chars(GTK_LABEL(lead), 44);
    flx_dialog_append(FLX_DIALOG(self), lead);
    self->cell = flx_dialog_spin_new("Cell length in microseconds",
                                     flx_rate_and_cell(FLX_HIGHEST_RATE) / NS_PER_US,
                                     flx_rate_and_cell(FLX_LOWEST_RATE) / NS_PER_US, 0.001,
                                     (has_cell ? edit->cell_ns : found_cell) / NS_PER_US);
    self->size = flx_dialog_spin_new("Size in bytes", 1, FLX_LARGEST_RECORD, 1,
                                     has_size ? edit->record_size : track->record_size);
    g_autofree char *size_label =
        g_strdup_printf("Set the %s _size (bytes)", disk->medium->record_word);
    add_setting(self, "Set the cell _length (µs)", self->cell, has_cell);
    add_setting(self, size_label, self->size, has_size);
    refresh(self);
    gtk_window_present(GTK_WINDOW(self));
}
