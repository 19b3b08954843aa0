#include "flx-exporter.h"

#include "flx-actions.h"
#include "flx-export-dialog.h"
#include "flx-prompt.h"
#include "flx-state.h"
#include "flx-words.h"

enum { OFFER_SECONDS = 20 };

struct FlxExporter {
    GtkWindow *window;
    FlxDocument *document;
    FlxWorkspace *workspace;
    FlxNotice *toast;
    FlxProgress *progress;
    char *folder; /* of this disk's last export, or NULL */
};

static const char folder_key[] = "export-folder";
static const char export_suffix[] = "-export";

/* It runs once to plan and, if the user must be asked first, once more to write. */
typedef struct {
    GtkWindow *window;
    FlxExporter *exporter; /* gone once the window has left the screen */
    FlxExportRequest *request;
    FlxExport *plan;
    FlxExisting existing;
    GPtrArray *conflicts; /* paths, while they are to be asked about */
} Run;

static void start_run(Run *run);

static void update_actions(FlxExporter *self)
{
    /* While an edit is being decoded, the disk on screen is not what the user means to export. */
    const FlxDisk *disk = flx_document_get_disk(self->document);
    const bool ready =
        disk && !flx_document_get_job(self->document) && !flx_progress_get_job(self->progress);
    g_autoptr(GPtrArray) forms = ready ? flx_disk_forms(disk) : NULL;
    flx_action_enable(self->window, "export-files",
                      ready && disk->files->len + disk->remnants->len > 0);
    flx_action_enable(self->window, "export-image", ready && forms->len > 0);
    flx_action_enable(self->window, "export-report", ready);
    flx_action_enable(self->window, "export-picture", ready);
}

static void clear_run(void *data)
{
    Run *run = data;
    g_clear_pointer(&run->conflicts, g_ptr_array_unref);
    flx_export_free(run->plan);
    flx_export_request_free(run->request);
    g_object_unref(run->window);
}

static void release_run(void *run)
{
    g_rc_box_release_full(run, clear_run);
}

static bool carry_out(FlxJob *job, void *data, GError **error)
{
    Run *run = data;
    GCancellable *cancellable = flx_job_get_cancellable(job);
    if (!run->plan) {
        run->plan = flx_export_request_plan(run->request, cancellable, error);
        if (!run->plan || g_cancellable_set_error_if_cancelled(cancellable, error))
            return false;
        run->conflicts = flx_export_conflicts(run->plan);
        if (run->conflicts->len)
            return true;
    }
    g_clear_pointer(&run->conflicts, g_ptr_array_unref);
    return flx_export_run(run->plan, run->existing, cancellable, flx_job_report, job, error);
}

static void on_conflicts_answered(guint choice, void *data)
{
    Run *run = data;
    const bool offered_skip = run->conflicts->len < run->plan->items->len;
    run->existing = offered_skip && choice == 1 ? FLX_EXISTING_SKIP : FLX_EXISTING_REPLACE;
    if (choice)
        start_run(run);
    else
        release_run(run);
}

static void ask_about_conflicts(Run *run)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < run->conflicts->len; i++) {
        g_autofree char *name = g_filename_display_basename(run->conflicts->pdata[i]);
        g_string_append_printf(names, "%s%s", i ? "\n" : "", name);
    }
    const bool one = run->conflicts->len == 1;
    g_autofree char *folder = g_filename_display_name(run->request->folder);
    g_autofree char *heading = one ? g_strdup_printf("Replace “%s”?", names->str)
                                   : g_strdup_printf("Replace %u files?", run->conflicts->len);
    g_autofree char *body =
        g_strdup_printf("%s already in %s.", one ? "It is" : "They are", folder);
    const FlxPromptChoice replace = {"_Replace", "destructive-action"};
    FlxPrompt prompt = {heading, body, one ? NULL : names->str, {{"_Cancel", NULL}, replace}};
    if (run->conflicts->len < run->plan->items->len) {
        prompt.choices[1] = (FlxPromptChoice){"_Skip", NULL};
        prompt.choices[2] = replace;
    }
    flx_prompt_ask(run->window, &prompt, on_conflicts_answered, g_rc_box_acquire(run));
}

/* "“SCR”" or "3 files". Adds the accounts of those that are unsound, or that their form has
 * changed. */
