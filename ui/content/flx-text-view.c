#include "flx-text-view.h"

#include "flx-piece.h"
#include "flx-source-view.h"
#include "flx-text-marks.h"
#include "flx-widgets.h"
#include "flx-words.h"

struct _FlxTextView {
    FlxView parent_instance;
    const FlxFile *file;     /* that is shown; or else NULL, and */
    const FlxRecord *record; /* this is shown alone */
    FlxText *text;           /* NULL when neither is */
    bool is_moving;          /* the cursor or the selection, to match the other */
    GtkTextBuffer *buffer;
    GtkWidget *source;
    GtkWidget *frame;
    GtkWidget *toolbar;
    GtkWidget *whole;
    GtkWidget *alone;
    GtkWidget *summary;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxTextView, flx_text_view, FLX_TYPE_VIEW)

static FlxSelection *selection_of(FlxTextView *self)
{
    return flx_view_get_selection(FLX_VIEW(self));
}

static const FlxTextLine *line_at(FlxTextView *self, guint index)
{
    return self->text && index < self->text->lines->len
               ? &g_array_index(self->text->lines, FlxTextLine, index)
               : NULL;
}

static void draw_status(FlxTextView *self, GObject *lines G_GNUC_UNUSED, guint index,
                        GtkSourceGutterRendererText *renderer)
{
    const FlxTextLine *line = line_at(self, index);
    const FlxTheme theme = flx_widget_theme(GTK_WIDGET(self));
    if (!line || (flx_status_is_sound(line->status) && line->status != FLX_STATUS_EDITED)) {
        gtk_source_gutter_renderer_text_set_text(renderer, "", 0);
        return;
    }
    g_autofree char *markup = g_markup_printf_escaped(
        "<span color='#%06x' weight='bold'>%s</span>",
        flx_color_rgb(flx_color_legible(flx_status_color(line->status, theme), theme)),
        flx_status_symbol(line->status));
    gtk_source_gutter_renderer_text_set_markup(renderer, markup, -1);
}

static void on_cursor_moved(FlxTextView *self)
{
    GtkTextIter start;
    GtkTextIter end;
    if (self->is_moving || !self->text)
        return;
    gtk_text_buffer_get_selection_bounds(self->buffer, &start, &end);
    const size_t first = (size_t)gtk_text_iter_get_offset(&start);
    const size_t count = (size_t)gtk_text_iter_get_offset(&end) - first;
    const FlxRange bytes = flx_text_bytes_of(self->text, (FlxRange){first, MAX(count, 1)});
    if (!bytes.length)
        return;
    self->is_moving = true;
    if (self->file)
        flx_selection_select_file_bytes(selection_of(self), self->file, bytes);
    else
        flx_selection_select_payload(selection_of(self), self->record, bytes);
    self->is_moving = false;
}

static void on_mark_set(FlxTextView *self, const GtkTextIter *place G_GNUC_UNUSED,
                        GtkTextMark *mark)
{
    if (mark == gtk_text_buffer_get_insert(self->buffer) ||
        mark == gtk_text_buffer_get_selection_bound(self->buffer))
        on_cursor_moved(self);
}

static void summarise(FlxTextView *self)
{
    g_autoptr(GString) text = g_string_new(self->text->description);
    g_autofree char *lines = flx_count(self->text->lines->len, "line");
    size_t unsound = 0;
    for (guint i = 0; i < self->text->lines->len; i++)
        unsound += !flx_status_is_sound(line_at(self, i)->status);
    if (self->file && self->file->kind != FLX_KIND_TEXT)
        flx_append_fact(text, "Not a text file");
    flx_append_fact(text, "%s", lines);
    if (unsound)
        flx_append_fact(text, "%zu not sound", unsound);
    gtk_label_set_text(GTK_LABEL(self->summary), text->str);
}

static void explain_emptiness(FlxTextView *self)
{
    if (self->file)
        flx_empty_state_set(self->empty, "An empty file", "It holds no bytes.");
    else if (self->record)
        flx_empty_state_set(self->empty, "No bytes to show",
                            flx_status_description(self->record->status));
    else
        flx_empty_state_set(self->empty, "Nothing selected", "Select a file to read it as text.");
}

static void load(FlxTextView *self, const FlxFile *file, const FlxRecord *record)
{
    const FlxDisk *disk = flx_selection_get_disk(selection_of(self));
    self->file = file;
    self->record = record;
    g_clear_pointer(&self->text, flx_text_free);
    if (file && g_bytes_get_size(file->data))
        self->text = flx_text_for_screen(disk, file);
    else if (record && flx_record_payload(record))
        self->text = flx_text_of_record(disk, record);

    /* The buffer would show an empty line after the last line's end. */
    const char *characters = self->text ? self->text->text : "";
    const int length = (int)strlen(characters) - g_str_has_suffix(characters, "\n");
    flx_source_view_set_syntax(FLX_SOURCE_VIEW(self->source), NULL);
    gtk_text_buffer_set_text(self->buffer, characters, length);
    gtk_text_view_set_wrap_mode(GTK_TEXT_VIEW(self->source), file ? GTK_WRAP_NONE : GTK_WRAP_CHAR);
    if (self->text) {
        flx_source_view_set_syntax(FLX_SOURCE_VIEW(self->source), self->text->syntax);
        flx_text_marks_add_trust(self->buffer, self->text, file, record);
        summarise(self);
    } else {
        gtk_label_set_text(GTK_LABEL(self->summary), "");
        explain_emptiness(self);
    }
    gtk_widget_set_visible(self->frame, self->text != NULL);
    gtk_widget_set_visible(self->empty, !self->text);
}

