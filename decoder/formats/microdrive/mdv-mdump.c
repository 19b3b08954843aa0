/* Mdump images: a big-endian header that says where each record keeps its parts. Version 1 stores
 * no sums, and version 2 the data's alone. */
#include "formats/microdrive/mdv-images.h"
#include "formats/microdrive/mdv-tape.h"
#include "model/bytes.h"

#include <string.h>

static const char SIGNATURE[] = "Mdv*Dump";

enum {
    SIGNATURE_SIZE = sizeof SIGNATURE - 1,
    HEADER_WORDS = 8, /* offsets in the file's header */
    FIRST_RECORD = 12,
    RECORD_SIZE = 16,
    RECORD_COUNT = 18,
    ORIGINAL_COUNT = 19,
    VERSION = 39,
    DATA_OFFSET = 40,
    HEADER_OFFSET = 42,
    BLOCK_HEADER_OFFSET = 44,
    FILE_HEADER_SIZE = 46,

    LAST_VERSION = 2,
};

static FlxMatch probe(G_GNUC_UNUSED const char *name, const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && memcmp(bytes, SIGNATURE, SIGNATURE_SIZE) == 0
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

static bool read_mdump(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    const FlxSourceFile *file = capture->file;
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->bytes, &size);
    if (size < FILE_HEADER_SIZE)
        return flx_fail(file->name, error, FLX_ERROR_CORRUPT, "ends inside its Mdump header.");
    if (bytes[VERSION] > LAST_VERSION) {
        return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an Mdump image of version %u; versions 1 and 2 can be read.",
                        bytes[VERSION]);
    }

    const size_t record_size = flx_be16(bytes + RECORD_SIZE);
    const size_t data = flx_be16(bytes + DATA_OFFSET);
    const size_t header = flx_be16(bytes + HEADER_OFFSET);
    const size_t block = flx_be16(bytes + BLOCK_HEADER_OFFSET);
    const bool has_block = block <= INT16_MAX;
    if (!flx_fits(record_size, data, MDV_DATA_SIZE) ||
        !flx_fits(record_size, header, MDV_HEADER_SIZE) ||
        (has_block && !flx_fits(record_size, block, MDV_BLOCK_HEADER_SIZE))) {
        return flx_fail(file->name, error, FLX_ERROR_CORRUPT,
                        "has an Mdump header that puts a sector's parts outside its %zu-byte "
                        "record.",
                        record_size);
    }

    const bool has_sum =
        bytes[VERSION] == LAST_VERSION && flx_fits(record_size, data, MDV_DATA_SIZE + MDV_SUM_SIZE);
    const size_t first = flx_be32(bytes + FIRST_RECORD);
    const size_t end = first + bytes[RECORD_COUNT] * record_size;
    g_autoptr(MdvTape) tape = mdv_tape_new();
    for (size_t at = first; at < end && flx_fits(size, at, record_size); at += record_size) {
        const MdvParts parts = {bytes + at + header, has_block ? bytes + at + block : NULL,
                                bytes + at + data, false, has_sum};
        if (parts.header[0] == MDV_HEADER_FLAG)
            mdv_tape_add(tape, mdv_reading_new(capture, &parts), 0, 0);
    }
    if (end > size)
        mdv_report_truncated(capture, disk, end);
    return mdv_tape_finish(tape, capture, disk, error);
}

static GBytes *write_mdump(const MdvCartridge *cartridge, uint8_t version)
{
    const uint32_t data = MDV_HEADER_SIZE + MDV_BLOCK_HEADER_SIZE;
    const uint32_t sum_size = version == LAST_VERSION ? MDV_SUM_SIZE : 0;
    GByteArray *image = g_byte_array_new();
    uint8_t *header = flx_bytes_grow(image, FILE_HEADER_SIZE, 0);
    memcpy(header, SIGNATURE, SIGNATURE_SIZE);
    flx_put_be32(header + HEADER_WORDS, FILE_HEADER_SIZE / 2);
    flx_put_be32(header + FIRST_RECORD, FILE_HEADER_SIZE);
    flx_put_be16(header + RECORD_SIZE, data + MDV_DATA_SIZE + sum_size);
    header[RECORD_COUNT] = header[ORIGINAL_COUNT] = (uint8_t)cartridge->count;
    header[VERSION] = version;
    flx_put_be16(header + DATA_OFFSET, data);
    flx_put_be16(header + BLOCK_HEADER_OFFSET, MDV_HEADER_SIZE);

    for (uint32_t i = 0; i < cartridge->count; i++) {
        const MdvSector *sector = &cartridge->sectors[i];
        g_byte_array_append(image, sector->header, MDV_HEADER_SIZE);
        g_byte_array_append(image, sector->block_header, MDV_BLOCK_HEADER_SIZE);
        g_byte_array_append(image, sector->data, MDV_DATA_SIZE);
        if (sum_size)
            flx_put_be16(flx_bytes_grow(image, sum_size, 0),
                         flx_le16(sector->data + MDV_DATA_SIZE));
    }
    return g_byte_array_free_to_bytes(image);
}

GBytes *mdv_write_mdump1(const MdvCartridge *cartridge)
{
    return write_mdump(cartridge, 1);
}

GBytes *mdv_write_mdump2(const MdvCartridge *cartridge)
{
    return write_mdump(cartridge, 2);
}

const FlxContainer flx_container_mdump = {
    .name = "Mdump image",
    .probe = probe,
    .format = "microdrive",
    .read = read_mdump,
};
