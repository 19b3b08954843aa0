#include "flx-opener.h"

#include "flx-actions.h"
#include "flx-chooser.h"
#include "flx-override-dialog.h"
#include "flx-source-watch.h"
#include "flx-state.h"
#include "flx-words.h"

struct FlxOpener {
    GtkWindow *window;
    FlxDocument *document;
    FlxWorkspace *workspace;
    FlxNotice *banner;
    FlxNotice *toast;
    FlxLaunch *opening;    /* what to select once the disk is open */
    FlxSourceWatch *watch; /* or NULL */
    guint n_captures;      /* of the disk last shown */
};

void flx_opener_open(FlxOpener *self, FlxLaunch *launch)
{
    flx_launch_free(self->opening);
    self->opening = launch;
    if (launch->paths)
        flx_document_open(self->document, (const char *const *)launch->paths, launch->audit_path);
    else if (launch->is_demo)
        flx_document_open_demo(self->document, launch->demo_id, launch->audit_path);
    else
        flx_document_close(self->document);
}

/* The first written record, which leaves the map whole, or else the first track with flux. */
static FlxPlace first_place(const FlxDisk *disk)
{
    FlxPlace place = flx_place_of_disk();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; j < track->records->len; j++) {
            if (flx_record_payload(track->records->pdata[j]))
                return flx_place_of_record(track->records->pdata[j]);
        }
        if (place.track == FLX_NONE && track->passes->len)
            place = flx_place_of_track(track);
    }
    return place;
}

static bool has_place(const FlxDisk *disk, FlxPlace place)
{
    return place.record == FLX_NONE ? flx_disk_find_track(disk, place.track, place.side) != NULL
                                    : flx_disk_find_record(disk, place) != NULL;
}

static void select_as_asked(FlxOpener *self, const FlxDisk *disk, const FlxLaunch *launch)
{
    FlxSelection *selection = flx_document_get_selection(self->document);
    const FlxFile *file = launch->file ? flx_disk_find_file(disk, launch->file) : NULL;
    const bool found = launch->has_place && has_place(disk, launch->place);
    if (file)
        flx_selection_select_file(selection, file);
    else
        flx_selection_select_place(selection, found ? launch->place : first_place(disk));

    const bool lacking = (launch->file && !file) || (launch->has_place && !found);
    if (lacking && flx_disk_check_recognised(disk, NULL)) {
        g_autofree char *what =
            launch->file ? flx_printable(launch->file) : flx_place_describe(disk, launch->place);
        g_autofree char *heading = g_strdup_printf("“%s” is not on this disk", what);
        flx_notice_show(self->banner, (FlxMessage){.heading = heading});
    }
}

static gboolean on_sources_changed(void *data)
{
    FlxOpener *self = data;
    if (flx_document_get_job(self->document))
        return G_SOURCE_CONTINUE;
    flx_document_reload(self->document, NULL);
    return G_SOURCE_REMOVE;
}

static void update_watch(FlxOpener *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    g_autoptr(GVariant) wanted =
        g_action_group_get_action_state(G_ACTION_GROUP(self->window), "watch");
    if (!disk || !g_variant_get_boolean(wanted))
        g_clear_pointer(&self->watch, flx_source_watch_free);
    else if (self->watch)
        flx_source_watch_extend(self->watch, disk);
    else
        self->watch = flx_source_watch_new(disk, on_sources_changed, self);
}

static void on_opened(FlxOpener *self)
{
    g_autoptr(FlxLaunch) launch = g_steal_pointer(&self->opening);
    const FlxDisk *disk = flx_document_get_disk(self->document);
    select_as_asked(self, disk, launch);
    if (launch->view)
        flx_workspace_show(self->workspace, launch->view);
    else if (!flx_disk_check_recognised(disk, NULL))
        flx_workspace_show(self->workspace, "flux");
    flx_workspace_turn_to(self->workspace, "findings");
    g_clear_pointer(&self->watch, flx_source_watch_free);
    update_watch(self);
}

