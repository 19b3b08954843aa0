#include "flx-payload-editor.h"

#include "flx-reading-words.h"
#include "flx-widgets.h"
#include "readings/flx-alignment.h"
#include "table/flx-table.h"

#include <fluxlens/search.h>
#include <string.h>

/* Positions are in characters. */
enum { PER_ROW = 16, OFFSET_WIDTH = 6, X_HEX = 1, X_TEXT = 51, ROW_WIDTH = 68 };

struct _FlxPayloadEditor {
    GtkBox parent_instance;
    const FlxDisk *disk;
    const FlxRecord *record;
    int size;
    uint8_t *bytes;
    uint8_t *start;  /* as they were last set */
    GArray *doubted; /* int: offsets, ascending */
    int cursor;
    bool in_text;
    bool low_nibble; /* the first digit of the cursor's byte has been typed */
    FlxTable *table;
    GtkWidget *hint;
};

G_DEFINE_FINAL_TYPE(FlxPayloadEditor, flx_payload_editor, GTK_TYPE_BOX)

static guint changed_signal;

static void draw_byte(FlxPayloadEditor *self, FlxTextPainter *painter, int offset)
{
    const uint8_t *used = flx_record_payload(self->record);
    const uint8_t byte = self->bytes[offset];
    const int xs[] = {X_HEX + offset % PER_ROW * 3, X_TEXT + offset % PER_ROW};
    for (int pane = 0; pane < 2; pane++) {
        const bool active = pane == self->in_text && gtk_widget_has_focus(painter->widget);
        if (offset == self->cursor)
            flx_text_painter_fill(
                painter, xs[pane] + (active && self->low_nibble),
                2 - pane - (active && self->low_nibble),
                flx_color_with_alpha(flx_text_painter_role(painter, FLX_ROLE_SELECTION),
                                     active ? 0.5 : 0.18));
    }
    if (byte != (used ? used[offset] : 0)) {
        const FlxColor edited = flx_text_painter_status(painter, FLX_STATUS_EDITED);
        flx_text_painter_box(painter, xs[0], 2, edited);
        flx_text_painter_fill(painter, xs[1], 1, flx_color_with_alpha(edited, 0.2));
    }
    if (flx_offsets_contain(self->doubted, offset))
        flx_text_painter_underline(painter, xs[0], 2,
                                   flx_text_painter_role(painter, FLX_ROLE_DOUBT));
    flx_text_painter_text(painter, xs[0], flx_text_painter_role(painter, FLX_ROLE_TEXT), "%02X",
                          byte);
    flx_text_painter_character(painter, xs[1], flx_text_painter_role(painter, FLX_ROLE_TEXT),
                               self->disk, byte);
}

static void draw(void *data, FlxTextPainter *painter, FlxTablePosition position)
{
    FlxPayloadEditor *self = data;
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    if (position.column == FLX_TABLE_EDGE) {
        if (position.row != FLX_TABLE_EDGE)
            flx_text_painter_text(painter, 1, dim, "%04X", (unsigned)position.row * PER_ROW);
    } else if (position.row == FLX_TABLE_EDGE) {
        for (int i = 0; i < PER_ROW; i++)
            flx_text_painter_text(painter, X_HEX + i * 3, dim, "%2X", (unsigned)i);
        flx_text_painter_label(painter, X_TEXT, PER_ROW, dim, "Text");
    } else {
        for (int i = position.row * PER_ROW; i < MIN((position.row + 1) * PER_ROW, self->size); i++)
            draw_byte(self, painter, i);
    }
}

