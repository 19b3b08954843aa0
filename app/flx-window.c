/* The window's frame: its title, its state, which page it shows, and what it is to open next. The
 * work is left to the objects that it owns, none of which knows it as more than a GtkWindow. */
#include "flx-window.h"

#include "exporting/flx-exporter.h"
#include "flx-actions.h"
#include "flx-audit-keeper.h"
#include "flx-chooser.h"
#include "flx-focus-keeper.h"
#include "flx-state.h"
#include "flx-view-actions.h"
#include "flx-widgets.h"
#include "flx-words.h"
#include "opening/flx-opener.h"
#include "opening/flx-recent-list.h"
#include "shelf/flx-shelf-keeper.h"

#include <fluxlens/open.h>

enum { DEFAULT_WIDTH = 1280, DEFAULT_HEIGHT = 800 };

struct _FlxWindow {
    GtkApplicationWindow parent_instance;
    FlxDocument *document;

    /* These are freed when the window leaves the screen. */
    FlxOpener *opener;
    FlxRecentList *recent;
    FlxAuditKeeper *audit_keeper;
    FlxExporter *exporter;
    FlxViewActions *view_actions;
    FlxShelfKeeper *shelf_keeper;
    FlxFocusKeeper *focus_keeper;

    GtkLabel *title;
    GtkWidget *subtitle;
    GtkWidget *history_buttons;
    GtkWidget *save_button;
    GtkWidget *disk_buttons;
    GtkBox *way_back;
    GtkWidget *shelf_buttons;
    GMenu *recent_menu;
    GMenu *demo_menu;
    GtkStack *pages;
    FlxWelcome *welcome;
    FlxWorkspace *workspace;
    FlxNotice *banner;
    FlxNotice *toast;
    FlxProgress *decoding;
    FlxProgress *exporting;
};

G_DEFINE_FINAL_TYPE(FlxWindow, flx_window, GTK_TYPE_APPLICATION_WINDOW)

static void show_title(FlxWindow *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    FlxShelfModel *shelf = flx_shelf_model_of(self->document);
    g_autofree char *subject = disk ? flx_printable(disk->name) : flx_shelf_model_get_name(shelf);
    const char *name = subject ? subject : "Fluxlens";
    g_autofree char *title =
        g_strconcat(flx_document_is_modified(self->document) ? "• " : "", name, NULL);
    g_autofree char *whole = g_strjoin(" – ", title, subject ? "Fluxlens" : NULL, NULL);
    g_autoptr(GString) subtitle = g_string_new(NULL);
    if (disk) {
        g_autofree char *summary = flx_disk_summary(disk);
        g_autofree char *label = disk->label && *disk->label ? flx_printable(disk->label) : NULL;
        g_autofree char *accession = flx_audit_accession(disk->audit)
                                         ? flx_printable(flx_audit_accession(disk->audit))
                                         : NULL;
        if (accession)
            flx_append_fact(subtitle, "%s", accession);
        flx_append_fact(subtitle, "%s", disk->medium->name);
        if (label)
            flx_append_fact(subtitle, "“%s”", label);
        flx_append_fact(subtitle, "%s", summary);
    } else if (subject) {
        g_autofree char *summary = flx_shelf_model_describe(shelf);
        flx_append_fact(subtitle, "%s", summary);
    }
    gtk_label_set_text(self->title, title);
    flx_label_set_or_hide(self->subtitle, subtitle->str);
    gtk_window_set_title(GTK_WINDOW(self), whole);
}

static bool has_shelf(FlxWindow *self)
{
    return flx_shelf_model_get_paths(flx_shelf_model_of(self->document)) != NULL;
}

static void on_document_changed(FlxWindow *self)
{
    const bool has_disk = flx_document_get_disk(self->document) != NULL;
    FlxJob *job = flx_document_get_job(self->document);
    flx_progress_set_job(self->decoding, job);
    gtk_stack_set_visible_child_name(self->pages, has_disk          ? "workspace"
                                                  : has_shelf(self) ? "shelf"
                                                  : job             ? "waiting"
                                                                    : "welcome");
    gtk_widget_set_visible(self->disk_buttons, has_disk);
    gtk_widget_set_visible(self->history_buttons, has_disk);
    gtk_widget_set_visible(self->save_button, flx_document_is_modified(self->document));
    show_title(self);
}

static void open_chosen(const char *const *paths, void *self)
{
    if (!paths)
        return;
    flx_chooser_remember_source(paths[0]);
    flx_window_open(self, flx_launch_new(paths, NULL));
}

