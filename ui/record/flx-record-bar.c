#include "flx-record-bar.h"

#include "flx-badge.h"
#include "flx-piece.h"
#include "flx-reading-words.h"
#include "flx-widgets.h"
#include "flx-words.h"

#include <fluxlens/audit.h>

struct _FlxRecordBar {
    FlxView parent_instance;
    GtkWidget *top;
    GtkWidget *bottom;
    GtkWidget *badge;
    GtkWidget *place;
    GtkWidget *verdict;
    GtkWidget *facts;
    GtkWidget *note;
};

G_DEFINE_FINAL_TYPE(FlxRecordBar, flx_record_bar, FLX_TYPE_VIEW)

static void add_origin(GString *facts, const FlxRecord *record, const FlxReading *reading)
{
    guint index = 0;
    if (reading != record->best && g_ptr_array_find(record->readings, reading, &index)) {
        flx_append_fact(facts, "reading %u of %u", index + 1, record->readings->len);
    } else {
        g_autofree char *count = flx_count(record->readings->len, "reading");
        flx_append_fact(facts, "%s", count);
    }
    if (flx_reading_is_one_read(reading)) {
        g_autofree char *name = flx_printable(reading->capture->name);
        flx_append_fact(facts, "%s", name);
    }
}

static void add_timing(GString *facts, const FlxReading *reading)
{
    if (reading->cell_ns <= 0)
        return;
    g_autofree char *rate = flx_rate_text(reading->cell_ns);
    flx_append_fact(facts, "margin %.0f%%", reading->margin * 100.0);
    flx_append_fact(facts, "jitter %.0f ns", reading->jitter_ns);
    flx_append_fact(facts, "%s", rate);
}

static void describe_record(const FlxSelection *selection, GString *verdict)
{
    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxReading *reading = flx_selection_get_reading(selection);
    const FlxFile *file = flx_selection_get_file(selection);
    flx_append_fact(verdict, "%s", flx_status_name(record->status));
    if (reading && reading != record->best)
        g_string_append_printf(verdict, ", but the reading shown is %s",
                               flx_status_name(flx_reading_worth(record, reading)));
    if (file || record->role) {
        g_autofree char *owner = flx_printable(file ? file->name : record->role);
        flx_append_fact(verdict, "%s", owner);
    }
    /* A record's tick must not seem to vouch for the rest of its file. */
    if (file && flx_status_is_sound(record->status) &&
        !flx_status_is_sound(flx_file_status_look(file->status)))
        g_string_append_printf(verdict, ", a %s file", flx_file_status_name(file->status));
}

static void describe_reading(const FlxSelection *selection, GString *facts)
{
    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxReading *reading = flx_selection_get_reading(selection);
    if (!reading || record->status == FLX_STATUS_BLANK) {
        g_string_assign(facts, flx_status_description(record->status));
        return;
    }
    g_autofree char *method = flx_method_describe(reading->method);
    flx_append_fact(facts, "%s", method);
    facts->str[0] = g_ascii_toupper(facts->str[0]);
    flx_append_checks(facts, record, reading);
    add_origin(facts, record, reading);
    add_timing(facts, reading);
}

/* "damaged · 1 bad, 2 missing of 42 records". */
static void describe_file(const FlxDisk *disk, const FlxFile *file, GString *verdict)
{
    guint counts[FLX_STATUS_COUNT] = {0};
    for (guint i = 0; i < file->pieces->len; i++)
        counts[flx_piece_worth(&g_array_index(file->pieces, FlxPiece, i))]++;
    g_autoptr(GString) unsound = g_string_new(NULL);
    for (FlxStatus status = 0; status < FLX_STATUS_COUNT; status++) {
        if (counts[status] && !flx_status_is_sound(status))
            g_string_append_printf(unsound, "%s%u %s", unsound->len ? ", " : "", counts[status],
                                   flx_status_name(status));
    }
    g_autofree char *all = flx_count(file->pieces->len, disk->medium->record_word);
    g_string_assign(verdict, flx_file_status_name(file->status));
    flx_append_fact(verdict, "%s%s%s", unsound->str, unsound->len ? " of " : "", all);
}

static void describe_counts(const FlxDisk *disk, const FlxTrack *track, GString *facts)
{
    uint32_t on_track[FLX_STATUS_COUNT] = {0};
    for (guint i = 0; track && i < track->records->len; i++)
        on_track[((const FlxRecord *)track->records->pdata[i])->status]++;
    flx_append_status_counts(facts, track ? on_track : disk->record_counts);
    if (!facts->len)
        g_string_printf(facts, "No %ss were found", disk->medium->record_word);
}

/* The note on the place, or else that on its file. */
static void show_note(FlxRecordBar *self, const FlxSelection *selection)
{
    const FlxDisk *disk = flx_selection_get_disk(selection);
    const FlxFile *file = flx_selection_get_file(selection);
    const FlxEdit *note =
        flx_audit_find(disk->audit, FLX_EDIT_NOTE, flx_selection_get_place(selection), NULL);
    if (!note && file)
        note = flx_audit_find(disk->audit, FLX_EDIT_NOTE, flx_place_of_disk(),
                              flx_edit_file_name(disk, file));
    g_autofree char *line =
        note ? g_strconcat(note->file ? "Note on the file: " : "Note: ", note->text, NULL) : NULL;
    g_autofree char *shown = line ? flx_printable(g_strdelimit(line, "\n", ' ')) : NULL;
    flx_label_set_or_hide(self->note, shown);
}

