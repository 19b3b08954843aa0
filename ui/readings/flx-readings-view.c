#include "flx-readings-view.h"

#include "flx-reading-words.h"
#include "flx-readings-paint.h"
#include "flx-widgets.h"
#include "flx-words.h"

struct _FlxReadingsView {
    FlxView parent_instance;
    FlxDocument *document;
    FlxAlignment *alignment; /* NULL when there is nothing to show */
    FlxTable *table;
    GtkWidget *toolbar;
    GtkWidget *summary;
    GtkWidget *only_disputed;
    GtkWidget *empty;
    bool steering; /* the selection is being moved from here */
};

G_DEFINE_FINAL_TYPE(FlxReadingsView, flx_readings_view, FLX_TYPE_VIEW)

static FlxSelection *selection_of(FlxReadingsView *self)
{
    return flx_view_get_selection(FLX_VIEW(self));
}

static void draw(void *data, FlxTextPainter *painter, FlxTablePosition position)
{
    FlxReadingsView *self = data;
    flx_readings_paint(self->alignment, painter, position, flx_table_get_cursor(self->table));
}

static char *describe(void *data, FlxTablePosition position)
{
    return flx_readings_describe(FLX_READINGS_VIEW(data)->alignment, position);
}

static void on_moved(void *data, FlxTablePosition position, double x G_GNUC_UNUSED)
{
    FlxReadingsView *self = data;
    const FlxReading *reading = flx_alignment_row(self->alignment, position.row)->reading;
    self->steering = true;
    flx_selection_select_reading(selection_of(self), reading);
    if (position.column != FLX_TABLE_EDGE) {
        const int offset = g_array_index(self->alignment->columns, int, (guint)position.column);
        const FlxRange byte = {(size_t)((int)reading->payload_offset + offset), 1};
        flx_selection_select_bytes(selection_of(self), flx_reading_byte(reading, offset) != FLX_NONE
                                                           ? byte
                                                           : (FlxRange){0});
    }
    self->steering = false;
}

static void toggle_group(void *data, FlxTablePosition position)
{
    FlxReadingsView *self = data;
    position.row = flx_alignment_toggle(self->alignment, position.row);
    flx_table_set_rows(self->table, (int)self->alignment->rows->len);
    flx_table_set_cursor(self->table, position);
    on_moved(self, position, -1);
}

static bool on_margin_clicked(void *data, FlxTablePosition position, double x)
{
    const bool on_arrow =
        flx_readings_is_on_arrow(FLX_READINGS_VIEW(data)->alignment, position.row, x);
    if (on_arrow)
        toggle_group(data, position);
    return on_arrow;
}

static void step_difference(GtkWidget *widget, const char *action,
                            GVariant *parameter G_GNUC_UNUSED)
{
    FlxReadingsView *self = FLX_READINGS_VIEW(widget);
    const GArray *columns = self->alignment->columns;
    FlxTablePosition position = flx_table_get_cursor(self->table);
    const bool started =
        position.column != FLX_TABLE_EDGE && flx_selection_get_bytes(selection_of(self)).length;
    const int from = !started ? G_MININT : g_array_index(columns, int, (guint)position.column);
    const int to = flx_offsets_step(self->alignment->disputed, from,
                                    g_str_has_suffix(action, "next") ? 1 : -1);

    /* Among many readings, the one that is at odds may be far out of sight. */
    const int n_rows = (int)self->alignment->rows->len;
    const int best = flx_reading_byte(flx_alignment_row(self->alignment, 0)->reading, to);
    position.row = MAX(position.row, 0);
    for (int i = 0; i < n_rows; i++) {
        const int row = (position.row + i) % n_rows;
        const FlxReading *reading = flx_alignment_row(self->alignment, row)->reading;
        const int byte = flx_reading_byte(reading, to);
        if ((byte != best && byte != FLX_NONE) || flx_reading_doubts(reading, to)) {
            position.row = row;
            break;
        }
    }
    position.column = (int)flx_offsets_find(columns, to);
    flx_table_set_cursor(self->table, position);
    on_moved(self, position, -1);
}

