#include "flx-shelf-model.h"

#include "flx-item.h"
#include "flx-words.h"

enum { LOOK_EVERY_MS = 100 };

/* What the job hands over as it goes. */
typedef struct {
    FlxShelfModel *model;
    GStrv paths;
    FlxShelf *shelf; /* set atomically, before any entry */
    GAsyncQueue *entries;
} Reading;

struct _FlxShelfModel {
    GObject parent_instance;
    GStrv paths;
    FlxShelf *shelf;
    GListStore *rows;
    FlxJob *job;
    Reading *reading; /* the job's */
    guint timeout;
};

G_DEFINE_FINAL_TYPE(FlxShelfModel, flx_shelf_model, G_TYPE_OBJECT)

enum { CHANGED, FAILED, OPEN_REQUESTED, N_SIGNALS };
static guint signals[N_SIGNALS];

static guint count_rows(const FlxShelfModel *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->rows));
}

static const FlxShelfEntry *entry_in_row(const FlxShelfModel *self, guint row)
{
    g_autoptr(FlxItem) item = g_list_model_get_item(G_LIST_MODEL(self->rows), row);
    return flx_item_get(item);
}

/* Takes the entry. The rows are in the order of their paths. */
static void put_row(FlxShelfModel *self, FlxShelfEntry *entry)
{
    g_autoptr(FlxItem) item = flx_item_new(entry, (GDestroyNotify)flx_shelf_entry_unref);
    guint row = 0;
    for (guint high = count_rows(self); row < high;) {
        const guint middle = (row + high) / 2;
        if (strcmp(entry_in_row(self, middle)->path, entry->path) < 0)
            row = middle + 1;
        else
            high = middle;
    }
    const FlxShelfEntry *old = row < count_rows(self) ? entry_in_row(self, row) : NULL;
    const bool replaces = old && g_str_equal(old->path, entry->path);
    if (!replaces || !flx_shelf_entry_equal(old, entry))
        g_list_store_splice(self->rows, row, replaces, (void **)&item, 1);
}

static void take_shelf(FlxShelfModel *self, const FlxShelf *shelf)
{
    flx_shelf_unref(self->shelf);
    self->shelf = flx_shelf_ref(shelf);
    g_autoptr(GHashTable) paths = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t i = 0; i < flx_shelf_count(shelf); i++)
        g_hash_table_add(paths, (void *)flx_shelf_path(shelf, i));
    for (guint row = count_rows(self); row-- > 0;) {
        if (!g_hash_table_contains(paths, entry_in_row(self, row)->path))
            g_list_store_remove(self->rows, row);
    }
}

static gboolean take_news(void *data)
{
    FlxShelfModel *self = data;
    const FlxShelf *shelf = g_atomic_pointer_get(&self->reading->shelf);
    if (shelf && shelf != self->shelf)
        take_shelf(self, shelf);
    for (FlxShelfEntry *entry; shelf && (entry = g_async_queue_try_pop(self->reading->entries));)
        put_row(self, entry);
    g_signal_emit(self, signals[CHANGED], 0);
    return G_SOURCE_CONTINUE;
}

static void drop_job(FlxShelfModel *self)
{
    if (self->job)
        flx_job_cancel(self->job);
    g_clear_object(&self->job);
    g_clear_handle_id(&self->timeout, g_source_remove);
    self->reading = NULL;
}

static void hand_over(const FlxShelfEntry *entry, void *reading)
{
    g_async_queue_push(((Reading *)reading)->entries, flx_shelf_entry_ref(entry));
}

static bool read_shelf(FlxJob *job, void *data, GError **error)
{
    Reading *reading = data;
    const FlxOptions options = {.cancellable = flx_job_get_cancellable(job),
                                .progress = flx_job_report,
                                .progress_data = job};
    FlxShelf *shelf =
        flx_shelf_new((const char *const *)reading->paths, &options, FLX_SHELF_DEFAULT, error);
    g_atomic_pointer_set(&reading->shelf, shelf);
    g_autoptr(GPtrArray) entries =
        shelf ? flx_shelf_read(shelf, &options, hand_over, reading, error) : NULL;
    return entries != NULL;
}

static void finish_reading(FlxJob *job, void *data, const GError *error)
{
    FlxShelfModel *self = ((Reading *)data)->model;
    if (job != self->job)
        return;
    const bool has_failed = error && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    take_news(self);
    drop_job(self);
    if (has_failed || !self->shelf)
        flx_shelf_model_close(self);
    else
        g_signal_emit(self, signals[CHANGED], 0);
    if (has_failed)
        g_signal_emit(self, signals[FAILED], 0, error->message);
}

