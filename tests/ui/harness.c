/* Starting, waiting and looking. The pointer and keys are in harness-input.c. */
#include "harness.h"

#include "flx-application.h"

enum { PATIENCE_SECONDS = 120, NAP_US = 2000 };

static FlxApplication *application;
static Scratch *home;

int ui_start(void **state G_GNUC_UNUSED)
{
    static const char *const private_folders[] = {"HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME",
                                                  "XDG_DATA_HOME", "XDG_STATE_HOME"};
    home = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(private_folders); i++)
        g_setenv(private_folders[i], home, TRUE);
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    gtk_init();
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, NULL);
    application = flx_application_new(NULL);
    return !g_application_register(G_APPLICATION(application), NULL, NULL);
}

int ui_stop(void **state G_GNUC_UNUSED)
{
    g_object_unref(application);
    scratch_free(home);
    return 0;
}

int ui_close_all(void **state G_GNUC_UNUSED)
{
    while (ui_front())
        gtk_window_destroy(ui_front());
    ui_settle();
    return 0;
}

FlxWindow *ui_open_with(const char *const *argv)
{
    g_autoptr(GError) error = NULL;
    FlxLaunch *launch = flx_launch_parse((char **)argv, &error);
    if (!launch)
        fail_msg("%s", error->message);
    FlxWindow *window = flx_window_new(GTK_APPLICATION(application));
    flx_window_open(window, launch);
    gtk_window_present(GTK_WINDOW(window));
    ui_wait_for_disk(window);
    return window;
}

GtkWindow *ui_show(GtkWidget *widget, int width, int height)
{
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", widget, "default-width", width,
                                     "default-height", height, NULL);
    gtk_window_present(window);
    ui_settle();
    return window;
}

FlxSelection *ui_selection(FlxWindow *window)
{
    return flx_document_get_selection(flx_window_get_document(window));
}

/* The widgets on screen from `root` down, those of an open menu first. */
static void gather(GtkWidget *root, GPtrArray *widgets)
{
    if (!root || !gtk_widget_get_mapped(root))
        return;
    g_autoptr(GPtrArray) behind = g_ptr_array_new();
    if (GTK_IS_POPOVER(root)) {
        g_ptr_array_extend(behind, widgets, NULL, NULL);
        g_ptr_array_set_size(widgets, 0);
    }
    g_ptr_array_add(widgets, root);
    for (GtkWidget *child = gtk_widget_get_first_child(root); child;
         child = gtk_widget_get_next_sibling(child))
        gather(child, widgets);
    g_ptr_array_extend(widgets, behind, NULL, NULL);
}

static char *all_labels(void)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();
    GString *text = g_string_new(NULL);
    gather(GTK_WIDGET(ui_front()), widgets);
    for (guint i = 0; i < widgets->len; i++) {
        if (GTK_IS_LABEL(widgets->pdata[i]))
            g_string_append_printf(text, "%s | ", gtk_label_get_text(widgets->pdata[i]));
    }
    return g_string_free(text, FALSE);
}

void ui_turn(int64_t since, const char *condition, const char *file, int line)
{
    const char *wish = g_getenv("UI_PATIENCE_SECONDS");
    const int64_t patience = wish ? g_ascii_strtoll(wish, NULL, 10) : PATIENCE_SECONDS;
    if (g_get_monotonic_time() - since > patience * G_USEC_PER_SEC) {
        g_autofree char *labels = all_labels();
        print_error("Gave up waiting for %s. On screen: %s\n", condition, labels);
        _fail(file, line);
    }
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(NAP_US);
}

static void note_painted(bool *painted)
{
    *painted = true;
}

static void await_frame(GtkWindow *window)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_autoptr(GtkWindow) held = g_object_ref(window);
    g_autoptr(GdkFrameClock) held_clock G_GNUC_UNUSED = g_object_ref(clock);
    bool painted = false;
    const gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_painted), &painted);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    ui_wait(painted || !gtk_widget_get_mapped(GTK_WIDGET(held)));
    if (g_signal_handler_is_connected(clock, handler))
        g_signal_handler_disconnect(clock, handler);
}

void ui_settle(void)
{
    /* A frame may resize a surface, which takes the server's answer and another frame. */
    for (int round = 0; round < 2; round++) {
        gdk_display_sync(gdk_display_get_default());
        for (int turns = 0; turns < 1000 && g_main_context_iteration(NULL, FALSE);)
            turns++;
        if (ui_front())
            await_frame(ui_front());
    }
}

void ui_wait_for_disk(FlxWindow *window)
{
    ui_wait(!flx_document_get_job(flx_window_get_document(window)));
    ui_settle();
    ui_wait(!ui_lookup("FlxWorkspace") || ui_lookup("views"));
    ui_settle();
}

GtkWindow *ui_front(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        if (gtk_widget_get_mapped(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

GtkWidget *ui_lookup_in(GtkWidget *root, const char *text)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();
    gather(root, widgets);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        if ((GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text)) ||
            g_strcmp0(gtk_widget_get_tooltip_text(widget), text) == 0 ||
            g_str_equal(gtk_widget_get_name(widget), text) ||
            g_str_equal(G_OBJECT_TYPE_NAME(widget), text))
            return widget;
    }
    return NULL;
}

GtkWidget *ui_lookup(const char *text)
{
    return ui_lookup_in(GTK_WIDGET(ui_front()), text);
}

GtkWidget *ui_find(const char *text)
{
    const int64_t since = g_get_monotonic_time();
    for (;;) {
        if (ui_lookup(text))
            ui_settle();
        GtkWidget *widget = ui_lookup(text);
        if (widget && gtk_widget_get_width(widget) > 0)
            return widget;
        ui_turn(since, text, __FILE__, __LINE__);
    }
}

bool ui_shows(const char *part)
{
    g_autofree char *labels = all_labels();
    return strstr(labels, part) != NULL;
}

/* Whether a label from `root` down has this in it, on screen or not. */
static bool holds(GtkWidget *root, const char *part)
{
    bool found = GTK_IS_LABEL(root) && strstr(gtk_label_get_text(GTK_LABEL(root)), part);
    for (GtkWidget *child = gtk_widget_get_first_child(root); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = holds(child, part);
    return found;
}

bool ui_has_toasted(const char *part)
{
    GtkWindow *front = ui_front();
    return FLX_IS_WINDOW(front) && holds(GTK_WIDGET(gtk_widget_get_template_child(
                                             GTK_WIDGET(front), FLX_TYPE_WINDOW, "toast")),
                                         part);
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, void *text)
{
    char *pasted = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    *(char **)text = pasted ? pasted : g_strdup("");
}

char *ui_clipboard(void)
{
    char *text = NULL;
    gdk_clipboard_read_text_async(gdk_display_get_clipboard(gdk_display_get_default()), NULL,
                                  on_pasted, &text);
    ui_wait(text != NULL);
    return text;
}