static char *describe_written(const FlxExport *plan, GString *accounts)
{
    const FlxExportItem *last = NULL;
    size_t count = 0;
    for (guint i = 0; plan && i < plan->items->len; i++) {
        const FlxExportItem *item = plan->items->pdata[i];
        if (!item->written)
            continue;
        if (item->unsound || (item->account && strstr(item->account, "\n" FLX_ACCOUNT_WARNING)))
            g_string_append_printf(accounts, "%s%s", accounts->len ? "\n" : "", item->account);
        last = item;
        count++;
    }
    if (count != 1)
        return count ? flx_count(count, "file") : NULL;
    g_autofree char *name = g_filename_display_basename(last->path);
    return g_strdup_printf("“%s”", name);
}

/* Pango would take seconds over the account of a disk that is all bad. */
static const char *shorten(GString *accounts)
{
    enum { LONGEST = 20000 };
    if (accounts->len > LONGEST) {
        const char *end = g_utf8_find_prev_char(accounts->str, accounts->str + LONGEST);
        g_string_truncate(accounts, (size_t)(end - accounts->str));
        g_string_append(accounts, "…");
    }
    return accounts->len ? g_strchomp(accounts->str) : NULL;
}

static void open_folder(FlxExporter *self)
{
    g_autofree char *uri = self->folder ? g_filename_to_uri(self->folder, NULL, NULL) : NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkAppLaunchContext) context =
        gdk_display_get_app_launch_context(gtk_widget_get_display(GTK_WIDGET(self->window)));
    if (uri && !g_app_info_launch_default_for_uri(uri, G_APP_LAUNCH_CONTEXT(context), &error))
        flx_notice_flash(self->toast, "The folder could not be opened: %s", error->message);
}

FLX_ACTION(open_export_folder)
{
    flx_notice_hide(((FlxExporter *)self)->toast);
    open_folder(self);
}

static void on_result_answered(guint choice, void *self)
{
    if (choice)
        open_folder(self);
}

static bool has_unsound(const FlxExport *plan)
{
    for (guint i = 0; i < plan->items->len; i++) {
        const FlxExportItem *item = plan->items->pdata[i];
        if (item->written && item->unsound)
            return true;
    }
    return false;
}

static void tell_result(const Run *run, const GError *error)
{
    GtkWindow *window = run->window;
    g_autoptr(GString) accounts = g_string_new(NULL);
    g_autofree char *written = describe_written(run->plan, accounts);
    g_autofree char *folder = g_filename_display_name(run->request->folder);
    g_autofree char *done = written ? g_strdup_printf("Exported %s to %s", written, folder)
                                    : g_strdup("Nothing was exported");
    const bool cancelled = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    if (error && (!cancelled || accounts->len)) {
        g_autofree char *body = g_strdup_printf("%s\n\n%s.", error->message, done);
        flx_prompt_tell(window, "The export could not be finished", body, shorten(accounts));
    } else if (accounts->len) {
        g_autofree char *body = g_strdup_printf(
            "%s. A file ending in %s beside it keeps this account.", done, FLX_ACCOUNT_SUFFIX);
        const FlxPrompt prompt = {has_unsound(run->plan)
                                      ? "Exported, but not all of it is sound"
                                      : "Exported, but this form does not keep everything",
                                  body,
                                  shorten(accounts),
                                  {{"_Close", NULL}, {"_Open Folder", NULL}}};
        flx_prompt_ask(window, &prompt, on_result_answered, run->exporter);
    } else if (written && !cancelled) {
        g_autofree char *shown = flx_printable(done);
        flx_action_enable(window, "open-export-folder", run->exporter->folder != NULL);
        flx_notice_show(run->exporter->toast, (FlxMessage){.heading = shown,
                                                           .button = "Open Folder",
                                                           .action = "win.open-export-folder",
                                                           .seconds = OFFER_SECONDS});
    } else {
        flx_notice_flash(run->exporter->toast, "%s%s", cancelled ? "Cancelled. " : "", done);
    }
}

static void finish(FlxJob *job G_GNUC_UNUSED, void *data, const GError *error)
{
    Run *run = data;
    g_application_release(g_application_get_default());
    if (!gtk_widget_get_realized(GTK_WIDGET(run->window)))
        return;
    flx_progress_set_job(run->exporter->progress, NULL);
    update_actions(run->exporter);
    if (run->conflicts)
        ask_about_conflicts(run);
    else
        tell_result(run, error);
}

/* Takes `run`. */
static void start_run(Run *run)
{
    static const FlxJobFuncs funcs = {carry_out, finish, release_run};
    /* Closing the last window must not cut a write short. */
    g_application_hold(g_application_get_default());
    g_autoptr(FlxJob) job = flx_job_start("Exporting", &funcs, run);
    flx_progress_set_job(run->exporter->progress, job);
    update_actions(run->exporter);
}

