/* Listing a shelf's disks. */
#include "shelf/private.h"
#include "shelf/stamp.h"
#include "source/node.h"

#include <fluxlens/audit.h>
#include <fluxlens/collection.h>
#include <fluxlens/export.h>
#include <string.h>

char *flx_shelf_cache_path(void)
{
    return g_build_filename(g_get_user_cache_dir(), "fluxlens", "shelf.sqlite", NULL);
}

static void free_disk(void *data)
{
    FlxShelfDisk *disk = data;
    g_free(disk->path);
    g_free(disk->name);
    g_free(disk->audit_path);
    g_free(disk->stamp);
    g_free(disk);
}

static void clear_shelf(void *data)
{
    FlxShelf *shelf = data;
    g_strfreev(shelf->roots);
    g_ptr_array_unref(shelf->disks);
    flx_cache_free(shelf->cache);
    g_mutex_clear(&shelf->lock);
    g_cond_clear(&shelf->released);
}

FlxShelf *flx_shelf_ref(const FlxShelf *shelf)
{
    g_return_val_if_fail(shelf != NULL, NULL);
    return g_atomic_rc_box_acquire((FlxShelf *)shelf);
}

void flx_shelf_unref(FlxShelf *shelf)
{
    if (shelf)
        g_atomic_rc_box_release_full(shelf, clear_shelf);
}

static void keep_overrides(FlxShelf *shelf, const FlxOptions *options)
{
    static const uint8_t none[sizeof(FlxOptions)];
    FlxOptions *kept = &shelf->overrides;
    *kept = *options;
    kept->format = g_intern_string(options->format);
    kept->encoding = g_intern_string(options->encoding);
    kept->charset = g_intern_string(options->charset);
    kept->threads = 0;
    kept->audit = NULL;
    kept->cancellable = NULL;
    kept->progress = NULL;
    kept->progress_data = NULL;
    shelf->has_overrides = memcmp((const uint8_t *)kept, none, sizeof none) != 0;
}

static FlxCache *open_cache(const FlxShelf *shelf)
{
    g_autofree char *path = flx_shelf_cache_path();
    if (shelf->has_overrides || shelf->flags & FLX_SHELF_NO_CACHE)
        return NULL;
    for (char **root = shelf->roots; *root; root++) {
        if (!flx_export_check_outside(*root, path, NULL))
            return NULL;
    }
    return flx_cache_open(path, flx_decoder_stamp);
}

/* Telling disks from passes takes decoding, and an archive must be unpacked to be listed. One
 * disk alone is not worth starting a cache for. */
static GStrv list_disks(const FlxShelf *shelf, const char *root, const FlxTree *tree,
                        GCancellable *cancellable, GError **error)
{
    g_autofree char *stamp = flx_tree_stamp(tree, root, NULL, NULL);
    const FlxCacheKey key = {FLX_CACHE_LISTING, root, stamp};
    g_autoptr(GVariant) listing = flx_cache_get(shelf->cache, key, "aay");
    if (listing)
        return g_variant_dup_bytestring_array(listing, NULL);

    GStrv paths = flx_collection_list(root, cancellable, error);
    if (paths && paths[1]) {
        listing =
            g_variant_ref_sink(g_variant_new_bytestring_array((const char *const *)paths, -1));
        flx_cache_put(shelf->cache, key, listing);
    }
    return paths;
}

/* A set of track files goes by what their names share. */
static char *name_disk(const char *root, const char *path)
{
    g_autoptr(FlxNode) file = flx_node_new_file(path);
    const size_t length = strlen(root);
    const bool is_below = g_str_has_prefix(path, root) && path[length] == '/';
    const char *start = is_below ? file->path + length + 1 : file->name;
    g_autoptr(GString) name = g_string_new(start);
    if (file->set_name && *file->set_name)
        g_string_printf(name, "%.*s%s", (int)(file->name - start), start, file->set_name);
    while (file->set_name && name->len > 1 && strchr(" _-.", name->str[name->len - 1]))
        g_string_truncate(name, name->len - 1);
    return g_utf8_make_valid(name->str, -1);
}

