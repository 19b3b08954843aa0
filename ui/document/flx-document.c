#include "flx-document.h"

typedef struct {
    FlxDocument *document;
    FlxLoad load;
    bool replaces; /* another disk, rather than a new decode of this one */
} Request;

/* An audit, and the file that holds it or NULL. */
typedef struct {
    FlxAudit *audit;
    char *path;
} Stored;

struct _FlxDocument {
    GObject parent_instance;
    FlxSelection *selection;
    FlxOverrides overrides; /* of the disk that is shown */

    GPtrArray *history; /* FlxAudit, oldest first; empty without a disk */
    guint step;
    FlxAudit *shown; /* what the selection's disk was decoded with */
    Stored saved;
    Stored before_load; /* `saved` as it was, until a loaded audit is shown */

    FlxJob *job;
    const Request *request; /* the job's */
};

G_DEFINE_FINAL_TYPE(FlxDocument, flx_document, G_TYPE_OBJECT)

enum { CHANGED, OPENED, SAVED, FAILED, COLLECTION, N_SIGNALS };
static guint signals[N_SIGNALS];

static void set_audit(FlxAudit **slot, const FlxAudit *audit)
{
    g_autoptr(FlxAudit) old G_GNUC_UNUSED = *slot;
    *slot = audit ? flx_audit_ref(audit) : NULL;
}

static void store(Stored *slot, const FlxAudit *audit, const char *path)
{
    g_autofree char *old G_GNUC_UNUSED = slot->path;
    slot->path = g_strdup(path);
    set_audit(&slot->audit, audit);
}

static void restart_history(FlxDocument *self, const FlxAudit *audit, const char *path)
{
    g_ptr_array_set_size(self->history, 0);
    if (audit)
        g_ptr_array_add(self->history, flx_audit_ref(audit));
    self->step = 0;
    set_audit(&self->shown, audit);
    store(&self->saved, audit, path);
    store(&self->before_load, NULL, NULL);
}

/* Takes `audit`. */
static void push_history(FlxDocument *self, FlxAudit *audit)
{
    g_ptr_array_set_size(self->history, (gint)++self->step);
    g_ptr_array_add(self->history, audit);
}

/* After a decode that did not end, so that the edits and the disk on screen agree again. */
static void return_to_shown(FlxDocument *self)
{
    if (self->shown && !g_ptr_array_find(self->history, self->shown, &self->step))
        push_history(self, flx_audit_ref(self->shown));
    /* Or Save would write the earlier edits over the file whose loading was cancelled. */
    if (self->before_load.audit)
        store(&self->saved, self->before_load.audit, self->before_load.path);
}

static void drop_job(FlxDocument *self)
{
    if (self->job)
        flx_job_cancel(self->job);
    g_clear_object(&self->job);
    self->request = NULL;
}

static void show_result(FlxDocument *self, const Request *request)
{
    const FlxLoad *load = &request->load;
    if (request->replaces) {
        g_autoptr(FlxAudit) empty = flx_audit_new(load->disk);
        restart_history(self, load->audit ? load->audit : empty,
                        load->audit ? load->audit_path : NULL);
    } else {
        set_audit(&self->shown, load->audit);
    }
    self->overrides = load->overrides;
    flx_selection_set_disk(self->selection, load->disk, !request->replaces);
    if (request->replaces)
        g_signal_emit(self, signals[OPENED], 0);
    if (load->audit_error) {
        g_signal_emit(self, signals[FAILED], 0, "The disk is shown without its audit",
                      load->audit_error->message);
    }
}

static bool run_request(FlxJob *job, void *data, GError **error)
{
    return flx_load_run(&((Request *)data)->load, job, error);
}

static void finish_request(FlxJob *job, void *data, const GError *error)
{
    const Request *request = data;
    FlxDocument *self = request->document;
    if (job != self->job)
        return;

    const bool cancelled = g_cancellable_is_cancelled(flx_job_get_cancellable(job));
    drop_job(self);
    if (error || cancelled || request->load.is_collection)
        return_to_shown(self);
    else
        show_result(self, request);
    store(&self->before_load, NULL, NULL);
    if (request->load.is_collection && !cancelled)
        g_signal_emit(self, signals[COLLECTION], 0, request->load.paths);
    if (error && !cancelled) {
        const char *heading = request->replaces     ? "The disk could not be opened"
                              : request->load.paths ? "The captures could not be read"
                                                    : "The change could not be applied";
        g_signal_emit(self, signals[FAILED], 0, heading, error->message);
    }
    g_signal_emit(self, signals[CHANGED], 0);
}

