#include "formats/q1/q1-loader.h"

#include "formats/content/file-bytes.h"
#include "formats/q1/content/pl1-code.h"
#include "formats/q1/content/rom.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/plural.h"

#include <string.h>

bool q1_next_block(const uint8_t *record, Q1Block *block)
{
    const uint32_t start = block->offset + block->length;
    if (start + Q1_BLOCK_HEADER_SIZE > Q1_PROGRAM_RECORD_SIZE || !record[start])
        return false;
    const uint32_t stored = record[start + 3];
    block->offset = start + Q1_BLOCK_HEADER_SIZE;
    block->address = flx_le16(record + start + 1);
    block->length = MIN(stored, Q1_PROGRAM_RECORD_SIZE - block->offset);
    block->overruns = stored > block->length;
    return true;
}

bool q1_next_read_block(const uint8_t *record, const uint8_t *states, Q1Block *block)
{
    const uint32_t start = block->offset + block->length;
    return start + Q1_BLOCK_HEADER_SIZE <= Q1_PROGRAM_RECORD_SIZE &&
           flx_worst_state(states + start, Q1_BLOCK_HEADER_SIZE) != FLX_STATE_UNREAD &&
           q1_next_block(record, block);
}

static uint32_t count_filled(const Q1Load *load, const Q1Block *block)
{
    uint32_t count = 0;
    for (uint32_t at = block->address; at < MIN(block->address + block->length, Q1_MEMORY_SIZE);
         at++)
        count += load->filled[at / 8] >> at % 8 & 1;
    return count;
}

void q1_load_add(Q1Load *load, const uint8_t *record)
{
    bool is_orderly = record[0] != 0;
    for (Q1Block block = {0}; q1_next_block(record, &block);) {
        is_orderly &= !block.overruns && (block.address >= Q1_RAM_START || !block.length);
        load->has_entry |= is_orderly && block.address == Q1_ENTRY_VECTOR && block.length == 2;
        load->loaded += block.length;
        load->reloaded += count_filled(load, &block);
        for (uint32_t at = block.address; at < MIN(block.address + block.length, Q1_MEMORY_SIZE);
             at++)
            load->filled[at / 8] |= (uint8_t)(1 << at % 8);
    }
    load->records += record[0] != 0;
    load->orderly += is_orderly;
}

bool q1_load_collides(const Q1Load *load, const uint8_t *record)
{
    const uint32_t patch = 16; /* bytes: so few are a fix-up, not another program */
    uint32_t loaded = 0;
    uint32_t reloaded = 0;
    for (Q1Block block = {0}; q1_next_block(record, &block);) {
        loaded += block.length;
        reloaded += count_filled(load, &block);
    }
    return reloaded > patch && 4 * reloaded >= 3 * loaded;
}

bool q1_load_has_blocks(const Q1Load *load)
{
    return load->records && 2 * load->orderly >= load->records;
}

/* Real programs load no address twice, though the odd block does go to ROM. */
bool q1_load_is_clean(const Q1Load *load)
{
    return load->records && 10 * load->orderly >= 9 * load->records &&
           8 * load->reloaded <= load->loaded;
}

/* Any bytes parse as blocks, but data soon runs past the record's end or loads into ROM, and a
 * library loads all its routines at one address. */
bool q1_load_is_program(const Q1Load *load)
{
    if (!load->records || 2 * load->reloaded > load->loaded)
        return false;
    if (load->has_entry)
        return q1_load_has_blocks(load);
    return 4 * load->orderly >= 3 * load->records &&
           2 * load->loaded >= (size_t)load->records * Q1_PROGRAM_RECORD_SIZE;
}

bool q1_is_program(const FlxFile *file, const uint8_t *states)
{
    size_t size = 0;
    const uint8_t *records = g_bytes_get_data(file->data, &size);
    g_autofree Q1Load *load = g_new0(Q1Load, 1);
    for (size_t at = 0; at + Q1_PROGRAM_RECORD_SIZE <= size; at += Q1_PROGRAM_RECORD_SIZE) {
        uint8_t read[Q1_PROGRAM_RECORD_SIZE] = {0};
        Q1Block block = {0};
        while (q1_next_read_block(records + at, states + at, &block))
            ;
        q1_load_add(load, memcpy(read, records + at, block.offset + block.length));
    }
    return q1_load_is_program(load);
}

/* The word that is loaded last at an address; FLX_NONE if none is, or it was not read. */
static int32_t loaded_word(const FlxProgram *program, const uint8_t *bytes, const uint8_t *states,
                           uint32_t address)
{
    for (guint i = program->blocks->len; i-- > 0;) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        if (block->address > address || block->address + block->length < address + 2)
            continue;
        const size_t at = block->file_offset + address - block->address;
        return flx_worst_state(states + at, 2) == FLX_STATE_UNREAD ? FLX_NONE
                                                                   : flx_le16(bytes + at);
    }
    return FLX_NONE;
}

FlxProgram *q1_program_parse(const FlxFile *file, const uint8_t *states, uint32_t first,
                             uint32_t end)
{
    const uint8_t *records = g_bytes_get_data(file->data, NULL);
    FlxProgram *program = flx_program_new(FLX_CPU_Z80);
    for (size_t i = first; i < MIN(end, file->pieces->len); i++) {
        const size_t at = i * Q1_PROGRAM_RECORD_SIZE;
        for (Q1Block block = {0}; q1_next_read_block(records + at, states + at, &block);) {
            const FlxLoadBlock load = {at + block.offset,
                                       MIN(block.length, Q1_MEMORY_SIZE - block.address),
                                       block.address};
            if (load.length)
                g_array_append_val(program->blocks, load);
        }
    }
    program->machine = &q1_machine;
    program->entry = loaded_word(program, records, states, Q1_ENTRY_VECTOR);
    if (program->entry == PL1_INTERPRETER) {
        program->language = "compiled PL/1";
        program->start = loaded_word(program, records, states, PL1_COUNTER);
    }
    return program;
}

void q1_check_program(FlxDisk *disk, const FlxFile *file)
{
    const uint8_t *data = g_bytes_get_data(file->data, NULL);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    /* For each address, one more than the file offset of the byte that was last put there. */
    g_autofree uint32_t *source = g_new0(uint32_t, Q1_MEMORY_SIZE);
    const FlxRecord *first_record = NULL;
    uint32_t first_address = 0;
    uint32_t conflicts = 0;
    for (guint i = 0; i < file->program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(file->program->blocks, FlxLoadBlock, i);
        const FlxPiece *piece = flx_file_piece_at(file, block->file_offset);
        for (uint32_t j = 0; j < block->length; j++) {
            if (states[block->file_offset + j] == FLX_STATE_UNREAD)
                continue;
            const uint32_t earlier = source[block->address + j];
            /* Blocks of one record always load in order. */
            if (earlier && earlier <= piece->file_offset &&
                data[earlier - 1] != data[block->file_offset + j] && !conflicts++) {
                first_record = piece->record;
                first_address = block->address + j;
            }
            source[block->address + j] = (uint32_t)block->file_offset + j + 1;
        }
    }
    if (first_record) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "conflicting-blocks",
                         flx_place_of_record(first_record),
                         "Loader blocks of %s put different bytes at one address (%u byte%s, first "
                         "at %04X). Fluxlens lets the later record win; a Q1 loads records out of "
                         "order, and may not.",
                         file->name, conflicts, flx_plural(conflicts), first_address);
    }
}
