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
    if (!gtk_window_is_active(ui_front())) {
        ui_settle();
        xdotool("windowfocus %lu", xid_of(GTK_NATIVE(ui_front())));
    }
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
    xdotool("click --delay 1 %d", button);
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
    xdotool("mousedown 1");
    ui_move_to(widget, (from_x + to_x) / 2, (from_y + to_y) / 2);
    ui_move_to(widget, to_x, to_y);
    xdotool("mouseup 1");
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
}

void ui_choose(const char *drop_down, const char *row)
{
    ui_click(drop_down);
    ui_wait(ui_lookup_in(ui_lookup("GtkPopover"), row));
    ui_click(row);
    ui_wait(!ui_lookup("GtkPopover"));
}
