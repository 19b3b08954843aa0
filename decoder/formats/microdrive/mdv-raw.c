/* MDVRAW images: every byte of one revolution, gaps and preambles included, and a bitmap that says
 * which bytes had any signal. Sectors are found by their preambles, so the bitmap may be lost. */
#include "formats/microdrive/mdv-images.h"
#include "formats/microdrive/mdv-system.h"
#include "formats/microdrive/mdv-tape.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

static const char SIGNATURE[] = "QLMDVRAW";

enum {
    SIGNATURE_SIZE = sizeof SIGNATURE - 1,
    HEADER_SIZE_OFFSET = 8, /* offsets in the file's header, which is little-endian */
    MAJOR_VERSION = 10,
    FILE_SYSTEM = 23,
    FREQUENCY = 24,
    STREAM_POSITION = 32,
    STREAM_LENGTH = 36,
    BITMAP_POSITION = 40,
    BITMAP_LENGTH = 44,
    FILE_HEADER_SIZE = 68,

    FILE_SYSTEM_QDOS = 1,
    QL_FREQUENCY = 100000,
    MAX_STREAM = 1 << 20, /* five times a real loop */

    GAP_SIZE = 70,            /* 2.8 ms */
    MAX_HEADER_TO_DATA = 300, /* well short of the next sector's data */
    MIN_ZEROS = 2,            /* the start of a preamble is often lost */
    HEADER_SIZE = MDV_HEADER_SIZE + MDV_SUM_SIZE,
    BLOCK_HEADER_SIZE = MDV_BLOCK_HEADER_SIZE + MDV_SUM_SIZE,
    DATA_OFFSET = BLOCK_HEADER_SIZE + MDV_DATA_PREAMBLE_SIZE,
    BLOCK_SIZE = DATA_OFFSET + MDV_DATA_SIZE + MDV_SUM_SIZE,
};

typedef struct {
    const FlxCapture *capture;
    const uint8_t *bytes; /* the loop three times over, so that nothing in the middle one wraps */
    size_t length;        /* of the loop */
    const uint8_t *bitmap;
    size_t bitmap_size;
} Stream;

static FlxMatch probe(G_GNUC_UNUSED const char *name, const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && memcmp(bytes, SIGNATURE, SIGNATURE_SIZE) == 0
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

static bool follows_preamble(const uint8_t *bytes)
{
    static const uint8_t ending[MIN_ZEROS + MDV_SYNC_SIZE] = {0, 0, MDV_SYNC, MDV_SYNC};
    return memcmp(bytes - sizeof ending, ending, sizeof ending) == 0;
}

static bool is_block(const uint8_t *bytes)
{
    return follows_preamble(bytes) &&
           (follows_preamble(bytes + DATA_OFFSET) || mdv_sum_holds(bytes, MDV_PART_BLOCK_HEADER));
}

static bool is_header(const uint8_t *bytes)
{
    return follows_preamble(bytes) && bytes[0] == MDV_HEADER_FLAG &&
           (mdv_sum_holds(bytes, MDV_PART_HEADER) || !is_block(bytes));
}

/* Starting at a header keeps it with its data, and never starts inside a file's bytes. */
static size_t find_start(const Stream *stream)
{
    for (size_t at = stream->length; at < 2 * stream->length; at++) {
        if (follows_preamble(stream->bytes + at) && mdv_header_is_sound(stream->bytes + at))
            return at;
    }
    return stream->length;
}

static bool had_signal(const Stream *stream, size_t at)
{
    const size_t bit = at % stream->length;
    return bit / 8 >= stream->bitmap_size || stream->bitmap[bit / 8] << bit % 8 & 0x80;
}

/* `header` is 0 for data that has none. */
static void add_sector(const Stream *stream, MdvTape *tape, size_t header, size_t block)
{
    const MdvParts parts = {header ? stream->bytes + header : NULL, stream->bytes + block,
                            stream->bytes + block + DATA_OFFSET, true, true};
    FlxReading *reading = mdv_reading_new(stream->capture, &parts);
    /* A sum that holds outweighs the bitmap, which some tools leave empty. */
    const bool fails = reading->status == FLX_STATUS_BAD;
    for (uint32_t i = 0; fails && i < MDV_DATA_SIZE + MDV_SUM_SIZE; i++) {
        if (!had_signal(stream, block + DATA_OFFSET + i))
            mdv_reading_lose(reading, reading->payload_offset + i, 1);
    }
    const size_t start = header ? header : block;
    mdv_tape_add(tape, reading, (double)(start % stream->length) / (double)stream->length,
                 MIN((double)(block + BLOCK_SIZE - start) / (double)stream->length, 1));
}

static void scan(const Stream *stream, MdvTape *tape)
{
    const size_t start = find_start(stream);
    size_t header = 0;
    for (size_t at = start; at < start + stream->length;) {
        if (is_header(stream->bytes + at)) {
            header = at;
            at += HEADER_SIZE;
        } else if (is_block(stream->bytes + at)) {
            add_sector(stream, tape, at - header <= MAX_HEADER_TO_DATA ? header : 0, at);
            header = 0;
            at += BLOCK_SIZE;
        } else {
            at++;
        }
    }
}

static MdvSystem find_system(const Stream *stream)
{
    MdvCensus census = {0};
    size_t last = 0;
    for (size_t at = stream->length; at < 2 * stream->length; at++) {
        if (!follows_preamble(stream->bytes + at))
            continue;
        if (last)
            mdv_census_add(&census, stream->bytes + last, (double)(at - last));
        last = at;
    }
    return mdv_census_winner(&census);
}

/* The part of a section that the file holds. */
static FlxRange section(const uint8_t *bytes, size_t size, size_t position, size_t length)
{
    const size_t offset = MIN(flx_le32(bytes + position), size);
    return (FlxRange){offset, MIN(flx_le32(bytes + length), size - offset)};
}

static MdvSystem read_stream(const FlxCapture *capture, FlxRange loop, MdvTape *tape)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    const FlxRange bitmap = section(bytes, size, BITMAP_POSITION, BITMAP_LENGTH);
    g_autofree uint8_t *repeated = g_malloc(3 * loop.length + BLOCK_SIZE);
    for (size_t i = 0; i < 3 * loop.length + BLOCK_SIZE; i++)
        repeated[i] = bytes[loop.offset + i % loop.length];
    const Stream stream = {capture, repeated, loop.length, bytes + bitmap.offset, bitmap.length};
    scan(&stream, tape);
    return find_system(&stream);
}

