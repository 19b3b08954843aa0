#include "flx-repair-view.h"

#include "charts/flx-timeline-view.h"
#include "flx-draft-editor.h"
#include "flx-draft-words.h"
#include "flx-reading-words.h"
#include "flx-row-list.h"
#include "flx-versions.h"
#include "flx-widgets.h"
#include "flx-words.h"
#include "readings/flx-alignment.h"

#include <string.h>

enum { TIMELINE_HEIGHT = 220 }; /* pixels */

struct _FlxRepairView {
    GtkBox parent_instance;
    FlxDocument *document;
    FlxSelection *selection; /* its own, which keeps this decode while new reads come in */
    const FlxRecord *record;
    GArray *versions;         /* FlxVersion */
    const FlxVersion *chosen; /* NULL for a record that was never read */
    GArray *doubts;           /* int: offsets, ascending */
    FlxDraft *draft;
    bool steering; /* the selection is being moved from here */

    FlxDraftEditor *editor;
    GtkWidget *reason;
    GtkWidget *hint;
    GtkWidget *fit;
    GtkWidget *fit_button;
    GtkWidget *badge;
    GtkWidget *status;
    GtkWidget *vouch;
};

G_DEFINE_FINAL_TYPE(FlxRepairView, flx_repair_view, GTK_TYPE_BOX)

static guint finished_signal;

#define REPAIR_ACTION(name)                                                                        \
    static void name(GtkWidget *widget, const char *action G_GNUC_UNUSED,                          \
                     GVariant *parameter G_GNUC_UNUSED)

/* Bytes that are in use already are worth an edit only to vouch for them. */
static bool is_worth_applying(const FlxRepairView *self)
{
    const FlxRecord *record = self->record;
    const uint8_t *used = flx_record_payload(record);
    if (flx_draft_count_unread(self->draft))
        return flx_draft_count_typed(self->draft) && flx_draft_keeps_unread(self->draft);
    return !used || memcmp(flx_draft_payload(self->draft), used, record->size) != 0 ||
           flx_draft_count_typed(self->draft) || record->status == FLX_STATUS_GUESSED ||
           gtk_check_button_get_active(GTK_CHECK_BUTTON(self->vouch));
}

static void show_flux(FlxRepairView *self, int offset)
{
    const FlxReading *start = self->draft->start;
    if (!start || self->steering)
        return;
    self->steering = true;
    if (flx_selection_get_record(self->selection) != self->record)
        flx_selection_select_record(self->selection, self->record);
    flx_selection_select_reading(self->selection, start);
    flx_selection_select_bytes(self->selection,
                               (FlxRange){start->payload_offset + (size_t)offset, 1});
    self->steering = false;
}

static void on_flux_picked(FlxRepairView *self)
{
    const FlxRange bytes = flx_selection_get_bytes(self->selection);
    if (self->steering || !bytes.length ||
        flx_selection_get_record(self->selection) != self->record)
        return;
    self->steering = true;
    flx_draft_editor_move_to(self->editor,
                             (int)bytes.offset -
                                 (int)flx_selection_get_reading(self->selection)->payload_offset);
    self->steering = false;
}

static FlxEditDetails details_of(const FlxRepairView *self, bool vouched)
{
    return (FlxEditDetails){.vouched = vouched, .fitted = self->draft->fitted_offset != FLX_NONE};
}

static void show_outcome(FlxRepairView *self)
{
    const FlxDraft *draft = self->draft;
    const FlxEditDetails details = details_of(self, false);
    const FlxEditOutcome outcome =
        flx_edit_outcome(draft->disk, self->record, flx_draft_payload(draft), &details);
    const bool is_whole = !flx_draft_count_unread(draft);
    g_autofree char *status = flx_draft_describe_outcome(draft, &outcome);
    g_object_set(self->status, "label", status, "tooltip-text", status, NULL);
    gtk_widget_set_visible(self->badge, is_whole && outcome.sum >= FLX_SUM_FAILS);
    flx_badge_set_look(FLX_BADGE(self->badge),
                       flx_look_of_status(outcome.sum == FLX_SUM_AGREES   ? FLX_STATUS_GOOD
                                          : outcome.sum == FLX_SUM_FITTED ? FLX_STATUS_GUESSED
                                                                          : FLX_STATUS_BAD));

    const bool needs_vouching = is_whole && !flx_status_is_sound(outcome.status);
    gtk_widget_set_visible(self->vouch, needs_vouching);
    if (!needs_vouching)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->vouch), FALSE);
}