/* Named after the disk, beside where the last disk went. The capture may have that very name. */
static char *default_folder(const FlxDisk *disk)
{
    g_autofree char *parent = flx_state_get_path(folder_key);
    g_autofree char *name = flx_export_safe_name(disk->name);
    g_autofree char *folder = g_build_filename(parent ? parent : g_get_home_dir(), name, NULL);
    g_autofree char *inside = g_build_filename(folder, "file", NULL);
    const bool is_taken =
        !flx_export_check_target(disk, inside, NULL) || g_file_test(folder, G_FILE_TEST_IS_REGULAR);
    return g_strconcat(folder, is_taken ? export_suffix : "", NULL);
}

static void remember_folder(FlxExporter *self, const FlxExportRequest *request)
{
    g_autofree char *name = flx_export_safe_name(request->disk->name);
    g_autofree char *other_name = g_strconcat(name, export_suffix, NULL);
    g_autofree char *last = g_path_get_basename(request->folder);
    g_autofree char *parent = g_path_get_dirname(request->folder);
    const bool is_own = g_str_equal(last, name) || g_str_equal(last, other_name);
    flx_state_set_path(folder_key, is_own ? parent : request->folder);
    g_free(self->folder);
    self->folder = g_strdup(request->folder);
}

static void forget_folder(FlxExporter *self)
{
    g_clear_pointer(&self->folder, g_free);
    flx_action_enable(self->window, "open-export-folder", false);
}

static void on_requested(FlxExportRequest *request, void *self)
{
    Run *run = g_rc_box_new0(Run);
    run->exporter = self;
    run->window = g_object_ref(run->exporter->window);
    run->request = request;
    run->existing = FLX_EXISTING_REFUSE;
    remember_folder(self, request);
    start_run(run);
}

static void show_dialog(FlxExporter *self, FlxExportRequest *request)
{
    request->folder = self->folder ? g_strdup(self->folder) : default_folder(request->disk);
    flx_export_dialog_show(self->window, request, on_requested, self);
}

static FlxExportRequest *request_new(FlxExporter *self, FlxExportRequestKind kind)
{
    return flx_export_request_new(kind, flx_document_get_disk(self->document));
}

FLX_ACTION(export_files)
{
    FlxExportRequest *request = request_new(self, FLX_REQUEST_FILES);
    g_ptr_array_extend_and_steal(
        request->files,
        flx_file_browser_get_picked(flx_workspace_get_browser(((FlxExporter *)self)->workspace)));
    show_dialog(self, request);
}

FLX_ACTION(export_image)
{
    show_dialog(self, request_new(self, FLX_REQUEST_IMAGE));
}

FLX_ACTION(export_report)
{
    show_dialog(self, request_new(self, FLX_REQUEST_REPORT));
}

FLX_ACTION(export_picture)
{
    FlxExportRequest *request = request_new(self, FLX_REQUEST_PICTURE);
    const bool is_map = g_str_equal(g_variant_get_string(parameter, NULL), "map");
    if (is_map || flx_disk_has_flux(request->disk)) {
        request->picture = flx_workspace_get_picture(
            ((FlxExporter *)self)->workspace, is_map ? FLX_PICTURE_MAP : FLX_PICTURE_HISTOGRAM);
        show_dialog(self, request);
    } else {
        flx_notice_flash(((FlxExporter *)self)->toast,
                         "There is no histogram: this source holds no flux");
        flx_export_request_free(request);
    }
}

FlxExporter *flx_exporter_new(GtkWindow *window, FlxDocument *document, FlxWorkspace *workspace,
                              FlxNotice *toast, FlxProgress *progress)
{
    static const GActionEntry entries[] = {
        {.name = "export-files", .activate = export_files},
        {.name = "export-image", .activate = export_image},
        {.name = "open-export-folder", .activate = open_export_folder},
        {.name = "export-report", .activate = export_report},
        {.name = "export-picture", .activate = export_picture, .parameter_type = "s"},
    };
    FlxExporter *self = g_new(FlxExporter, 1);
    *self = (FlxExporter){window, document, workspace, toast, progress, NULL};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(document, "opened", G_CALLBACK(forget_folder), self);
    update_actions(self);
    return self;
}

void flx_exporter_free(FlxExporter *self)
{
    if (flx_progress_get_job(self->progress))
        flx_job_cancel(flx_progress_get_job(self->progress));
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_free(self->folder);
    g_free(self);
}
