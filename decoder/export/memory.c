#include "export/memory.h"

enum {
    Z80_SPACE = 1 << 16,
    M68000_SPACE = 1 << 24,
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

typedef struct {
    uint8_t *bytes;
    bool *loaded;
    size_t size;
} Memory;

/* A later block replaces an earlier one, and addresses wrap as the processor's do. */
static Memory load(const FlxFile *file)
{
    const GArray *blocks = file->program->blocks;
    const size_t space = file->program->cpu == FLX_CPU_Z80 ? Z80_SPACE : M68000_SPACE;
    Memory memory = {g_malloc0(space), g_new0(bool, space), space == Z80_SPACE ? space : 0};
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(file->data, &size);
    for (guint i = 0; i < blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(blocks, FlxLoadBlock, i);
        for (size_t j = 0; j < block->length && block->file_offset + j < size; j++) {
            const size_t address = (block->address + j) % space;
            memory.bytes[address] = data[block->file_offset + j];
            memory.loaded[address] = true;
            memory.size = MAX(memory.size, address + 1);
        }
    }
    return memory;
}

GBytes *flx_convert_memory_image(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                                 GError **error G_GNUC_UNUSED)
{
    const Memory memory = load(file);
    g_free(memory.loaded);
    return g_bytes_new_take(g_realloc(memory.bytes, memory.size), memory.size);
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

static void add_data(GString *text, const Memory *memory)
{
    size_t segment = 0;
    for (size_t address = 0; address < memory->size;) {
        const size_t room =
            MIN(IHEX_LINE_BYTES - address % IHEX_LINE_BYTES, memory->size - address);
        size_t length = 0;
        while (length < room && memory->loaded[address + length])
            length++;
        if (length && address / IHEX_SEGMENT != segment) {
            segment = address / IHEX_SEGMENT;
            const uint16_t upper = GUINT16_TO_BE((uint16_t)segment);
            add_line(text, IHEX_EXTENDED_LINEAR_ADDRESS, 0, &upper, sizeof upper);
        }
        if (length)
            add_line(text, IHEX_DATA, (uint16_t)address, memory->bytes + address, length);
        address += MAX(length, 1);
    }
}

GBytes *flx_convert_intel_hex(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                              GError **error G_GNUC_UNUSED)
{
    const Memory memory = load(file);
    GString *text = g_string_new(NULL);
    add_data(text, &memory);
    g_free(memory.bytes);
    g_free(memory.loaded);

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