static int32_t find_by_audit(const FlxShelf *shelf, const char *audit_path)
{
    for (guint i = 0; i < shelf->disks->len; i++) {
        if (g_str_equal(flx_shelf_disk(shelf, i)->audit_path, audit_path))
            return (int32_t)i;
    }
    return FLX_NONE;
}

static bool add_root(FlxShelf *shelf, const char *root, GCancellable *cancellable, GError **error)
{
    g_autoptr(FlxTree) tree = flx_tree_new(root, cancellable);
    g_auto(GStrv) paths = list_disks(shelf, root, tree, cancellable, error);
    const bool overlaps = shelf->disks->len > 0;
    const guint count = paths ? g_strv_length(paths) : 0;
    for (guint i = 0; i < count; i++) {
        g_autofree char *audit_path = flx_audit_default_path(paths[i]);
        if (overlaps && find_by_audit(shelf, audit_path) != FLX_NONE)
            continue;
        FlxShelfDisk *disk = g_new0(FlxShelfDisk, 1);
        disk->path = g_strdup(paths[i]);
        disk->name = name_disk(root, paths[i]);
        disk->stamp = flx_tree_stamp(
            tree, paths[i], shelf->flags & FLX_SHELF_NO_AUDITS ? NULL : audit_path, &disk->size);
        if (!g_file_test(paths[i], G_FILE_TEST_EXISTS)) /* it shares an archive */
            disk->size /= count;
        disk->audit_path = g_steal_pointer(&audit_path);
        g_ptr_array_add(shelf->disks, disk);
    }
    return paths != NULL;
}

static void rename_namesakes(const FlxShelf *shelf)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < shelf->disks->len; i++) {
        const char *name = flx_shelf_disk(shelf, i)->name;
        const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, name));
        g_hash_table_insert(counts, g_strdup(name), GUINT_TO_POINTER(count + 1));
    }
    for (guint i = 0; i < shelf->disks->len; i++) {
        FlxShelfDisk *disk = shelf->disks->pdata[i];
        if (GPOINTER_TO_UINT(g_hash_table_lookup(counts, disk->name)) > 1) {
            g_free(disk->name);
            disk->name = g_utf8_make_valid(disk->path, -1);
        }
    }
}

FlxShelf *flx_shelf_new(const char *const *paths, const FlxOptions *options, FlxShelfFlags flags,
                        GError **error)
{
    g_return_val_if_fail(paths != NULL, NULL);

    g_autoptr(FlxShelf) shelf = g_atomic_rc_box_new0(FlxShelf);
    g_mutex_init(&shelf->lock);
    g_cond_init(&shelf->released);
    shelf->disks = g_ptr_array_new_with_free_func(free_disk);
    shelf->flags = flags;
    shelf->roots = g_new0(char *, g_strv_length((char **)paths) + 1);
    for (size_t i = 0; paths[i]; i++)
        shelf->roots[i] = flx_absolute_path(paths[i]);
    if (options)
        keep_overrides(shelf, options);
    shelf->cache = *paths ? open_cache(shelf) : NULL;

    for (char **root = shelf->roots; *root; root++) {
        if (!add_root(shelf, *root, options ? options->cancellable : NULL, error))
            return NULL;
    }
    rename_namesakes(shelf);
    return g_steal_pointer(&shelf);
}

uint32_t flx_shelf_count(const FlxShelf *shelf)
{
    g_return_val_if_fail(shelf != NULL, 0);
    return shelf->disks->len;
}

const char *flx_shelf_path(const FlxShelf *shelf, uint32_t index)
{
    g_return_val_if_fail(index < flx_shelf_count(shelf), NULL);
    return flx_shelf_disk(shelf, index)->path;
}

const char *flx_shelf_name(const FlxShelf *shelf, uint32_t index)
{
    g_return_val_if_fail(index < flx_shelf_count(shelf), NULL);
    return flx_shelf_disk(shelf, index)->name;
}

int32_t flx_shelf_find(const FlxShelf *shelf, const char *source)
{
    g_return_val_if_fail(shelf != NULL, FLX_NONE);
    g_autofree char *audit_path = source ? flx_audit_default_path(source) : NULL;
    return audit_path ? find_by_audit(shelf, audit_path) : FLX_NONE;
}