static void refresh(FlxRepairView *self)
{
    const int offset = flx_draft_editor_get_cursor(self->editor);
    int value = FLX_NONE;
    g_autofree char *hint = flx_draft_describe_byte(self->draft, offset);
    g_autofree char *fit = flx_draft_describe_fit(self->draft, offset, &value);
    gtk_label_set_text(GTK_LABEL(self->hint), hint);
    flx_widget_set_accessible_description(GTK_WIDGET(self->editor), hint);
    flx_label_set_or_hide(self->fit, fit);
    gtk_widget_set_visible(self->fit_button, value != FLX_NONE);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "repair.fit", value != FLX_NONE);

    show_outcome(self);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "repair.apply", is_worth_applying(self));
    show_flux(self, offset);
}

static void on_refused(FlxRepairView *self, const char *reason)
{
    gtk_label_set_text(GTK_LABEL(self->hint), reason);
}

static void start_from(FlxRepairView *self, const FlxVersion *version)
{
    FlxDraft *old = self->draft;
    self->chosen = version;
    self->draft = flx_draft_new(flx_selection_get_disk(self->selection), self->record,
                                version ? version->reading : NULL);
    flx_draft_editor_set_draft(self->editor, self->draft);
    flx_draft_free(old);
}

static void on_version_picked(FlxRepairView *self, guint index)
{
    start_from(self, &g_array_index(self->versions, FlxVersion, index));
    for (int i = 0; self->record->best && i < (int)self->record->size; i++) {
        if (flx_reading_byte(self->chosen->reading, i) != flx_reading_byte(self->record->best, i)) {
            flx_draft_editor_move_to(self->editor, i);
            return;
        }
    }
}

/* For the audit: "4 bytes typed over the reading from track03.raw: as the listing has it". */
static char *describe_edit(const FlxRepairView *self)
{
    const guint typed = flx_draft_count_typed(self->draft);
    const char *reason = gtk_editable_get_text(GTK_EDITABLE(self->reason));
    g_autofree char *count = flx_count(typed, "byte");
    g_autofree char *origin = self->chosen ? flx_version_origin(self->chosen) : NULL;
    GString *text = g_string_new(NULL);
    if (typed)
        g_string_printf(text, "%s typed%s", count, origin ? " over " : "");
    g_string_append(text, origin ? origin : "");
    if (*reason)
        g_string_append_printf(text, ": %s", reason);
    return g_string_free(text, FALSE);
}

static FlxEdit target_of(const FlxRepairView *self)
{
    return (FlxEdit){.kind = FLX_EDIT_RECORD, .place = flx_place_of_record(self->record)};
}

static bool has_earlier_edit(const FlxRepairView *self)
{
    return flx_audit_find(flx_document_get_audit(self->document), FLX_EDIT_RECORD,
                          flx_place_of_record(self->record), NULL) != NULL;
}

REPAIR_ACTION(apply)
{
    FlxRepairView *self = FLX_REPAIR_VIEW(widget);
    g_autofree char *text = describe_edit(self);
    g_autoptr(GBytes) payload = g_bytes_new(flx_draft_payload(self->draft), self->record->size);
    FlxEdit edit = target_of(self);
    edit.text = text;
    edit.payload = payload;
    const FlxEditDetails details =
        details_of(self, gtk_check_button_get_active(GTK_CHECK_BUTTON(self->vouch)));
    flx_document_edit_with(self->document, &edit, &details);
    g_signal_emit(self, finished_signal, 0);
}

REPAIR_ACTION(revert)
{
    FlxRepairView *self = FLX_REPAIR_VIEW(widget);
    const FlxEdit edit = target_of(self);
    if (has_earlier_edit(self))
        flx_document_remove_edit(self->document, &edit);
    g_signal_emit(self, finished_signal, 0);
}

REPAIR_ACTION(cancel)
{
    g_signal_emit(widget, finished_signal, 0);
}

REPAIR_ACTION(undo)
{
    FlxRepairView *self = FLX_REPAIR_VIEW(widget);
    const int offset = flx_draft_undo(self->draft);
    if (offset != FLX_NONE)
        flx_draft_editor_show_change(self->editor, offset);
}

