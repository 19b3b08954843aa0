#include "source/load.h"

#include "formats/catalog.h"
#include "model/bounds.h"
#include "model/build.h"
#include "model/fail.h"
#include "source/archive.h"
#include "source/content.h"
#include "source/shelf.h"
#include "system/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { MOST_NAMED = 3 };

static const char *relative_name(const FlxNode *root, const char *path)
{
    const char *rest = path + strlen(root->path);
    return *rest ? rest + strspn(rest, "/") : root->name;
}

/* “a”, “b”, “c” and 2 more. */
static char *name_some(const GPtrArray *names)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(names->len, MOST_NAMED); i++)
        g_string_append_printf(text, "%s“%s”", i ? ", " : "", (const char *)names->pdata[i]);
    if (names->len > MOST_NAMED)
        g_string_append_printf(text, " and %u more", names->len - MOST_NAMED);
    return g_string_free(text, FALSE);
}

static bool refuse_collection(const FlxNode *root, const GPtrArray *shelf, GError **error)
{
    g_autoptr(GPtrArray) disks = g_ptr_array_new();
    for (guint i = 0; i < shelf->len; i++) {
        const FlxShelved *disk = shelf->pdata[i];
        g_ptr_array_add(disks, (void *)relative_name(root, disk->path));
    }
    g_autofree char *names = name_some(disks);
    return flx_fail(root->path, error, FLX_ERROR_INVALID,
                    "holds several disks: %s. Open one of them, or name each as a source if they "
                    "are captures of one disk.",
                    names);
}

static void warn(const FlxLoad *load, const char *code, const GError *trouble)
{
    flx_findings_add(load->input->findings, FLX_SEVERITY_WARNING, code, flx_place_of_disk(), "%s",
                     trouble->message);
}

static void note_left_out(const FlxLoad *load, const FlxNode *root, const GPtrArray *left_out)
{
    g_autoptr(GPtrArray) unused = g_ptr_array_new();
    for (guint i = 0; i < left_out->len; i++) {
        const FlxNode *node = left_out->pdata[i];
        if (node->trouble)
            warn(load, "unreadable-file", node->trouble);
        else
            g_ptr_array_add(unused, (void *)relative_name(root, node->path));
    }
    g_autofree char *names = name_some(unused);
    if (unused->len)
        flx_findings_add(load->input->findings, FLX_SEVERITY_NOTE, "unused-file",
                         flx_place_of_disk(),
                         "Only the track files were read, not %s. To add an image, open it as a "
                         "further source.",
                         names);
}

static void note_links(const FlxLoad *load, const GPtrArray *links)
{
    g_autofree char *names = name_some(links);
    flx_findings_add(load->input->findings, FLX_SEVERITY_WARNING, "skipped-link",
                     flx_place_of_disk(),
                     "Links in an archive are not followed, so these were passed over: %s. If they "
                     "lead to reads of this disk, unpack the archive and open the folder.",
                     names);
}

/* The files that no earlier source had. Their sizes are checked before any is read. */
static GPtrArray *admit_files(FlxLoad *load, const FlxNode *root, const GPtrArray *files,
                              FlxStore *store, GError **error)
{
    g_autoptr(GPtrArray) admitted = g_ptr_array_new();
    uint64_t to_store = 0;
    for (guint i = 0; i < files->len; i++) {
        const FlxNode *file = files->pdata[i];
        g_autofree char *path = flx_absolute_path(file->path);
        void *source = NULL;
        if (g_hash_table_lookup_extended(load->seen, path, NULL, &source) &&
            GPOINTER_TO_UINT(source) != load->source)
            continue;
        g_hash_table_insert(load->seen, g_steal_pointer(&path), GUINT_TO_POINTER(load->source));
        g_ptr_array_add(admitted, (void *)file);
        load->size += flx_content_check(file, NULL) ? file->size : 0;
        to_store += flx_store_need(file);
    }

    bool is_admitted = false;
    if (admitted->len > FLX_MAX_CAPTURES)
        flx_fail_limit(root->path, error, FLX_MAX_CAPTURES, "reads of a disk");
    else if (load->size > FLX_MAX_DISK_BYTES)
        flx_fail_limit(root->path, error, FLX_MAX_DISK_BYTES / FLX_MIB, "MiB for a disk");
    else
        is_admitted =
            flx_store_init(store, (size_t)to_store) || flx_fail_errno(root->path, error, ENOMEM);
    return is_admitted ? g_steal_pointer(&admitted) : NULL;
}

typedef struct {
    const FlxNode *file;
    const FlxStore *store;
    size_t offset;
    GBytes *bytes;
    GError *failure;
} Fetch;

