/* The window's frame: its title, its state, and which page it shows. */
#include "flx-state.h"
#include "flx-widgets.h"
#include "flx-window-private.h"
#include "flx-words.h"

enum { DEFAULT_WIDTH = 1280, DEFAULT_HEIGHT = 720, TOAST_SECONDS = 5 };

G_DEFINE_FINAL_TYPE(FlxWindow, flx_window, GTK_TYPE_APPLICATION_WINDOW)

void flx_window_enable(FlxWindow *self, const char *action, bool enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), action)), enabled);
}

void flx_window_toast(FlxWindow *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *shown = flx_printable(text);
    flx_notice_show(self->toast, (FlxMessage){.heading = shown, .seconds = TOAST_SECONDS});
}

static void show_title(FlxWindow *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    g_autofree char *name = flx_printable(disk ? disk->name : "Fluxlens");
    g_autofree char *title =
        g_strconcat(flx_document_is_modified(self->document) ? "• " : "", name, NULL);
    g_autofree char *whole = g_strjoin(" – ", title, disk ? "Fluxlens" : NULL, NULL);
    g_autoptr(GString) subtitle = g_string_new(NULL);
    if (disk) {
        g_autofree char *summary = flx_disk_summary(disk);
        g_autofree char *label = disk->label && *disk->label ? flx_printable(disk->label) : NULL;
        flx_append_fact(subtitle, "%s", disk->medium->name);
        if (label)
            flx_append_fact(subtitle, "“%s”", label);
        flx_append_fact(subtitle, "%s", summary);
    }
    gtk_label_set_text(self->title, title);
    flx_label_set_or_hide(self->subtitle, subtitle->str);
    gtk_window_set_title(GTK_WINDOW(self), whole);
}

static void update_actions(FlxWindow *self)
{
    flx_window_update_sources(self);
    flx_window_update_audit(self);
    flx_window_update_views(self);
    flx_window_update_export(self);
}

static void on_document_changed(FlxWindow *self)
{
    const bool has_disk = flx_document_get_disk(self->document) != NULL;
    FlxJob *job = flx_document_get_job(self->document);
    flx_progress_set_job(self->decoding, job);
    gtk_stack_set_visible_child_name(self->pages, has_disk ? "workspace"
                                                  : job    ? "waiting"
                                                           : "welcome");
    gtk_widget_set_visible(self->disk_buttons, has_disk);
    gtk_widget_set_visible(self->history_buttons, has_disk);
    gtk_widget_set_visible(self->save_button, flx_document_is_modified(self->document));
    show_title(self);
    update_actions(self);
}

static gboolean flx_window_close_request(GtkWindow *window)
{
    flx_window_leave(FLX_WINDOW(window), NULL);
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

/* A job or a chooser may hold on to the window after it has gone from the screen. */
static void flx_window_unrealize(GtkWidget *widget)
{
    FlxWindow *self = FLX_WINDOW(widget);
    FlxJob *const jobs[] = {flx_document_get_job(self->document),
                            flx_progress_get_job(self->exporting)};
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        if (jobs[i])
            flx_job_cancel(jobs[i]);
    }
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(flx_document_get_selection(self->document), self);
    g_clear_pointer(&self->watch, flx_source_watch_free);
    GTK_WIDGET_CLASS(flx_window_parent_class)->unrealize(widget);
}

static void flx_window_finalize(GObject *object)
{
    FlxWindow *self = FLX_WINDOW(object);
    g_object_unref(self->document);
    g_ptr_array_unref(self->recent);
    flx_launch_free(self->opening);
    flx_launch_free(self->next);
    G_OBJECT_CLASS(flx_window_parent_class)->finalize(object);
}

static void flx_window_class_init(FlxWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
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

static void flx_window_init(FlxWindow *self)
{
    self->document = flx_document_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    flx_workspace_set_document(self->workspace, self->document);
    flx_window_init_opening(self);
    flx_window_init_sources(self);
    flx_window_init_audit(self);
    flx_window_init_views(self);
    flx_window_init_export(self);
    g_signal_connect_swapped(self->document, "changed", G_CALLBACK(on_document_changed), self);
    g_signal_connect_swapped(flx_document_get_selection(self->document), "changed",
                             G_CALLBACK(update_actions), self);
    on_document_changed(self);
}

FlxWindow *flx_window_new(GtkApplication *application)
{
    return g_object_new(FLX_TYPE_WINDOW, "application", application, "default-width",
                        flx_state_get_number("width", DEFAULT_WIDTH), "default-height",
                        flx_state_get_number("height", DEFAULT_HEIGHT), "maximized",
                        flx_state_get_number("maximized", FALSE) != 0, NULL);
}

void flx_window_open(FlxWindow *self, FlxLaunch *launch)
{
    g_return_if_fail(FLX_IS_WINDOW(self) && launch != NULL);
    flx_window_leave(self, launch);
}

FlxDocument *flx_window_get_document(FlxWindow *self)
{
    return self->document;
}
