/* Mdump images: a big-endian header that says where each record keeps its parts. Version 1 stores
 * no sums, and version 2 the data's alone. An extension at the end lists further reads of the
 * sectors that failed. */
#include "formats/microdrive/mdv-images.h"
#include "formats/microdrive/mdv-tape.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

static const char SIGNATURE[] = "Mdv*Dump";
static const char REPEATS_TAG[] = "MBAD";

enum {
    SIGNATURE_SIZE = sizeof SIGNATURE - 1,
    HEADER_LENGTH = 8, /* offsets in the file's header */
    FIRST_RECORD = 12,
    RECORD_SIZE = 16,
    RECORD_COUNT = 18,
    ORIGINAL_COUNT = 19,
    FIRST_EXTENSION = 32,
    VERSION = 39,
    DATA_OFFSET = 40,
    HEADER_OFFSET = 42,
    BLOCK_HEADER_OFFSET = 44,
    FILE_HEADER_SIZE = 46,

    NEXT_EXTENSION = 0, /* offsets in an extension */
    EXTENSION_TAG = 4,
    FIRST_REPEAT = 8,
    REPEAT_COUNT = 12,
    EXTENSION_SIZE = 20,

    LAST_VERSION = 2,
    MAX_EXTENSIONS = 16,
    MAX_REPEATS = 4096,
    MIN_STALE = 8, /* bytes that two sectors' ends do not share by chance */
};

typedef struct {
    const FlxCapture *capture;
    const uint8_t *bytes;
    size_t size;
    size_t record_size;
    size_t data; /* offsets in a record */
    size_t header;
    size_t block;
    bool has_block;
    bool has_sum;
    FlxRange sectors; /* the offset of the first record, and how many the file holds */
} Dump;

