#include "export/memory.h"

#include "analysis/memory.h"

enum {
    Z80_SPACE = 1 << 16,
    IHEX_SEGMENT = 1 << 16,
    IHEX_LINE_BYTES = 16,
};

typedef enum {
    IHEX_DATA = 0,
    IHEX_END_OF_FILE = 1,
    IHEX_START_SEGMENT_ADDRESS = 3,
    IHEX_EXTENDED_LINEAR_ADDRESS = 4,
    IHEX_START_LINEAR_ADDRESS = 5,
} IhexType;

GBytes *flx_convert_memory_image(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                                 GError **error G_GNUC_UNUSED)
{
    g_autofree FlxMemory *memory = flx_memory_load(file, file->program);
    const size_t size = file->program->cpu == FLX_CPU_Z80 ? Z80_SPACE : memory->base + memory->size;
    uint8_t *image = g_malloc0(size);
    for (uint32_t i = 0; i < memory->size; i++)
        image[memory->base + i] = memory->cells[i].value;
    return g_bytes_new_take(image, size);
}

static void add_line(GString *text, IhexType type, uint16_t address, const void *data, size_t size)
{
    const uint8_t *bytes = data;
    unsigned sum = (unsigned)size + (address >> 8U) + address + type;
    g_string_append_printf(text, ":%02zX%04X%02X", size, address, type);
    for (size_t i = 0; i < size; i++) {
        g_string_append_printf(text, "%02X", bytes[i]);
        sum += bytes[i];
    }
    g_string_append_printf(text, "%02X\n", -sum & 0xff);
}

static void add_data(GString *text, const FlxMemory *memory)
{
    uint32_t segment = 0;
    for (uint32_t address = memory->base; address < memory->base + memory->size;) {
        const uint32_t room = IHEX_LINE_BYTES - address % IHEX_LINE_BYTES;
        uint8_t bytes[IHEX_LINE_BYTES];
        uint32_t length = 0;
        for (const FlxCell *cell;
             length < room && (cell = flx_memory_at(memory, address + length)) && !cell->unread;)
            bytes[length++] = cell->value;
        if (length && address / IHEX_SEGMENT != segment) {
            segment = address / IHEX_SEGMENT;
            const uint16_t upper = GUINT16_TO_BE((uint16_t)segment);
            add_line(text, IHEX_EXTENDED_LINEAR_ADDRESS, 0, &upper, sizeof upper);
        }
        if (length)
            add_line(text, IHEX_DATA, (uint16_t)address, bytes, length);
        address += MAX(length, 1);
    }
}

GBytes *flx_convert_intel_hex(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                              GError **error G_GNUC_UNUSED)
{
    g_autofree FlxMemory *memory = flx_memory_load(file, file->program);
    GString *text = g_string_new(NULL);
    add_data(text, memory);

    const int32_t entry = file->program->entry;
    if (entry != FLX_NONE) {
        const uint32_t start = GUINT32_TO_BE((uint32_t)entry);
        add_line(text,
                 entry < IHEX_SEGMENT ? IHEX_START_SEGMENT_ADDRESS : IHEX_START_LINEAR_ADDRESS, 0,
                 &start, sizeof start);
    }
    add_line(text, IHEX_END_OF_FILE, 0, NULL, 0);
    return g_string_free_to_bytes(text);
}
