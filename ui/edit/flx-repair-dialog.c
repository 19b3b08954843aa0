#include "flx-dialog.h"
#include "flx-payload-editor.h"
#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"
#include "readings/flx-versions.h"

#include <string.h>

enum { VERSIONS_WIDTH = 250 };

G_DECLARE_FINAL_TYPE(FlxRepairDialog, flx_repair_dialog, FLX, REPAIR_DIALOG, FlxDialog)

struct _FlxRepairDialog {
    FlxDialog parent_instance;
    const FlxRecord *record;
    GArray *versions;         /* FlxVersion */
    const FlxVersion *chosen; /* NULL for a record that was never read */
    FlxPayloadEditor *editor;
    GtkWidget *reason;
};

G_DEFINE_FINAL_TYPE(FlxRepairDialog, flx_repair_dialog, FLX_TYPE_DIALOG)

static char *describe_check(const FlxCheck *check)
{
    const int digits = check->bits / 4;
    if (check->stored != check->computed)
        return g_strdup_printf("The %s %0*X does not match the stored %0*X.", check->label, digits,
                               check->computed, digits, check->stored);
    return g_strdup_printf("The %s %0*X matches the stored one.%s", check->label, digits,
                           check->computed,
                           check->bits <= 8 ? " So would one wrong repair in 256." : "");
}

/* Whether the decoder spent the checksum on choosing the bytes that are in the editor. */
static bool is_fitted(FlxRepairDialog *self)
{
    const FlxVersion *chosen = self->chosen;
    return chosen && (chosen->rank || chosen->reading->method & FLX_METHOD_GUESS) &&
           !flx_payload_editor_count_typed(self->editor);
}

static void refresh(FlxRepairDialog *self)
{
    const FlxRecord *record = self->record;
    const uint8_t *bytes = flx_payload_editor_get_bytes(self->editor);
    const uint8_t *used = flx_record_payload(record);
    /* The user may vouch for a guess as it stands, but not for bytes that fail or were not read. */
    const bool worthwhile =
        used ? memcmp(bytes, used, record->size) != 0 || record->status == FLX_STATUS_GUESSED
             : flx_payload_editor_count_typed(self->editor) > 0;
    FlxCheck check;
    if (!flx_edit_check_payload(flx_dialog_get_disk(FLX_DIALOG(self)), record, bytes, &check)) {
        flx_dialog_set_status(FLX_DIALOG(self),
                              "There is no stored checksum to check these bytes by.",
                              FLX_TONE_PLAIN, worthwhile);
        return;
    }
    if (check.stored == check.computed && is_fitted(self)) {
        flx_dialog_set_status(
            FLX_DIALOG(self),
            "These bytes were chosen to fit the checksum, so its match proves nothing.",
            FLX_TONE_PLAIN, worthwhile);
        return;
    }
    g_autofree char *text = describe_check(&check);
    flx_dialog_set_status(FLX_DIALOG(self), text,
                          check.stored == check.computed ? FLX_TONE_GOOD : FLX_TONE_BAD,
                          worthwhile);
}

static void on_version_picked(FlxRepairDialog *self, guint index)
{
    self->chosen = &g_array_index(self->versions, FlxVersion, index);
    flx_payload_editor_set_bytes(self->editor, flx_version_payload(self->chosen));
}

static void flx_repair_dialog_apply(FlxDialog *dialog)
{
    FlxRepairDialog *self = FLX_REPAIR_DIALOG(dialog);
    const guint typed = flx_payload_editor_count_typed(self->editor);
    const char *reason = gtk_editable_get_text(GTK_EDITABLE(self->reason));
    g_autofree char *origin = self->chosen ? flx_version_origin(self->chosen) : g_strdup("zeros");
    g_autofree char *count = flx_count(typed, "byte");
    g_autofree char *text = g_strconcat(typed ? count : "", typed ? " typed over " : "", origin,
                                        *reason ? ": " : "", reason, NULL);
    g_autoptr(GBytes) payload =
        g_bytes_new(flx_payload_editor_get_bytes(self->editor), self->record->size);
    flx_dialog_commit(dialog, &(FlxEdit){.text = text, .payload = payload});
}