static void free_reading(void *data)
{
    Reading *reading = data;
    g_object_unref(reading->model);
    g_strfreev(reading->paths);
    flx_shelf_unref(reading->shelf);
    g_async_queue_unref(reading->entries);
    g_free(reading);
}

void flx_shelf_model_refresh(FlxShelfModel *self)
{
    static const FlxJobFuncs funcs = {read_shelf, finish_reading, free_reading};
    if (!self->paths)
        return;
    drop_job(self);
    self->reading = g_new(Reading, 1);
    *self->reading = (Reading){g_object_ref(self), g_strdupv(self->paths), NULL,
                               g_async_queue_new_full((GDestroyNotify)flx_shelf_entry_unref)};
    g_autofree char *name = flx_shelf_model_get_name(self);
    g_autofree char *title = g_strdup_printf("“%s”", name);
    self->job = flx_job_start(title, &funcs, self->reading);
    self->timeout = g_timeout_add(LOOK_EVERY_MS, take_news, self);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void empty(FlxShelfModel *self)
{
    drop_job(self);
    g_clear_pointer(&self->paths, g_strfreev);
    g_clear_pointer(&self->shelf, flx_shelf_unref);
    g_list_store_remove_all(self->rows);
}

void flx_shelf_model_open(FlxShelfModel *self, const char *const *paths)
{
    GStrv copy = g_strdupv((GStrv)paths);
    empty(self);
    self->paths = copy;
    flx_shelf_model_refresh(self);
}

void flx_shelf_model_close(FlxShelfModel *self)
{
    empty(self);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void flx_shelf_model_finalize(GObject *object)
{
    empty(FLX_SHELF_MODEL(object));
    g_object_unref(FLX_SHELF_MODEL(object)->rows);
    G_OBJECT_CLASS(flx_shelf_model_parent_class)->finalize(object);
}

static void flx_shelf_model_class_init(FlxShelfModelClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_shelf_model_finalize;
    signals[CHANGED] = g_signal_new("changed", FLX_TYPE_SHELF_MODEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 0);
    signals[FAILED] = g_signal_new("failed", FLX_TYPE_SHELF_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    signals[OPEN_REQUESTED] =
        g_signal_new("open-requested", FLX_TYPE_SHELF_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void flx_shelf_model_init(FlxShelfModel *self)
{
    self->rows = g_list_store_new(FLX_TYPE_ITEM);
}

FlxShelfModel *flx_shelf_model_of(FlxDocument *document)
{
    static const char key[] = "flx-shelf-model";
    if (!g_object_get_data(G_OBJECT(document), key))
        g_object_set_data_full(G_OBJECT(document), key, g_object_new(FLX_TYPE_SHELF_MODEL, NULL),
                               g_object_unref);
    return g_object_get_data(G_OBJECT(document), key);
}

const char *const *flx_shelf_model_get_paths(FlxShelfModel *self)
{
    return (const char *const *)self->paths;
}

const FlxShelf *flx_shelf_model_get_shelf(FlxShelfModel *self)
{
    return self->shelf;
}

GListModel *flx_shelf_model_get_rows(FlxShelfModel *self)
{
    return G_LIST_MODEL(self->rows);
}

FlxJob *flx_shelf_model_get_job(FlxShelfModel *self)
{
    return self->job;
}

char *flx_shelf_model_get_name(FlxShelfModel *self)
{
    if (!self->paths)
        return NULL;
    g_autofree char *name = g_filename_display_basename(self->paths[0]);
    g_autofree char *whole = g_strconcat(name, self->paths[1] ? " and more" : "", NULL);
    return flx_printable(whole);
}

char *flx_shelf_model_describe(FlxShelfModel *self)
{
    if (!self->shelf)
        return self->paths ? g_strdup("Looking for disks…") : NULL;
    guint damaged = 0;
    guint unread = 0;
    for (guint row = 0; row < count_rows(self); row++) {
        damaged += entry_in_row(self, row)->damage != NULL;
        unread += entry_in_row(self, row)->error != NULL;
    }
    g_autofree char *all = flx_count(flx_shelf_count(self->shelf), "disk");
    GString *text = g_string_new(all);
    if (count_rows(self) < flx_shelf_count(self->shelf))
        g_string_printf(text, "%u of %s", count_rows(self), all);
    if (damaged)
        flx_append_fact(text, "%u with damage", damaged);
    if (unread)
        flx_append_fact(text, "%u not read", unread);
    return g_string_free(text, FALSE);
}

void flx_shelf_model_request_open(FlxShelfModel *self, const FlxShelfTarget *target)
{
    g_signal_emit(self, signals[OPEN_REQUESTED], 0, target);
}