/* The selected bytes, counted as those of the text are. */
static FlxRange selected_bytes(FlxTextView *self)
{
    const FlxSelection *selection = selection_of(self);
    if (self->file)
        return flx_selection_get_file_bytes(selection);
    const FlxRange frame = flx_selection_get_bytes(selection);
    const FlxReading *best = self->record->best;
    return flx_selection_get_reading(selection) == best && frame.offset >= best->payload_offset
               ? (FlxRange){frame.offset - best->payload_offset, frame.length}
               : (FlxRange){0};
}

static void move_cursor(FlxTextView *self, FlxRange share)
{
    const FlxRange bytes = selected_bytes(self);
    FlxRange characters = flx_text_characters_of(self->text, bytes);
    if (!characters.length) {
        const FlxRange lines = flx_text_lines_of(self->text, bytes.length ? bytes : share);
        const FlxTextLine *line = line_at(self, (guint)lines.offset);
        characters.offset = line ? line->characters.offset : 0;
    }
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_iter_at_offset(self->buffer, &start, (int)characters.offset);
    gtk_text_buffer_get_iter_at_offset(self->buffer, &end,
                                       (int)(characters.offset + characters.length));
    gtk_text_buffer_select_range(self->buffer, &start, &end);
    flx_source_view_show_cursor(FLX_SOURCE_VIEW(self->source));
}

static void flx_text_view_update(FlxView *view, guint what)
{
    FlxTextView *self = FLX_TEXT_VIEW(view);
    const FlxSelection *selection = selection_of(self);
    const FlxFile *file = flx_selection_get_file(selection);
    const FlxRecord *record = flx_selection_get_record(selection);
    const bool was_moving = self->is_moving;
    if (!(what & ~(guint)FLX_CHANGED_BAND))
        return;
    g_autofree char *word = flx_capitalised(flx_selection_get_disk(selection)->medium->record_word);
    gtk_button_set_label(GTK_BUTTON(self->alone), word);
    gtk_widget_set_visible(gtk_widget_get_parent(self->whole), file && record);
    gtk_widget_set_visible(self->toolbar, file || record);
    if (record && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->alone)))
        file = NULL;

    self->is_moving = true;
    if (what & FLX_CHANGED_DISK || file != self->file || (!file && record != self->record))
        load(self, file, file ? NULL : record);
    const FlxRange share = file ? flx_record_share(file, record) : (FlxRange){0};
    if (self->text && file && file->pieces->len > 1)
        flx_text_marks_set_record(self->buffer, self->text, share);
    if (self->text && !was_moving)
        move_cursor(self, share);
    self->is_moving = was_moving;
}

static void on_scope_toggled(FlxView *view)
{
    flx_text_view_update(view, FLX_CHANGED_SCOPE);
}

static void on_scheme_changed(FlxTextView *self)
{
    flx_text_marks_prepare(self->buffer, flx_widget_theme(GTK_WIDGET(self)));
}

static void flx_text_view_finalize(GObject *object)
{
    flx_text_free(FLX_TEXT_VIEW(object)->text);
    G_OBJECT_CLASS(flx_text_view_parent_class)->finalize(object);
}

static void flx_text_view_class_init(FlxTextViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_text_view_finalize;
    FLX_VIEW_CLASS(klass)->update = flx_text_view_update;
}

static void build_source(FlxTextView *self)
{
    enum { STATUS_WIDTH = 18 };
    self->source = flx_source_view_new("Text");
    gtk_text_view_set_editable(GTK_TEXT_VIEW(self->source), FALSE);
    self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->source));
    gtk_text_buffer_set_enable_undo(self->buffer, FALSE);
    flx_text_marks_prepare(self->buffer, FLX_THEME_LIGHT);
    g_signal_connect_object(self->buffer, "mark-set", G_CALLBACK(on_mark_set), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->buffer, "notify::style-scheme", G_CALLBACK(on_scheme_changed),
                            self, G_CONNECT_SWAPPED);

    GtkSourceGutterRenderer *status = gtk_source_gutter_renderer_text_new();
    g_object_set(status, "width-request", STATUS_WIDTH, "xalign", 0.5F, NULL);
    g_signal_connect_object(status, "query-data", G_CALLBACK(draw_status), self, G_CONNECT_SWAPPED);
    gtk_source_gutter_insert(
        gtk_source_view_get_gutter(GTK_SOURCE_VIEW(self->source), GTK_TEXT_WINDOW_LEFT), status, 0);
    self->frame =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->source, "vexpand", TRUE, NULL);
}

static void flx_text_view_init(FlxTextView *self)
{
    self->whole = gtk_toggle_button_new_with_label("File");
    self->alone = gtk_toggle_button_new();
    self->summary = flx_line_new(NULL, "dim-label");
    self->toolbar = flx_toolbar_new();
    gtk_box_append(GTK_BOX(self->toolbar), flx_switch_new(self->whole, self->alone));
    gtk_box_append(GTK_BOX(self->toolbar), self->summary);
    g_signal_connect_swapped(self->alone, "toggled", G_CALLBACK(on_scope_toggled), self);
    self->empty = flx_empty_state_new("text-x-generic-symbolic");
    build_source(self);
    gtk_box_append(GTK_BOX(self), self->toolbar);
    gtk_box_append(GTK_BOX(self), self->frame);
    gtk_box_append(GTK_BOX(self), self->empty);
}

GtkWidget *flx_text_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_TEXT_VIEW, selection);
}
