#include "flx-edits-view.h"

#include "flx-row-list.h"
#include "flx-widgets.h"

struct _FlxEditsView {
    FlxView parent_instance;
    FlxDocument *document;
    FlxRowList *rows;
    GtkWidget *saved;
    GtkWidget *remove;
};

G_DEFINE_FINAL_TYPE(FlxEditsView, flx_edits_view, FLX_TYPE_VIEW)

/* The rows are those of the disk on screen, which may be a step behind the document's audit. */
static const FlxEdit *edit_in_row(FlxEditsView *self, guint row)
{
    return flx_audit_edit(flx_document_get_disk(self->document)->audit, row);
}

static const FlxFile *file_of(const FlxDisk *disk, const FlxEdit *edit)
{
    const FlxEdit *renaming =
        flx_audit_find(disk->audit, FLX_EDIT_FILE, flx_place_of_disk(), edit->file);
    return flx_disk_find_file(disk, renaming && renaming->text ? renaming->text : edit->file);
}

static void on_picked(FlxEditsView *self, guint row)
{
    FlxSelection *selection = flx_document_get_selection(self->document);
    const FlxEdit *edit = edit_in_row(self, row);
    if (edit->file)
        flx_selection_select_file(selection, file_of(flx_selection_get_disk(selection), edit));
    else
        flx_selection_select_place(selection, edit->place);
    gtk_widget_set_sensitive(self->remove, TRUE);
}

static void on_remove(FlxEditsView *self)
{
    const guint row = flx_row_list_get_highlighted(self->rows);
    gtk_widget_set_sensitive(self->remove, FALSE);
    if (row != GTK_INVALID_LIST_POSITION)
        flx_document_remove_edit(self->document, edit_in_row(self, row));
}

static void show_saved(FlxEditsView *self)
{
    const char *path = flx_document_get_audit_path(self->document);
    g_autofree char *shown = path ? g_filename_display_name(path) : NULL;
    g_object_set(self->saved, "label",
                 flx_document_is_modified(self->document) ? "Not saved" : "Saved", "tooltip-text",
                 shown, NULL);
}

/* What it does, the first of the bytes that it replaced, and when it was made. */
static char *describe(const FlxDisk *disk, const FlxEdit *edit)
{
    enum { MOST_CHANGES = 3, LONGEST_CHANGE = 100 };
    const FlxEditDetails *details = flx_audit_details(disk->audit, edit);
    g_autofree char *sentence = flx_edit_describe(disk, edit);
    g_autofree char *time = flx_edit_describe_time(details);
    g_auto(GStrv) changes =
        edit->kind == FLX_EDIT_RECORD ? flx_edit_describe_changes(edit, details) : NULL;
    GString *text = g_string_new(sentence);
    for (guint i = 0; changes && changes[i]; i++) {
        if (i == MOST_CHANGES || strlen(changes[i]) > LONGEST_CHANGE) {
            g_string_append(text, "\nThe report lists every changed byte.");
            break;
        }
        g_string_append_printf(text, "\n%s", changes[i]);
    }
    if (time)
        g_string_append_printf(text, "\n%s", time);
    return g_string_free(text, FALSE);
}

/* An edit that left its record unsound looks it. */
static FlxLook look_of(const FlxDisk *disk, const FlxEdit *edit)
{
    const FlxRecord *record =
        edit->kind == FLX_EDIT_RECORD ? flx_disk_find_record(disk, edit->place) : NULL;
    if (edit->kind == FLX_EDIT_NOTE)
        return flx_look_of_severity(FLX_SEVERITY_NOTE);
    return flx_look_of_status(record && !flx_status_is_sound(record->status) ? record->status
                                                                             : FLX_STATUS_EDITED);
}

static void flx_edits_view_update(FlxView *view, guint what)
{
    FlxEditsView *self = FLX_EDITS_VIEW(view);
    if (!(what & FLX_CHANGED_DISK))
        return;
    const FlxDisk *disk = flx_document_get_disk(self->document);
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++) {
        const FlxEdit *edit = edit_in_row(self, i);
        g_autofree char *title =
            edit->file ? g_strdup(edit->file) : flx_place_describe(disk, edit->place);
        g_autofree char *sentence = describe(disk, edit);
        flx_row_list_add(self->rows, look_of(disk, edit), title, sentence);
    }
    flx_row_list_commit(self->rows);
    gtk_widget_set_sensitive(self->remove, FALSE);
    show_saved(self);
}

static void flx_edits_view_class_init(FlxEditsViewClass *klass)
{
    FLX_VIEW_CLASS(klass)->update = flx_edits_view_update;
}

static void flx_edits_view_init(FlxEditsView *self)
{
    self->rows = FLX_ROW_LIST(flx_row_list_new("Edits and notes"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    self->saved = flx_line_new(NULL, NULL);
    self->remove = flx_icon_button_new("user-trash-symbolic", "Remove the Selected Edit");
    g_signal_connect_swapped(self->remove, "clicked", G_CALLBACK(on_remove), self);
    GtkWidget *footer = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(footer, "pane-footer");
    gtk_box_append(GTK_BOX(footer), self->saved);
    gtk_box_append(GTK_BOX(footer), self->remove);
    GtkWidget *empty = flx_empty_state_new("document-edit-symbolic");
    flx_empty_state_set(
        empty, "No edits yet",
        "Repairs and notes are kept in an audit file. The capture is never changed.");
    flx_row_list_add_trimmings(self->rows, footer, empty);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
}

GtkWidget *flx_edits_view_new(FlxDocument *document)
{
    FlxEditsView *self = flx_view_new(FLX_TYPE_EDITS_VIEW, flx_document_get_selection(document));
    self->document = document;
    g_signal_connect_object(document, "changed", G_CALLBACK(show_saved), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