static void on_failed(FlxOpener *self, const char *heading, const char *message)
{
    flx_notice_show(self->banner, (FlxMessage){.heading = heading, .body = message});
}

static void on_disk_changed(FlxOpener *self, guint what)
{
    if (!(what & FLX_CHANGED_DISK))
        return;
    const FlxDisk *disk = flx_document_get_disk(self->document);
    if (disk && self->opening)
        flx_workspace_postpone_pages(self->workspace);
    g_autoptr(GError) error = NULL;
    if (disk && !flx_disk_check_recognised(disk, &error)) {
        flx_notice_show(self->banner, (FlxMessage){.heading = "Only the flux can be shown",
                                                   .body = error->message,
                                                   .button = "Override Detection…",
                                                   .action = "win.override"});
    } else {
        flx_notice_hide(self->banner);
    }
    if (disk && !self->opening && disk->captures->len > self->n_captures) {
        g_autofree char *count = flx_count(disk->captures->len - self->n_captures, "new read");
        flx_notice_flash(self->toast, "Took in %s", count);
    }
    self->n_captures = disk ? disk->captures->len : 0;
    update_watch(self);
}

static bool has_sources(const FlxOpener *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    return disk && disk->paths && disk->paths[0];
}

static void on_document_changed(FlxOpener *self)
{
    if (!flx_document_get_job(self->document))
        g_clear_pointer(&self->opening, flx_launch_free);
    flx_action_enable(self->window, "add", has_sources(self));
    flx_action_enable(self->window, "reload", has_sources(self));
    flx_action_enable(self->window, "override", flx_document_get_disk(self->document) != NULL);
}

static void add_chosen(const char *const *paths, void *data)
{
    FlxOpener *self = data;
    if (paths && has_sources(self))
        flx_document_reload(self->document, paths);
}

FLX_ACTION(add_source)
{
    flx_choose_source(((FlxOpener *)self)->window, parameter, "Add Captures of This Disk",
                      add_chosen, self);
}

FLX_ACTION(reload)
{
    flx_document_reload(((FlxOpener *)self)->document, NULL);
}

FLX_ACTION(override)
{
    const FlxOpener *opener = self;
    flx_override_dialog_show(opener->window, opener->document);
}

FLX_ACTION(set_watch)
{
    g_simple_action_set_state(action, parameter);
    flx_state_set_number("watch", g_variant_get_boolean(parameter));
    update_watch(self);
}

FlxOpener *flx_opener_new(GtkWindow *window, FlxDocument *document, FlxWorkspace *workspace,
                          FlxNotice *banner, FlxNotice *toast)
{
    const GActionEntry entries[] = {
        {.name = "add", .activate = add_source, .parameter_type = "s"},
        {.name = "reload", .activate = reload},
        {.name = "override", .activate = override},
        {.name = "watch",
         .state = flx_state_get_number("watch", TRUE) ? "true" : "false",
         .change_state = set_watch},
    };
    FlxOpener *self = g_new(FlxOpener, 1);
    *self = (FlxOpener){.window = window,
                        .document = document,
                        .workspace = workspace,
                        .banner = banner,
                        .toast = toast};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(document, "opened", G_CALLBACK(on_opened), self);
    g_signal_connect_swapped(document, "failed", G_CALLBACK(on_failed), self);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(on_document_changed), self);
    g_signal_connect_swapped(flx_document_get_selection(document), "changed",
                             G_CALLBACK(on_disk_changed), self);
    on_document_changed(self);
    return self;
}

void flx_opener_free(FlxOpener *self)
{
    if (flx_document_get_job(self->document))
        flx_job_cancel(flx_document_get_job(self->document));
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(flx_document_get_selection(self->document), self);
    g_clear_pointer(&self->watch, flx_source_watch_free);
    flx_launch_free(self->opening);
    g_free(self);
}
