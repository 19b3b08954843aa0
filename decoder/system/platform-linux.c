#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE and renameat2() */

#include "system/platform.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

/* Without /proc it could never be given a name. */
static int open_nameless(const char *folder, int mode)
{
    if (access("/proc/self/fd", X_OK) != 0)
        return -1;
    return open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
}

static bool link_nameless(int descriptor, const char *path)
{
    char handle[32];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool rename_exclusive(const char *from, const char *to)
{
    return renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0;
}

static void use_huge_pages(void *block, size_t size)
{
    const size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - into_page, size + into_page, MADV_HUGEPAGE);
}

const FlxPlatform flx_platform = {
    .open_nameless = open_nameless,
    .link_nameless = link_nameless,
    .rename_exclusive = rename_exclusive,
    .use_huge_pages = use_huge_pages,
};
