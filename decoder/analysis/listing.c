/* Telling code from data by following the flow, and listing both. */
#include "analysis/memory.h"

#include <fluxlens/explain.h>
#include <fluxlens/z80.h>

enum {
    MIN_STRING = 4, /* characters */
    MAX_STRING = 32,
    MIN_FILL = 8, /* equal bytes */
};

enum {
    ROLE_START = 1 << 0, /* the first byte of a reached instruction */
    ROLE_CODE = 1 << 1,  /* any byte of one */
    ROLE_TARGET = 1 << 2,
};

typedef struct {
    const FlxDisk *disk;
    const FlxFile *file;
    const FlxMemory *memory;
    uint8_t roles[UINT16_MAX + 1];
} Lister;

/* Decodes from bytes that are loaded and that no reached instruction has claimed. */
static FlxZ80Instruction decode_at(const Lister *lister, uint32_t address)
{
    const bool reached = lister->roles[address] & ROLE_START;
    uint8_t bytes[FLX_Z80_MAX_LENGTH];
    size_t size = 0;
    for (; size < sizeof bytes; size++) {
        const FlxCell *cell = flx_memory_at(lister->memory, address + (uint32_t)size);
        if (!cell || (size && lister->roles[address + size] & (reached ? ROLE_START : ROLE_CODE)))
            break;
        bytes[size] = cell->value;
    }
    return flx_z80_decode(bytes, size, (uint16_t)address);
}

static void follow(Lister *lister, uint32_t entry)
{
    g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_array_append_val(pending, entry);
    for (guint next = 0; next < pending->len; next++) {
        uint32_t address = g_array_index(pending, uint32_t, next);
        lister->roles[address] |= ROLE_TARGET;
        while (flx_memory_at(lister->memory, address) && !(lister->roles[address] & ROLE_CODE)) {
            const FlxZ80Instruction instruction = decode_at(lister, address);
            lister->roles[address] |= ROLE_START;
            for (uint32_t i = 0; i < instruction.length; i++)
                lister->roles[address++] |= ROLE_CODE;
            if (instruction.target != FLX_NONE)
                g_array_append_val(pending, instruction.target);
            if (!instruction.continues)
                break;
        }
    }
}

static const FlxRecord *record_of(const Lister *lister, const FlxCell *cell)
{
    return flx_file_piece_at(lister->file, cell->file_offset)->record;
}

/* How many bytes from `address` on could share a line of data. */
static uint32_t data_run(const Lister *lister, uint32_t address)
{
    const FlxCell *first = flx_memory_at(lister->memory, address);
    const FlxPiece *piece = flx_file_piece_at(lister->file, first->file_offset);
    uint32_t length = 1;
    while (length < UINT8_MAX && flx_memory_at(lister->memory, address + length) &&
           !lister->roles[address + length] && first[length].kind == first->kind &&
           first[length].file_offset == first->file_offset + length &&
           first[length].file_offset < piece->file_offset + piece->length)
        length++;
    return length;
}

static uint32_t fill_length(const FlxCell *cells, uint32_t run)
{
    uint32_t length = 1;
    while (length < run && cells[length].value == cells[0].value)
        length++;
    return length >= MIN_FILL ? length : 0;
}

/* Above ASCII, too many bytes of tables would pass for text. */
static uint32_t string_length(const Lister *lister, const FlxCell *cells, uint32_t run)
{
    uint32_t length = 0;
    while (length < MIN(run, MAX_STRING) && cells[length].value < 0x7f &&
           cells[length].value != '"' &&
           g_unichar_isprint(flx_disk_character(lister->disk, cells[length].value)))
        length++;
    return length >= MIN_STRING ? length : 0;
}

static void append_byte(GString *text, uint8_t value)
{
    g_string_append_printf(text, "%s%02Xh", value >= 0xa0 ? "0" : "", value);
}

