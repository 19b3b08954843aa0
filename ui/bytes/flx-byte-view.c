#include "flx-byte-view.h"

#include "flx-byte-input.h"
#include "flx-piece.h"
#include "flx-span-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

struct _FlxByteView {
    FlxView parent_instance;
    FlxByteGrid *grid;
    FlxSpanList *spans;
    GtkWidget *record_button;
    GtkWidget *file_button;
    GtkWidget *position;
    GtkWidget *legend;
    GtkWidget *steps;
    GtkWidget *body;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxByteView, flx_byte_view, FLX_TYPE_VIEW)

static FlxSelection *selection_of(FlxByteView *self)
{
    return flx_view_get_selection(FLX_VIEW(self));
}

static FlxRange share_of_record(const FlxSelection *selection)
{
    return flx_record_share(flx_selection_get_file(selection), flx_selection_get_record(selection));
}

static void on_scope_clicked(GtkWidget *button, FlxByteView *self)
{
    FlxSelection *selection = selection_of(self);
    const FlxRange bytes = flx_selection_get_file_bytes(selection);
    if (button == self->record_button) {
        flx_selection_select_bytes(selection, flx_selection_get_bytes(selection));
    } else {
        flx_selection_select_file_bytes(
            selection, flx_selection_get_file(selection),
            bytes.length ? bytes : (FlxRange){share_of_record(selection).offset, 0});
    }
}

static void on_labels_toggled(GtkToggleButton *button, FlxByteView *self)
{
    flx_byte_grid_set_style(self->grid, gtk_toggle_button_get_active(button) ? FLX_BYTES_LABELLED
                                                                             : FLX_BYTES_GRID);
}

static void explain_emptiness(FlxByteView *self)
{
    const FlxSelection *selection = selection_of(self);
    const FlxRecord *record = flx_selection_get_record(selection);
    const char *word = flx_selection_get_disk(selection)->medium->record_word;
    if (flx_selection_is_whole_file(selection)) {
        flx_empty_state_set(self->empty, "This file is empty", "It has a name, but no bytes.");
    } else if (record) {
        g_autofree char *title =
            g_strdup_printf("This %s is %s", word, flx_status_name(record->status));
        flx_empty_state_set(self->empty, title, flx_status_description(record->status));
    } else {
        g_autofree char *advice =
            g_strdup_printf("Pick a file in the list, or a %s on the map.", word);
        flx_empty_state_set(self->empty, "No bytes are selected", advice);
    }
}

static void show_content(FlxByteView *self, bool keep_scroll)
{
    const FlxSelection *selection = selection_of(self);
    FlxByteContent *content = flx_selection_is_whole_file(selection)
                                  ? flx_byte_content_of_file(selection)
                                  : flx_byte_content_of_reading(selection);
    flx_span_list_set_content(self->spans, content);
    flx_byte_grid_set_content(self->grid, content, keep_scroll);
    const bool has_trouble = content && content->trouble->len;
    if (has_trouble && !content->file && !keep_scroll)
        flx_byte_grid_set_cursor(self->grid, g_array_index(content->trouble, FlxRange, 0).offset);
    gtk_widget_set_visible(self->steps, has_trouble);
    g_autofree char *legend = flx_byte_legend(content ? content->all_marks : 0);
    gtk_label_set_markup(GTK_LABEL(self->legend), legend);
    gtk_widget_set_visible(self->body, content != NULL);
    gtk_widget_set_visible(self->empty, content == NULL);
    if (!content)
        explain_emptiness(self);
}

static char *describe_position(const FlxByteContent *content, FlxRange selected)
{
    g_autofree char *count =
        flx_count(selected.length ? selected.length : content->payload.length, "byte");
    const size_t offset = selected.offset - content->payload.offset;
    if (!selected.length)
        return g_steal_pointer(&count);
    if (offset >= content->payload.length)
        return g_strdup_printf("%s selected", count);
    return g_strdup_printf("%s selected at offset %04zX (%zu)", count, offset, offset);
}

static void show_selected(FlxByteView *self, const FlxByteContent *content)
{
    const FlxSelection *selection = selection_of(self);
    const FlxRange selected = content->file ? flx_selection_get_file_bytes(selection)
                                            : flx_selection_get_bytes(selection);
    flx_byte_grid_set_selected(self->grid, selected,
                               content->file ? share_of_record(selection) : (FlxRange){0});
    flx_span_list_follow(self->spans, selected);
    g_autofree char *position = describe_position(content, selected);
    gtk_label_set_text(GTK_LABEL(self->position), position);
    flx_widget_set_accessible_description(GTK_WIDGET(self->grid), position);
}