static FlxMatch probe(G_GNUC_UNUSED const char *name, const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && memcmp(bytes, SIGNATURE, SIGNATURE_SIZE) == 0
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

/* As many of `count` records from `first` on as the file holds. */
static FlxRange find_records(const Dump *dump, size_t first, size_t count)
{
    return (FlxRange){first, MIN(count, (dump->size - MIN(first, dump->size)) / dump->record_size)};
}

/* How many bytes at the end of a record's data are also at the end of another sector's. */
static uint32_t count_stale(const Dump *dump, const uint8_t *record)
{
    const size_t number = dump->header + MDV_HEADER_NUMBER;
    const size_t last = dump->data + MDV_DATA_SIZE - 1;
    uint32_t most = 0;
    for (size_t i = 0; i < dump->sectors.length; i++) {
        const uint8_t *other = dump->bytes + dump->sectors.offset + i * dump->record_size;
        uint32_t count = 0;
        while (other[number] != record[number] && count < MDV_DATA_SIZE &&
               other[last - count] == record[last - count])
            count++;
        most = MAX(most, count);
    }
    return most;
}

/* A read that timed out ends in what the buffer held before, and the top of its sum is zero. */
static FlxReading *read_record(const Dump *dump, FlxRange records, size_t index)
{
    const uint8_t *record = dump->bytes + records.offset + index * dump->record_size;
    const MdvParts parts = {record + dump->header, dump->has_block ? record + dump->block : NULL,
                            record + dump->data, false, dump->has_sum};
    if (parts.header[0] != MDV_HEADER_FLAG)
        return NULL;
    FlxReading *reading = mdv_reading_new(dump->capture, &parts);
    const bool timed_out = reading->status == FLX_STATUS_BAD && !parts.data[MDV_DATA_SIZE];
    const uint32_t stale = timed_out ? count_stale(dump, record) : 0;
    if (stale >= MIN_STALE) {
        mdv_reading_lose(reading, reading->payload_offset + MDV_DATA_SIZE - stale,
                         stale + MDV_SUM_SIZE);
    }
    return reading;
}

static FlxRange find_repeats(const Dump *dump)
{
    size_t at = flx_be32(dump->bytes + FIRST_EXTENSION);
    for (int i = 0; i < MAX_EXTENSIONS && at && flx_fits(dump->size, at, REPEAT_COUNT + 2); i++) {
        const uint8_t *extension = dump->bytes + at;
        if (memcmp(extension + EXTENSION_TAG, REPEATS_TAG, sizeof REPEATS_TAG - 1) == 0) {
            return find_records(dump, flx_be32(extension + FIRST_REPEAT),
                                MIN(flx_be16(extension + REPEAT_COUNT), MAX_REPEATS));
        }
        at = flx_be32(extension + NEXT_EXTENSION);
    }
    return (FlxRange){0};
}

static void read_records(const Dump *dump, MdvTape *tape)
{
    for (size_t i = 0; i < dump->sectors.length; i++) {
        FlxReading *reading = read_record(dump, dump->sectors, i);
        if (reading)
            mdv_tape_add(tape, reading, 0, 0);
    }
    mdv_tape_sort(tape);
    const FlxRange repeats = find_repeats(dump);
    for (size_t i = 0; i < repeats.length; i++) {
        FlxReading *reading = read_record(dump, repeats, i);
        if (reading)
            mdv_tape_add_repeat(tape, reading);
    }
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
    Dump dump = {capture, bytes, size, record_size, data, header, block, has_block, has_sum, {0}};
    dump.sectors = find_records(&dump, first, bytes[RECORD_COUNT]);
    g_autoptr(MdvTape) tape = mdv_tape_new();
    read_records(&dump, tape);
    if (end > size)
        mdv_report_truncated(capture, disk, end);
    return mdv_tape_finish(tape, capture, disk, error);
}

static void write_records(GByteArray *image, const MdvCartridge *cartridge, bool has_sum)
{
    for (uint32_t i = 0; i < cartridge->count; i++) {
        const MdvSector *sector = &cartridge->sectors[i];
        g_byte_array_append(image, sector->header, MDV_HEADER_SIZE);
        g_byte_array_append(image, sector->block_header, MDV_BLOCK_HEADER_SIZE);
        g_byte_array_append(image, sector->data, MDV_DATA_SIZE);
        if (has_sum)
            flx_put_be16(flx_bytes_grow(image, MDV_SUM_SIZE, 0),
                         flx_le16(sector->data + MDV_DATA_SIZE));
    }
}

static GBytes *write_mdump(const MdvCartridge *cartridge, const MdvCartridge *repeats,
                           uint8_t version)
{
    const uint32_t data = MDV_HEADER_SIZE + MDV_BLOCK_HEADER_SIZE;
    const bool has_sum = version == LAST_VERSION;
    GByteArray *image = g_byte_array_new();
    uint8_t *header = flx_bytes_grow(image, FILE_HEADER_SIZE, 0);
    memcpy(header, SIGNATURE, SIGNATURE_SIZE);
    flx_put_be32(header + HEADER_LENGTH, FILE_HEADER_SIZE - FIRST_RECORD);
    flx_put_be32(header + FIRST_RECORD, FILE_HEADER_SIZE);
    flx_put_be16(header + RECORD_SIZE, data + MDV_DATA_SIZE + (has_sum ? MDV_SUM_SIZE : 0));
    header[RECORD_COUNT] = header[ORIGINAL_COUNT] = (uint8_t)cartridge->count;
    header[VERSION] = version;
    flx_put_be16(header + DATA_OFFSET, data);
    flx_put_be16(header + BLOCK_HEADER_OFFSET, MDV_HEADER_SIZE);
    write_records(image, cartridge, has_sum);

    if (repeats) {
        const uint32_t first = image->len;
        write_records(image, repeats, has_sum);
        flx_put_be32(image->data + FIRST_EXTENSION, image->len);
        uint8_t extension[EXTENSION_SIZE] = {0};
        memcpy(extension + EXTENSION_TAG, REPEATS_TAG, sizeof REPEATS_TAG - 1);
        flx_put_be32(extension + FIRST_REPEAT, first);
        flx_put_be16(extension + REPEAT_COUNT, repeats->count);
        g_byte_array_append(image, extension, sizeof extension);
    }
    return g_byte_array_free_to_bytes(image);
}

GBytes *mdv_write_mdump1(const MdvCartridge *cartridge)
{
    return write_mdump(cartridge, NULL, 1);
}

GBytes *mdv_write_mdump2(const MdvCartridge *cartridge)
{
    return write_mdump(cartridge, NULL, LAST_VERSION);
}

GBytes *mdv_write_mdump2_with_repeats(const MdvCartridge *cartridge, const MdvCartridge *repeats)
{
    return write_mdump(cartridge, repeats, LAST_VERSION);
}

const FlxContainer flx_container_mdump = {
    .name = "Mdump image",
    .probe = probe,
    .format = "microdrive",
    .read = read_mdump,
};