FLX_ACTION(open_source)
{
    flx_choose_source(self, parameter, "Open a Disk", open_chosen, self);
}

FLX_ACTION(open_demo)
{
    flx_window_open(self, flx_launch_new_demo(g_variant_get_string(parameter, NULL)));
}

FLX_ACTION(open_recent)
{
    FlxLaunch *launch =
        flx_recent_list_launch(FLX_WINDOW(self)->recent, g_variant_get_uint32(parameter));
    if (launch)
        flx_window_open(self, launch);
}

FLX_ACTION(close_disk)
{
    if (flx_document_get_disk(FLX_WINDOW(self)->document))
        flx_window_open(self, flx_launch_new(NULL, NULL));
    else if (has_shelf(self))
        flx_shelf_model_close(flx_shelf_model_of(FLX_WINDOW(self)->document));
    else
        gtk_window_close(self);
}

static gboolean on_drop(FlxWindow *self, const GValue *value)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const GSList *item = g_value_get_boxed(value); item; item = item->next) {
        if (g_file_peek_path(item->data))
            g_ptr_array_add(paths, (void *)g_file_peek_path(item->data));
    }
    if (paths->len)
        open_chosen((const char *const *)paths->pdata, self);
    else
        flx_notice_flash(self->toast, "Only files and folders on this computer can be opened");
    return paths->len > 0;
}

static void offer_sources(FlxWindow *self)
{
    static const GActionEntry entries[] = {
        {.name = "open", .activate = open_source, .parameter_type = "s"},
        {.name = "open-demo", .activate = open_demo, .parameter_type = "s"},
        {.name = "open-recent", .activate = open_recent, .parameter_type = "u"},
        {.name = "close-disk", .activate = close_disk},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);

    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        const FlxChoice *demo = demos->pdata[i];
        flx_menu_append(self->demo_menu, demo->label, "win.open-demo",
                        g_variant_new_string(demo->id));
    }

    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self->pages), GTK_EVENT_CONTROLLER(target));
}

static void destroy(void *self)
{
    gtk_window_destroy(self);
}

/* What is typed in a repair is not yet in the audit, whose keeper would not ask about it. */
static bool may_leave(FlxWindow *self)
{
    const bool typing = flx_workspace_has_unapplied_typing(self->workspace);
    if (typing)
        flx_notice_flash(self->toast, "Apply or cancel the repair first");
    return !typing;
}

static gboolean flx_window_close_request(GtkWindow *window)
{
    if (may_leave(FLX_WINDOW(window)))
        flx_audit_keeper_leave(FLX_WINDOW(window)->audit_keeper, destroy, window, NULL);
    return TRUE;
}

static void flx_window_unmap(GtkWidget *widget)
{
    int width = 0;
    int height = 0;
    gtk_window_get_default_size(GTK_WINDOW(widget), &width, &height);
    flx_state_set_number("width", width);
    flx_state_set_number("height", height);
    flx_state_set_number("maximized", gtk_window_is_maximized(GTK_WINDOW(widget)));
    flx_workspace_save_state(FLX_WINDOW(widget)->workspace);
    GTK_WIDGET_CLASS(flx_window_parent_class)->unmap(widget);
}

static void stop_work(FlxWindow *self)
{
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(flx_shelf_model_of(self->document), self);
    g_clear_pointer(&self->shelf_keeper, flx_shelf_keeper_free);
    g_clear_pointer(&self->focus_keeper, flx_focus_keeper_free);
    g_clear_pointer(&self->view_actions, flx_view_actions_free);
    g_clear_pointer(&self->exporter, flx_exporter_free);
    g_clear_pointer(&self->audit_keeper, flx_audit_keeper_free);
    g_clear_pointer(&self->recent, flx_recent_list_free);
    g_clear_pointer(&self->opener, flx_opener_free);
}

/* A job or a chooser may hold on to the window after it has gone from the screen. */
static void flx_window_unrealize(GtkWidget *widget)
{
    stop_work(FLX_WINDOW(widget));
    GTK_WIDGET_CLASS(flx_window_parent_class)->unrealize(widget);
}

static void flx_window_dispose(GObject *object)
{
    stop_work(FLX_WINDOW(object));
    G_OBJECT_CLASS(flx_window_parent_class)->dispose(object);
}