static void flx_repair_dialog_finalize(GObject *object)
{
    g_array_unref(FLX_REPAIR_DIALOG(object)->versions);
    G_OBJECT_CLASS(flx_repair_dialog_parent_class)->finalize(object);
}

static void flx_repair_dialog_class_init(FlxRepairDialogClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_repair_dialog_finalize;
    FLX_DIALOG_CLASS(klass)->apply = flx_repair_dialog_apply;
}

static void flx_repair_dialog_init(FlxRepairDialog *self)
{
    gtk_window_set_default_size(GTK_WINDOW(self), 920, 580);
}

static GtkWidget *titled(const char *title, GtkWidget *content)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_box_append(GTK_BOX(box), flx_label_new(title, "heading"));
    gtk_box_append(GTK_BOX(box), content);
    return box;
}

static GtkWidget *build_versions(FlxRepairDialog *self)
{
    FlxRowList *rows = FLX_ROW_LIST(flx_row_list_new("Readings and candidates"));
    for (guint i = 0; i < self->versions->len; i++) {
        const FlxVersion *version = &g_array_index(self->versions, FlxVersion, i);
        g_autofree char *title = flx_version_title(version, self->record);
        g_autofree char *detail = flx_version_detail(version, self->record);
        const FlxStatus status =
            version->rank ? FLX_STATUS_GUESSED : flx_reading_worth(self->record, version->reading);
        flx_row_list_add(rows, flx_look_of_status(status), title, *detail ? detail : NULL);
    }
    flx_row_list_commit(rows);
    flx_row_list_highlight(rows, 0);
    on_version_picked(self, 0);
    g_signal_connect_swapped(rows, "picked", G_CALLBACK(on_version_picked), self);
    gtk_widget_add_css_class(GTK_WIDGET(rows), "frame");
    GtkWidget *column = titled("Start from", GTK_WIDGET(rows));
    g_object_set(column, "width-request", VERSIONS_WIDTH, "hexpand", FALSE, NULL);
    return column;
}

/* The byte that is selected in the window is the one that the user means. */
static void start_at_selection(FlxRepairDialog *self, const FlxSelection *selection)
{
    const FlxReading *reading = flx_selection_get_reading(selection);
    const FlxRange bytes = flx_selection_get_bytes(selection);
    if (reading && bytes.length)
        flx_payload_editor_move_to(self->editor, (int)bytes.offset - (int)reading->payload_offset);
}

void flx_repair_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    const FlxSelection *selection = flx_document_get_selection(document);
    const FlxRecord *record = flx_selection_get_record(selection);
    g_return_if_fail(record != NULL && record->size > 0);

    const FlxDisk *disk = flx_document_get_disk(document);
    g_autofree char *place = flx_place_describe(disk, flx_place_of_record(record));
    g_autofree char *title =
        g_strjoin(" · ", "Repair", place, record->file ? record->file->name : NULL, NULL);
    FlxRepairDialog *self = flx_dialog_new(flx_repair_dialog_get_type(), parent, document, title);
    flx_dialog_aim(FLX_DIALOG(self), FLX_EDIT_RECORD, flx_place_of_record(record), NULL,
                   "Re_vert to As Read");
    self->record = record;
    self->versions = flx_versions_of(record);
    self->editor = FLX_PAYLOAD_EDITOR(flx_payload_editor_new(disk, record));

    GtkWidget *columns = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 14);
    if (self->versions->len)
        gtk_box_append(GTK_BOX(columns), build_versions(self));
    gtk_box_append(GTK_BOX(columns),
                   titled("Type over the hex or the text", GTK_WIDGET(self->editor)));
    flx_dialog_append(FLX_DIALOG(self), columns);
    self->reason = g_object_new(GTK_TYPE_ENTRY, "activates-default", TRUE, "placeholder-text",
                                "Optional; kept in the audit and the report", NULL);
    flx_dialog_add_field(FLX_DIALOG(self), flx_label_new("_Reason", NULL), self->reason);

    start_at_selection(self, selection);
    g_signal_connect_swapped(self->editor, "changed", G_CALLBACK(refresh), self);
    refresh(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->editor));
    gtk_window_present(GTK_WINDOW(self));
}