REPAIR_ACTION(fit_byte)
{
    FlxRepairView *self = FLX_REPAIR_VIEW(widget);
    const int offset = flx_draft_editor_get_cursor(self->editor);
    gtk_widget_grab_focus(widget);
    flx_draft_fit(self->draft, offset);
    flx_draft_editor_show_change(self->editor, offset);
}

REPAIR_ACTION(next_doubt)
{
    FlxRepairView *self = FLX_REPAIR_VIEW(widget);
    flx_draft_editor_move_to(
        self->editor, flx_offsets_step(self->doubts, flx_draft_editor_get_cursor(self->editor), 1));
    gtk_widget_grab_focus(widget);
}

static gboolean flx_repair_view_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(FLX_REPAIR_VIEW(widget)->editor));
}

static void flx_repair_view_finalize(GObject *object)
{
    FlxRepairView *self = FLX_REPAIR_VIEW(object);
    flx_draft_free(self->draft);
    g_array_unref(self->versions);
    g_array_unref(self->doubts);
    g_object_unref(self->selection);
    g_object_unref(self->document);
    G_OBJECT_CLASS(flx_repair_view_parent_class)->finalize(object);
}

static void flx_repair_view_class_init(FlxRepairViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_repair_view_finalize;
    widget_class->grab_focus = flx_repair_view_grab_focus;
    gtk_widget_class_install_action(widget_class, "repair.apply", NULL, apply);
    gtk_widget_class_install_action(widget_class, "repair.revert", NULL, revert);
    gtk_widget_class_install_action(widget_class, "repair.cancel", NULL, cancel);
    gtk_widget_class_install_action(widget_class, "repair.undo", NULL, undo);
    gtk_widget_class_install_action(widget_class, "repair.fit", NULL, fit_byte);
    gtk_widget_class_install_action(widget_class, "repair.next-doubt", NULL, next_doubt);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "repair.cancel", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Return, GDK_CONTROL_MASK,
                                        "repair.apply", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "repair.undo",
                                        NULL);
    finished_signal = g_signal_new("finished", FLX_TYPE_REPAIR_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
}

static void flx_repair_view_init(FlxRepairView *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
}

static GtkWidget *add_button(GtkWidget *box, const char *label, const char *action,
                             const char *tooltip)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);
    gtk_widget_set_tooltip_text(button, tooltip);
    flx_add_action_button(box, button, action);
    return button;
}

static GtkWidget *build_bar(FlxRepairView *self)
{
    const FlxRecord *record = self->record;
    g_autofree char *place =
        flx_place_describe(flx_selection_get_disk(self->selection), flx_place_of_record(record));
    g_autofree char *title =
        g_strjoin(" · ", "Repair", place, record->file ? record->file->name : NULL, NULL);
    g_autofree char *shown = flx_printable(title);
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_widget_add_css_class(bar, "repair-bar");
    gtk_box_append(GTK_BOX(bar), flx_line_new(shown, "heading"));
    if (has_earlier_edit(self))
        add_button(bar, "Re_vert to As Read", "repair.revert", NULL);
    add_button(bar, "_Cancel", "repair.cancel", "Escape");
    gtk_widget_add_css_class(add_button(bar, "_Apply", "repair.apply", "Ctrl+Enter"),
                             "suggested-action");
    return bar;
}

static GtkWidget *build_versions(FlxRepairView *self)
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
    g_signal_connect_swapped(rows, "picked", G_CALLBACK(on_version_picked), self);
    GtkWidget *column =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", FALSE, NULL);
    gtk_widget_add_css_class(column, "versions");
    gtk_widget_add_css_class(column, "view");
    gtk_box_append(GTK_BOX(column), flx_label_new("Start from", "section-title"));
    gtk_box_append(GTK_BOX(column), GTK_WIDGET(rows));
    return column;
}

static GtkWidget *build_body(FlxRepairView *self)
{
    GtkWidget *body = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *work = GTK_WIDGET(self->editor);
    if (flx_disk_has_flux(flx_selection_get_disk(self->selection))) {
        work = g_object_new(GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "start-child",
                            flx_timeline_view_new(self->selection), "end-child", work,
                            "shrink-start-child", FALSE, "shrink-end-child", FALSE,
                            "resize-start-child", FALSE, "position", TIMELINE_HEIGHT, NULL);
    }
    gtk_box_append(GTK_BOX(body), work);
    if (self->versions->len)
        gtk_box_append(GTK_BOX(body), build_versions(self));
    return body;
}

