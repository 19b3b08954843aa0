#include "source/content.h"

#include "formats/catalog.h"
#include "model/bounds.h"
#include "model/fail.h"
#include "system/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Images without a signature are told by their size and structure, and are all smaller. */
#define LARGEST_PROBED_WHOLE (3 * FLX_MIB)
#define LARGEST_WEAK_MATCH (64 * FLX_MIB)

enum { PROBED_HEAD = 65521 }; /* a prime, so that it is no image's size */

int flx_content_open(const FlxNode *file, GError **error)
{
    const int descriptor = open(file->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        flx_fail_errno(file->path, error, errno);
    return descriptor;
}

/* Makes `size` smaller if the file has shrunk. */
static bool read_start(const FlxNode *file, uint8_t *bytes, size_t *size, GError **error)
{
    const int descriptor = flx_content_open(file, error);
    if (descriptor < 0)
        return false;
    size_t done = 0;
    int number = 0;
    while (done < *size && !number) {
        const ssize_t count = read(descriptor, bytes + done, *size - done);
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            *size = done;
        else if (errno != EINTR)
            number = errno;
    }
    close(descriptor);
    return !number || flx_fail_errno(file->path, error, number);
}

GBytes *flx_content_head(const FlxNode *file, size_t size)
{
    size = (size_t)MIN(size, file->size);
    if (file->bytes)
        return g_bytes_new_from_bytes(file->bytes, 0, size);
    uint8_t *bytes = g_malloc(size);
    const bool is_read = !file->trouble && !file->is_member && read_start(file, bytes, &size, NULL);
    return g_bytes_new_take(bytes, is_read ? size : 0);
}

FlxMatch flx_content_match(const FlxNode *file)
{
    FlxMatch match = file->member_match;
    if (!file->is_member || (file->trouble && !file->size)) {
        const bool is_whole = file->bytes || file->size <= LARGEST_PROBED_WHOLE;
        g_autoptr(GBytes) bytes =
            flx_content_head(file, is_whole ? (size_t)file->size : PROBED_HEAD);
        match = flx_container_match(file->name, bytes, NULL);
    }
    return match == FLX_MATCH_WEAK && file->size > LARGEST_WEAK_MATCH ? FLX_MATCH_NONE : match;
}

bool flx_content_check(const FlxNode *file, GError **error)
{
    if (file->trouble && !file->bytes) {
        g_propagate_error(error, g_error_copy(file->trouble));
        return false;
    }
    if (file->set_name && file->size > FLX_MAX_CAPTURE_TRANSITIONS)
        return flx_fail_limit(file->path, error, FLX_MAX_CAPTURE_TRANSITIONS, "bytes in a read");
    return file->size <= FLX_MAX_FILE_BYTES ||
           flx_fail_limit(file->path, error, FLX_MAX_FILE_BYTES / FLX_MIB, "MiB in a file");
}

bool flx_store_init(FlxStore *store, size_t size)
{
    const bool is_large = size >= FLX_HUGE_PAGE;
    const size_t alignment = is_large ? FLX_HUGE_PAGE : sizeof(void *);
    size = (size / alignment + 1) * alignment;
    void *block = aligned_alloc(alignment, size);
    if (block && is_large && flx_platform.use_huge_pages)
        flx_platform.use_huge_pages(block, size);
    *store =
        (FlxStore){.block = block ? g_bytes_new_with_free_func(block, size, free, block) : NULL};
    return block != NULL;
}

void flx_store_clear(FlxStore *store)
{
    g_clear_pointer(&store->block, g_bytes_unref);
}

size_t flx_store_need(const FlxNode *file)
{
    return !file->bytes && flx_content_check(file, NULL) ? (size_t)file->size : 0;
}

GBytes *flx_store_read(const FlxStore *store, size_t offset, const FlxNode *file, GError **error)
{
    if (!flx_content_check(file, error))
        return NULL;
    if (file->bytes)
        return g_bytes_ref(file->bytes);

    size_t size = (size_t)file->size;
    uint8_t *block = (uint8_t *)g_bytes_get_data(store->block, NULL);
    return read_start(file, block + offset, &size, error)
               ? g_bytes_new_from_bytes(store->block, offset, size)
               : NULL;
}
