/* Other makers' Quick Disks, which are named and not read. */
#include "formats/quickdisk/qd-cells.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/container.h"
#include "model/fail.h"

#include <string.h>

#define AKAI_S700_TEXT "\x16\xa5S700 FORMAT"
#define FAMICOM_TEXT "\x01*NINTENDO-HVC*"

enum {
    AKAI_S612_FRAME_SIZE = 0xfc23,  /* from the mark through the CRC */
    THOMSON_IMAGE_SIZE = 400 * 128, /* its sectors alone */
    THOMSON_SYNC = 0x68,            /* its bytes go highest bit first, so this is 16 reversed */
    THOMSON_ENOUGH_IDS = 3,
    FDS_HEADER_SIZE = 16,
    MAX_INTERVALS = 4000000, /* several spirals */
};

static bool has_text_at(const QdStream *stream, uint32_t at, const char *text)
{
    for (; *text; text++, at += stream->step) {
        if (qd_stream_byte(stream, at) != (uint8_t)*text)
            return false;
    }
    return true;
}

static uint8_t reversed_byte(const QdStream *stream, uint32_t at)
{
    const unsigned byte = qd_stream_byte(stream, at);
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        reversed |= (byte >> bit & 1) << (7 - bit);
    return (uint8_t)reversed;
}

/* Sync, the mark, a sector's number and their sum. */
static bool has_thomson_id_at(const QdStream *stream, uint32_t at)
{
    static const char start[] = {THOMSON_SYNC, THOMSON_SYNC, THOMSON_SYNC, (char)QD_MARK, 0};
    if (!has_text_at(stream, at, start))
        return false;
    const uint32_t number = at + (uint32_t)strlen(start) * stream->step;
    const unsigned sum = (unsigned)QD_MARK + reversed_byte(stream, number) +
                         reversed_byte(stream, number + stream->step);
    return (uint8_t)sum == reversed_byte(stream, number + 2 * stream->step);
}

/* The S612 writes no text, only one frame of a fixed length. */
static bool starts_with_s612_frame(const QdStream *stream)
{
    QdRun run;
    if (!qd_stream_find_run(stream, 0, stream->count, &run) ||
        qd_stream_byte(stream, run.end) != QD_MARK ||
        !qd_stream_holds(stream, run.end, AKAI_S612_FRAME_SIZE))
        return false;
    g_autofree uint8_t *frame = g_malloc(AKAI_S612_FRAME_SIZE);
    qd_stream_read(stream, run.end, frame, AKAI_S612_FRAME_SIZE);
    return !qd_crc(0, frame, AKAI_S612_FRAME_SIZE);
}

const char *qd_name_relative(const FlxFlux *flux)
{
    const double cell_ns =
        flux->count <= MAX_INTERVALS ? qd_choose_cell(flux, &(FlxOptions){0}) : 0;
    if (cell_ns < QD_CELL_NS / 1.5 || cell_ns > QD_CELL_NS * 1.5)
        return NULL;
    g_autoptr(QdCells) cells = qd_cells_new(flux, cell_ns);
    const QdStream stream = qd_cells_stream(cells, NULL);

    uint32_t thomson_ids = 0;
    for (uint32_t at = 0; at < stream.count; at++) {
        if (has_text_at(&stream, at, AKAI_S700_TEXT))
            return "an Akai S700 sampler’s Quick Disk";
        if (has_text_at(&stream, at, FAMICOM_TEXT))
            return "a Nintendo Famicom disk";
        if (has_thomson_id_at(&stream, at) && ++thomson_ids == THOMSON_ENOUGH_IDS)
            return "a Thomson MO5 or TO7 Quick Disk";
    }
    return starts_with_s612_frame(&stream) ? "an Akai S612 sampler’s Quick Disk" : NULL;
}

bool qd_has_extension(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && g_ascii_strcasecmp(dot, ".qd") == 0;
}

static bool is_famicom_image(const uint8_t *bytes, size_t size)
{
    const size_t length = strlen(FAMICOM_TEXT);
    return size >= FDS_HEADER_SIZE + length &&
           (memcmp(bytes, FAMICOM_TEXT, length) == 0 ||
            memcmp(bytes + FDS_HEADER_SIZE, FAMICOM_TEXT, length) == 0);
}

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    if (is_famicom_image(bytes, size))
        return FLX_MATCH_SIGNATURE;
    return size == THOMSON_IMAGE_SIZE && qd_has_extension(name) ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}

static bool refuse(const FlxSourceFile *file, FlxInput *input G_GNUC_UNUSED, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->bytes, &size);
    return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                    "%s. Fluxlens reads the Quick Disks of Sharp and Roland.",
                    is_famicom_image(bytes, size)
                        ? "is an image of a Nintendo Famicom disk"
                        : "has the name and the size of a Thomson Quick Disk image");
}

const FlxContainer flx_container_other_qd = {
    .name = "Famicom or Thomson disk image",
    .probe = probe,
    .list = refuse,
};