static void flx_byte_view_update(FlxView *view, guint what)
{
    FlxByteView *self = FLX_BYTE_VIEW(view);
    const FlxSelection *selection = selection_of(self);
    const FlxByteScene *scene = flx_byte_grid_get_scene(self->grid);
    const bool whole_file = flx_selection_is_whole_file(selection);
    const guint renews = FLX_CHANGED_FILE | FLX_CHANGED_SCOPE |
                         (whole_file ? 0 : FLX_CHANGED_RECORD | FLX_CHANGED_READING);
    if (what & renews)
        show_content(self, what & FLX_CHANGED_DISK && !whole_file);

    g_autofree char *word = flx_capitalised(flx_selection_get_disk(selection)->medium->record_word);
    g_object_set(self->record_button, "label", word, "active", !whole_file, "sensitive",
                 flx_selection_get_record(selection) != NULL, NULL);
    g_object_set(self->file_button, "active", whole_file, "sensitive",
                 flx_selection_get_file(selection) != NULL, NULL);
    if (scene->content)
        show_selected(self, scene->content);
    else
        gtk_label_set_text(GTK_LABEL(self->position), "");
}

static GtkWidget *build_scope(FlxByteView *self)
{
    self->record_button = gtk_toggle_button_new();
    self->file_button = gtk_toggle_button_new_with_label("Whole File");
    g_signal_connect(self->record_button, "clicked", G_CALLBACK(on_scope_clicked), self);
    g_signal_connect(self->file_button, "clicked", G_CALLBACK(on_scope_clicked), self);
    return flx_switch_new(self->record_button, self->file_button);
}

static GtkWidget *build_toolbar(FlxByteView *self)
{
    GtkBox *bar = GTK_BOX(flx_toolbar_new());
    gtk_box_append(bar, build_scope(self));
    GtkWidget *labels = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", "Labels", "active", TRUE,
                                     "tooltip-text", "Name each field in place", NULL);
    g_signal_connect(labels, "toggled", G_CALLBACK(on_labels_toggled), self);
    gtk_box_append(bar, labels);
    self->position = flx_line_new(NULL, "dim-label");
    gtk_widget_set_margin_start(self->position, 6);
    gtk_box_append(bar, self->position);
    self->legend = flx_line_new(NULL, NULL);
    gtk_label_set_xalign(GTK_LABEL(self->legend), 1);
    gtk_box_append(bar, self->legend);
    self->steps = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    flx_add_action_button(
        self->steps,
        flx_icon_button_new("go-up-symbolic", "Previous doubtful or unsound bytes (P)"),
        "bytes.previous-trouble");
    flx_add_action_button(
        self->steps, flx_icon_button_new("go-down-symbolic", "Next doubtful or unsound bytes (N)"),
        "bytes.next-trouble");
    gtk_box_append(bar, self->steps);
    flx_add_action_button(GTK_WIDGET(bar), flx_icon_button_new("edit-copy-symbolic", "Copy as Hex"),
                          "bytes.copy-hex");
    return GTK_WIDGET(bar);
}

static void flx_byte_view_class_init(FlxByteViewClass *klass)
{
    FLX_VIEW_CLASS(klass)->update = flx_byte_view_update;
}

static void flx_byte_view_init(FlxByteView *self G_GNUC_UNUSED)
{
}

GtkWidget *flx_byte_view_new(FlxSelection *selection)
{
    FlxByteView *self = flx_view_new(FLX_TYPE_BYTE_VIEW, selection);
    self->grid = FLX_BYTE_GRID(flx_byte_grid_new(FLX_BYTES_LABELLED));
    flx_widget_set_accessible_name(GTK_WIDGET(self->grid), "Bytes in hex");
    flx_byte_input_attach(self->grid, GTK_WIDGET(self), selection);

    GtkWidget *scroller = flx_scroller_new(GTK_WIDGET(self->grid));
    gtk_widget_set_hexpand(scroller, TRUE);
    self->body = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(self->body, "view");
    gtk_box_append(GTK_BOX(self->body), scroller);
    self->spans = FLX_SPAN_LIST(flx_span_list_new(selection));
    gtk_box_append(GTK_BOX(self->body), GTK_WIDGET(self->spans));
    self->empty = flx_empty_state_new("text-x-generic-symbolic");
    gtk_box_append(GTK_BOX(self), build_toolbar(self));
    gtk_box_append(GTK_BOX(self), self->body);
    gtk_box_append(GTK_BOX(self), self->empty);
    return GTK_WIDGET(self);
}
