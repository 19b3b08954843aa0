/* QLAY, MDI and MicroPicoDrive images: 255 slots of one size, and no signature. */
#include "formats/microdrive/mdv-images.h"
#include "formats/microdrive/mdv-tape.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

enum { FILLER = 0x5a };

typedef struct {
    size_t size; /* of a slot; the rest are offsets in it */
    size_t header;
    size_t block_header;
    size_t data;
} Layout;

static const Layout QLAY = {686, 12, 40, 52};
static const Layout MDI = {534, 0, 16, 20};
static const Layout MPD = {628, 0, 16, 28};

static size_t count_slots(const Layout *layout, size_t size)
{
    const size_t filler = layout->size - layout->data - MDV_DATA_SIZE - MDV_SUM_SIZE;
    return MIN((size + filler) / layout->size, MDV_SECTOR_NUMBERS);
}

/* Some tools get every sum wrong, so a new number on the same medium will do as well. */
static bool is_header(const uint8_t *header, const uint8_t *previous)
{
    return header[0] == MDV_HEADER_FLAG &&
           (mdv_sum_holds(header, MDV_PART_HEADER) ||
            (previous && header[MDV_HEADER_NUMBER] != previous[MDV_HEADER_NUMBER] &&
             memcmp(header + MDV_HEADER_NAME, previous + MDV_HEADER_NAME,
                    MDV_HEADER_SIZE - MDV_HEADER_NAME) == 0));
}

static FlxMatch probe_slots(const Layout *layout, const uint8_t *bytes, size_t size)
{
    const size_t full_size = MDV_MAX_SECTORS * layout->size;
    const size_t slots = size < 2 * full_size ? count_slots(layout, size) : 0;
    size_t headers = 0;
    for (size_t i = 0; i < slots; i++) {
        const uint8_t *header = bytes + i * layout->size + layout->header;
        headers += is_header(header, i ? header - layout->size : NULL);
    }
    /* The layouts can have their first header in common, and one more by coincidence. */
    if (headers > 2 || (headers == 2 && size == full_size))
        return FLX_MATCH_LIKELY;
    return size == full_size ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}

static bool read_slots(const Layout *layout, const FlxCapture *capture, FlxDisk *disk,
                       GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    const size_t slots = count_slots(layout, size);
    g_autoptr(MdvTape) tape = mdv_tape_new();
    for (size_t i = 0; i < slots; i++) {
        const uint8_t *slot = bytes + i * layout->size;
        const MdvParts parts = {slot + layout->header, slot + layout->block_header,
                                slot + layout->data, true, true};
        if (parts.header[0] == MDV_HEADER_FLAG)
            mdv_tape_add(tape, mdv_reading_new(capture, &parts), 0, 0);
    }

    if (disk->captures->len == 1)
        flx_properties_add(disk->properties, "Empty slots", "%zu", slots - tape->len);
    if (slots < MDV_MAX_SECTORS)
        mdv_report_truncated(capture, disk, MDV_MAX_SECTORS * layout->size);
    return mdv_tape_finish(tape, capture, disk, error);
}

static GBytes *write_slots(const Layout *layout, const MdvCartridge *cartridge)
{
    static const MdvSector empty;
    GByteArray *image = g_byte_array_new();
    for (uint32_t i = 0; i < MDV_MAX_SECTORS; i++) {
        const MdvSector *sector = i < cartridge->count ? &cartridge->sectors[i] : &empty;
        const struct {
            size_t offset;
            const uint8_t *bytes;
            size_t size;
        } parts[] = {{layout->header, sector->header, sizeof sector->header},
                     {layout->block_header, sector->block_header, sizeof sector->block_header},
                     {layout->data, sector->data, sizeof sector->data}};

        uint8_t *slot = flx_bytes_grow(image, layout->size, 0);
        size_t end = 0;
        for (size_t j = 0; j < G_N_ELEMENTS(parts); j++) {
            if (parts[j].offset > end) /* the layout keeps this preamble */
                memset(slot + parts[j].offset - MDV_SYNC_SIZE, MDV_SYNC, MDV_SYNC_SIZE);
            memcpy(slot + parts[j].offset, parts[j].bytes, parts[j].size);
            end = parts[j].offset + parts[j].size;
        }
        memset(slot + end, FILLER, layout->size - end);
    }
    return g_byte_array_free_to_bytes(image);
}

#define DEFINE_CONTAINER(id, title, layout)                                                        \
    static FlxMatch probe_##id(G_GNUC_UNUSED const char *name, const uint8_t *bytes, size_t size)  \
    {                                                                                              \
        return probe_slots(&layout, bytes, size);                                                  \
    }                                                                                              \
    static bool read_##id(const FlxCapture *capture, FlxDisk *disk, GError **error)                \
    {                                                                                              \
        return read_slots(&layout, capture, disk, error);                                          \
    }                                                                                              \
    GBytes *mdv_write_##id(const MdvCartridge *cartridge)                                          \
    {                                                                                              \
        return write_slots(&layout, cartridge);                                                    \
    }                                                                                              \
    const FlxContainer flx_container_##id = {                                                      \
        .name = title, .probe = probe_##id, .format = "microdrive", .read = read_##id}

DEFINE_CONTAINER(qlay, "QLAY image", QLAY);
DEFINE_CONTAINER(mdi, "MDI image", MDI);
DEFINE_CONTAINER(mpd, "MicroPicoDrive image", MPD);
