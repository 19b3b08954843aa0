#include "flx-view-actions.h"

#include "compare/flx-compare-window.h"
#include "edit/flx-edit-dialogs.h"
#include "findings/flx-findings-view.h"
#include "flx-actions.h"
#include "flx-chooser.h"
#include "flx-widgets.h"

struct FlxViewActions {
    GtkWindow *window;
    FlxDocument *document;
    FlxWorkspace *workspace;
};

static FlxWorkspace *workspace_of(const FlxViewActions *self)
{
    return self->workspace;
}

static void show_dialog(const FlxViewActions *self, void (*show)(GtkWindow *, FlxDocument *))
{
    show(self->window, self->document);
}

static FlxSelection *selection_of(FlxViewActions *self)
{
    return flx_document_get_selection(self->document);
}

FLX_ACTION(show_view)
{
    flx_widget_focus_body(
        flx_workspace_show(workspace_of(self), g_variant_get_string(parameter, NULL)));
}

FLX_ACTION(search)
{
    gtk_widget_grab_focus(flx_workspace_show(workspace_of(self), "search"));
}

FLX_ACTION(filter)
{
    flx_workspace_filter_files(workspace_of(self));
}

FLX_ACTION(step_finding)
{
    GtkWidget *view = flx_workspace_show(workspace_of(self), "findings");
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

FLX_ACTION(step_record)
{
    const FlxRecord *record = neighbour(selection_of(self), g_variant_get_int32(parameter));
    if (record)
        flx_selection_select_record(selection_of(self), record);
}

FLX_ACTION(repair_record)
{
    flx_workspace_start_repair(workspace_of(self));
}

FLX_ACTION(repair_track)
{
    show_dialog(self, flx_track_dialog_show);
}

FLX_ACTION(repair_file)
{
    show_dialog(self, flx_file_dialog_show);
}

FLX_ACTION(edit_custody)
{
    show_dialog(self, flx_custody_dialog_show);
}

FLX_ACTION(add_note)
{
    show_dialog(self, flx_note_dialog_show);
}

static void compare_chosen(const char *const *paths, void *data)
{
    FlxViewActions *self = data;
    if (paths && flx_document_get_disk(self->document))
        flx_compare_window_show(self->window, selection_of(self), paths);
}

FLX_ACTION(compare)
{
    flx_choose_source(((FlxViewActions *)self)->window, parameter, "Compare With Another Disk",
                      compare_chosen, self);
}

FLX_ACTION(show_shortcuts)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/fluxlens/Fluxlens/shortcuts.ui");
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
    gtk_window_set_transient_for(window, ((FlxViewActions *)self)->window);
    gtk_window_present(window);
}

static void update_actions(FlxViewActions *self)
{
    static const char *const for_any_disk[] = {"show-view",     "search",
                                               "filter",        "compare",
                                               "add-note",      "step-finding",
                                               "step-record",   "step-pane",
                                               "pane-files",    "pane-map",
                                               "pane-side",     "pane-views",
                                               "maximize-pane", "maximize-focused-pane",
                                               "custody"};
    const FlxSelection *selection = selection_of(self);
    const bool browsing =
        flx_selection_get_disk(selection) && !flx_workspace_is_repairing(self->workspace);
    for (size_t i = 0; i < G_N_ELEMENTS(for_any_disk); i++)
        flx_action_enable(self->window, for_any_disk[i], browsing);

    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxTrack *track = flx_selection_get_track(selection);
    const FlxFile *file = flx_selection_get_file(selection);
    flx_action_enable(self->window, "repair-record", browsing && record && record->size);
    flx_action_enable(self->window, "repair-track", browsing && track && track->passes->len);
    flx_action_enable(self->window, "repair-file",
                      browsing && file && (file->inferred || file->remnant));
}

FlxViewActions *flx_view_actions_new(GtkWindow *window, FlxDocument *document,
                                     FlxWorkspace *workspace)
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
        {.name = "custody", .activate = edit_custody},
        {.name = "add-note", .activate = add_note},
        {.name = "compare", .activate = compare, .parameter_type = "s"},
        {.name = "shortcuts", .activate = show_shortcuts},
    };
    FlxViewActions *self = g_new(FlxViewActions, 1);
    *self = (FlxViewActions){window, document, workspace};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(selection_of(self), "changed", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(workspace, "mode-changed", G_CALLBACK(update_actions), self);
    update_actions(self);
    return self;
}

void flx_view_actions_free(FlxViewActions *self)
{
    g_signal_handlers_disconnect_by_data(selection_of(self), self);
    g_signal_handlers_disconnect_by_data(self->workspace, self);
    g_free(self);
}