/* The reading in use changes nothing, unless the user vouches for a guess. */
static bool can_use(const FlxRecord *record, const FlxReading *reading)
{
    return reading && reading->payload_size && reading->status != FLX_STATUS_BLANK &&
           !flx_reading_lacks_payload(reading) &&
           (reading != record->best || record->status == FLX_STATUS_GUESSED);
}

static void use_reading(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                        GVariant *parameter G_GNUC_UNUSED)
{
    FlxReadingsView *self = FLX_READINGS_VIEW(widget);
    const FlxReading *reading = flx_selection_get_reading(selection_of(self));
    g_autofree char *text = flx_reading_provenance(reading);
    g_autoptr(GBytes) payload =
        g_bytes_new(reading->frame + reading->payload_offset, reading->payload_size);
    flx_document_edit(self->document,
                      &(FlxEdit){FLX_EDIT_RECORD, flx_place_of_record(self->alignment->record),
                                 .text = text, .payload = payload});
}

static void summarise(FlxReadingsView *self)
{
    const FlxAlignment *alignment = self->alignment;
    uint32_t counts[FLX_STATUS_COUNT] = {0};
    for (guint i = 0; i < alignment->record->readings->len; i++)
        counts[flx_reading_worth(alignment->record, alignment->record->readings->pdata[i])]++;
    g_autofree char *readings = flx_count(alignment->record->readings->len, "reading");
    g_autofree char *bytes = flx_count(alignment->disputed->len, "byte");
    g_autoptr(GString) text = g_string_new(readings);
    if (alignment->groups->len > 1 && alignment->groups->len < alignment->record->readings->len)
        g_string_append_printf(text, " in %u versions", alignment->groups->len);
    flx_append_status_counts(text, counts);
    if (alignment->disputed->len)
        flx_append_fact(text, "%s in dispute", bytes);
    else if (alignment->record->readings->len > 1)
        flx_append_fact(text, "all agree");
    gtk_label_set_text(GTK_LABEL(self->summary), text->str);
}

static void explain_emptiness(FlxReadingsView *self, const FlxRecord *record)
{
    const char *word = flx_selection_get_disk(selection_of(self))->medium->record_word;
    g_autofree char *advice =
        record ? g_strdup_printf("No capture shows this %s. Read it again, or use Repair to type "
                                 "its bytes.",
                                 word)
               : g_strdup_printf("Select a %s to see every read of it, side by side.", word);
    flx_empty_state_set(self->empty, record ? "No readings" : "Nothing selected",
                        record && record->status == FLX_STATUS_BLANK
                            ? flx_status_description(record->status)
                            : advice);
}

static void align(FlxReadingsView *self)
{
    const FlxRecord *record = flx_selection_get_record(selection_of(self));
    g_clear_pointer(&self->alignment, flx_alignment_free);
    if (record && record->readings->len) {
        self->alignment = flx_alignment_new(
            record, gtk_check_button_get_active(GTK_CHECK_BUTTON(self->only_disputed)));
        summarise(self);
    } else {
        explain_emptiness(self, record);
    }
    const bool shown = self->alignment != NULL;
    const bool disputed = shown && self->alignment->disputed->len;
    flx_table_set_shape(self->table,
                        shown ? flx_readings_shape(self->alignment) : (FlxTableShape){0});
    gtk_widget_set_visible(self->toolbar, shown);
    gtk_widget_set_visible(flx_table_get_frame(self->table), shown);
    gtk_widget_set_visible(self->empty, !shown);
    gtk_widget_set_sensitive(self->only_disputed, disputed);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "readings.next", disputed);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "readings.previous", disputed);
}

/* What the user has come to see: a doubt of the reading in use, or else any dispute. */
static int first_trouble(const FlxAlignment *alignment)
{
    const GArray *disputed = alignment->disputed;
    for (guint i = 0; i < disputed->len; i++) {
        if (flx_reading_doubts(flx_alignment_row(alignment, 0)->reading,
                               g_array_index(disputed, int, i)))
            return g_array_index(disputed, int, i);
    }
    return disputed->len ? g_array_index(disputed, int, 0) : G_MAXINT;
}

