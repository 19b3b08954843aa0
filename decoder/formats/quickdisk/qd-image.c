/* Images of a Quick Disk's bytes: MZQ, the older .qd that is an MZQ with padding, and QDF. */
#include "formats/quickdisk/qd-containers.h"
#include "formats/quickdisk/qd-place.h"
#include "model/build.h"
#include "model/container.h"
#include "model/fail.h"

#include <string.h>

enum {
    MAX_IMAGE_SIZE = 1 << 20,
    MAX_LEAD_IN = 16384, /* bytes before the first frame of a QDF without its header */
    MZQ_SYNC_SIZE = 3,
    MZQ_COUNT_SIZE = 8,
};

static const uint8_t mzq_prefix[] = {0, QD_SYNC, QD_SYNC, QD_MARK};

static bool starts_with(const uint8_t *bytes, size_t size, size_t offset, const void *text,
                        size_t length)
{
    return size >= offset + length && memcmp(bytes + offset, text, length) == 0;
}

static bool read_spiral(const FlxCapture *capture, FlxDisk *disk, const uint8_t *bytes, size_t size,
                        bool compact, GError **error)
{
    if (size > MAX_IMAGE_SIZE) {
        return flx_fail(capture->name, error, FLX_ERROR_LIMIT,
                        "is over 1 MiB, which is more than ten Quick Disks hold.");
    }
    const QdStream stream = {capture, bytes, (uint32_t)size, 1, compact};
    if (qd_place_image(disk, &stream) || size >= QD_SPIRAL_SIZE)
        return true;
    return flx_fail(capture->name, error, FLX_ERROR_CORRUPT,
                    "is a truncated Quick Disk image: it ends before its first frame.");
}

static FlxMatch probe_mzq(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    const bool prefix = starts_with(bytes, size, 0, mzq_prefix, sizeof mzq_prefix);
    const bool suffix = starts_with(bytes, size, sizeof mzq_prefix + 1, QD_PLACEHOLDER, 3);
    if (prefix && suffix)
        return FLX_MATCH_SIGNATURE;
    const bool second = starts_with(bytes, size, MZQ_COUNT_SIZE, mzq_prefix, sizeof mzq_prefix);
    return (second && (prefix || suffix)) || (prefix && size < MZQ_COUNT_SIZE) ? FLX_MATCH_LIKELY
                                                                               : FLX_MATCH_NONE;
}

static bool read_mzq(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    return read_spiral(capture, disk, bytes, size, true, error);
}

/* The mark of the first frame, if a block count's bytes follow it; or NULL. */
static const uint8_t *find_count(const uint8_t *bytes, size_t size)
{
    for (size_t i = MZQ_SYNC_SIZE; i < MAX_LEAD_IN && i + QD_COUNT_FRAME_SIZE <= size; i++) {
        if (bytes[i] == QD_MARK && bytes[i - 1] == QD_SYNC && bytes[i - 2] == QD_SYNC &&
            (bytes[i - 3] == QD_SYNC || !bytes[i - 3]))
            return bytes + i;
    }
    return NULL;
}

static bool has_placeholder(const uint8_t *count)
{
    return count && memcmp(count + QD_COUNT_AT + 1, QD_PLACEHOLDER, QD_CRC_SIZE) == 0;
}

static bool has_qdf_header(const uint8_t *bytes, size_t size)
{
    return starts_with(bytes, size, 0, QDF_SIGNATURE, sizeof QDF_SIGNATURE - 1);
}

static FlxMatch probe_qdf(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    if (has_qdf_header(bytes, size))
        return FLX_MATCH_SIGNATURE;
    const uint8_t *count = size <= MAX_IMAGE_SIZE ? find_count(bytes, size) : NULL;
    const bool sound = has_placeholder(count) || (count && !qd_crc(0, count, QD_COUNT_FRAME_SIZE));
    return sound ? FLX_MATCH_LIKELY : FLX_MATCH_NONE;
}

static bool read_qdf(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    const size_t header = has_qdf_header(bytes, size) ? MIN(size, QDF_HEADER_SIZE) : 0;
    const bool compact = has_placeholder(find_count(bytes + header, size - header));
    if (!read_spiral(capture, disk, bytes + header, size - header, compact, error))
        return false;
    if (header && !compact && size < QDF_HEADER_SIZE + QD_SPIRAL_SIZE) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "truncated", flx_place_of_disk(),
                         "“%s” is truncated: it has %zu bytes, and a QDF has %d.", capture->name,
                         size, QDF_HEADER_SIZE + QD_SPIRAL_SIZE);
    }
    return true;
}

const FlxContainer flx_container_mzq = {
    .name = "MZQ image",
    .probe = probe_mzq,
    .format = "quickdisk",
    .read = read_mzq,
};

const FlxContainer flx_container_qdf = {
    .name = "QDF image",
    .probe = probe_qdf,
    .format = "quickdisk",
    .read = read_qdf,
};
