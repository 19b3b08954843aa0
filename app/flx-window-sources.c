/* The ways to choose what is read: dialogs, drops, demos, the recent list and overrides. */
#include "compare/flx-compare-window.h"
#include "flx-chooser.h"
#include "flx-override-dialog.h"
#include "flx-state.h"
#include "flx-window-private.h"

#include <fluxlens/open.h>

static const char folder_key[] = "source-folder";

static void remember_folder(const char *const *paths)
{
    g_autofree char *folder = g_path_get_dirname(paths[0]);
    flx_state_set_path(folder_key, folder);
}

static void open_chosen(GtkWindow *window, const char *const *paths)
{
    if (!paths)
        return;
    remember_folder(paths);
    flx_window_open(FLX_WINDOW(window), flx_launch_new(paths, NULL));
}

static void add_chosen(GtkWindow *window, const char *const *paths)
{
    if (paths && g_action_group_get_action_enabled(G_ACTION_GROUP(window), "add"))
        flx_document_reload(FLX_WINDOW(window)->document, paths);
}

static void compare_chosen(GtkWindow *window, const char *const *paths)
{
    if (paths && g_action_group_get_action_enabled(G_ACTION_GROUP(window), "compare"))
        flx_compare_window_show(window, flx_document_get_selection(FLX_WINDOW(window)->document),
                                paths);
}

/* GTK's choosers take files or a folder, never either, so the action's parameter says which. */
static void choose_source(GtkWindow *window, GVariant *kind, const char *title,
                          FlxChosenFunc chosen)
{
    g_autofree char *start = flx_state_get_path(folder_key);
    const bool folder = g_str_equal(g_variant_get_string(kind, NULL), "folder");
    flx_choose(window, folder ? FLX_CHOOSE_FOLDER : FLX_CHOOSE_FILES, title, start, chosen);
}

FLX_WINDOW_ACTION(open_source)
{
    choose_source(self, parameter, "Open a Disk", open_chosen);
}

FLX_WINDOW_ACTION(add_source)
{
    choose_source(self, parameter, "Add Captures of This Disk", add_chosen);
}

FLX_WINDOW_ACTION(compare)
{
    choose_source(self, parameter, "Compare With Another Disk", compare_chosen);
}

FLX_WINDOW_ACTION(open_demo)
{
    flx_window_open(self, flx_launch_new_demo(g_variant_get_string(parameter, NULL)));
}

FLX_WINDOW_ACTION(open_recent)
{
    const GPtrArray *list = FLX_WINDOW(self)->recent;
    const guint index = g_variant_get_uint32(parameter);
    const FlxRecent *recent = index < list->len ? list->pdata[index] : NULL;
    if (recent)
        flx_window_open(self,
                        flx_launch_new((const char *const *)recent->paths, recent->audit_path));
}

FLX_WINDOW_ACTION(close_disk)
{
    if (flx_document_get_disk(FLX_WINDOW(self)->document))
        flx_window_open(self, flx_launch_new(NULL, NULL));
    else
        gtk_window_close(self);
}

FLX_WINDOW_ACTION(reload)
{
    flx_document_reload(FLX_WINDOW(self)->document, NULL);
}

FLX_WINDOW_ACTION(override)
{
    flx_override_dialog_show(self, FLX_WINDOW(self)->document);
}

FLX_WINDOW_ACTION(set_watch)
{
    g_simple_action_set_state(action, parameter);
    flx_state_set_number("watch", g_variant_get_boolean(parameter));
    flx_window_update_watch(self);
}

/* Takes `target`. A menu would read an underscore in the label as a mnemonic. */
static void append_item(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GString) plain = g_string_new(label);
    g_string_replace(plain, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(plain->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

static void show_recent(FlxWindow *self)
{
    g_clear_pointer(&self->recent, g_ptr_array_unref);
    self->recent = flx_state_get_recent();
    flx_welcome_set_recent(self->welcome, self->recent);
    g_menu_remove_all(self->recent_menu);
    for (guint i = 0; i < self->recent->len; i++) {
        append_item(self->recent_menu, ((const FlxRecent *)self->recent->pdata[i])->name,
                    "win.open-recent", g_variant_new_uint32(i));
    }
}

FLX_WINDOW_ACTION(clear_recent)
{
    flx_state_clear_recent();
    show_recent(self);
}

void flx_window_remember_disk(FlxWindow *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    if (disk)
        flx_state_add_recent(disk, flx_document_get_audit_path(self->document));
    show_recent(self);
}

static gboolean on_drop(FlxWindow *self, const GValue *value)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const GSList *item = g_value_get_boxed(value); item; item = item->next) {
        if (g_file_peek_path(item->data))
            g_ptr_array_add(paths, (void *)g_file_peek_path(item->data));
    }
    if (paths->len)
        open_chosen(GTK_WINDOW(self), (const char *const *)paths->pdata);
    else
        flx_window_toast(self, "Only files and folders on this computer can be opened");
    return paths->len > 0;
}

void flx_window_update_sources(FlxWindow *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    const bool has_sources = disk && disk->paths && disk->paths[0];
    flx_window_enable(self, "add", has_sources);
    flx_window_enable(self, "reload", has_sources);
    flx_window_enable(self, "compare", disk != NULL);
    flx_window_enable(self, "override", disk != NULL);
}

void flx_window_init_sources(FlxWindow *self)
{
    const GActionEntry entries[] = {
        {.name = "open", .activate = open_source, .parameter_type = "s"},
        {.name = "add", .activate = add_source, .parameter_type = "s"},
        {.name = "compare", .activate = compare, .parameter_type = "s"},
        {.name = "open-demo", .activate = open_demo, .parameter_type = "s"},
        {.name = "open-recent", .activate = open_recent, .parameter_type = "u"},
        {.name = "clear-recent", .activate = clear_recent},
        {.name = "close-disk", .activate = close_disk},
        {.name = "reload", .activate = reload},
        {.name = "override", .activate = override},
        {.name = "watch",
         .state = flx_state_get_number("watch", TRUE) ? "true" : "false",
         .change_state = set_watch},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);

    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        const FlxChoice *demo = demos->pdata[i];
        append_item(self->demo_menu, demo->label, "win.open-demo", g_variant_new_string(demo->id));
    }
    show_recent(self);

    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self->pages), GTK_EVENT_CONTROLLER(target));
}