static void follow(FlxReadingsView *self)
{
    const FlxReading *reading = flx_selection_get_reading(selection_of(self));
    const FlxRange bytes = flx_selection_get_bytes(selection_of(self));
    const int row = self->alignment ? flx_alignment_row_of(self->alignment, reading) : FLX_NONE;
    if (row == FLX_NONE)
        return;

    const GArray *columns = self->alignment->columns;
    const int offset = bytes.length ? (int)bytes.offset - (int)reading->payload_offset
                                    : first_trouble(self->alignment);
    const guint column = flx_offsets_find(columns, offset);
    flx_table_set_cursor(
        self->table, (FlxTablePosition){row, column < columns->len ? (int)column : FLX_TABLE_EDGE});
}

static void on_filter_toggled(FlxReadingsView *self)
{
    align(self);
    follow(self);
}

static void flx_readings_view_update(FlxView *view, guint what)
{
    FlxReadingsView *self = FLX_READINGS_VIEW(view);
    if (what & FLX_CHANGED_RECORD)
        align(self);
    if (what & (FLX_CHANGED_RECORD | FLX_CHANGED_READING | FLX_CHANGED_BYTES) && !self->steering)
        follow(self);
    gtk_widget_action_set_enabled(
        GTK_WIDGET(self), "readings.use",
        self->alignment &&
            can_use(self->alignment->record, flx_selection_get_reading(selection_of(self))));
}

static void flx_readings_view_finalize(GObject *object)
{
    flx_alignment_free(FLX_READINGS_VIEW(object)->alignment);
    g_object_unref(FLX_READINGS_VIEW(object)->document);
    G_OBJECT_CLASS(flx_readings_view_parent_class)->finalize(object);
}

static void flx_readings_view_class_init(FlxReadingsViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_readings_view_finalize;
    FLX_VIEW_CLASS(klass)->update = flx_readings_view_update;
    gtk_widget_class_install_action(widget_class, "readings.next", NULL, step_difference);
    gtk_widget_class_install_action(widget_class, "readings.previous", NULL, step_difference);
    gtk_widget_class_install_action(widget_class, "readings.use", NULL, use_reading);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_n, 0, "readings.next", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_p, 0, "readings.previous", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_u, 0, "readings.use", NULL);
}

static void flx_readings_view_init(FlxReadingsView *self)
{
    static const FlxTableFuncs funcs = {draw, describe, on_moved, toggle_group};
    self->toolbar = flx_toolbar_new();
    self->summary = flx_line_new(NULL, NULL);
    gtk_widget_set_tooltip_text(self->summary, "A box marks a byte that differs from the first "
                                               "row’s, and a line under it a doubtful one.");
    self->only_disputed = gtk_check_button_new_with_label("Only differences");
    g_signal_connect_swapped(self->only_disputed, "toggled", G_CALLBACK(on_filter_toggled), self);
    gtk_box_append(GTK_BOX(self->toolbar), self->summary);
    gtk_box_append(GTK_BOX(self->toolbar), self->only_disputed);
    flx_add_action_button(self->toolbar,
                          flx_icon_button_new("go-previous-symbolic", "Previous difference (P)"),
                          "readings.previous");
    flx_add_action_button(self->toolbar,
                          flx_icon_button_new("go-next-symbolic", "Next difference (N)"),
                          "readings.next");
    GtkWidget *use = gtk_button_new_with_label("Use This Reading");
    gtk_widget_set_tooltip_text(use, "Make the selected reading’s bytes an edit (U)");
    flx_add_action_button(self->toolbar, use, "readings.use");

    self->table = flx_table_new("Readings", &funcs, self);
    flx_table_catch_margin_clicks(self->table, on_margin_clicked);
    self->empty = flx_empty_state_new("view-list-symbolic");
    gtk_box_append(GTK_BOX(self), self->toolbar);
    gtk_box_append(GTK_BOX(self), flx_table_get_frame(self->table));
    gtk_box_append(GTK_BOX(self), self->empty);
}

GtkWidget *flx_readings_view_new(FlxDocument *document)
{
    FlxReadingsView *self =
        flx_view_new(FLX_TYPE_READINGS_VIEW, flx_document_get_selection(document));
    self->document = g_object_ref(document);
    return GTK_WIDGET(self);
}
