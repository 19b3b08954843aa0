#include "analysis/flow.h"

#include <string.h>

enum { LD_HL_WORD = 0x21, LD_MEMORY_HL = 0x22, CALL = 0xcd, RESTART_MASK = 0xc7 };

FlxZ80Instruction flx_flow_decode(const FlxFlow *flow, uint32_t address, FlxZ80Operand *operand)
{
    return flx_z80_decode_operand(flow->map.bytes + address,
                                  flx_code_room(&flow->map, address, FLX_Z80_MAX_LENGTH),
                                  (uint16_t)address, operand);
}

const FlxSymbol *flx_flow_routine(const FlxFlow *flow, int32_t address)
{
    if (address == FLX_NONE || flow->map.marks[address] & (FLX_MAPPED_READ | FLX_MAPPED_UNREAD))
        return NULL;
    return flx_symbol_find(flow->machine->routines, (uint32_t)address);
}

/* Pushes, and loads of other registers with constants, leave HL as it is. */
static void track_hl(FlxTransfer *transfer, uint8_t opcode, const FlxZ80Operand *operand)
{
    static const uint8_t harmless[] = {0xc5, 0xd5, 0xe5, 0xf5, 0x01, 0x11, 0x06, 0x0e, 0x3e};
    if (opcode == LD_HL_WORD)
        *transfer = (FlxTransfer){FLX_NONE, operand->value, FLX_NONE};
    else if (opcode == LD_MEMORY_HL)
        transfer->hl_stored_at = operand->value;
    else if (!memchr(harmless, opcode, sizeof harmless))
        *transfer = (FlxTransfer){FLX_NONE, FLX_NONE, FLX_NONE};
}

static void take_transfer(FlxFlow *flow, uint32_t address, FlxTransfer transfer)
{
    const uint16_t target = (uint16_t)transfer.target;
    const int32_t entrance =
        flow->interpreter_state
            ? flow->machine->interpreter->enter(flow->interpreter_state, transfer)
            : FLX_NONE;
    if (entrance != FLX_NONE)
        g_hash_table_insert(flow->entrances, GUINT_TO_POINTER(address), GINT_TO_POINTER(entrance));
    g_array_append_val(flow->map.machine_code, target);
}

static bool calls_for_good(const FlxFlow *flow, uint8_t opcode, int32_t target)
{
    const FlxSymbol *routine = flx_flow_routine(flow, target);
    return routine && routine->never_returns &&
           (opcode == CALL || (opcode & RESTART_MASK) == RESTART_MASK);
}

/* The operand that was not read hides where an instruction ends, and where it leads. */
static bool runs_into_unread(const FlxFlow *flow, uint32_t address, FlxZ80Instruction instruction)
{
    const uint32_t end = address + instruction.length;
    return !instruction.valid && !instruction.continues && end < FLX_ADDRESS_SPACE &&
           flow->map.marks[end] & FLX_MAPPED_UNREAD;
}

static void follow_machine_code(FlxFlow *flow, uint32_t address)
{
    FlxCodeMap *map = &flow->map;
    FlxTransfer transfer = {FLX_NONE, FLX_NONE, FLX_NONE};
    map->marks[address] |= FLX_MAPPED_TARGET;
    while (flx_code_room(map, address, 1) && !(map->marks[address] & FLX_MAPPED_CODE)) {
        FlxZ80Operand operand;
        const FlxZ80Instruction instruction = flx_flow_decode(flow, address, &operand);
        const uint8_t opcode = map->bytes[address];
        if (runs_into_unread(flow, address, instruction))
            break;
        flx_code_mark(map, address, instruction.length, false);
        transfer.target = instruction.target;
        if (instruction.target != FLX_NONE)
            take_transfer(flow, address, transfer);
        if (!instruction.continues || calls_for_good(flow, opcode, instruction.target))
            break;
        track_hl(&transfer, opcode, &operand);
        address += instruction.length;
    }
}

static void load(FlxCodeMap *map, const FlxMemory *memory)
{
    for (uint32_t address = memory->base; address < memory->base + memory->size; address++) {
        const FlxCell *cell = flx_memory_at(memory, address);
        if (!cell)
            continue;
        map->bytes[address] = cell->value;
        map->marks[address] = (cell->unread ? FLX_MAPPED_UNREAD : FLX_MAPPED_READ) |
                              (cell->sound ? 0 : FLX_MAPPED_UNSOUND);
    }
}

FlxFlow *flx_flow_follow(const FlxDisk *disk, const FlxProgram *program, const FlxMemory *memory)
{
    static const FlxMachine unknown_machine = {.interpreter = NULL};
    FlxFlow *flow = g_new0(FlxFlow, 1);
    GArray *pending = g_array_new(FALSE, FALSE, sizeof(uint16_t));
    flow->map.disk = disk;
    flow->map.program = program;
    flow->map.machine_code = pending;
    flow->machine = program->machine ? program->machine : &unknown_machine;
    flow->entrances = g_hash_table_new(NULL, NULL);
    load(&flow->map, memory);

    const FlxInterpreter *interpreter = flow->machine->interpreter;
    const uint16_t entry = (uint16_t)program->entry;
    if (program->entry != FLX_NONE && !program->is_routine)
        g_array_append_val(pending, entry);
    if (interpreter) {
        flow->interpreter_state = interpreter->begin(&flow->map);
        interpreter->follow(flow->interpreter_state);
    }
    for (guint next = 0; next < pending->len; next++) {
        follow_machine_code(flow, g_array_index(pending, uint16_t, next));
        if (interpreter)
            interpreter->follow(flow->interpreter_state);
    }
    return flow;
}

void flx_flow_free(FlxFlow *flow)
{
    if (flow->interpreter_state)
        flow->machine->interpreter->end(flow->interpreter_state);
    g_array_unref(flow->map.machine_code);
    g_hash_table_unref(flow->entrances);
    g_free(flow);
}
