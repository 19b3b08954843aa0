#include "analysis/memory.h"

#include "formats/content/file-bytes.h"
#include "model/bytes.h"

/* Addresses wrap where the processor's address lines end. */
static uint32_t address_mask(FlxCpu cpu)
{
    return cpu == FLX_CPU_Z80 ? 0xffff : 0xffffff;
}

static FlxMemory *allocate(const FlxProgram *program)
{
    uint32_t low = UINT32_MAX;
    uint32_t high = 0;
    for (guint i = 0; program && i < program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        const uint32_t mask = address_mask(program->cpu);
        const uint32_t start = block->address & mask;
        const bool wraps = block->length > mask + 1 - start;
        if (block->length) {
            low = MIN(low, wraps ? 0 : start);
            high = MAX(high, wraps ? mask + 1 : start + block->length);
        }
    }
    const uint32_t size = high > low ? high - low : 0;
    FlxMemory *memory = g_malloc0(sizeof *memory + size * sizeof(FlxCell));
    memory->base = size ? low : 0;
    memory->size = size;
    for (uint32_t i = 0; i < size; i++)
        memory->cells[i] = (FlxCell){.kind = FLX_REGION_HOLE, .sound = true};
    return memory;
}

static void store(FlxCell *cell, size_t file_offset, uint8_t value, FlxByteState state)
{
    const bool unread = state == FLX_STATE_UNREAD;
    const bool differs = !unread && !cell->unread && cell->value != value;
    if (cell->kind == FLX_REGION_HOLE)
        cell->kind = FLX_REGION_LOADED;
    else if (cell->kind != FLX_REGION_CONFLICT)
        cell->kind = differs ? FLX_REGION_CONFLICT : FLX_REGION_OVERLAP;
    cell->file_offset = (uint32_t)file_offset;
    cell->value = unread ? 0 : value;
    cell->unread = unread;
    cell->sound &= state == FLX_STATE_SOUND;
}

FlxMemory *flx_memory_load(const FlxFile *file, const FlxProgram *program)
{
    FlxMemory *memory = allocate(program);
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    for (guint i = 0; program && i < program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        for (uint32_t j = 0; j < block->length && flx_fits(size, block->file_offset, j + 1); j++) {
            const uint32_t address = (block->address + j) & address_mask(program->cpu);
            const size_t offset = block->file_offset + j;
            store(&memory->cells[address - memory->base], offset, bytes[offset], states[offset]);
        }
    }
    return memory;
}

const FlxCell *flx_memory_at(const FlxMemory *memory, int64_t address)
{
    const int64_t index = address - memory->base;
    if (index < 0 || index >= memory->size || memory->cells[index].kind == FLX_REGION_HOLE)
        return NULL;
    return &memory->cells[index];
}

const char *flx_region_kind_name(FlxRegionKind kind)
{
    static const char *const names[] = {"loaded", "overlap", "conflict", "hole"};
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}

GArray *flx_memory_map(const FlxMemory *memory)
{
    GArray *regions = g_array_new(FALSE, FALSE, sizeof(FlxRegion));
    for (uint32_t i = 0; i < memory->size; i++) {
        const FlxCell *cell = &memory->cells[i];
        if (i && cell->kind == cell[-1].kind && cell->sound == cell[-1].sound) {
            g_array_index(regions, FlxRegion, regions->len - 1).length++;
        } else {
            const FlxRegion region = {cell->kind, memory->base + i, 1, cell->sound};
            g_array_append_val(regions, region);
        }
    }
    return regions;
}

GArray *flx_program_map(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);

    g_autofree FlxMemory *memory = flx_memory_load(file, file->program);
    return flx_memory_map(memory);
}