static bool read_raw(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    const FlxSourceFile *file = capture->file;
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->bytes, &size);
    if (size < FILE_HEADER_SIZE)
        return flx_fail(file->name, error, FLX_ERROR_CORRUPT, "ends inside its MDVRAW header.");
    if (flx_le16(bytes + MAJOR_VERSION) > 1) {
        return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an MDVRAW image of version %u; version 1 can be read.",
                        flx_le16(bytes + MAJOR_VERSION));
    }
    const FlxRange loop = section(bytes, size, STREAM_POSITION, STREAM_LENGTH);
    if (loop.length > MAX_STREAM) {
        return flx_fail(file->name, error, FLX_ERROR_LIMIT,
                        "holds a loop of %zu bytes; the limit is %d, five times a real one.",
                        loop.length, MAX_STREAM);
    }

    g_autoptr(MdvTape) tape = mdv_tape_new();
    MdvSystem system =
        loop.length >= BLOCK_SIZE ? read_stream(capture, loop, tape) : MDV_SYSTEM_UNKNOWN;
    /* The hint goes stale when a cartridge is formatted again, so the sectors decide. */
    const bool is_hinted = system == MDV_SYSTEM_UNKNOWN && bytes[FILE_SYSTEM] > FILE_SYSTEM_QDOS;
    if (is_hinted)
        system = MIN((MdvSystem)(bytes[FILE_SYSTEM] - FILE_SYSTEM_QDOS), MDV_SYSTEM_UNKNOWN);
    if (is_hinted || (system != MDV_SYSTEM_QDOS && system != MDV_SYSTEM_UNKNOWN)) {
        return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an MDVRAW image of %s cartridge. Only the QL's can be read.",
                        mdv_system_name(system));
    }
    const size_t stated = flx_le32(bytes + STREAM_LENGTH);
    if (loop.length < stated)
        mdv_report_truncated(capture, disk, loop.offset + stated);
    return mdv_tape_finish(tape, capture, disk, error);
}

/* `signal` gets a byte for each byte of the stream. */
static void write_part(GByteArray *stream, GByteArray *signal, size_t gap, size_t preamble,
                       const uint8_t *bytes, size_t size)
{
    flx_bytes_grow(stream, gap + preamble - MDV_SYNC_SIZE, 0);
    flx_bytes_grow(stream, MDV_SYNC_SIZE, MDV_SYNC);
    g_byte_array_append(stream, bytes, (guint)size);
    if (gap)
        flx_bytes_grow(signal, gap, 0);
    flx_bytes_grow(signal, preamble + size, 1);
}

GBytes *mdv_write_raw(const MdvCartridge *cartridge)
{
    GByteArray *image = g_byte_array_new();
    g_autoptr(GByteArray) signal = g_byte_array_new();
    flx_bytes_grow(image, FILE_HEADER_SIZE, 0);
    for (uint32_t i = 0; i < cartridge->count; i++) {
        const MdvSector *sector = &cartridge->sectors[i];
        write_part(image, signal, 2 * (size_t)GAP_SIZE, MDV_PREAMBLE_SIZE, sector->header,
                   sizeof sector->header);
        write_part(image, signal, GAP_SIZE, MDV_PREAMBLE_SIZE, sector->block_header,
                   sizeof sector->block_header);
        write_part(image, signal, 0, MDV_DATA_PREAMBLE_SIZE, sector->data, sizeof sector->data);
    }

    const uint32_t bitmap_size = (signal->len + 7) / 8;
    uint8_t *bitmap = flx_bytes_grow(image, bitmap_size, 0);
    for (guint i = 0; i < signal->len; i++)
        bitmap[i / 8] |= (uint8_t)(signal->data[i] << (7 - i % 8));

    uint8_t *header = image->data;
    memcpy(header, SIGNATURE, SIGNATURE_SIZE);
    flx_put_le16(header + HEADER_SIZE_OFFSET, FILE_HEADER_SIZE);
    flx_put_le16(header + MAJOR_VERSION, 1);
    header[FILE_SYSTEM] = FILE_SYSTEM_QDOS;
    flx_put_le32(header + FREQUENCY, QL_FREQUENCY);
    flx_put_le32(header + STREAM_POSITION, FILE_HEADER_SIZE);
    flx_put_le32(header + STREAM_LENGTH, signal->len);
    flx_put_le32(header + BITMAP_POSITION, FILE_HEADER_SIZE + signal->len);
    flx_put_le32(header + BITMAP_LENGTH, bitmap_size);
    return g_byte_array_free_to_bytes(image);
}

const FlxContainer flx_container_mdvraw = {
    .name = "MDVRAW image",
    .probe = probe,
    .format = "microdrive",
    .read = read_raw,
};
