/* A plain sector image: payloads by cylinder, side and number, and nothing else. Its geometry
 * comes from a DOS boot sector, or else from its size. */
#include "formats/ibm/ibm-image.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/container.h"

#include <string.h>

enum {
    /* The BIOS parameter block. */
    BPB_SECTOR_SIZE = 11,
    BPB_FATS = 16,
    BPB_SECTORS = 19,
    BPB_PER_TRACK = 24,
    BPB_SIDES = 26,
    BPB_END = 28,

    MAX_CYLINDERS = 86,
    MAX_TRACK_SIZE = 48 * 512,
};

typedef struct {
    uint32_t cylinders; /* 0 for no geometry */
    uint32_t sides;
    uint32_t per_track;
    uint32_t sector_size;
    FlxCode code;
} Geometry;

/* Where two have one size, the commoner is listed. */
static const Geometry by_size[] = {
    {40, 1, 8, 512, FLX_CODE_MFM},  {40, 1, 9, 512, FLX_CODE_MFM},  {40, 2, 8, 512, FLX_CODE_MFM},
    {40, 2, 9, 512, FLX_CODE_MFM},  {80, 1, 10, 512, FLX_CODE_MFM}, {80, 2, 8, 512, FLX_CODE_MFM},
    {80, 2, 9, 512, FLX_CODE_MFM},  {80, 2, 10, 512, FLX_CODE_MFM}, {82, 2, 10, 512, FLX_CODE_MFM},
    {80, 2, 15, 512, FLX_CODE_MFM}, {80, 2, 18, 512, FLX_CODE_MFM}, {80, 2, 20, 512, FLX_CODE_MFM},
    {80, 2, 21, 512, FLX_CODE_MFM}, {82, 2, 21, 512, FLX_CODE_MFM}, {80, 2, 36, 512, FLX_CODE_MFM},
    {77, 2, 8, 1024, FLX_CODE_MFM}, {77, 1, 26, 128, FLX_CODE_FM},  {77, 1, 26, 256, FLX_CODE_MFM},
    {77, 2, 26, 256, FLX_CODE_MFM}, {40, 1, 10, 256, FLX_CODE_FM},  {40, 1, 10, 512, FLX_CODE_MFM},
};

static size_t size_of(Geometry geometry)
{
    return (size_t)geometry.cylinders * geometry.sides * geometry.per_track * geometry.sector_size;
}

static Geometry geometry_by_boot_sector(const uint8_t *bytes, size_t size)
{
    if (size < BPB_END)
        return (Geometry){0};
    Geometry geometry = {.sides = flx_le16(bytes + BPB_SIDES),
                         .per_track = flx_le16(bytes + BPB_PER_TRACK),
                         .sector_size = flx_le16(bytes + BPB_SECTOR_SIZE)};
    const uint32_t sector_size = geometry.sector_size;
    if (sector_size != (uint32_t)IBM_MIN_SECTOR_SIZE << ibm_size_code(sector_size) ||
        bytes[BPB_FATS] < 1 || bytes[BPB_FATS] > 2 || geometry.sides < 1 || geometry.sides > 2 ||
        geometry.per_track < 1 || geometry.per_track * sector_size > MAX_TRACK_SIZE)
        return (Geometry){0};

    const uint32_t per_cylinder = geometry.sides * geometry.per_track;
    const size_t sectors = MAX(flx_le16(bytes + BPB_SECTORS), size / sector_size);
    const size_t cylinders = (sectors + per_cylinder - 1) / per_cylinder;
    geometry.cylinders = cylinders <= MAX_CYLINDERS ? (uint32_t)cylinders : 0;
    return geometry;
}

static Geometry geometry_by_size(size_t size)
{
    for (size_t i = 0; i < G_N_ELEMENTS(by_size); i++) {
        if (size_of(by_size[i]) == size)
            return by_size[i];
    }
    return (Geometry){0};
}

static bool is_named_as_image(const char *name)
{
    static const char *const extensions[] = {".img", ".ima", ".dsk", ".st",  ".vfd", ".flp",
                                             ".hdm", ".xdf", ".360", ".720", ".144", NULL};
    const char *dot = strrchr(name, '.');
    g_autofree char *extension = g_ascii_strdown(dot ? dot : "", -1);
    return g_strv_contains(extensions, extension);
}

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    if (geometry_by_boot_sector(bytes, size).cylinders)
        return FLX_MATCH_LIKELY;
    return geometry_by_size(size).cylinders && is_named_as_image(name) ? FLX_MATCH_WEAK
                                                                       : FLX_MATCH_NONE;
}

static bool read_img(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    g_auto(IbmImage) image = ibm_image_start(capture, disk);
    Geometry geometry = geometry_by_boot_sector(image.bytes, image.size);
    if (!geometry.cylinders) {
        geometry = geometry_by_size(image.size);
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "assumed-geometry", flx_place_of_disk(),
                         "“%s” does not say how its sectors lie. Its size is that of %u × %u × %u "
                         "sectors of %u bytes, and it is read so.",
                         capture->name, geometry.cylinders, geometry.sides, geometry.per_track,
                         geometry.sector_size);
    }

    const size_t count = geometry.cylinders ? image.size / geometry.sector_size : 0;
    for (size_t i = 0; i < count; i++) {
        const size_t track = i / geometry.per_track;
        ibm_image_seek(&image, (int32_t)(track / geometry.sides), (int32_t)(track % geometry.sides),
                       0);
        ibm_image_add(&image, &(IbmStoredSector){.number = (int32_t)(i % geometry.per_track) + 1,
                                                 .code = geometry.code,
                                                 .data = image.bytes + i * geometry.sector_size,
                                                 .size = geometry.sector_size});
    }

    /* Some tools stop after the last cylinder in use, so only the file system can tell of a loss.
     */
    const size_t whole = geometry.cylinders && !geometry_by_size(image.size).cylinders
                             ? (size_t)flx_le16(image.bytes + BPB_SECTORS) * geometry.sector_size
                             : 0;
    if (image.size < whole) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "truncated", flx_place_of_disk(),
                         "“%s” is truncated: it has %zu bytes, and its boot sector calls for %zu.",
                         capture->name, image.size, whole);
    } else if (geometry.cylinders && image.size % geometry.sector_size) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "oversized-image",
                         flx_place_of_disk(),
                         "The last %zu bytes of “%s” make no whole sector, "
                         "and were not read.",
                         image.size % geometry.sector_size, capture->name);
    }
    return ibm_image_finish(&image, "a sector image", error);
}

const FlxContainer flx_container_img = {
    .name = "Sector image",
    .probe = probe,
    .format = "ibm",
    .read = read_img,
};