static void show(FlxRecordBar *self, const char *name, const char *verdict, const char *facts)
{
    gtk_label_set_text(GTK_LABEL(self->place), name);
    g_object_set(self->verdict, "label", verdict, "tooltip-text", verdict, NULL);
    g_object_set(self->facts, "label", facts, "tooltip-text", facts, NULL);
}

/* The file's verdict leads. The record at the cursor has the second line. */
static void show_file(FlxRecordBar *self, const FlxSelection *selection)
{
    const FlxDisk *disk = flx_selection_get_disk(selection);
    const FlxFile *file = flx_selection_get_file(selection);
    const FlxRecord *record = flx_selection_get_record(selection);
    g_autoptr(GString) verdict = g_string_new(NULL);
    g_autoptr(GString) facts = g_string_new(NULL);
    describe_file(disk, file, verdict);
    if (record) {
        g_autofree char *place = flx_place_describe(disk, flx_place_of_record(record));
        g_autoptr(GString) how = g_string_new(NULL);
        describe_reading(selection, how);
        g_string_printf(facts, "%s is %s · %s", place, flx_status_name(record->status), how->str);
    } else if (file->pieces->len) {
        g_string_assign(facts, "Nothing was read for this part of the file");
    }
    g_autofree char *name = flx_printable(file->name);
    flx_badge_set_look(FLX_BADGE(self->badge),
                       flx_look_of_status(flx_file_status_look(file->status)));
    show(self, name, verdict->str, facts->str);
}

static void show_place(FlxRecordBar *self, const FlxSelection *selection)
{
    const FlxDisk *disk = flx_selection_get_disk(selection);
    const FlxTrack *track = flx_selection_get_track(selection);
    const FlxRecord *record = flx_selection_get_record(selection);
    g_autoptr(GString) verdict = g_string_new(NULL);
    g_autoptr(GString) facts = g_string_new(NULL);
    if (record) {
        describe_record(selection, verdict);
        describe_reading(selection, facts);
        const FlxReading *reading = flx_selection_get_reading(selection);
        flx_badge_set_look(
            FLX_BADGE(self->badge),
            flx_look_of_status(reading ? flx_reading_worth(record, reading) : record->status));
    } else {
        if (track && flx_disk_check_recognised(disk, NULL))
            g_string_assign(verdict, flx_track_state_name(track->state));
        describe_counts(disk, track, facts);
    }
    g_autofree char *name = flx_place_describe(disk, flx_selection_get_place(selection));
    show(self, name, verdict->str, facts->str);
}

static void flx_record_bar_update(FlxView *view, guint what G_GNUC_UNUSED)
{
    FlxRecordBar *self = FLX_RECORD_BAR(view);
    const FlxSelection *selection = flx_view_get_selection(view);
    const bool whole_file = flx_selection_is_whole_file(selection);
    if (whole_file)
        show_file(self, selection);
    else
        show_place(self, selection);
    gtk_widget_set_visible(self->badge, whole_file || flx_selection_get_record(selection));
    show_note(self, selection);
}

static void flx_record_bar_class_init(FlxRecordBarClass *klass)
{
    FLX_VIEW_CLASS(klass)->update = flx_record_bar_update;
}

static void flx_record_bar_init(FlxRecordBar *self)
{
    self->top = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    self->badge = flx_badge_new();
    self->place = flx_label_new(NULL, "heading");
    gtk_label_set_ellipsize(GTK_LABEL(self->place), PANGO_ELLIPSIZE_MIDDLE);
    self->verdict = flx_line_new(NULL, NULL);
    self->facts = flx_line_new(NULL, "facts");
    self->note = flx_line_new(NULL, "note");
    gtk_box_append(GTK_BOX(self->top), self->badge);
    gtk_box_append(GTK_BOX(self->top), self->place);
    gtk_box_append(GTK_BOX(self->top), self->verdict);
    /* The name is the last thing to be cut short. */
    gtk_label_set_max_width_chars(GTK_LABEL(self->verdict), 1);
    gtk_box_append(GTK_BOX(self), self->top);
    self->bottom = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append(GTK_BOX(self->bottom), self->facts);
    gtk_box_append(GTK_BOX(self), self->bottom);
    gtk_box_append(GTK_BOX(self), self->note);
    gtk_widget_add_css_class(GTK_WIDGET(self), "record-bar");
}

GtkWidget *flx_record_bar_new(FlxSelection *selection, GtkWidget *tabs, GtkWidget *buttons)
{
    FlxRecordBar *self = flx_view_new(FLX_TYPE_RECORD_BAR, selection);
    gtk_box_append(GTK_BOX(self->top), tabs);
    gtk_box_append(GTK_BOX(self->bottom), buttons);
    return GTK_WIDGET(self);
}
