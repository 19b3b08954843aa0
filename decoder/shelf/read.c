/* Going through a shelf's disks: from the cache where it has them, and else by decoding. */
#include "model/bounds.h"
#include "shelf/entry.h"
#include "shelf/private.h"
#include "shelf/snapshot.h"
#include "system/parallel.h"

#include <fluxlens/audit.h>

/* A disk that is being decoded takes about so many times its captures, and a little more. */
#define MEMORY_BUDGET (320 * FLX_MIB)
#define MEMORY_PER_DISK (8 * FLX_MIB)
enum { MEMORY_PER_BYTE = 3 };

static const FlxOptions *or_defaults(const FlxOptions *options)
{
    static const FlxOptions defaults;
    return options ? options : &defaults;
}

/* An audit that is corrupt, or is another disk's, is passed over. */
static FlxDisk *open_audited(const FlxShelf *shelf, const FlxShelfDisk *listed, FlxOptions options,
                             char **warning, GError **error)
{
    const char *const paths[] = {listed->path, NULL};
    if (shelf->flags & FLX_SHELF_NO_AUDITS || !g_file_test(listed->audit_path, G_FILE_TEST_EXISTS))
        return flx_disk_open(paths, &options, error);

    g_autoptr(GError) trouble = NULL;
    g_autoptr(FlxAudit) audit = flx_audit_load(listed->audit_path, &trouble);
    options.audit = audit;
    FlxDisk *disk = audit ? flx_disk_open(paths, &options, &trouble) : NULL;
    if (disk)
        return disk;
    *warning = g_strdup_printf("Its audit was not applied. %s", trouble->message);
    options.audit = NULL;
    return flx_disk_open(paths, &options, error);
}

static void claim_memory(FlxShelf *shelf, uint64_t size)
{
    g_mutex_lock(&shelf->lock);
    while (shelf->claimed + size > MEMORY_BUDGET)
        g_cond_wait(&shelf->released, &shelf->lock);
    shelf->claimed += size;
    g_mutex_unlock(&shelf->lock);
}

static void release_memory(FlxShelf *shelf, uint64_t size)
{
    g_mutex_lock(&shelf->lock);
    shelf->claimed -= size;
    g_cond_broadcast(&shelf->released);
    g_mutex_unlock(&shelf->lock);
}

void flx_shelf_decode(const FlxShelf *shelf, uint32_t index, const FlxOptions *options,
                      FlxDecodedFunc use, void *user_data)
{
    const FlxShelfDisk *listed = flx_shelf_disk(shelf, index);
    const uint64_t memory = MIN(MEMORY_PER_DISK + MEMORY_PER_BYTE * listed->size, MEMORY_BUDGET);

    /* The cores that other disks cannot use, for want of memory or of disks, go to this one. */
    options = or_defaults(options);
    const uint32_t cores = options->threads ? options->threads : g_get_num_processors();
    const uint32_t at_once = (uint32_t)MIN(MEMORY_BUDGET / memory, shelf->disks->len);
    FlxOptions own = shelf->overrides;
    own.threads = (cores + at_once - 1) / at_once;
    own.cancellable = options->cancellable;

    claim_memory((FlxShelf *)shelf, memory);
    g_autoptr(GError) error = NULL;
    g_autofree char *warning = NULL;
    FlxDisk *disk = open_audited(shelf, listed, own, &warning, &error);
    const bool is_read = disk && flx_disk_check_recognised(disk, &error);
    use(is_read ? disk : NULL, warning, error, user_data);
    flx_disk_unref(disk);
    release_memory((FlxShelf *)shelf, memory);
}

typedef struct {
    FlxShelfEntry *entry;
    GVariant *snapshot; /* NULL when the disk could not be read */
    bool is_lasting;    /* it would come out the same again, as a fault of the drive need not */
} Digest;

static bool lacks_a_file(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->findings->len; i++) {
        if (g_str_equal(((const FlxFinding *)disk->findings->pdata[i])->code, "unreadable-file"))
            return true;
    }
    return false;
}

static void digest_disk(const FlxDisk *disk, const char *warning, const GError *error, void *result)
{
    if (disk)
        *(Digest *)result = (Digest){flx_shelf_entry_new(disk, warning), flx_snapshot_pack(disk),
                                     !lacks_a_file(disk)};
    else
        *(Digest *)result =
            (Digest){flx_shelf_entry_new_failed(error->message), NULL, error->domain == FLX_ERROR};
}

static FlxCacheKey key_of(const FlxShelf *shelf, uint32_t index, FlxCacheKind kind)
{
    return (FlxCacheKey){kind, flx_shelf_path(shelf, index), flx_shelf_disk(shelf, index)->stamp};
}

static Digest decode_and_keep(const FlxShelf *shelf, uint32_t index, const FlxOptions *options)
{
    Digest digest = {0};
    flx_shelf_decode(shelf, index, options, digest_disk, &digest);
    if (!digest.is_lasting || g_cancellable_is_cancelled(or_defaults(options)->cancellable))
        return digest;
    g_autoptr(GVariant) entry = flx_shelf_entry_pack(digest.entry);
    if (digest.snapshot)
        flx_cache_put(shelf->cache, key_of(shelf, index, FLX_CACHE_SNAPSHOT), digest.snapshot);
    flx_cache_put(shelf->cache, key_of(shelf, index, FLX_CACHE_ENTRY), entry);
    return digest;
}

