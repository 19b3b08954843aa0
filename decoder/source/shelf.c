#include "source/shelf.h"

#include "model/fail.h"
#include "source/archive.h"
#include "source/content.h"
#include "source/passes.h"

static void free_disk(void *data)
{
    FlxShelved *disk = data;
    g_free(disk->path);
    g_ptr_array_unref(disk->files);
    g_ptr_array_unref(disk->left_out);
    g_free(disk);
}

static GPtrArray *new_shelf(void)
{
    return g_ptr_array_new_with_free_func(free_disk);
}

static FlxShelved *add_disk(GPtrArray *shelf, const char *path, const FlxNode *file)
{
    FlxShelved *disk = g_new(FlxShelved, 1);
    *disk = (FlxShelved){g_strdup(path), g_ptr_array_new(), g_ptr_array_new(), NULL, false};
    if (file)
        g_ptr_array_add(disk->files, (void *)file);
    g_ptr_array_add(shelf, disk);
    return disk;
}

static void add_sets(GPtrArray *shelf, const FlxNode *folder)
{
    g_autoptr(GHashTable) sets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < folder->children->len; i++) {
        const FlxNode *file = folder->children->pdata[i];
        if (!file->set_name)
            continue;
        g_autofree char *name = g_ascii_strdown(file->set_name, -1);
        char *key = g_strconcat(file->set_container->name, "/", name, NULL);
        FlxShelved *set = g_hash_table_lookup(sets, key);
        if (!set) {
            set = add_disk(shelf, file->path, NULL);
            set->label = file->set_name;
            set->has_track_files = true;
        }
        g_hash_table_insert(sets, key, set);
        g_ptr_array_add(set->files, (void *)file);
    }
}

/* One that cannot be unpacked counts as a disk, so that opening it tells why. */
static void add_archive(GPtrArray *shelf, const FlxNode *file, GCancellable *cancellable)
{
    const FlxOptions options = {.cancellable = cancellable};
    g_autoptr(FlxNode) root = flx_archive_recognise(file)
                                  ? flx_archive_unpack(file, NULL, FLX_FOR_LISTING, &options, NULL)
                                  : NULL;
    g_autoptr(GPtrArray) inside = root ? flx_shelf_survey(root, cancellable, NULL) : NULL;
    if (!root || (inside ? inside->len == 1 : root->trouble != NULL)) {
        add_disk(shelf, file->path, file);
        return;
    }
    for (guint i = 0; inside && i < inside->len; i++)
        add_disk(shelf, ((const FlxShelved *)inside->pdata[i])->path, NULL);
}

static void add_loose_files(GPtrArray *shelf, const FlxNode *folder, bool are_left_out,
                            GCancellable *cancellable)
{
    for (guint i = 0; i < folder->children->len && !g_cancellable_is_cancelled(cancellable); i++) {
        const FlxNode *file = folder->children->pdata[i];
        if (file->children || file->set_name)
            continue;
        const bool is_archive = !file->is_member && flx_archive_is_named(file->name);
        if (is_archive && !are_left_out)
            add_archive(shelf, file, cancellable);
        else if (is_archive ||
                 flx_content_match(file) > (are_left_out ? FLX_MATCH_WEAK : FLX_MATCH_NONE))
            add_disk(shelf, file->path, file);
    }
}

/* Makes one disk of all the sets of track files, and leaves out the rest: an image beside them is
 * mostly their own export, which must not vouch for them. */
static GPtrArray *join_passes(const GPtrArray *shelf, const FlxNode *folder)
{
    GPtrArray *joined = new_shelf();
    FlxShelved *disk = add_disk(joined, folder->path, NULL);
    disk->has_track_files = true;
    for (guint i = 0; i < shelf->len; i++) {
        const FlxShelved *part = shelf->pdata[i];
        g_ptr_array_extend(part->has_track_files ? disk->files : disk->left_out, part->files, NULL,
                           NULL);
        g_ptr_array_extend(disk->left_out, part->left_out, NULL, NULL);
    }
    return joined;
}

/* `own_sets` of the shelf's first disks lie in the folder itself. */
static bool is_one_disk(const GPtrArray *shelf, guint own_sets, GCancellable *cancellable)
{
    g_autoptr(GArray) passes = g_array_new(FALSE, FALSE, sizeof(FlxPassFiles));
    for (guint i = 0; i < shelf->len; i++) {
        const FlxShelved *disk = shelf->pdata[i];
        if (disk->has_track_files && !disk->label)
            return false;
        const FlxPassFiles pass = {own_sets == 1 && i == 0 ? "" : disk->label, disk->files};
        if (disk->has_track_files)
            g_array_append_val(passes, pass);
    }
    if (passes->len < 2)
        return own_sets > 0;
    return flx_passes_are_one_disk((const FlxPassFiles *)passes->data, passes->len, cancellable);
}

static GPtrArray *survey_folder(const FlxNode *folder, GCancellable *cancellable)
{
    g_autoptr(GPtrArray) shelf = new_shelf();
    if (folder->trouble && !folder->children->len)
        add_disk(shelf, folder->path, folder);
    add_sets(shelf, folder);
    const guint own_sets = shelf->len;
    for (guint i = 0; i < folder->children->len; i++) {
        const FlxNode *child = folder->children->pdata[i];
        if (!child->children)
            continue;
        GPtrArray *below = survey_folder(child, cancellable);
        for (guint j = 0; j < below->len; j++)
            ((FlxShelved *)below->pdata[j])->label = below->len == 1 ? child->name : NULL;
        g_ptr_array_extend_and_steal(shelf, below);
    }

    const bool is_joined = folder->children->len && is_one_disk(shelf, own_sets, cancellable);
    add_loose_files(shelf, folder, is_joined, cancellable);
    if (is_joined)
        return join_passes(shelf, folder);
    if (shelf->len == 1) {
        FlxShelved *disk = shelf->pdata[0];
        g_free(disk->path);
        disk->path = g_strdup(folder->path);
    }
    return g_steal_pointer(&shelf);
}

static bool holds_archive(const FlxNode *node)
{
    for (guint i = 0; node->children && i < node->children->len; i++) {
        if (holds_archive(node->children->pdata[i]))
            return true;
    }
    return node->is_member && flx_archive_is_named(node->name);
}

static void explain_no_disk(const FlxNode *folder, GError **error)
{
    if (folder->trouble)
        g_propagate_error(error, g_error_copy(folder->trouble));
    else if (folder->links)
        flx_fail(folder->path, error, FLX_ERROR_FOREIGN,
                 "holds no capture or image, but has links such as “%s”, which are not followed. "
                 "Pack the files that they lead to.",
                 (const char *)folder->links->pdata[0]);
    else if (!folder->children->len)
        flx_fail(folder->path, error, FLX_ERROR_EMPTY, "is empty.");
    else if (holds_archive(folder))
        flx_fail(folder->path, error, FLX_ERROR_UNSUPPORTED,
                 "holds archives within an archive. Unpack the outer one and open the folder.");
    else
        flx_fail(folder->path, error, FLX_ERROR_FOREIGN,
                 "holds no capture or image of a kind that Fluxlens reads.");
}

GPtrArray *flx_shelf_survey(const FlxNode *node, GCancellable *cancellable, GError **error)
{
    g_autoptr(GPtrArray) shelf = node->children ? survey_folder(node, cancellable) : new_shelf();
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (!node->children)
        add_disk(shelf, node->path, node);
    if (!shelf->len) {
        explain_no_disk(node, error);
        return NULL;
    }
    return g_steal_pointer(&shelf);
}