/* "Offset 1A (26) · read as 4F ×12, 4E ×3". */
static char *describe_cursor(FlxPayloadEditor *self)
{
    enum { NAMED = 4 };
    guint votes[UINT8_MAX + 1] = {0};
    for (guint i = 0; i < self->record->readings->len; i++) {
        const FlxReading *reading = self->record->readings->pdata[i];
        const int byte = flx_reading_byte(reading, self->cursor);
        if (byte != FLX_NONE && flx_reading_is_one_read(reading) &&
            !(reading->method & FLX_METHOD_GUESS))
            votes[byte]++;
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Offset %02X (%d)", (unsigned)self->cursor, (int)self->cursor);
    for (int place = 0; place < NAMED; place++) {
        unsigned most = 0;
        for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
            most = votes[byte] > votes[most] ? byte : most;
        if (votes[most])
            g_string_append_printf(text, "%s%02X ×%u", place ? ", " : " · read as ", most,
                                   votes[most]);
        votes[most] = 0;
    }
    return g_string_free(text, FALSE);
}

void flx_payload_editor_move_to(FlxPayloadEditor *self, int offset)
{
    self->cursor = CLAMP(offset, 0, self->size - 1);
    self->low_nibble = false;
    flx_table_set_cursor(self->table, (FlxTablePosition){self->cursor / PER_ROW, 0});
    g_autofree char *hint = describe_cursor(self);
    gtk_label_set_text(GTK_LABEL(self->hint), hint);
    flx_widget_set_accessible_description(GTK_WIDGET(self->table), hint);
    g_signal_emit(self, changed_signal, 0);
}

static void on_moved(void *data, FlxTablePosition position, double x)
{
    FlxPayloadEditor *self = data;
    int column = self->cursor % PER_ROW;
    if (x >= 0) {
        self->in_text = x >= X_TEXT - 1;
        column = (int)(self->in_text ? x - X_TEXT : (x - X_HEX + 0.5) / 3);
    }
    flx_payload_editor_move_to(self, position.row * PER_ROW + CLAMP(column, 0, PER_ROW - 1));
}

static void refuse(FlxPayloadEditor *self, const char *reason)
{
    gtk_label_set_text(GTK_LABEL(self->hint), reason);
    gtk_widget_error_bell(GTK_WIDGET(self));
}

/* All of the text goes in at the cursor, or none of it. */
static void overtype(FlxPayloadEditor *self, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) hex = self->in_text ? NULL : flx_hex_parse(text, &error);
    g_autoptr(GByteArray) bytes =
        hex ? g_bytes_unref_to_array(g_steal_pointer(&hex)) : g_byte_array_new();
    const char *trouble = error ? error->message : NULL;
    for (const char *at = text; self->in_text && *at; at = g_utf8_next_char(at)) {
        const int32_t byte = flx_disk_byte_of(self->disk, g_utf8_get_char(at));
        if (byte == FLX_NONE)
            trouble = "This disk has no such character. Type its byte in hex.";
        g_byte_array_append(bytes, &(uint8_t){(uint8_t)byte}, 1);
    }
    if (bytes->len > (guint)(self->size - self->cursor))
        trouble = "That is more than fits from here on.";
    if (trouble) {
        refuse(self, trouble);
    } else if (bytes->len) {
        memcpy(self->bytes + self->cursor, bytes->data, bytes->len);
        flx_payload_editor_move_to(self, self->cursor + (int)bytes->len);
    }
}

static void type_digit(FlxPayloadEditor *self, int digit)
{
    uint8_t *byte = &self->bytes[self->cursor];
    const bool low = self->low_nibble;
    *byte = (uint8_t)(low ? (*byte & 0xf0) | digit : digit << 4 | (*byte & 0x0f));
    flx_payload_editor_move_to(self, self->cursor + low);
    self->low_nibble = !low;
}

static void on_typed(FlxPayloadEditor *self, const char *text)
{
    if (self->in_text)
        overtype(self, text);
    else if (g_ascii_isxdigit(*text))
        type_digit(self, g_ascii_xdigit_value(*text));
    else if (*text != ' ')
        refuse(self, "Type hex digits here, or press Tab to type text.");
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(FlxPayloadEditor) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (text && gtk_widget_get_mapped(GTK_WIDGET(self)))
        overtype(self, text);
}

static gboolean on_key(FlxPayloadEditor *self, guint key, guint code G_GNUC_UNUSED,
                       GdkModifierType state)
{
    int to = self->cursor;
    if (state & GDK_CONTROL_MASK && gdk_keyval_to_lower(key) == GDK_KEY_v) {
        gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_pasted,
                                      g_object_ref(self));
    } else if (key == GDK_KEY_Left || key == GDK_KEY_Right) {
        to += key == GDK_KEY_Left ? -1 : 1;
    } else if (key == GDK_KEY_Home || key == GDK_KEY_End) {
        to = key == GDK_KEY_Home ? 0 : self->size;
    } else if (key == (self->in_text ? GDK_KEY_ISO_Left_Tab : GDK_KEY_Tab)) {
        self->in_text = !self->in_text;
    } else if (key == GDK_KEY_BackSpace || key == GDK_KEY_Delete) {
        to -= key == GDK_KEY_BackSpace && to > 0 && !self->low_nibble;
        self->bytes[to] = self->start[to];
    } else {
        return FALSE;
    }
    flx_payload_editor_move_to(self, to);
    return TRUE;
}

static void next_doubt(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                       GVariant *parameter G_GNUC_UNUSED)
{
    FlxPayloadEditor *self = FLX_PAYLOAD_EDITOR(widget);
    flx_payload_editor_move_to(self, flx_offsets_step(self->doubted, self->cursor, 1));
    gtk_widget_grab_focus(widget);
}

static gboolean flx_payload_editor_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(FLX_PAYLOAD_EDITOR(widget)->table));
}