static GtkWidget *build_foot(FlxRepairView *self)
{
    GtkWidget *byte = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    self->hint = flx_line_new(NULL, NULL);
    self->fit = flx_label_new(NULL, "row-title");
    gtk_box_append(GTK_BOX(byte), self->hint);
    gtk_box_append(GTK_BOX(byte), self->fit);
    self->fit_button =
        add_button(byte, "_Use It", "repair.fit",
                   "The checksum then proves nothing: any byte could be changed to fit it");
    add_button(byte, "_Next Doubtful Byte", "repair.next-doubt", NULL);

    GtkWidget *whole = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    self->badge = flx_badge_new();
    self->status = flx_line_new(NULL, NULL);
    self->vouch = gtk_check_button_new_with_mnemonic("_I vouch for these bytes");
    gtk_widget_set_tooltip_text(
        self->vouch, "Otherwise the edit stays unsound. The audit records that you answer for it.");
    g_signal_connect_swapped(self->vouch, "toggled", G_CALLBACK(refresh), self);
    self->reason = g_object_new(GTK_TYPE_ENTRY, "name", "reason", "width-chars", 26,
                                "placeholder-text", "Reason, for the audit", NULL);
    flx_widget_set_accessible_name(self->reason, "Reason");
    gtk_box_append(GTK_BOX(whole), self->badge);
    gtk_box_append(GTK_BOX(whole), self->status);
    gtk_box_append(GTK_BOX(whole), self->vouch);
    gtk_box_append(GTK_BOX(whole), self->reason);

    GtkWidget *foot = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    gtk_widget_add_css_class(foot, "repair-foot");
    gtk_box_append(GTK_BOX(foot), byte);
    gtk_box_append(GTK_BOX(foot), whole);
    return foot;
}

/* The byte that is selected in the window is the one that the user means. */
static int first_offset(const FlxRepairView *self, const FlxSelection *selection)
{
    const FlxReading *reading = flx_selection_get_reading(selection);
    const FlxRange bytes = flx_selection_get_bytes(selection);
    if (reading && bytes.length)
        return (int)bytes.offset - (int)reading->payload_offset;
    return self->doubts->len ? g_array_index(self->doubts, int, 0) : 0;
}

GtkWidget *flx_repair_view_new(FlxDocument *document)
{
    const FlxSelection *selection = flx_document_get_selection(document);
    const FlxRecord *record = flx_selection_get_record(selection);
    g_return_val_if_fail(record != NULL && record->size > 0, NULL);

    FlxRepairView *self = g_object_new(FLX_TYPE_REPAIR_VIEW, NULL);
    self->document = g_object_ref(document);
    self->selection = flx_selection_new();
    flx_selection_set_disk(self->selection, flx_selection_get_disk(selection), false);
    flx_selection_select_record(self->selection, record);
    self->record = record;
    self->versions = flx_versions_of(record);
    self->doubts = flx_versions_doubts(record);
    self->editor = FLX_DRAFT_EDITOR(flx_draft_editor_new());
    gtk_box_append(GTK_BOX(self), build_bar(self));
    gtk_box_append(GTK_BOX(self), build_body(self));
    gtk_box_append(GTK_BOX(self), build_foot(self));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "repair.next-doubt", self->doubts->len > 0);

    start_from(self, self->versions->len ? &g_array_index(self->versions, FlxVersion, 0) : NULL);
    g_signal_connect_swapped(self->editor, "changed", G_CALLBACK(refresh), self);
    g_signal_connect_swapped(self->editor, "refused", G_CALLBACK(on_refused), self);
    g_signal_connect_object(self->selection, "changed", G_CALLBACK(on_flux_picked), self,
                            G_CONNECT_SWAPPED);
    flx_draft_editor_move_to(self->editor, first_offset(self, selection));
    return GTK_WIDGET(self);
}

bool flx_repair_view_has_typing(FlxRepairView *self)
{
    return flx_draft_count_typed(self->draft) > 0;
}
