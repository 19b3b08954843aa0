/* The pointer and the keys. No window manager runs, so the focus is given by hand. */
#include "harness.h"

#include <gdk/x11/gdkx.h>

static void on_exited(GObject *process, GAsyncResult *result, void *done)
{
    g_subprocess_wait_finish(G_SUBPROCESS(process), result, NULL);
    *(bool *)done = true;
}

G_GNUC_PRINTF(1, 2) static void xdotool(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *commands = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *line = g_strconcat("xdotool ", commands, NULL);
    g_auto(GStrv) argv = NULL;
    assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    g_autoptr(GSubprocess) process =
        g_subprocess_newv((const char *const *)argv, G_SUBPROCESS_FLAGS_NONE, NULL);
    assert_non_null(process);
    bool done = false;
    g_subprocess_wait_async(process, NULL, on_exited, &done);
    ui_wait(done);
    assert_true(g_subprocess_get_successful(process));
    ui_settle();
}

static Window xid_of(GtkNative *native)
{
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    return gdk_x11_surface_get_xid(gtk_native_get_surface(native));
    G_GNUC_END_IGNORE_DEPRECATIONS
}

static void focus_front(void)
{
    ui_wait(ui_front());
    ui_settle();
    xdotool("windowfocus %lu", xid_of(GTK_NATIVE(ui_front())));
}

/* A test clicks faster than a hand, and two clicks in one place would be taken for a double. */
static void part_from_last_click(GtkWidget *widget)
{
    static const void *last_widget;
    static int64_t last_time;
    int double_click_ms = 0;
    g_object_get(gtk_widget_get_settings(widget), "gtk-double-click-time", &double_click_ms, NULL);
    if (widget == last_widget)
        ui_wait(g_get_monotonic_time() - last_time > double_click_ms * 1500);
    last_widget = widget;
    last_time = g_get_monotonic_time();
}

void ui_move_to(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    graphene_point_t point;
    double left = 0;
    double top = 0;
    assert_true(gtk_widget_compute_point(widget, GTK_WIDGET(native),
                                         &GRAPHENE_POINT_INIT((float)x, (float)y), &point));
    gtk_native_get_surface_transform(native, &left, &top);
    xdotool("mousemove --window %lu -- %d %d", xid_of(native), (int)(point.x + left),
            (int)(point.y + top));
}

void ui_click_at(GtkWidget *widget, double x, double y, int button)
{
    ui_move_to(widget, x, y);
    if (button <= GDK_BUTTON_SECONDARY)
        part_from_last_click(widget);
    xdotool("click --delay 1 %d", button);
}

void ui_double_click_at(GtkWidget *widget, double x, double y)
{
    ui_move_to(widget, x, y);
    part_from_last_click(widget);
    xdotool("click --repeat 2 --delay 1 1");
}

void ui_press(bool down)
{
    xdotool("%s 1", down ? "mousedown" : "mouseup");
}

void ui_click_widget(GtkWidget *widget, int button)
{
    ui_click_at(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0,
                button);
}

void ui_click(const char *text)
{
    ui_wait(gtk_widget_is_sensitive(ui_find(text)));
    ui_click_widget(ui_lookup(text), GDK_BUTTON_PRIMARY);
}

void ui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y)
{
    ui_move_to(widget, from_x, from_y);
    part_from_last_click(widget);
    ui_press(true);
    ui_move_to(widget, (from_x + to_x) / 2, (from_y + to_y) / 2);
    ui_move_to(widget, to_x, to_y);
    ui_press(false);
}

void ui_key(const char *keys)
{
    focus_front();
    xdotool("key --delay 2 %s", keys);
}

void ui_hold(const char *key, bool down)
{
    xdotool("%s %s", down ? "keydown" : "keyup", key);
}

void ui_type(const char *text)
{
    g_autofree char *quoted = g_shell_quote(text);
    focus_front();
    xdotool("type --delay 2 -- %s", quoted);
}

void ui_fill(const char *entry, const char *text)
{
    ui_click(entry);
    ui_key("ctrl+a BackSpace");
    ui_type(text);
    ui_wait(g_str_equal(gtk_editable_get_text(GTK_EDITABLE(ui_lookup(entry))), text));
}

/* By keys, since GTK 4.8 can lose the click that follows one in the list. */
void ui_choose(const char *drop_down, const char *row)
{
    GtkDropDown *widget =
        GTK_DROP_DOWN(gtk_widget_get_ancestor(ui_find(drop_down), GTK_TYPE_DROP_DOWN));
    GtkStringList *rows = GTK_STRING_LIST(gtk_drop_down_get_model(widget));
    g_autoptr(GString) keys = g_string_new("Home ");
    guint index = 0;
    for (; g_strcmp0(gtk_string_list_get_string(rows, index), row) != 0; index++) {
        assert_non_null(gtk_string_list_get_string(rows, index));
        g_string_append(keys, "Down ");
    }
    ui_click_widget(GTK_WIDGET(widget), GDK_BUTTON_PRIMARY);
    ui_find("GtkPopover");
    ui_key(keys->str);
    ui_key("Return");
    ui_wait(gtk_drop_down_get_selected(widget) == index && !ui_lookup("GtkPopover"));
}
