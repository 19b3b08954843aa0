/* Moving between views and records, and the dialogs that act on the selection. */
#include "edit/flx-edit-dialogs.h"
#include "findings/flx-findings-view.h"
#include "flx-widgets.h"
#include "flx-window-private.h"

static FlxSelection *selection_of(FlxWindow *self)
{
    return flx_document_get_selection(self->document);
}

FLX_WINDOW_ACTION(show_view)
{
    flx_widget_focus_body(
        flx_workspace_show(FLX_WINDOW(self)->workspace, g_variant_get_string(parameter, NULL)));
}

FLX_WINDOW_ACTION(search)
{
    gtk_widget_grab_focus(flx_workspace_show(FLX_WINDOW(self)->workspace, "search"));
}

FLX_WINDOW_ACTION(filter)
{
    flx_file_browser_focus_filter(flx_workspace_get_browser(FLX_WINDOW(self)->workspace));
}

FLX_WINDOW_ACTION(step_finding)
{
    GtkWidget *view = flx_workspace_show(FLX_WINDOW(self)->workspace, "findings");
    if (gtk_widget_get_mapped(view))
        flx_findings_view_step(FLX_FINDINGS_VIEW(view), g_variant_get_int32(parameter) > 0);
}

/* By number, going on to the next track that has records. NULL at the disk's ends. */
static const FlxRecord *neighbour(const FlxSelection *selection, int step)
{
    GPtrArray *tracks = flx_selection_get_disk(selection)->tracks;
    const FlxRecord *record = flx_selection_get_record(selection);
    guint at = 0;
    guint index = 0;
    g_ptr_array_find(tracks, flx_selection_get_track(selection), &at);
    if (record && g_ptr_array_find(record->track->records, record, &index)) {
        if (index + (guint)step < record->track->records->len)
            return record->track->records->pdata[index + (guint)step];
        at += (guint)step;
    }
    for (; at < tracks->len; at += (guint)step) {
        const GPtrArray *records = ((const FlxTrack *)tracks->pdata[at])->records;
        if (records->len)
            return records->pdata[step > 0 ? 0 : records->len - 1];
    }
    return NULL;
}

FLX_WINDOW_ACTION(step_record)
{
    const FlxRecord *record = neighbour(selection_of(self), g_variant_get_int32(parameter));
    if (record)
        flx_selection_select_record(selection_of(self), record);
}

FLX_WINDOW_ACTION(repair_record)
{
    flx_repair_dialog_show(self, FLX_WINDOW(self)->document);
}

FLX_WINDOW_ACTION(repair_track)
{
    flx_track_dialog_show(self, FLX_WINDOW(self)->document);
}

FLX_WINDOW_ACTION(repair_file)
{
    flx_file_dialog_show(self, FLX_WINDOW(self)->document);
}

FLX_WINDOW_ACTION(add_note)
{
    flx_note_dialog_show(self, FLX_WINDOW(self)->document);
}

FLX_WINDOW_ACTION(show_shortcuts)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/fluxlens/Fluxlens/shortcuts.ui");
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
    gtk_window_set_transient_for(window, self);
    gtk_window_present(window);
}

void flx_window_update_views(FlxWindow *self)
{
    static const char *const for_any_disk[] = {"show-view", "search",       "filter",
                                               "add-note",  "step-finding", "step-record"};
    const FlxSelection *selection = selection_of(self);
    for (size_t i = 0; i < G_N_ELEMENTS(for_any_disk); i++)
        flx_window_enable(self, for_any_disk[i], flx_selection_get_disk(selection) != NULL);

    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxTrack *track = flx_selection_get_track(selection);
    const FlxFile *file = flx_selection_get_file(selection);
    flx_window_enable(self, "repair-record", record && record->size);
    flx_window_enable(self, "repair-track", track && track->passes->len);
    flx_window_enable(self, "repair-file", file && (file->inferred || file->remnant));
}

void flx_window_init_views(FlxWindow *self)
{
    static const GActionEntry entries[] = {
        {.name = "show-view", .activate = show_view, .parameter_type = "s"},
        {.name = "filter", .activate = filter},
        {.name = "step-finding", .activate = step_finding, .parameter_type = "i"},
        {.name = "step-record", .activate = step_record, .parameter_type = "i"},
        {.name = "search", .activate = search},
        {.name = "repair-record", .activate = repair_record},
        {.name = "repair-track", .activate = repair_track},
        {.name = "repair-file", .activate = repair_file},
        {.name = "add-note", .activate = add_note},
        {.name = "shortcuts", .activate = show_shortcuts},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