static void free_request(void *data)
{
    Request *request = data;
    flx_load_clear(&request->load);
    g_object_unref(request->document);
    g_free(request);
}

/* Takes what `load` holds. */
static void start(FlxDocument *self, const char *title, FlxLoad load, bool replaces)
{
    static const FlxJobFuncs funcs = {run_request, finish_request, free_request};
    Request *request = g_new(Request, 1);
    *request = (Request){g_object_ref(self), load, replaces};
    drop_job(self);
    self->request = request;
    self->job = flx_job_start(title, &funcs, request);
    g_signal_emit(self, signals[CHANGED], 0);
}

/* A new decode of this disk, which carries on whatever the one under way was asked for. */
static FlxLoad next_decode(FlxDocument *self)
{
    const bool pending = self->request && !self->request->replaces;
    return (FlxLoad){
        .paths = pending ? g_strdupv(self->request->load.paths) : NULL,
        .base = flx_disk_ref(flx_document_get_disk(self)),
        .overrides = pending ? self->request->load.overrides : self->overrides,
        .audit = flx_audit_ref(flx_document_get_audit(self)),
    };
}

static void apply_audit(FlxDocument *self)
{
    start(self, "Applying the edits", next_decode(self), false);
}

static void flx_document_finalize(GObject *object)
{
    FlxDocument *self = FLX_DOCUMENT(object);
    g_object_unref(self->selection);
    restart_history(self, NULL, NULL);
    g_ptr_array_unref(self->history);
    G_OBJECT_CLASS(flx_document_parent_class)->finalize(object);
}

static void flx_document_class_init(FlxDocumentClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_document_finalize;
    signals[CHANGED] = g_signal_new("changed", FLX_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
    signals[OPENED] = g_signal_new("opened", FLX_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
    signals[SAVED] = g_signal_new("saved", FLX_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    signals[FAILED] = g_signal_new("failed", FLX_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
    signals[COLLECTION] = g_signal_new("collection", FLX_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void flx_document_init(FlxDocument *self)
{
    self->selection = flx_selection_new();
    self->history = g_ptr_array_new_with_free_func((GDestroyNotify)flx_audit_unref);
}

FlxDocument *flx_document_new(void)
{
    return g_object_new(FLX_TYPE_DOCUMENT, NULL);
}

FlxSelection *flx_document_get_selection(FlxDocument *self)
{
    return self->selection;
}

const FlxDisk *flx_document_get_disk(FlxDocument *self)
{
    return flx_selection_get_disk(self->selection);
}

void flx_document_open(FlxDocument *self, const char *const *paths, const char *audit_path)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && paths != NULL && paths[0] != NULL);

    g_autofree char *beside = flx_audit_default_path(paths[0]);
    if (!audit_path && g_file_test(beside, G_FILE_TEST_EXISTS))
        audit_path = beside;
    g_autofree char *name = g_filename_display_basename(paths[0]);
    g_autofree char *title = g_strdup_printf("Opening “%s”", name);
    const FlxLoad load = {.paths = g_strdupv((GStrv)paths), .audit_path = g_strdup(audit_path)};
    start(self, title, load, true);
}

void flx_document_open_demo(FlxDocument *self, const char *id, const char *audit_path)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self));
    const FlxLoad load = {.demo_id = g_strdup(id), .audit_path = g_strdup(audit_path)};
    start(self, "Making the demo", load, true);
}

void flx_document_close(FlxDocument *self)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self));
    drop_job(self);
    flx_selection_set_disk(self->selection, NULL, false);
    restart_history(self, NULL, NULL);
    g_signal_emit(self, signals[CHANGED], 0);
}

