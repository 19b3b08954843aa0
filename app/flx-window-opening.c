/* What happens around a decode: the first selection, messages, and watching for new reads. */
#include "flx-window-private.h"
#include "flx-words.h"

void flx_window_start(FlxWindow *self, FlxLaunch *launch)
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

static void select_as_asked(FlxWindow *self, const FlxDisk *disk, const FlxLaunch *launch)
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

static void on_opened(FlxWindow *self)
{
    g_autoptr(FlxLaunch) launch = g_steal_pointer(&self->opening);
    const FlxDisk *disk = flx_document_get_disk(self->document);
    select_as_asked(self, disk, launch);
    if (launch->view)
        flx_workspace_show(self->workspace, launch->view);
    else if (!flx_disk_check_recognised(disk, NULL))
        flx_workspace_show(self->workspace, "flux");
    flx_workspace_show(self->workspace, "findings");
    g_clear_pointer(&self->watch, flx_source_watch_free);
    flx_window_update_watch(self);
}

static void on_failed(FlxWindow *self, const char *heading, const char *message)
{
    flx_notice_show(self->banner, (FlxMessage){.heading = heading, .body = message});
}

static gboolean on_sources_changed(void *data)
{
    FlxWindow *self = data;
    if (flx_document_get_job(self->document))
        return G_SOURCE_CONTINUE;
    flx_document_reload(self->document, NULL);
    return G_SOURCE_REMOVE;
}

void flx_window_update_watch(FlxWindow *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    g_autoptr(GVariant) wanted = g_action_group_get_action_state(G_ACTION_GROUP(self), "watch");
    if (!disk || !g_variant_get_boolean(wanted))
        g_clear_pointer(&self->watch, flx_source_watch_free);
    else if (self->watch)
        flx_source_watch_extend(self->watch, disk);
    else
        self->watch = flx_source_watch_new(disk, on_sources_changed, self);
}

static void on_disk_changed(FlxWindow *self, guint what)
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
        flx_window_toast(self, "Took in %s", count);
    }
    self->n_captures = disk ? disk->captures->len : 0;
    flx_window_update_watch(self);
    flx_window_remember_disk(self);
}

static void on_document_changed(FlxWindow *self)
{
    if (!flx_document_get_job(self->document))
        g_clear_pointer(&self->opening, flx_launch_free);
}

void flx_window_init_opening(FlxWindow *self)
{
    g_signal_connect_swapped(self->document, "opened", G_CALLBACK(on_opened), self);
    g_signal_connect_swapped(self->document, "failed", G_CALLBACK(on_failed), self);
    g_signal_connect_swapped(self->document, "changed", G_CALLBACK(on_document_changed), self);
    g_signal_connect_swapped(flx_document_get_selection(self->document), "changed",
                             G_CALLBACK(on_disk_changed), self);
}
