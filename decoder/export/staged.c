#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE and renameat2() */

#include "export/staged.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666 };

struct FlxStaged {
    char *path;
    char *folder;
    char *interim; /* its hidden name for now, or NULL while it has none at all */
    int fd;
};

bool flx_write_failed(GError **error, const char *path, int code, const char *cause)
{
    g_autofree char *shown = flx_printable(path);
    g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(code), "Cannot write “%s”: %s.",
                shown, cause ? cause : g_strerror(code));
    return false;
}

bool flx_path_is_taken(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

static char *interim_name(const FlxStaged *staged)
{
    g_autofree char *unique = g_uuid_string_random();
    return g_strdup_printf("%s/.fluxlens-%s.incomplete", staged->folder, unique);
}

/* A nameless file vanishes with its process, however that ends. Some file systems have none, and
 * without /proc it could never be given a name. */
static bool create(FlxStaged *staged)
{
    if (access("/proc/self/fd", X_OK) == 0)
        staged->fd = open(staged->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    if (staged->fd < 0) {
        staged->interim = interim_name(staged);
        staged->fd = open(staged->interim, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    }
    return staged->fd >= 0;
}

static bool fill(int fd, GBytes *bytes)
{
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(fd, data + done, size - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += (size_t)MAX(count, 0);
    }
    return fsync(fd) == 0 || errno == EINVAL;
}

FlxStaged *flx_staged_new(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(FlxStaged) staged = g_new(FlxStaged, 1);
    *staged = (FlxStaged){g_strdup(path), g_path_get_dirname(path), NULL, -1};
    if (create(staged) && fill(staged->fd, bytes))
        return g_steal_pointer(&staged);
    flx_write_failed(error, path, errno, NULL);
    return NULL;
}

static bool link_nameless(int fd, const char *path)
{
    char handle[32];
    g_snprintf(handle, sizeof handle, "/proc/self/fd/%d", fd);
    return linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool take_free_name(const FlxStaged *staged)
{
    if (!staged->interim)
        return link_nameless(staged->fd, staged->path);
    if (renameat2(AT_FDCWD, staged->interim, AT_FDCWD, staged->path, RENAME_NOREPLACE) == 0)
        return true;
    if (errno == EEXIST)
        return false;
    if (link(staged->interim, staged->path) == 0)
        return true;

    /* With neither exclusive renames nor links, as on FAT through FUSE, look first. Reserving the
     * name would leave an empty file under it after a kill. */
    if (!flx_path_is_taken(staged->path))
        return rename(staged->interim, staged->path) == 0;
    errno = EEXIST;
    return false;
}

static bool take_any_name(FlxStaged *staged)
{
    if (!staged->interim) {
        staged->interim = interim_name(staged);
        if (!link_nameless(staged->fd, staged->interim))
            return false;
    }
    return rename(staged->interim, staged->path) == 0;
}

bool flx_staged_commit(FlxStaged *staged, bool replace, GError **error)
{
    if (!(replace ? take_any_name(staged) : take_free_name(staged)))
        return flx_write_failed(error, staged->path, errno, NULL);

    /* Keeps the order of names across a power cut, where the file system can. */
    const int folder = open(staged->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return true;
}

void flx_staged_free(FlxStaged *staged)
{
    if (staged->fd >= 0)
        close(staged->fd);
    if (staged->interim)
        unlink(staged->interim);
    g_free(staged->interim);
    g_free(staged->folder);
    g_free(staged->path);
    g_free(staged);
}
