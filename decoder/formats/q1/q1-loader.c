#include "formats/q1/q1-loader.h"

#include "model/build.h"
#include "model/bytes.h"

enum { RAM_START = 0x4000 };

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

bool q1_block_sets_entry(const Q1Block *block)
{
    return block->address <= Q1_ENTRY_VECTOR &&
           block->address + block->length >= Q1_ENTRY_VECTOR + 2;
}

/* Any bytes parse as blocks, but other data soon runs past the record's end or loads into ROM. */
bool q1_is_program(const uint8_t *records, size_t size)
{
    size_t used = 0;
    size_t orderly = 0;
    size_t loaded = 0;
    bool has_entry = false;
    for (size_t at = 0; at + Q1_PROGRAM_RECORD_SIZE <= size; at += Q1_PROGRAM_RECORD_SIZE) {
        bool is_orderly = records[at] != 0;
        for (Q1Block block = {0}; q1_next_block(records + at, &block);) {
            is_orderly &= !block.overruns && (block.address >= RAM_START || !block.length);
            has_entry |= is_orderly && block.address == Q1_ENTRY_VECTOR && block.length == 2;
            loaded += block.length;
        }
        used += records[at] != 0;
        orderly += is_orderly;
    }
    if (has_entry)
        return 2 * orderly >= used;
    return used && 10 * orderly >= 9 * used && 2 * loaded >= used * Q1_PROGRAM_RECORD_SIZE;
}

FlxProgram *q1_program_parse(const uint8_t *records, size_t size)
{
    FlxProgram *program = flx_program_new(FLX_CPU_Z80);
    for (size_t at = 0; at + Q1_PROGRAM_RECORD_SIZE <= size; at += Q1_PROGRAM_RECORD_SIZE) {
        for (Q1Block block = {0}; q1_next_block(records + at, &block);) {
            const FlxLoadBlock load = {at + block.offset,
                                       MIN(block.length, Q1_MEMORY_SIZE - block.address),
                                       block.address};
            if (load.length)
                g_array_append_val(program->blocks, load);
            if (q1_block_sets_entry(&block))
                program->entry =
                    flx_le16(records + load.file_offset + Q1_ENTRY_VECTOR - block.address);
        }
    }
    return program;
}

void q1_check_program(FlxDisk *disk, const FlxFile *file)
{
    const uint8_t *data = g_bytes_get_data(file->data, NULL);
    /* For each address, one more than the file offset of the byte that was last put there. */
    g_autofree uint32_t *source = g_new0(uint32_t, Q1_MEMORY_SIZE);
    const FlxRecord *first_record = NULL;
    uint32_t first_address = 0;
    uint32_t conflicts = 0;
    for (guint i = 0; i < file->program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(file->program->blocks, FlxLoadBlock, i);
        const FlxPiece *piece = flx_file_piece_at(file, block->file_offset);
        for (uint32_t j = 0; j < block->length; j++) {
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
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "conflicting-blocks",
                         flx_place_of_record(first_record),
                         "Loader blocks of %s put different bytes at one address (%u %s, first "
                         "at %04X). Fluxlens lets the later record win; a Q1 loads records out of "
                         "order, and may not.",
                         file->name, conflicts, conflicts == 1 ? "byte" : "bytes", first_address);
    }
}