static void flx_window_finalize(GObject *object)
{
    g_object_unref(FLX_WINDOW(object)->document);
    G_OBJECT_CLASS(flx_window_parent_class)->finalize(object);
}

static void flx_window_class_init(FlxWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = flx_window_dispose;
    G_OBJECT_CLASS(klass)->finalize = flx_window_finalize;
    GTK_WINDOW_CLASS(klass)->close_request = flx_window_close_request;
    widget_class->unmap = flx_window_unmap;
    widget_class->unrealize = flx_window_unrealize;

    g_type_ensure(FLX_TYPE_NOTICE);
    g_type_ensure(FLX_TYPE_PROGRESS);
    g_type_ensure(FLX_TYPE_WELCOME);
    g_type_ensure(FLX_TYPE_WORKSPACE);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/fluxlens/Fluxlens/window.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, title);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, subtitle);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, history_buttons);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, save_button);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, disk_buttons);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, way_back);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, shelf_buttons);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, demo_menu);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, welcome);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, workspace);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, banner);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, toast);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, decoding);
    gtk_widget_class_bind_template_child(widget_class, FlxWindow, exporting);
}

static void open_launch(GtkWindow *self, FlxLaunch *launch)
{
    flx_window_open(FLX_WINDOW(self), launch);
}

static void flx_window_init(FlxWindow *self)
{
    self->document = flx_document_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    flx_workspace_set_document(self->workspace, self->document, G_ACTION_MAP(self));
    GtkWindow *window = GTK_WINDOW(self);
    self->opener =
        flx_opener_new(window, self->document, self->workspace, self->banner, self->toast);
    self->recent = flx_recent_list_new(window, self->document, self->welcome, self->recent_menu);
    self->audit_keeper = flx_audit_keeper_new(window, self->document, self->toast);
    self->exporter =
        flx_exporter_new(window, self->document, self->workspace, self->toast, self->exporting);
    self->view_actions = flx_view_actions_new(window, self->document, self->workspace);
    self->shelf_keeper = flx_shelf_keeper_new(
        &(FlxShelfSetting){window, self->document, self->pages, self->way_back, self->shelf_buttons,
                           self->banner, self->toast, open_launch});
    self->focus_keeper = flx_focus_keeper_new(window, self->workspace);
    offer_sources(self);
    g_signal_connect_swapped(flx_shelf_model_of(self->document), "changed",
                             G_CALLBACK(on_document_changed), self);
    g_signal_connect_swapped(self->document, "changed", G_CALLBACK(on_document_changed), self);
    on_document_changed(self);
}

/* The largest of the monitors, in application pixels. */
static GdkRectangle screen_size(void)
{
    GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());
    GdkRectangle largest = {0};
    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, i);
        GdkRectangle geometry;
        gdk_monitor_get_geometry(monitor, &geometry);
        largest = geometry.width > largest.width ? geometry : largest;
    }
    return largest.width ? largest : (GdkRectangle){0, 0, G_MAXINT, G_MAXINT};
}

FlxWindow *flx_window_new(GtkApplication *application)
{
    const GdkRectangle screen = screen_size();
    const int width = flx_state_get_number("width", DEFAULT_WIDTH);
    const int height = flx_state_get_number("height", DEFAULT_HEIGHT);
    const bool maximized =
        flx_state_get_number("maximized", width > screen.width || height > screen.height);
    return g_object_new(FLX_TYPE_WINDOW, "application", application, "default-width",
                        MIN(width, screen.width), "default-height", MIN(height, screen.height),
                        "maximized", maximized, NULL);
}

/* A launch that waits for the answer about unsaved work. */
typedef struct {
    FlxWindow *window;
    FlxLaunch *launch;
} Pending;

static void drop_pending(void *data)
{
    g_autofree Pending *pending = data;
    flx_launch_free(pending->launch);
}

static void open_pending(void *data)
{
    g_autofree Pending *pending = data;
    flx_opener_open(pending->window->opener, pending->launch);
}

void flx_window_open(FlxWindow *self, FlxLaunch *launch)
{
    g_return_if_fail(FLX_IS_WINDOW(self) && launch != NULL);
    if (!may_leave(self)) {
        flx_launch_free(launch);
        return;
    }
    Pending *pending = g_new(Pending, 1);
    *pending = (Pending){self, launch};
    flx_audit_keeper_leave(self->audit_keeper, open_pending, pending, drop_pending);
}

FlxDocument *flx_window_get_document(FlxWindow *self)
{
    return self->document;
}