void flx_document_reload(FlxDocument *self, const char *const *added)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && flx_document_get_disk(self) != NULL);

    FlxLoad load = next_decode(self);
    g_auto(GStrv) pending = load.paths;
    const char **known = (const char **)(pending ? pending : load.base->paths);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    g_strv_builder_addv(paths, known);
    for (; added && *added; added++) {
        if (!g_strv_contains(known, *added))
            g_strv_builder_add(paths, *added);
    }
    load.paths = g_strv_builder_end(paths);
    start(self, "Reading the captures", load, false);
}

const FlxOverrides *flx_document_get_overrides(FlxDocument *self)
{
    return &self->overrides;
}

void flx_document_set_overrides(FlxDocument *self, const FlxOverrides *overrides)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && flx_document_get_disk(self) != NULL);
    FlxLoad load = next_decode(self);
    load.overrides = *overrides;
    start(self, "Decoding again", load, false);
}

FlxJob *flx_document_get_job(FlxDocument *self)
{
    return self->job;
}

const FlxAudit *flx_document_get_audit(FlxDocument *self)
{
    return self->history->len ? self->history->pdata[self->step] : NULL;
}

void flx_document_take_audit(FlxDocument *self, FlxAudit *audit)
{
    push_history(self, audit);
    apply_audit(self);
}

/* The first edit is tied to the captures as they are now, not as they were opened. */
FlxAudit *flx_document_begin_edit(FlxDocument *self)
{
    const FlxAudit *audit = flx_document_get_audit(self);
    return flx_audit_is_blank(audit) ? flx_audit_new(flx_document_get_disk(self))
                                     : flx_audit_ref(audit);
}

void flx_document_edit_with(FlxDocument *self, const FlxEdit *edit, const FlxEditDetails *details)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && self->history->len > 0 && edit != NULL);
    g_autoptr(FlxAudit) audit = flx_document_begin_edit(self);
    flx_document_take_audit(
        self, flx_audit_with_details(audit, flx_document_get_disk(self), edit, details));
}

void flx_document_edit(FlxDocument *self, const FlxEdit *edit)
{
    flx_document_edit_with(self, edit, NULL);
}

void flx_document_set_custody(FlxDocument *self, const char *accession, const char *operator_name)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && self->history->len > 0);
    g_autoptr(FlxAudit) audit = flx_document_begin_edit(self);
    g_autoptr(FlxAudit) numbered = flx_audit_with_accession(audit, accession);
    flx_document_take_audit(self, flx_audit_with_operator(numbered, operator_name));
}

void flx_document_remove_edit(FlxDocument *self, const FlxEdit *edit)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && self->history->len > 0 && edit != NULL);
    flx_document_take_audit(self, flx_audit_without(flx_document_get_audit(self), edit));
}

bool flx_document_can_undo(FlxDocument *self)
{
    return self->step > 0;
}

bool flx_document_can_redo(FlxDocument *self)
{
    return self->step + 1 < self->history->len;
}

void flx_document_undo(FlxDocument *self)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && flx_document_can_undo(self));
    self->step--;
    apply_audit(self);
}

void flx_document_redo(FlxDocument *self)
{
    g_return_if_fail(FLX_IS_DOCUMENT(self) && flx_document_can_redo(self));
    self->step++;
    apply_audit(self);
}

bool flx_document_is_modified(FlxDocument *self)
{
    return flx_document_get_audit(self) != self->saved.audit;
}

const char *flx_document_get_audit_path(FlxDocument *self)
{
    return self->saved.path;
}

bool flx_document_save(FlxDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(FLX_IS_DOCUMENT(self) && self->history->len > 0 && path != NULL, false);
    if (!flx_audit_save(flx_document_get_audit(self), flx_document_get_disk(self), path, error))
        return false;
    store(&self->saved, flx_document_get_audit(self), path);
    g_signal_emit(self, signals[SAVED], 0);
    g_signal_emit(self, signals[CHANGED], 0);
    return true;
}

bool flx_document_load_audit(FlxDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(FLX_IS_DOCUMENT(self) && self->history->len > 0 && path != NULL, false);

    g_autoptr(FlxAudit) audit = flx_audit_load(path, error);
    if (!audit || !flx_audit_check(audit, flx_document_get_disk(self), error))
        return false;
    if (!self->before_load.audit)
        store(&self->before_load, self->saved.audit, self->saved.path);
    store(&self->saved, audit, path);
    flx_document_take_audit(self, g_steal_pointer(&audit));
    return true;
}
