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

/* A place on the screen, relative to an X window. */
typedef struct {
    Window window;
    int x;
    int y;
} Aim;

static Aim aim_at(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    graphene_point_t point;
    double left = 0;
    double top = 0;
    assert_true(gtk_widget_compute_point(widget, GTK_WIDGET(native),
                                         &GRAPHENE_POINT_INIT((float)x, (float)y), &point));
    gtk_native_get_surface_transform(native, &left, &top);
    return (Aim){xid_of(native), (int)(point.x + left), (int)(point.y + top)};
}

static Aim aim_at_middle(GtkWidget *widget)
{
    return aim_at(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
}

static bool is_same_aim(Aim a, Aim b)
{
    return a.window == b.window && a.x == b.x && a.y == b.y;
}

static Aim pointer;

static void move(Aim aim)
{
    xdotool("mousemove --window %lu -- %d %d", aim.window, aim.x, aim.y);
    pointer = aim;
}

/* A test clicks faster than a hand, and two clicks in one place would be taken for a double. */
static void press(const char *command, int button)
{
    static Aim last;
    static int64_t last_time;
    int reach = 0;
    int double_click_ms = 0;
    g_object_get(gtk_settings_get_default(), "gtk-double-click-distance", &reach,
                 "gtk-double-click-time", &double_click_ms, NULL);
    if (pointer.window == last.window && abs(pointer.x - last.x) <= reach &&
        abs(pointer.y - last.y) <= reach) {
        ui_wait(g_get_monotonic_time() - last_time > (int64_t)double_click_ms * 1500);
        ui_settle();
    }
    xdotool("%s %d", command, button);
    last = pointer;
    last_time = g_get_monotonic_time();
}

void ui_move_to(GtkWidget *widget, double x, double y)
{
    move(aim_at(widget, x, y));
}

void ui_click_at(GtkWidget *widget, double x, double y, int button)
{
    ui_move_to(widget, x, y);
    press("click --delay 1", button);
}

void ui_press(bool down)
{
    if (down)
        press("mousedown", GDK_BUTTON_PRIMARY);
    else
        xdotool("mouseup %d", GDK_BUTTON_PRIMARY);
}

void ui_click_widget(GtkWidget *widget, int button)
{
    move(aim_at_middle(widget));
    press("click --delay 1", button);
}

/* What is to be clicked may move, or be made anew, while the pointer is on its way. */
void ui_click(const char *text)
{
    ui_wait(gtk_widget_is_sensitive(ui_find(text)));
    do
        move(aim_at_middle(ui_find(text)));
    while (!ui_lookup(text) || !is_same_aim(pointer, aim_at_middle(ui_lookup(text))));
    press("click --delay 1", GDK_BUTTON_PRIMARY);
}

void ui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y)
{
    ui_move_to(widget, from_x, from_y);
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
