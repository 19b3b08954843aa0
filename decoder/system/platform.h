/* What only some kernels offer. The `portable` build option chooses between platform-linux.c and
 * platform-portable.c. A function is NULL where it is not offered, and sets errno when it fails. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    /* A file in `folder`, open for writing, that vanishes with its process unless it is linked. */
    int (*open_nameless)(const char *folder, int mode);
    bool (*link_nameless)(int descriptor, const char *path);

    /* Fails with EEXIST rather than replace a file. */
    bool (*rename_exclusive)(const char *from, const char *to);

    /* Asks for a block to be mapped in pages of FLX_HUGE_PAGE, as far as they fit it. */
    void (*use_huge_pages)(void *block, size_t size);
} FlxPlatform;

#define FLX_HUGE_PAGE ((size_t)2 << 20)

extern const FlxPlatform flx_platform;