static void fetch_file(uint32_t index, void *fetches)
{
    Fetch *fetch = (Fetch *)fetches + index;
    fetch->bytes = flx_store_read(fetch->store, fetch->offset, fetch->file, &fetch->failure);
}

static void clear_fetch(void *data)
{
    Fetch *fetch = data;
    g_bytes_unref(fetch->bytes);
    g_clear_error(&fetch->failure);
}

/* NULL when it was cancelled. */
static GArray *fetch_files(const GPtrArray *files, const FlxStore *store, const FlxOptions *options,
                           GError **error)
{
    g_autoptr(GArray) fetches = g_array_new(FALSE, FALSE, sizeof(Fetch));
    g_array_set_clear_func(fetches, clear_fetch);
    size_t offset = 0;
    for (guint i = 0; i < files->len; i++) {
        const Fetch fetch = {files->pdata[i], store, offset, NULL, NULL};
        g_array_append_val(fetches, fetch);
        offset += flx_store_need(fetch.file);
    }
    const FlxJobs jobs = {fetch_file, fetches->data, fetches->len, "Reading", 0, 1};
    return flx_run_jobs(&jobs, options, error) ? g_steal_pointer(&fetches) : NULL;
}

static void add_file(const FlxLoad *load, const FlxNode *root, Fetch *fetch)
{
    if (fetch->bytes && fetch->file->trouble)
        warn(load, "damaged-archive", fetch->file->trouble);
    if (!fetch->bytes || !flx_input_add_file(load->input, relative_name(root, fetch->file->path),
                                             fetch->bytes, load->source, &fetch->failure))
        warn(load, "unreadable-file", fetch->failure);
}

static bool load_files(FlxLoad *load, const FlxNode *root, const GPtrArray *all, GError **error)
{
    g_auto(FlxStore) store = {0};
    g_autoptr(GPtrArray) files = admit_files(load, root, all, &store, error);
    g_autoptr(GArray) fetches = files ? fetch_files(files, &store, load->options, error) : NULL;
    if (!fetches)
        return false;

    const guint earlier = load->input->captures->len;
    g_autoptr(GError) first_failure = NULL;
    for (guint i = 0; i < fetches->len; i++) {
        if (g_cancellable_set_error_if_cancelled(load->options->cancellable, error))
            return false;
        Fetch *fetch = &g_array_index(fetches, Fetch, i);
        add_file(load, root, fetch);
        if (!first_failure)
            first_failure = g_steal_pointer(&fetch->failure);
    }

    if (load->input->captures->len > earlier || files->len < all->len)
        return true;
    if (!first_failure)
        return flx_fail(root->path, error, FLX_ERROR_EMPTY, "holds no flux: every read is empty.");
    g_propagate_error(error, g_steal_pointer(&first_failure));
    return false;
}

/* A large stranger is refused by its first bytes, before the rest is read. */
static bool check_lone_file(const FlxNode *file, GError **error)
{
    if (!flx_content_check(file, error))
        return false;
    if (!file->size)
        return flx_fail(file->path, error, FLX_ERROR_EMPTY, "is empty.");
    if (flx_content_match(file) != FLX_MATCH_NONE)
        return true;
    if (!file->is_member && !file->bytes && faccessat(AT_FDCWD, file->path, R_OK, AT_EACCESS) != 0)
        return flx_fail_errno(file->path, error, errno);
    if (flx_archive_is_named(file->name))
        return flx_fail(file->path, error, FLX_ERROR_CORRUPT,
                        "is truncated or is not a zip or tar archive.");
    return flx_fail_foreign(file->path, error);
}

bool flx_load_tree(FlxLoad *load, const FlxNode *root, GError **error)
{
    g_autoptr(GPtrArray) shelf = flx_shelf_survey(root, load->options->cancellable, error);
    if (!shelf)
        return false;
    if (shelf->len > 1)
        return refuse_collection(root, shelf, error);

    const FlxShelved *disk = shelf->pdata[0];
    const FlxNode *first = disk->files->pdata[0];
    if (flx_archive_recognise(first)) {
        g_autoptr(FlxNode) inside =
            flx_archive_unpack(first, NULL, FLX_FOR_READING, load->options, error);
        return inside && flx_load_tree(load, inside, error);
    }
    if (!first->set_name && !check_lone_file(first, error))
        return false;
    if (root->trouble && root->children)
        warn(load, "damaged-archive", root->trouble);
    if (root->links)
        note_links(load, root->links);
    note_left_out(load, root, disk->left_out);
    return load_files(load, root, disk->files, error);
}
