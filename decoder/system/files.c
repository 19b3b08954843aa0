#include "system/files.h"

#include "system/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666 };

bool flx_path_is_taken(const char *path)
{
    GStatBuf status;
    return g_lstat(path, &status) == 0;
}

static char *interim_name(const char *folder)
{
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *name = g_strdup_printf(".fluxlens-%s.incomplete", unique);
    return g_build_filename(folder, name, NULL);
}

bool flx_temporary_open(FlxTemporary *file, const char *folder)
{
    *file = (FlxTemporary){.descriptor = -1, .folder = g_strdup(folder)};
    if (flx_platform.open_nameless)
        file->descriptor = flx_platform.open_nameless(folder, NEW_FILE_MODE);
    if (file->descriptor < 0) {
        file->interim = interim_name(folder);
        file->descriptor =
            g_open(file->interim, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    }
    return file->descriptor >= 0;
}

static bool take_free_name(const FlxTemporary *file, const char *path)
{
    if (!file->interim)
        return flx_platform.link_nameless(file->descriptor, path);
    if (flx_platform.rename_exclusive && flx_platform.rename_exclusive(file->interim, path))
        return true;
    if (link(file->interim, path) == 0)
        return true;

    /* With neither exclusive renames nor links, as on FAT through FUSE, look first. Reserving the
     * name would leave an empty file under it after a kill. */
    if (!flx_path_is_taken(path))
        return g_rename(file->interim, path) == 0;
    errno = EEXIST;
    return false;
}

static bool take_any_name(FlxTemporary *file, const char *path)
{
    if (!file->interim) {
        file->interim = interim_name(file->folder);
        if (!flx_platform.link_nameless(file->descriptor, file->interim))
            return false;
    }
    return g_rename(file->interim, path) == 0;
}

bool flx_temporary_name(FlxTemporary *file, const char *path, bool replace)
{
    if (!(replace ? take_any_name(file, path) : take_free_name(file, path)))
        return false;

    /* Keeps the order of names across a power cut, where the file system can. */
    const int folder = g_open(file->folder, O_RDONLY | O_CLOEXEC, 0);
    if (folder >= 0) {
        g_fsync(folder);
        g_close(folder, NULL);
    }
    return true;
}

void flx_temporary_close(FlxTemporary *file)
{
    if (file->descriptor >= 0)
        g_close(file->descriptor, NULL);
    if (file->interim)
        g_unlink(file->interim);
    g_free(file->interim);
    g_free(file->folder);
    *file = (FlxTemporary){.descriptor = -1};
}
