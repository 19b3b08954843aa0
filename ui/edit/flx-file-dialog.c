#include "flx-dialog.h"
#include "flx-widgets.h"
#include "flx-words.h"

#include <string.h>

enum { FIRST, LAST, MAX_NAME = 64, MAX_NUMBER = 65535 };

G_DECLARE_FINAL_TYPE(FlxFileDialog, flx_file_dialog, FLX, FILE_DIALOG, FlxDialog)

struct _FlxFileDialog {
    FlxDialog parent_instance;
    const FlxFile *file;
    const FlxEdit *earlier; /* or NULL */
    FlxPlace ends[2];       /* as the file has them now */
    GtkWidget *name;
    GtkWidget *tracks[2];
    GtkWidget *records[2];
};

G_DEFINE_FINAL_TYPE(FlxFileDialog, flx_file_dialog, FLX_TYPE_DIALOG)

/* From the text, which runs ahead of the value while the user types. */
static int32_t number_in(GtkWidget *spin)
{
    const uint64_t number = g_ascii_strtoull(gtk_editable_get_text(GTK_EDITABLE(spin)), NULL, 10);
    return (int32_t)MIN(number, MAX_NUMBER);
}

static FlxPlace chosen_end(FlxFileDialog *self, int end)
{
    return (FlxPlace){number_in(self->tracks[end]), self->file->side,
                      number_in(self->records[end])};
}

/* `name` is the entry's text, trimmed. What is as it was found is left out. */
static FlxEdit read_form(FlxFileDialog *self, const char *name)
{
    const char *found_name = flx_edit_file_name(flx_dialog_get_disk(FLX_DIALOG(self)), self->file);
    FlxEdit edit = {.text = g_str_equal(name, found_name) ? NULL : name};
    const FlxPlace ends[] = {chosen_end(self, FIRST), chosen_end(self, LAST)};
    if (memcmp(ends, self->ends, sizeof ends) != 0 ||
        (self->earlier && self->earlier->has_bounds)) {
        edit.has_bounds = true;
        edit.first = ends[FIRST];
        edit.last = ends[LAST];
    }
    return edit;
}

static char *get_name(FlxFileDialog *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->name))));
}

static char *describe_records(FlxFileDialog *self, const GPtrArray *records)
{
    const FlxDisk *disk = flx_dialog_get_disk(FLX_DIALOG(self));
    size_t size = 0;
    guint unsound = 0;
    guint foreign = 0;
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        size += record->size;
        unsound += !flx_status_is_sound(record->status);
        foreign += record->file && record->file != self->file && !record->file->remnant;
    }
    g_autofree char *count = flx_count(records->len, disk->medium->record_word);
    g_autofree char *bytes = flx_count(size, "byte");
    GString *text = g_string_new(count);
    flx_append_fact(text, "%s", bytes);
    if (unsound)
        flx_append_fact(text, "%u not sound", unsound);
    if (foreign)
        flx_append_fact(text, "%u from other files", foreign);
    return g_string_free(text, FALSE);
}

static void refresh(FlxFileDialog *self)
{
    const FlxDisk *disk = flx_dialog_get_disk(FLX_DIALOG(self));
    g_autofree char *name = get_name(self);
    const FlxFile *namesake = flx_disk_find_file(disk, name);
    const FlxEdit edit = read_form(self, name);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) records =
        edit.has_bounds ? flx_edit_bounded_records(disk, edit.first, edit.last, &error) : NULL;
    const char *trouble = !*name                               ? "The file needs a name."
                          : namesake && namesake != self->file ? "Another file has that name."
                          : error                              ? error->message
                                                               : NULL;
    g_autofree char *content = records ? describe_records(self, records)
                                       : flx_count(g_bytes_get_size(self->file->data), "byte");
    flx_dialog_set_status(FLX_DIALOG(self), trouble ? trouble : content,
                          trouble ? FLX_TONE_BAD : FLX_TONE_PLAIN, !trouble);
}