static void flx_payload_editor_finalize(GObject *object)
{
    FlxPayloadEditor *self = FLX_PAYLOAD_EDITOR(object);
    g_free(self->bytes);
    g_free(self->start);
    g_array_unref(self->doubted);
    G_OBJECT_CLASS(flx_payload_editor_parent_class)->finalize(object);
}

static void flx_payload_editor_class_init(FlxPayloadEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_payload_editor_finalize;
    widget_class->grab_focus = flx_payload_editor_grab_focus;
    gtk_widget_class_install_action(widget_class, "editor.next-doubt", NULL, next_doubt);
    changed_signal = g_signal_new("changed", FLX_TYPE_PAYLOAD_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void flx_payload_editor_init(FlxPayloadEditor *self)
{
    static const FlxTableFuncs funcs = {.draw = draw, .moved = on_moved};
    self->doubted = g_array_new(FALSE, FALSE, sizeof(int));
    self->table = flx_table_new("Bytes to edit", &funcs, self);
    gtk_scrolled_window_set_has_frame(GTK_SCROLLED_WINDOW(flx_table_get_frame(self->table)), TRUE);

    /* The simple input method turns dead keys into letters such as Ä. */
    g_autoptr(GtkIMContext) input = gtk_im_context_simple_new();
    g_signal_connect_object(input, "commit", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_key_set_im_context(GTK_EVENT_CONTROLLER_KEY(keys), input);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self->table), keys);

    self->hint = flx_line_new(NULL, "dim-label");
    GtkWidget *foot = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(foot), self->hint);
    gtk_box_append(GTK_BOX(foot),
                   g_object_new(GTK_TYPE_BUTTON, "label", "_Next Doubtful Byte", "use-underline",
                                TRUE, "action-name", "editor.next-doubt", NULL));
    gtk_box_append(GTK_BOX(self), flx_table_get_frame(self->table));
    gtk_box_append(GTK_BOX(self), foot);
}

/* The bytes that the best reading or a candidate calls into question or, failing those, any
 * reading: after a slip, a bad reading disputes every byte. */
static void find_doubts(FlxPayloadEditor *self)
{
    const FlxRecord *record = self->record;
    for (int offset = 0; record->best && offset < self->size; offset++) {
        bool doubted = flx_reading_doubts(record->best, offset);
        for (guint i = 0; i < record->candidates->len; i++)
            doubted |= flx_reading_byte(record->candidates->pdata[i], offset) !=
                       flx_reading_byte(record->best, offset);
        if (doubted)
            g_array_append_val(self->doubted, offset);
    }
    if (self->doubted->len || !record->readings->len)
        return;
    g_autoptr(FlxAlignment) alignment = flx_alignment_new(record, false);
    const guint first = flx_offsets_find(alignment->disputed, 0);
    for (guint i = first; i < flx_offsets_find(alignment->disputed, self->size); i++)
        g_array_append_val(self->doubted, g_array_index(alignment->disputed, int, i));
}

GtkWidget *flx_payload_editor_new(const FlxDisk *disk, const FlxRecord *record)
{
    FlxPayloadEditor *self = g_object_new(FLX_TYPE_PAYLOAD_EDITOR, "orientation",
                                          GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    self->disk = disk;
    self->record = record;
    self->size = (int)record->size;
    self->bytes = g_malloc0(record->size);
    self->start = g_malloc0(record->size);
    find_doubts(self);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "editor.next-doubt", self->doubted->len > 0);
    flx_table_set_shape(self->table, (FlxTableShape){(self->size + PER_ROW - 1) / PER_ROW, 1,
                                                     OFFSET_WIDTH, ROW_WIDTH, false});
    if (flx_record_payload(record))
        flx_payload_editor_set_bytes(self, flx_record_payload(record));
    flx_payload_editor_move_to(self, self->doubted->len ? g_array_index(self->doubted, int, 0) : 0);
    return GTK_WIDGET(self);
}

void flx_payload_editor_set_bytes(FlxPayloadEditor *self, const uint8_t *bytes)
{
    const uint8_t *used = flx_record_payload(self->record);
    int first_change = 0;
    while (used && first_change < self->size && bytes[first_change] == used[first_change])
        first_change++;
    memcpy(self->bytes, bytes, (size_t)self->size);
    memcpy(self->start, bytes, (size_t)self->size);
    flx_payload_editor_move_to(self, first_change < self->size ? first_change : self->cursor);
}

const uint8_t *flx_payload_editor_get_bytes(FlxPayloadEditor *self)
{
    return self->bytes;
}

guint flx_payload_editor_count_typed(FlxPayloadEditor *self)
{
    guint count = 0;
    for (int i = 0; i < self->size; i++)
        count += self->bytes[i] != self->start[i];
    return count;
}
