/* A ZX Spectrum .mdr image. The cartridge is the same but the format is not, so it is only
 * recognised in order to say so. */
#include "formats/microdrive/mdv-system.h"
#include "model/container.h"
#include "model/fail.h"

enum {
    SECTOR_SIZE = 543,
    FULL_SECTORS = 254,
};

static FlxMatch probe(G_GNUC_UNUSED const char *name, const uint8_t *bytes, size_t size)
{
    /* A last byte, for write protection, is optional. */
    const size_t sectors = size / SECTOR_SIZE;
    if (size % SECTOR_SIZE > 1 || sectors > FULL_SECTORS)
        return FLX_MATCH_NONE;

    size_t headers = 0;
    for (size_t i = 0; i < sectors; i++)
        headers += mdv_spectrum_header_is_sound(bytes + i * SECTOR_SIZE);
    if (headers > 1 && headers > sectors / 4)
        return FLX_MATCH_LIKELY;
    return sectors == FULL_SECTORS ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}

static bool refuse(const FlxSourceFile *file, G_GNUC_UNUSED FlxInput *input, GError **error)
{
    return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                    "is a ZX Spectrum Microdrive image (.mdr). The Spectrum has a file system "
                    "of its own; only the QL's cartridges can be read.");
}

const FlxContainer flx_container_mdr = {
    .name = "ZX Spectrum Microdrive image",
    .probe = probe,
    .list = refuse,
};
