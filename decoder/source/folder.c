#include "source/folder.h"

#include "model/bounds.h"
#include "model/fail.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(DIR, closedir)

typedef struct {
    const char *root;
    const FlxNode *wanted; /* if set, only its set is listed */
    GCancellable *cancellable;
    uint32_t entries;
    GPtrArray *trail; /* the real paths of the folders that are being listed */
} Walk;

static bool contains(const char *folder, const char *path)
{
    const size_t length = strlen(folder);
    return g_str_has_prefix(path, folder) && (length == 1 || !path[length] || path[length] == '/');
}

/* Following such a link would go round in a circle, or list the same reads twice. */
static bool leads_back(const Walk *walk, const char *real_path)
{
    for (guint i = 0; i < walk->trail->len; i++) {
        if (contains(real_path, walk->trail->pdata[i]) ||
            contains(walk->trail->pdata[i], real_path))
            return true;
    }
    return false;
}

/* `status` is NULL, and errno says why, if there was none to be had. */
static FlxNode *describe_file(const char *path, const struct stat *status)
{
    const int number = errno;
    FlxNode *node = flx_node_new_file(path);
    if (!status)
        flx_fail_errno(path, &node->trouble, number);
    else if (!S_ISREG(status->st_mode))
        flx_fail(path, &node->trouble, FLX_ERROR_FOREIGN,
                 "is not an ordinary file, but a pipe, a socket or a device.");
    else
        node->size = (uint64_t)status->st_size;
    return node;
}

static bool list_folder(Walk *walk, FlxNode *folder, GError **error);

static bool add_entry(Walk *walk, FlxNode *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder->path, name, NULL);
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists || !S_ISDIR(status.st_mode)) {
        g_autoptr(FlxNode) file = describe_file(path, exists ? &status : NULL);
        if (!walk->wanted || flx_node_in_same_set(file, walk->wanted))
            g_ptr_array_add(folder->children, g_steal_pointer(&file));
        return true;
    }
    if (walk->wanted)
        return true;

    if (g_file_test(path, G_FILE_TEST_IS_SYMLINK)) {
        g_autofree char *target = realpath(path, NULL);
        if (!target || leads_back(walk, target))
            return true;
    }
    FlxNode *child = flx_node_new_folder(path);
    g_ptr_array_add(folder->children, child);
    return list_folder(walk, child, error);
}

/* Fails only for what ends the whole walk. */
static bool list_folder(Walk *walk, FlxNode *folder, GError **error)
{
    if (walk->trail->len > FLX_MAX_DEPTH) {
        flx_fail_limit(folder->path, &folder->trouble, FLX_MAX_DEPTH, "levels of folders");
        return true;
    }
    g_autofree char *real_path = realpath(folder->path, NULL);
    g_autoptr(DIR) listing = real_path ? opendir(folder->path) : NULL;
    if (!listing) {
        flx_fail_errno(folder->path, &folder->trouble, errno);
        return true;
    }

    g_ptr_array_add(walk->trail, real_path);
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (++walk->entries > FLX_MAX_ENTRIES)
            return flx_fail_limit(walk->root, error, FLX_MAX_ENTRIES, "files and folders");
        if (g_cancellable_set_error_if_cancelled(walk->cancellable, error))
            return false;
        if (!flx_name_is_ignored(entry->d_name) && !add_entry(walk, folder, entry->d_name, error))
            return false;
    }
    g_ptr_array_remove_index(walk->trail, walk->trail->len - 1);
    flx_node_sort(folder);
    return true;
}

static FlxNode *run_walk(Walk walk, GError **error)
{
    g_autoptr(GPtrArray) trail = g_ptr_array_new();
    g_autoptr(FlxNode) root = flx_node_new_folder(walk.root);
    walk.trail = trail;
    return list_folder(&walk, root, error) ? g_steal_pointer(&root) : NULL;
}

FlxNode *flx_folder_walk(const char *path, GCancellable *cancellable, GError **error)
{
    return run_walk((Walk){.root = path, .cancellable = cancellable}, error);
}

FlxNode *flx_folder_gather(const char *path, GError **error)
{
    struct stat status;
    g_autoptr(FlxNode) file = describe_file(path, stat(path, &status) == 0 ? &status : NULL);
    if (file->trouble) {
        g_propagate_error(error, g_steal_pointer(&file->trouble));
        return NULL;
    }
    if (!file->set_name)
        return g_steal_pointer(&file);

    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(FlxNode) set = run_walk((Walk){.root = folder, .wanted = file}, NULL);
    return set && set->children->len ? g_steal_pointer(&set) : g_steal_pointer(&file);
}
