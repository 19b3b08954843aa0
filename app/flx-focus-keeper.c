#include "flx-focus-keeper.h"

#include "flx-widgets.h"

struct FlxFocusKeeper {
    GtkWindow *window;
    FlxWorkspace *workspace;
    GSignalGroup *focus_signals;
    GtkWidget *last;      /* weak: what last had the keyboard in the workspace, outside menus */
    GtkWidget *last_view; /* weak: the FlxView around it, for when its rows are made anew */
    guint idle;
};

static gboolean restore(void *data)
{
    FlxFocusKeeper *self = data;
    GtkWidget *focus = gtk_window_get_focus(self->window);
    self->idle = 0;
    if (focus && gtk_widget_get_mapped(focus))
        return G_SOURCE_REMOVE;
    gtk_window_set_focus(self->window, NULL);
    const bool is_back =
        self->last && gtk_widget_get_mapped(self->last) && gtk_widget_grab_focus(self->last);
    if (!is_back && !flx_widget_focus_body(self->last_view))
        flx_workspace_focus(self->workspace);
    return G_SOURCE_REMOVE;
}

static void check_soon(FlxFocusKeeper *self)
{
    if (!self->idle)
        self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, restore, self, NULL);
}

static void on_focus_moved(FlxFocusKeeper *self)
{
    GtkWidget *focus = gtk_window_get_focus(self->window);
    g_signal_group_set_target(self->focus_signals, focus);
    if (focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(self->workspace)) &&
        !gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER)) {
        g_set_weak_pointer(&self->last, focus);
        g_set_weak_pointer(&self->last_view, gtk_widget_get_ancestor(focus, FLX_TYPE_VIEW));
    }
    check_soon(self);
}

FlxFocusKeeper *flx_focus_keeper_new(GtkWindow *window, FlxWorkspace *workspace)
{
    FlxFocusKeeper *self = g_new(FlxFocusKeeper, 1);
    *self = (FlxFocusKeeper){.window = window,
                             .workspace = workspace,
                             .focus_signals = g_signal_group_new(GTK_TYPE_WIDGET)};
    g_signal_group_connect_swapped(self->focus_signals, "unmap", G_CALLBACK(check_soon), self);
    g_signal_connect_swapped(window, "notify::focus-widget", G_CALLBACK(on_focus_moved), self);
    return self;
}

void flx_focus_keeper_free(FlxFocusKeeper *self)
{
    g_signal_handlers_disconnect_by_data(self->window, self);
    g_object_unref(self->focus_signals);
    g_clear_weak_pointer(&self->last);
    g_clear_weak_pointer(&self->last_view);
    g_clear_handle_id(&self->idle, g_source_remove);
    g_free(self);
}
