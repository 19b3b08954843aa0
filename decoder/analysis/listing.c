/* A program as lines of code and of data. */
#include "analysis/flow.h"

#include <fluxlens/explain.h>

enum {
    MIN_STRING = 4, /* characters */
    MAX_STRING = 32,
    MIN_FILL = 8, /* equal bytes */
};

typedef struct {
    const FlxDisk *disk;
    const FlxFile *file;
    const FlxMemory *memory;
    const FlxFlow *flow;
    FlxListingFlags flags;
} Lister;

/* How many bytes from `address` on could share a line of data. */
static uint32_t data_run(const Lister *lister, uint32_t address)
{
    const FlxCell *first = flx_memory_at(lister->memory, address);
    const FlxPiece *piece = flx_file_piece_at(lister->file, first->file_offset);
    uint32_t length = 1;
    while (length < UINT8_MAX && flx_memory_at(lister->memory, address + length) &&
           !(lister->flow->map.marks[address + length] & (FLX_MAPPED_CODE | FLX_MAPPED_TARGET)) &&
           first[length].kind == first->kind && first[length].unread == first->unread &&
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

static void describe_unread(const Lister *lister, FlxLine *line, FlxLineNote *note)
{
    line->length = data_run(lister, line->address);
    line->text =
        line->length > 1 ? g_strdup_printf("defs %u,??", line->length) : g_strdup("defb ??");
    note->kind = FLX_LINE_UNREAD;
    note->comment = g_strdup("Not read");
}

static const FlxSymbol *symbol_of(const FlxFlow *flow, const FlxZ80Operand *operand)
{
    switch (operand->kind) {
    case FLX_Z80_TARGET: {
        const FlxSymbol *routine = flx_flow_routine(flow, operand->value);
        return routine ? routine : flx_symbol_find(flow->machine->variables, operand->value);
    }
    case FLX_Z80_MEMORY:
    case FLX_Z80_WORD:
        return flx_symbol_find(flow->machine->variables, operand->value);
    case FLX_Z80_PORT:
        return flx_symbol_find(flow->machine->ports, operand->value);
    default:
        return NULL;
    }
}

static void describe_machine_code(const Lister *lister, FlxLine *line, FlxLineNote *note)
{
    FlxZ80Operand operand;
    const FlxZ80Instruction instruction = flx_flow_decode(lister->flow, line->address, &operand);
    line->text = g_strdup(instruction.text);
    line->length = instruction.length;
    line->target = instruction.target;
    note->kind = FLX_LINE_MACHINE_CODE;

    const FlxSymbol *symbol = symbol_of(lister->flow, &operand);
    if (symbol)
        note->comment = g_strdup(symbol->meaning);
    if (symbol && symbol->name) {
        g_autofree char *name = flx_symbol_text(symbol, operand.value);
        note->text = g_strdup_printf("%.*s%s%s", (int)operand.text.offset, line->text, name,
                                     line->text + operand.text.offset + operand.text.length);
    }
}

/* Bytes that the flow does not reach are tried as pseudo-code only in a program that is that. */
static bool describe_pseudo_code(const Lister *lister, FlxLine *line, FlxLineNote *note)
{
    const FlxFlow *flow = lister->flow;
    const bool may_be = line->is_reached ? flow->map.marks[line->address] & FLX_MAPPED_PSEUDO
                                         : flow->interpreter_state && flow->map.program->language;
    FlxPseudoLine pseudo;
    if (!may_be || !flow->machine->interpreter->describe(
                       flow->interpreter_state, (uint16_t)line->address, lister->flags, &pseudo))
        return false;
    line->text = pseudo.text;
    line->length = pseudo.length;
    line->target = pseudo.target;
    line->sound = pseudo.sound;
    note->kind = FLX_LINE_PSEUDO_CODE;
    note->comment = pseudo.comment;
    return true;
}

static void tie_to_file(const Lister *lister, FlxLine *line)
{
    const FlxCell *cells = flx_memory_at(lister->memory, line->address);
    line->record = flx_file_piece_at(lister->file, cells->file_offset)->record;
    line->file_bytes.offset = cells->file_offset;
    for (uint32_t i = 0; i < line->length; i++) {
        if (i < FLX_LINE_MAX_BYTES)
            line->bytes[i] = cells[i].value;
        line->file_bytes.length +=
            line->file_bytes.length == i && cells[i].file_offset == cells->file_offset + i;
        line->sound &= cells[i].sound;
        line->contested |= cells[i].kind == FLX_REGION_CONFLICT;
    }
}

static FlxLine make_line(const Lister *lister, uint32_t address, FlxLineNote *note)
{
    const uint8_t marks = lister->flow->map.marks[address];
    FlxLine line = {.address = address, .target = FLX_NONE, .sound = true};
    line.is_reached = marks & FLX_MAPPED_START;
    line.is_target = marks & FLX_MAPPED_TARGET;
    line.is_code =
        line.is_reached || (lister->flags & FLX_LISTING_ALL_CODE && marks & FLX_MAPPED_READ);
    if (marks & FLX_MAPPED_UNREAD)
        describe_unread(lister, &line, note);
    else if (!line.is_code)
        describe_data(lister, &line);
    else if (!describe_pseudo_code(lister, &line, note))
        describe_machine_code(lister, &line, note);
    tie_to_file(lister, &line);

    void *entrance = NULL;
    note->leads_to = g_hash_table_lookup_extended(lister->flow->entrances,
                                                  GUINT_TO_POINTER(address), NULL, &entrance)
                         ? GPOINTER_TO_INT(entrance)
                         : line.target;
    if (!note->text)
        note->text = g_strdup(line.text);
    return line;
}

static void clear_line(void *line)
{
    g_free(((FlxLine *)line)->text);
}

static void free_note(void *data)
{
    FlxLineNote *note = data;
    g_free(note->text);
    g_free(note->comment);
    g_free(note);
}

FlxDisassembly *flx_disassemble(const FlxDisk *disk, const FlxFile *file, const FlxProgram *program,
                                FlxListingFlags flags)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    g_autofree FlxMemory *memory = flx_memory_load(file, program);
    FlxDisassembly *result = g_new(FlxDisassembly, 1);
    *result = (FlxDisassembly){flx_memory_map(memory), g_array_new(FALSE, FALSE, sizeof(FlxLine)),
                               g_ptr_array_new_with_free_func(free_note), FLX_NONE};
    g_array_set_clear_func(result->lines, clear_line);
    if (program)
        result->start = program->language ? program->start : program->entry;
    if (!program || program->cpu != FLX_CPU_Z80)
        return result;

    g_autoptr(FlxFlow) flow = flx_flow_follow(disk, program, memory);
    const Lister lister = {disk, file, memory, flow, flags};
    for (uint32_t address = memory->base; address < memory->base + memory->size; address++) {
        if (flx_memory_at(memory, address)) {
            FlxLineNote *note = g_new0(FlxLineNote, 1);
            const FlxLine line = make_line(&lister, address, note);
            g_array_append_val(result->lines, line);
            g_ptr_array_add(result->notes, note);
            address += line.length - 1;
        }
    }
    return result;
}

void flx_disassembly_free(FlxDisassembly *disassembly)
{
    if (!disassembly)
        return;
    g_array_unref(disassembly->regions);
    g_array_unref(disassembly->lines);
    g_ptr_array_unref(disassembly->notes);
    g_free(disassembly);
}

GArray *flx_program_listing(const FlxDisk *disk, const FlxFile *file, FlxListingFlags flags)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    g_autoptr(FlxDisassembly) disassembly = flx_disassemble(disk, file, file->program, flags);
    return g_array_ref(disassembly->lines);
}

const char *flx_line_kind_name(FlxLineKind kind)
{
    static const char *const names[] = {"data", "machine-code", "pseudo-code", "unread"};
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}

char *flx_line_hex(const FlxLine *line, const FlxLineNote *note)
{
    g_return_val_if_fail(line != NULL && note != NULL, NULL);

    GString *hex = g_string_new(NULL);
    for (uint32_t i = 0; i < MIN(line->length, FLX_LINE_MAX_BYTES); i++) {
        g_string_append(hex, i ? " " : "");
        if (note->kind == FLX_LINE_UNREAD)
            g_string_append(hex, "??");
        else
            g_string_append_printf(hex, "%02X", line->bytes[i]);
    }
    g_string_append(hex, line->length > FLX_LINE_MAX_BYTES ? "…" : "");
    return g_string_free(hex, FALSE);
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
