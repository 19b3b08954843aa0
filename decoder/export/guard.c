#include "export/guard.h"

#include "export/account.h"
#include "export/staged.h"
#include "formats/catalog.h"
#include "source/archive.h"
#include "system/identity.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static bool refuse(const char *path, bool is_folder, GError **error)
{
    return flx_write_failed(error, path, EACCES,
                            is_folder ? "it lies in a capture’s folder, which Fluxlens only reads. "
                                        "Choose a place outside it"
                                      : "it is a capture, which Fluxlens never replaces");
}

/* The source itself, or the archive that its path runs through. */
static char *find_holder(const char *source)
{
    struct stat status;
    char *holder = g_strdup(source);
    while (stat(holder, &status) != 0 && errno == ENOTDIR) {
        g_autofree char *inner = holder;
        holder = g_path_get_dirname(inner);
    }
    return holder;
}

bool flx_export_check_outside(const char *source, const char *path, GError **error)
{
    g_return_val_if_fail(source != NULL && path != NULL, false);

    g_autofree char *holder = find_holder(source);
    g_autofree char *place = flx_path_resolve(path);
    while (!flx_path_is_same(place, holder)) {
        g_autofree char *child = place;
        place = g_path_get_dirname(child);
        if (g_str_equal(place, child))
            return true;
    }
    return refuse(path, g_file_test(source, G_FILE_TEST_IS_DIR), error);
}

/* Whether `source` is one track file that stood for a set of its neighbours. */
static bool stands_for_set(const FlxInput *input, uint32_t source)
{
    g_autofree char *folder = g_path_get_dirname(input->paths[source]);
    guint neighbours = 0;
    for (guint i = 0; i < input->files->len && neighbours < 2; i++) {
        const FlxSourceFile *file = input->files->pdata[i];
        g_autofree char *path = g_build_filename(folder, file->name, NULL);
        neighbours += file->source == source && flx_path_is_taken(path);
    }
    return neighbours > 1 && g_file_test(input->paths[source], G_FILE_TEST_IS_REGULAR);
}

bool flx_export_check_target(const FlxDisk *disk, const char *path, GError **error)
{
    const FlxInput *input = disk ? disk->input : NULL;
    g_autofree char *place = flx_path_resolve(path);
    g_autofree char *folder = g_path_get_dirname(place);
    for (uint32_t i = 0; input && input->paths[i]; i++) {
        g_autofree char *source_folder = g_path_get_dirname(input->paths[i]);
        if (!flx_export_check_outside(input->paths[i], path, error))
            return false;
        if (flx_path_is_same(folder, source_folder) && stands_for_set(input, i))
            return refuse(path, true, error);
    }
    return true;
}

bool flx_guard_replacement(const char *path, GBytes *bytes, GError **error)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode))
        return flx_write_failed(error, path, EINVAL, "a folder, a link or a device has that name");

    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    if (!file)
        return flx_write_failed(error, path, EACCES, "the file of that name cannot be read");
    g_autoptr(GBytes) old = g_mapped_file_get_bytes(file);
    if (!status.st_size || g_bytes_equal(old, bytes) || flx_account_describes(path, old))
        return true;

    g_autoptr(FlxNode) node = flx_node_new_file(path);
    node->size = (uint64_t)status.st_size;
    if (flx_archive_recognise(node))
        return flx_write_failed(error, path, EACCES, "it is an archive, which may hold captures");
    return !flx_container_find(node->name, old) || refuse(path, false, error);
}

bool flx_guard_folders(const char *folder, const char *name, GError **error)
{
    for (const char *slash = name; (slash = strchr(slash, '/')); slash++) {
        g_autofree char *inner = g_strndup(name, (size_t)(slash - name));
        g_autofree char *path = g_build_filename(folder, inner, NULL);
        struct stat status;
        if (lstat(path, &status) == 0 && !S_ISDIR(status.st_mode))
            return flx_write_failed(error, path, ENOTDIR,
                                    "a link or a file has the name of this folder");
    }
    return true;
}