static void describe_data(const Lister *lister, FlxLine *line)
{
    const FlxCell *cells = flx_memory_at(lister->memory, line->address);
    const uint32_t run = data_run(lister, line->address);
    const uint32_t fill = fill_length(cells, run);
    const uint32_t string = string_length(lister, cells, run);
    GString *text = g_string_new(NULL);
    if (fill) {
        line->length = fill;
        g_string_printf(text, "defs %u,", fill);
        append_byte(text, cells[0].value);
    } else if (string) {
        g_string_assign(text, "defm \"");
        for (; line->length < string; line->length++)
            g_string_append_unichar(text,
                                    flx_disk_character(lister->disk, cells[line->length].value));
        g_string_append_c(text, '"');
    } else {
        do {
            g_string_append(text, line->length ? "," : "defb ");
            append_byte(text, cells[line->length++].value);
        } while (line->length < MIN(run, FLX_LINE_MAX_BYTES) &&
                 !fill_length(cells + line->length, run - line->length) &&
                 !string_length(lister, cells + line->length, run - line->length));
    }
    line->text = g_string_free(text, FALSE);
}

static FlxLine make_line(const Lister *lister, uint32_t address, FlxListingFlags flags)
{
    FlxLine line = {.address = address, .target = FLX_NONE, .sound = true};
    line.is_reached = lister->roles[address] & ROLE_START;
    line.is_target = lister->roles[address] & ROLE_TARGET;
    line.is_code = line.is_reached || flags & FLX_LISTING_ALL_CODE;
    if (line.is_code) {
        const FlxZ80Instruction instruction = decode_at(lister, address);
        line.text = g_strdup(instruction.text);
        line.length = instruction.length;
        line.target = instruction.target;
    } else {
        describe_data(lister, &line);
    }

    const FlxCell *cells = flx_memory_at(lister->memory, address);
    line.record = record_of(lister, cells);
    line.file_bytes.offset = cells->file_offset;
    for (uint32_t i = 0; i < line.length; i++) {
        if (i < FLX_LINE_MAX_BYTES)
            line.bytes[i] = cells[i].value;
        line.file_bytes.length +=
            line.file_bytes.length == i && cells[i].file_offset == cells->file_offset + i;
        line.sound &= cells[i].sound;
        line.contested |= cells[i].kind == FLX_REGION_CONFLICT;
    }
    return line;
}

static void clear_line(void *line)
{
    g_free(((FlxLine *)line)->text);
}

GArray *flx_program_listing(const FlxDisk *disk, const FlxFile *file, FlxListingFlags flags)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    GArray *lines = g_array_new(FALSE, FALSE, sizeof(FlxLine));
    g_array_set_clear_func(lines, clear_line);
    if (!file->program || file->program->cpu != FLX_CPU_Z80)
        return lines;

    g_autofree FlxMemory *memory = flx_memory_load(file);
    g_autofree Lister *lister = g_new0(Lister, 1);
    lister->disk = disk;
    lister->file = file;
    lister->memory = memory;
    if (file->program->entry != FLX_NONE)
        follow(lister, (uint16_t)file->program->entry);

    for (uint32_t address = memory->base; address < memory->base + memory->size; address++) {
        if (flx_memory_at(memory, address)) {
            const FlxLine line = make_line(lister, address, flags);
            g_array_append_val(lines, line);
            address += line.length - 1;
        }
    }
    return lines;
}

static int compare_address(const void *key, const void *element)
{
    const uint32_t address = *(const uint32_t *)key;
    const FlxLine *line = element;
    return address < line->address ? -1 : address - line->address >= line->length;
}

int32_t flx_listing_find(const GArray *listing, uint32_t address)
{
    g_return_val_if_fail(listing != NULL, FLX_NONE);

    const FlxLine *lines = (const FlxLine *)(void *)listing->data;
    const FlxLine *found =
        listing->len ? bsearch(&address, lines, listing->len, sizeof *lines, compare_address)
                     : NULL;
    return found ? (int32_t)(found - lines) : FLX_NONE;
}
