#include "flx-draft-editor.h"

#include "bytes/flx-byte-grid.h"
#include "flx-widgets.h"

#include <fluxlens/search.h>

struct _FlxDraftEditor {
    GtkBox parent_instance;
    FlxDraft *draft;
    FlxByteGrid *grid;
    int cursor;
    bool in_text;
    bool low_nibble; /* the first digit of the cursor's byte has been typed */
};

G_DEFINE_FINAL_TYPE(FlxDraftEditor, flx_draft_editor, GTK_TYPE_BOX)

enum { CHANGED, REFUSED, N_SIGNALS };
static guint signals[N_SIGNALS];

static int size_of(const FlxDraftEditor *self)
{
    return (int)self->draft->reading.payload_size;
}

static int offset_of(const FlxDraftEditor *self, size_t in_frame)
{
    return (int)in_frame - (int)self->draft->reading.payload_offset;
}

void flx_draft_editor_move_to(FlxDraftEditor *self, int offset)
{
    self->cursor = CLAMP(offset, 0, size_of(self) - 1);
    self->low_nibble = false;
    const size_t at = self->draft->reading.payload_offset + (size_t)self->cursor;
    flx_byte_grid_set_selected(self->grid, (FlxRange){at, 1}, (FlxRange){0});
    flx_byte_grid_set_cursor(self->grid, at);
    flx_byte_grid_set_typing(self->grid, self->in_text ? FLX_TYPING_TEXT : FLX_TYPING_HEX);
    g_signal_emit(self, signals[CHANGED], 0);
}

void flx_draft_editor_show_change(FlxDraftEditor *self, int offset)
{
    const FlxDraft *draft = self->draft;
    flx_byte_grid_set_content(
        self->grid, flx_byte_content_of_draft(draft->disk, draft->record, &draft->reading), true);
    flx_draft_editor_move_to(self, offset);
}

static void refuse(FlxDraftEditor *self, const char *reason)
{
    g_signal_emit(self, signals[REFUSED], 0, reason);
    gtk_widget_error_bell(GTK_WIDGET(self));
}

/* All of the text goes in at the cursor, or none of it. */
static void overtype(FlxDraftEditor *self, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) hex = self->in_text ? NULL : flx_hex_parse(text, &error);
    g_autoptr(GByteArray) bytes =
        hex ? g_bytes_unref_to_array(g_steal_pointer(&hex)) : g_byte_array_new();
    const char *trouble = error ? error->message : NULL;
    for (const char *at = text; self->in_text && *at; at = g_utf8_next_char(at)) {
        const int32_t byte = flx_disk_byte_of(self->draft->disk, g_utf8_get_char(at));
        if (byte == FLX_NONE)
            trouble = "This disk has no such character. Type its byte in hex.";
        g_byte_array_append(bytes, &(uint8_t){(uint8_t)byte}, 1);
    }
    if (bytes->len > (guint)(size_of(self) - self->cursor))
        trouble = "That is more than fits from here on.";
    if (trouble) {
        refuse(self, trouble);
    } else if (bytes->len) {
        flx_draft_write(self->draft, self->cursor, bytes->data, bytes->len);
        flx_draft_editor_show_change(self, self->cursor + (int)bytes->len);
    }
}

static void type_digit(FlxDraftEditor *self, int digit)
{
    const bool low = self->low_nibble;
    const int old = flx_draft_is_unread(self->draft, self->cursor)
                        ? 0
                        : flx_draft_payload(self->draft)[self->cursor];
    const uint8_t byte = (uint8_t)(low ? (old & 0xf0) | digit : digit << 4 | (old & 0x0f));
    /* Both digits make one step of undo. */
    if (low)
        flx_draft_undo(self->draft);
    flx_draft_write(self->draft, self->cursor, &byte, 1);
    flx_draft_editor_show_change(self, self->cursor + low);
    self->low_nibble = !low;
}

static void on_typed(FlxDraftEditor *self, const char *text)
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
    g_autoptr(FlxDraftEditor) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (text && gtk_widget_get_mapped(GTK_WIDGET(self)))
        overtype(self, text);
}

static gboolean on_key(FlxDraftEditor *self, guint key, guint code G_GNUC_UNUSED,
                       GdkModifierType state)
{
    const bool control = state & GDK_CONTROL_MASK;
    size_t target = 0;
    if (control && gdk_keyval_to_lower(key) == GDK_KEY_v) {
        gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_pasted,
                                      g_object_ref(self));
    } else if (key == (self->in_text ? GDK_KEY_ISO_Left_Tab : GDK_KEY_Tab)) {
        self->in_text = !self->in_text;
        flx_draft_editor_move_to(self, self->cursor);
    } else if (key == GDK_KEY_BackSpace || key == GDK_KEY_Delete) {
        const int to =
            self->cursor - (key == GDK_KEY_BackSpace && self->cursor > 0 && !self->low_nibble);
        flx_draft_restore(self->draft, to);
        flx_draft_editor_show_change(self, to);
    } else if (flx_byte_grid_get_scene(self->grid)->layout &&
               flx_byte_grid_follow_key(self->grid, key, control, &target)) {
        flx_draft_editor_move_to(self, offset_of(self, target));
    } else {
        return FALSE;
    }
    return TRUE;
}

static void on_pressed(FlxDraftEditor *self, int count G_GNUC_UNUSED, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->grid));
    if (!flx_byte_grid_get_scene(self->grid)->layout)
        return;
    self->in_text = flx_byte_grid_is_text_at(self->grid, x, y);
    flx_draft_editor_move_to(self, offset_of(self, flx_byte_grid_offset_at(self->grid, x, y)));
}

static gboolean flx_draft_editor_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(FLX_DRAFT_EDITOR(widget)->grid));
}

static void flx_draft_editor_class_init(FlxDraftEditorClass *klass)
{
    GTK_WIDGET_CLASS(klass)->grab_focus = flx_draft_editor_grab_focus;
    signals[CHANGED] = g_signal_new("changed", FLX_TYPE_DRAFT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 0);
    signals[REFUSED] = g_signal_new("refused", FLX_TYPE_DRAFT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void flx_draft_editor_init(FlxDraftEditor *self)
{
    GtkWidget *grid = flx_byte_grid_new(FLX_BYTES_LABELLED);
    self->grid = FLX_BYTE_GRID(grid);
    flx_widget_set_accessible_name(grid, "Bytes to edit");

    /* The simple input method turns dead keys into letters such as Ä. */
    g_autoptr(GtkIMContext) input = gtk_im_context_simple_new();
    g_signal_connect_object(input, "commit", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_key_set_im_context(GTK_EVENT_CONTROLLER_KEY(keys), input);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(grid, keys);
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(grid, GTK_EVENT_CONTROLLER(click));

    GtkWidget *scroller = flx_scroller_new(grid);
    gtk_widget_set_hexpand(scroller, TRUE);
    gtk_widget_add_css_class(GTK_WIDGET(self), "view");
    gtk_box_append(GTK_BOX(self), scroller);
}

GtkWidget *flx_draft_editor_new(void)
{
    return g_object_new(FLX_TYPE_DRAFT_EDITOR, NULL);
}

void flx_draft_editor_set_draft(FlxDraftEditor *self, FlxDraft *draft)
{
    self->draft = draft;
    flx_draft_editor_show_change(self, self->cursor);
}

int flx_draft_editor_get_cursor(FlxDraftEditor *self)
{
    return self->cursor;
}
