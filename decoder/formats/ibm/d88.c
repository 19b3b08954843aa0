#include "formats/ibm/d88.h"

#include "formats/ibm/ibm-image.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/container.h"

enum { MAX_SECTORS = 255 };

static uint32_t track_offset(const uint8_t *bytes, uint32_t slot)
{
    return flx_le32(bytes + D88_TRACK_TABLE + 4 * (size_t)slot);
}

/* The first track follows the header, and so gives its size. 0 when neither size fits. */
static uint32_t header_size(const uint8_t *bytes, size_t size)
{
    for (uint32_t slot = 0; slot < D88_TRACKS && flx_fits(size, D88_TRACK_TABLE, 4 * slot + 4);
         slot++) {
        const uint32_t offset = track_offset(bytes, slot);
        if (offset)
            return offset == D88_HEADER_SIZE || offset == D88_SHORT_HEADER_SIZE ? offset : 0;
    }
    return 0;
}

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    if (size < D88_TRACK_TABLE + 4 || bytes[D88_MEDIA] > D88_MEDIA_1DD || bytes[D88_MEDIA] % 16)
        return FLX_MATCH_NONE;
    if (header_size(bytes, size))
        return FLX_MATCH_LIKELY;
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_str_has_suffix(lower, ".d88") && flx_le32(bytes + D88_DISK_SIZE) == size
               ? FLX_MATCH_WEAK
               : FLX_MATCH_NONE;
}

static const char *fault_of(const uint8_t *header)
{
    if (!header[D88_STATUS] || header[D88_STATUS] == D88_STATUS_DELETED)
        return NULL;
    return header[D88_STATUS] == D88_STATUS_DATA_CRC ? "it failed its CRC"
                                                     : "its ID or mark was faulty";
}

/* False when the track breaks off. Tracks that share their bytes would make a small file a huge
 * disk, so all draw on one count of `unread` bytes. */
static bool read_track(IbmImage *image, size_t at, FlxPlace place, size_t *unread)
{
    if (!flx_fits(image->size, at, D88_SECTOR_HEADER_SIZE))
        return false;
    const uint32_t count = flx_le16(image->bytes + at + D88_SECTOR_COUNT);
    for (uint32_t i = 0; i < MIN(count, MAX_SECTORS); i++) {
        if (!flx_fits(image->size, at, D88_SECTOR_HEADER_SIZE))
            return false;
        const uint8_t *header = image->bytes + at;
        const uint32_t size = flx_le16(header + D88_DATA_SIZE);
        const size_t stored = D88_SECTOR_HEADER_SIZE + size;
        if (!flx_fits(image->size, at, stored) || stored > *unread ||
            flx_le16(header + D88_SECTOR_COUNT) == 0)
            return false;

        const IbmStoredSector sector = {
            .id = header,
            .code = header[D88_DENSITY] == D88_SINGLE_DENSITY ? FLX_CODE_FM : FLX_CODE_MFM,
            .data = size ? header + D88_SECTOR_HEADER_SIZE : NULL,
            .size = size ? size : ibm_id_parse(header).size,
            .fault = fault_of(header),
            .head = header,
        };
        ibm_image_seek(image, place.track, place.side,
                       image->bytes[D88_MEDIA] == D88_MEDIA_2HD ? 1000 : 2000);
        if (!ibm_image_add(image, &sector))
            return false;
        *unread -= stored;
        at += stored;
    }
    return count <= MAX_SECTORS;
}

/* Some writers of single-sided disks leave no slot for the other side. One track's IDs may say
 * anything, so most must bear it out. */
static bool is_packed(const IbmImage *image, uint32_t slots)
{
    int32_t balance = 0;
    for (uint32_t slot = 1; slot < slots; slot += 2) {
        const uint32_t at = track_offset(image->bytes, slot);
        if (at && flx_fits(image->size, at, IBM_ID_FIELDS)) {
            const uint8_t *id = image->bytes + at;
            balance += id[IBM_CYLINDER] == slot && id[IBM_HEAD] == 0 ? 1 : -1;
        }
    }
    return balance > 0;
}

static void read_tracks(IbmImage *image)
{
    const uint32_t header = header_size(image->bytes, image->size);
    const uint32_t slots = ((header ? header : D88_SHORT_HEADER_SIZE) - D88_TRACK_TABLE) / 4;
    const uint32_t disk_size = flx_le32(image->bytes + D88_DISK_SIZE);
    const uint32_t sides = is_packed(image, slots) ? 1 : 2;
    size_t unread = image->size;
    guint broken = 0;
    for (uint32_t slot = 0; slot < slots; slot++) {
        const uint32_t offset = track_offset(image->bytes, slot);
        const FlxPlace place = {(int32_t)(slot / sides), (int32_t)(slot % sides), FLX_NONE};
        if (offset && offset != disk_size)
            broken += !read_track(image, offset, place, &unread);
    }

    g_autofree char *consequence =
        g_strdup_printf("%u of its tracks cannot be read to their end", broken);
    if (broken)
        ibm_image_report_break(image, disk_size > image->size, consequence);
    if (disk_size >= header && disk_size < image->size &&
        header_size(image->bytes + disk_size, image->size - disk_size)) {
        flx_findings_add(
            image->disk->findings, FLX_SEVERITY_WARNING, "extra-disks", flx_place_of_disk(),
            "“%s” holds more than one disk. Only the first is read.", image->capture->name);
    }
}

static bool read_d88(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    g_auto(IbmImage) image = ibm_image_start(capture, disk);
    if (image.size >= D88_HEADER_SIZE)
        read_tracks(&image);
    return ibm_image_finish(&image, "a D88 image", error);
}

const FlxContainer flx_container_d88 = {
    .name = "D88 image",
    .probe = probe,
    .format = "ibm",
    .read = read_d88,
};
