#include "flx-application.h"

#include "config.h"
#include "flx-state.h"
#include "flx-window.h"

struct _FlxApplication {
    GtkApplication parent_instance;
    FlxLaunch *launch;
};

G_DEFINE_FINAL_TYPE(FlxApplication, flx_application, GTK_TYPE_APPLICATION)

/* Undo and redo are in window.ui instead, where an entry that has the focus gets them first. */
static const struct {
    const char *action;
    const char *keys;
} shortcuts[] = {
    {"app.new-window", "<Control>n"},
    {"app.quit", "<Control>q"},
    {"win.open::file", "<Control>o"},
    {"win.open::folder", "<Control><Shift>o"},
    {"win.reload", "F5"},
    {"win.close-disk", "<Control>w"},
    {"win.save", "<Control>s"},
    {"win.save-as", "<Control><Shift>s"},
    {"win.export-files", "<Control>e"},
    {"win.export-image", "<Control><Shift>e"},
    {"win.export-report", "<Control>p"},
    {"win.search", "<Control>f"},
    {"win.filter", "<Control>l"},
    {"win.repair-record", "<Control>r"},
    {"win.repair-file", "F2"},
    {"win.step-pane(1)", "F6"},
    {"win.step-pane(-1)", "<Shift>F6"},
    {"win.pane-files", "F9"},
    {"win.maximize-focused-pane", "F11"},
    {"win.add-note", "<Control>m"},
    {"win.step-record(-1)", "<Alt>Left"},
    {"win.step-record(1)", "<Alt>Right"},
    {"win.step-finding(1)", "F8"},
    {"win.step-finding(-1)", "<Shift>F8"},
    {"win.show-view::hex", "<Alt>1"},
    {"win.show-view::text", "<Alt>2"},
    {"win.show-view::program", "<Alt>3"},
    {"win.show-view::table", "<Alt>4"},
    {"win.show-view::flux", "<Alt>5"},
    {"win.show-view::readings", "<Alt>6"},
    {"win.show-view::details", "<Alt>7"},
    {"win.twins", "<Control>t"},
    {"win.show-shelf", "<Alt>Home"},
    {"win.previous-disk", "<Alt>Page_Up"},
    {"win.next-disk", "<Alt>Page_Down"},
    {"win.search-shelf", "<Control><Shift>f"},
    {"win.shortcuts", "<Control>question"},
};

static void flx_application_activate(GApplication *application)
{
    FlxWindow *window = flx_window_new(GTK_APPLICATION(application));
    FlxLaunch *launch = g_steal_pointer(&FLX_APPLICATION(application)->launch);
    if (launch)
        flx_window_open(window, launch);
    gtk_window_present(GTK_WINDOW(window));
}

static void new_window(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                       void *self)
{
    g_application_activate(self);
}

/* Each window asks about its own unsaved work. */
static void quit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *self)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(self));
    for (const GList *item = windows; item; item = item->next) {
        if (g_list_find(gtk_application_get_windows(self), item->data))
            gtk_window_close(item->data);
    }
}

static void about(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                  void *self)
{
    gtk_show_about_dialog(
        gtk_application_get_active_window(self), "logo-icon-name", FLX_APP_ID, "version",
        flx_version(), "license-type", GTK_LICENSE_MIT_X11, "comments",
        "See what is on a vintage disk, what can be trusted, and why a record is bad.", NULL);
}

static void set_dark(GSimpleAction *action, GVariant *state, void *self G_GNUC_UNUSED)
{
    const gboolean dark = g_variant_get_boolean(state);
    g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", dark, NULL);
    g_simple_action_set_state(action, state);
    flx_state_set_number("dark", dark);
}

static void set_up_looks(FlxApplication *self)
{
    g_autoptr(GtkCssProvider) css = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(css, "/org/fluxlens/Fluxlens/window.css");
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(css),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    gtk_window_set_default_icon_name(FLX_APP_ID);

    gboolean by_default = FALSE;
    g_object_get(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", &by_default,
                 NULL);
    const gboolean dark = flx_state_get_number("dark", by_default) != 0;
    if (dark != by_default)
        g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", dark, NULL);
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), "dark")),
        g_variant_new_boolean(dark));
}

static void flx_application_startup(GApplication *application)
{
    static const GActionEntry entries[] = {
        {.name = "new-window", .activate = new_window},
        {.name = "quit", .activate = quit},
        {.name = "about", .activate = about},
        {.name = "dark", .state = "false", .change_state = set_dark},
    };
    g_set_application_name("Fluxlens");
    G_APPLICATION_CLASS(flx_application_parent_class)->startup(application);
    g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries),
                                    application);
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        gtk_application_set_accels_for_action(GTK_APPLICATION(application), shortcuts[i].action,
                                              (const char *[]){shortcuts[i].keys, NULL});
    }
    set_up_looks(FLX_APPLICATION(application));
}

static void flx_application_finalize(GObject *object)
{
    flx_launch_free(FLX_APPLICATION(object)->launch);
    G_OBJECT_CLASS(flx_application_parent_class)->finalize(object);
}

static void flx_application_class_init(FlxApplicationClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_application_finalize;
    G_APPLICATION_CLASS(klass)->startup = flx_application_startup;
    G_APPLICATION_CLASS(klass)->activate = flx_application_activate;
}

static void flx_application_init(FlxApplication *self G_GNUC_UNUSED)
{
}

FlxApplication *flx_application_new(FlxLaunch *launch)
{
    /* Each start is a process of its own, so one disk's trouble cannot cost another's edits. */
    FlxApplication *self = g_object_new(FLX_TYPE_APPLICATION, "application-id", FLX_APP_ID, "flags",
                                        G_APPLICATION_NON_UNIQUE, NULL);
    self->launch = launch;
    return self;
}