static void flx_file_dialog_apply(FlxDialog *dialog)
{
    g_autofree char *name = get_name(FLX_FILE_DIALOG(dialog));
    const FlxEdit edit = read_form(FLX_FILE_DIALOG(dialog), name);
    flx_dialog_commit(dialog, edit.text || edit.has_bounds ? &edit : NULL);
}

static void flx_file_dialog_class_init(FlxFileDialogClass *klass)
{
    FLX_DIALOG_CLASS(klass)->apply = flx_file_dialog_apply;
}

static void flx_file_dialog_init(FlxFileDialog *self)
{
    gtk_window_set_default_size(GTK_WINDOW(self), 480, -1);
}

static void find_ends(FlxFileDialog *self)
{
    bool seen = false;
    for (guint i = 0; i < self->file->pieces->len; i++) {
        const FlxRecord *record = g_array_index(self->file->pieces, FlxPiece, i).record;
        if (!record)
            continue;
        self->ends[LAST] = flx_place_of_record(record);
        self->ends[FIRST] = self->ends[seen ? FIRST : LAST];
        seen = true;
    }
}

static GtkWidget *add_number(FlxFileDialog *self, GtkWidget *row, const char *end, const char *word,
                             int32_t value)
{
    g_autofree char *name = g_strjoin(" ", end, word, NULL);
    GtkWidget *spin = flx_dialog_spin_new(name, 0, MAX_NUMBER, 1, value);
    g_object_set(spin, "hexpand", TRUE, "width-chars", 3, "max-width-chars", 3, NULL);
    g_signal_connect_swapped(spin, "changed", G_CALLBACK(refresh), self);
    GtkWidget *label = flx_label_new(word, "dim-label");
    g_object_bind_property(spin, "visible", label, "visible", G_BINDING_DEFAULT);
    gtk_box_append(GTK_BOX(row), label);
    gtk_box_append(GTK_BOX(row), spin);
    return spin;
}

static void add_end(FlxFileDialog *self, int end)
{
    const FlxMedium *medium = flx_dialog_get_disk(FLX_DIALOG(self))->medium;
    const char *word = end == FIRST ? "First" : "Last";
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    self->tracks[end] = add_number(self, row, word, "track", self->ends[end].track);
    self->records[end] = add_number(self, row, word, medium->record_word, self->ends[end].record);
    gtk_widget_set_visible(self->tracks[end], medium->shape == FLX_SHAPE_TRACKS);
    flx_dialog_add_field(FLX_DIALOG(self), flx_label_new(end == FIRST ? "_From" : "_To", NULL),
                         row);
}

void flx_file_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    const FlxFile *file = flx_selection_get_file(flx_document_get_selection(document));
    g_return_if_fail(file != NULL);

    FlxFileDialog *self =
        flx_dialog_new(flx_file_dialog_get_type(), parent, document, "Name and Bounds");
    self->file = file;
    self->earlier =
        flx_dialog_aim(FLX_DIALOG(self), FLX_EDIT_FILE, flx_place_of_disk(),
                       flx_edit_file_name(flx_document_get_disk(document), file), "_Revert");
    find_ends(self);

    if (file->hint) {
        g_autofree char *hint = flx_printable(file->hint);
        GtkWidget *line = flx_line_new(hint, "dim-label");
        gtk_label_set_max_width_chars(GTK_LABEL(line), 1);
        flx_dialog_append(FLX_DIALOG(self), line);
    }
    self->name = g_object_new(GTK_TYPE_ENTRY, "text", file->name, "max-length", MAX_NAME,
                              "activates-default", TRUE, NULL);
    g_signal_connect_swapped(self->name, "changed", G_CALLBACK(refresh), self);
    flx_dialog_add_field(FLX_DIALOG(self), flx_label_new("_Name", NULL), self->name);
    add_end(self, FIRST);
    add_end(self, LAST);
    refresh(self);
    gtk_widget_grab_focus(self->name);
    gtk_window_present(GTK_WINDOW(self));
}
