#include "flx-bagger.h"

#include "flx-actions.h"
#include "flx-chooser.h"
#include "flx-prompt.h"
#include "flx-state.h"
#include "shelf/flx-shelf-model.h"

#include <fluxlens/bag.h>
#include <fluxlens/export.h>

enum { MOST_NAMES = 100 };

typedef struct {
    FlxBagger *bagger; /* NULL once the window has gone */
    FlxDisk *disk;     /* or else */
    GStrv shelf_paths;
    char *stem; /* the bag's path, but for a number */
    char *folder;
    FlxBag *bag;
} Run;

struct FlxBagger {
    GtkWindow *window;
    FlxDocument *document;
    FlxNotice *toast;
    FlxProgress *progress;
    Run *run; /* the one under way, or NULL */
};

static const char folder_key[] = "bag-folder";

static bool is_ready(const FlxBagger *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    return !self->run && !flx_document_get_job(self->document) &&
           (disk ? flx_disk_check_recognised(disk, NULL)
                 : flx_shelf_model_get_paths(flx_shelf_model_of(self->document)) != NULL);
}

static void update(FlxBagger *self)
{
    flx_action_enable(self->window, "export-bag", is_ready(self));
}

/* An unfinished bag of the same disks is resumed; a folder that holds anything else is passed by.
 */
static bool write_bag(FlxJob *job, void *data, GError **error)
{
    Run *run = data;
    const FlxOptions options = {.cancellable = flx_job_get_cancellable(job),
                                .progress = flx_job_report,
                                .progress_data = job};
    g_autoptr(FlxShelf) shelf = run->disk ? NULL
                                          : flx_shelf_new((const char *const *)run->shelf_paths,
                                                          &options, FLX_SHELF_DEFAULT, error);
    for (guint number = 1; run->disk || shelf; number++) {
        g_free(run->folder);
        run->folder =
            number > 1 ? g_strdup_printf("%s-%u", run->stem, number) : g_strdup(run->stem);
        g_autoptr(GError) failure = NULL;
        run->bag =
            shelf ? flx_bag_write_shelf(shelf, run->folder, FLX_BAG_DEFAULT, &options, &failure)
                  : flx_bag_write_disk(run->disk, run->folder, FLX_BAG_DEFAULT, &options, &failure);
        if (run->bag)
            return true;
        if (number == MOST_NAMES || !g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_EXISTS)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            break;
        }
    }
    return false;
}

static void tell_result(const FlxBagger *self, const Run *run, const GError *error)
{
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        flx_notice_flash(self->toast, "Cancelled. Export to the same folder to resume the bag");
    } else if (error) {
        flx_prompt_tell(self->window, "The bag could not be finished", error->message, NULL);
    } else {
        g_autofree char *folder = g_filename_display_name(run->folder);
        g_autofree char *summary = flx_bag_summary(run->bag);
        g_autofree char *body = g_strdup_printf("%s\n\n%s", folder, summary);
        flx_prompt_tell(self->window, "The bag is ready", body, NULL);
    }
}

static void finish(FlxJob *job G_GNUC_UNUSED, void *data, const GError *error)
{
    const Run *run = data;
    FlxBagger *self = run->bagger;
    g_application_release(g_application_get_default());
    if (!self)
        return;
    self->run = NULL;
    flx_progress_set_job(self->progress, NULL);
    update(self);
    tell_result(self, run, error);
}

static void free_run(void *data)
{
    Run *run = data;
    flx_disk_unref(run->disk);
    g_strfreev(run->shelf_paths);
    g_free(run->stem);
    g_free(run->folder);
    flx_bag_free(run->bag);
    g_free(run);
}

static void on_chosen(const char *const *paths, void *data)
{
    static const FlxJobFuncs funcs = {write_bag, finish, free_run};
    FlxBagger *self = data;
    if (!paths)
        return;
    if (!is_ready(self)) {
        flx_notice_flash(self->toast, "The disk is being read again. Export it when that is done");
        return;
    }
    FlxShelfModel *model = flx_shelf_model_of(self->document);
    const FlxDisk *disk = flx_document_get_disk(self->document);
    g_autofree char *name = disk ? g_strdup(disk->name) : flx_shelf_model_get_name(model);
    g_autofree char *safe = flx_export_safe_name(name);
    self->run = g_new(Run, 1);
    *self->run = (Run){.bagger = self,
                       .disk = disk ? flx_disk_ref(disk) : NULL,
                       .shelf_paths = g_strdupv((GStrv)flx_shelf_model_get_paths(model)),
                       .stem = g_strconcat(paths[0], "/", safe, "-bag", NULL)};
    flx_state_set_path(folder_key, paths[0]);

    /* Closing the last window must not cut a write short. */
    g_application_hold(g_application_get_default());
    g_autoptr(FlxJob) job = flx_job_start("Exporting", &funcs, self->run);
    flx_progress_set_job(self->progress, job);
    update(self);
}

FLX_ACTION(export_bag)
{
    g_autofree char *last = flx_state_get_path(folder_key);
    flx_choose(((FlxBagger *)self)->window, FLX_CHOOSE_FOLDER, "Choose Where to Make the Bag",
               last ? last : g_get_home_dir(), on_chosen, self);
}

FlxBagger *flx_bagger_new(GtkWindow *window, FlxDocument *document, FlxNotice *toast,
                          FlxProgress *progress)
{
    static const GActionEntry entries[] = {{.name = "export-bag", .activate = export_bag}};
    FlxBagger *self = g_new(FlxBagger, 1);
    *self = (FlxBagger){window, document, toast, progress, NULL};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(flx_shelf_model_of(document), "changed", G_CALLBACK(update), self);
    update(self);
    return self;
}

void flx_bagger_free(FlxBagger *self)
{
    if (self->run) {
        self->run->bagger = NULL;
        flx_job_cancel(flx_progress_get_job(self->progress));
    }
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(flx_shelf_model_of(self->document), self);
    g_free(self);
}
