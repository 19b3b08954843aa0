#include "export/staged.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

struct FlxStaged {
    char *path;
    FlxTemporary file;
};

bool flx_write_failed(GError **error, const char *path, int code, const char *cause)
{
    g_autofree char *shown = flx_printable(path);
    g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(code), "Cannot write “%s”: %s.",
                shown, cause ? cause : g_strerror(code));
    return false;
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
    return g_fsync(fd) == 0 || errno == EINVAL;
}

FlxStaged *flx_staged_new(const char *path, GBytes *bytes, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(FlxStaged) staged = g_new(FlxStaged, 1);
    staged->path = g_strdup(path);
    if (flx_temporary_open(&staged->file, folder) && fill(staged->file.descriptor, bytes))
        return g_steal_pointer(&staged);
    flx_write_failed(error, path, errno, NULL);
    return NULL;
}

bool flx_staged_commit(FlxStaged *staged, bool replace, GError **error)
{
    return flx_temporary_name(&staged->file, staged->path, replace) ||
           flx_write_failed(error, staged->path, errno, NULL);
}

void flx_staged_free(FlxStaged *staged)
{
    flx_temporary_close(&staged->file);
    g_free(staged->path);
    g_free(staged);
}
