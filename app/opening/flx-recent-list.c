#include "flx-recent-list.h"

#include "flx-actions.h"
#include "flx-state.h"

struct FlxRecentList {
    FlxDocument *document;
    FlxWelcome *welcome;
    GMenu *menu;
    GPtrArray *shown; /* FlxRecent */
};

static void show(FlxRecentList *self)
{
    g_clear_pointer(&self->shown, g_ptr_array_unref);
    self->shown = flx_state_get_recent();
    flx_welcome_set_recent(self->welcome, self->shown);
    g_menu_remove_all(self->menu);
    for (guint i = 0; i < self->shown->len; i++) {
        flx_menu_append(self->menu, ((const FlxRecent *)self->shown->pdata[i])->name,
                        "win.open-recent", g_variant_new_uint32(i));
    }
}

FLX_ACTION(clear)
{
    flx_state_clear_recent();
    show(self);
}

static void remember(FlxRecentList *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    if (disk)
        flx_state_add_recent(disk, flx_document_get_audit_path(self->document));
    show(self);
}

static void on_selection_changed(FlxRecentList *self, guint what)
{
    if (what & FLX_CHANGED_DISK)
        remember(self);
}

FlxRecentList *flx_recent_list_new(GtkWindow *window, FlxDocument *document, FlxWelcome *welcome,
                                   GMenu *menu)
{
    static const GActionEntry entries[] = {{.name = "clear-recent", .activate = clear}};
    FlxRecentList *self = g_new(FlxRecentList, 1);
    *self = (FlxRecentList){.document = document, .welcome = welcome, .menu = menu};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(document, "saved", G_CALLBACK(remember), self);
    g_signal_connect_swapped(flx_document_get_selection(document), "changed",
                             G_CALLBACK(on_selection_changed), self);
    show(self);
    return self;
}

void flx_recent_list_free(FlxRecentList *self)
{
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(flx_document_get_selection(self->document), self);
    g_ptr_array_unref(self->shown);
    g_free(self);
}

FlxLaunch *flx_recent_list_launch(const FlxRecentList *self, guint index)
{
    const FlxRecent *recent = index < self->shown->len ? self->shown->pdata[index] : NULL;
    return recent ? flx_launch_new((const char *const *)recent->paths, recent->audit_path) : NULL;
}