static FlxShelfEntry *recall_entry(const FlxShelf *shelf, uint32_t index)
{
    g_autoptr(GVariant) packed =
        flx_cache_get(shelf->cache, key_of(shelf, index, FLX_CACHE_ENTRY), FLX_ENTRY_TYPE);
    return packed ? flx_shelf_entry_unpack(packed) : NULL;
}

FlxDisk *flx_shelf_load(const FlxShelf *shelf, uint32_t index, const FlxOptions *options,
                        GError **error)
{
    g_return_val_if_fail(index < flx_shelf_count(shelf), NULL);

    g_autoptr(GVariant) snapshot =
        flx_cache_get(shelf->cache, key_of(shelf, index, FLX_CACHE_SNAPSHOT), FLX_SNAPSHOT_TYPE);
    g_autoptr(FlxShelfEntry) entry = snapshot ? NULL : recall_entry(shelf, index);
    if (!snapshot && !(entry && entry->error)) {
        const Digest digest = decode_and_keep(shelf, index, options);
        flx_shelf_entry_unref(entry);
        entry = digest.entry;
        snapshot = digest.snapshot;
    }
    if (snapshot)
        return flx_snapshot_unpack(snapshot, flx_shelf_path(shelf, index));
    if (!g_cancellable_set_error_if_cancelled(or_defaults(options)->cancellable, error))
        g_set_error_literal(error, FLX_ERROR, FLX_ERROR_CORRUPT, entry->error);
    return NULL;
}

bool flx_shelf_each(const FlxShelf *shelf, const FlxOptions *options, const char *activity,
                    void (*run)(uint32_t index, void *user_data), void *user_data, GError **error)
{
    const FlxJobs jobs = {.run = run,
                          .user_data = user_data,
                          .count = shelf->disks->len,
                          .activity = activity,
                          .progress_to = 1};
    return flx_run_jobs(&jobs, or_defaults(options), error);
}

typedef struct {
    const FlxShelf *shelf;
    const FlxOptions *options;
    FlxShelfEntryFunc done;
    void *user_data;
    GPtrArray *entries;
    GMutex lock; /* over `done` */
} Reader;

static void read_entry(uint32_t index, void *data)
{
    Reader *reader = data;
    FlxShelfEntry *entry = recall_entry(reader->shelf, index);
    if (entry) {
        entry->cached = true;
    } else {
        Digest digest = decode_and_keep(reader->shelf, index, reader->options);
        g_clear_pointer(&digest.snapshot, g_variant_unref);
        entry = digest.entry;
    }
    entry->index = index;
    entry->path = g_strdup(flx_shelf_path(reader->shelf, index));
    entry->name = g_strdup(flx_shelf_name(reader->shelf, index));
    reader->entries->pdata[index] = entry;

    g_mutex_lock(&reader->lock);
    if (reader->done && !g_cancellable_is_cancelled(reader->options->cancellable))
        reader->done(entry, reader->user_data);
    g_mutex_unlock(&reader->lock);
}

GPtrArray *flx_shelf_read(const FlxShelf *shelf, const FlxOptions *options, FlxShelfEntryFunc done,
                          void *user_data, GError **error)
{
    g_return_val_if_fail(shelf != NULL, NULL);

    g_autoptr(GPtrArray) entries =
        g_ptr_array_new_with_free_func((GDestroyNotify)flx_shelf_entry_unref);
    g_ptr_array_set_size(entries, (gint)shelf->disks->len);
    Reader reader = {shelf, or_defaults(options), done, user_data, entries, {0}};
    g_mutex_init(&reader.lock);
    const bool is_done =
        flx_shelf_each(shelf, options, "Reading the shelf", read_entry, &reader, error);
    g_mutex_clear(&reader.lock);
    return is_done ? g_steal_pointer(&entries) : NULL;
}

static void free_failure(void *failure)
{
    g_free(((FlxShelfFailure *)failure)->cause);
    g_free(failure);
}

GPtrArray *flx_shelf_take_failures(const FlxShelf *shelf, char **causes)
{
    GPtrArray *failures = g_ptr_array_new_with_free_func(free_failure);
    for (uint32_t i = 0; i < shelf->disks->len; i++) {
        const FlxShelfFailure failure = {i, causes[i]};
        if (failure.cause)
            g_ptr_array_add(failures, g_memdup2(&failure, sizeof failure));
    }
    g_free(causes);
    return failures;
}

typedef struct {
    const FlxShelf *shelf;
    const FlxOptions *options;
    FlxShelfDiskFunc visit;
    void *user_data;
    char **causes;
} Visitor;

static void visit_disk(uint32_t index, void *data)
{
    const Visitor *visitor = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxDisk) disk = flx_shelf_load(visitor->shelf, index, visitor->options, &error);
    if (error)
        visitor->causes[index] = g_strdup(error->message);
    else
        visitor->visit(index, disk, visitor->user_data);
}

GPtrArray *flx_shelf_visit(const FlxShelf *shelf, const FlxOptions *options, FlxShelfDiskFunc visit,
                           void *user_data, GError **error)
{
    g_return_val_if_fail(shelf != NULL && visit != NULL, NULL);

    Visitor visitor = {shelf, options, visit, user_data, g_new0(char *, shelf->disks->len + 1)};
    const bool is_done =
        flx_shelf_each(shelf, options, "Going through the shelf", visit_disk, &visitor, error);
    g_autoptr(GPtrArray) failures = flx_shelf_take_failures(shelf, visitor.causes);
    return is_done ? g_steal_pointer(&failures) : NULL;
}
