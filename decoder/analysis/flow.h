/* Telling code from data by following a program's flow, in machine code and in pseudo-code. */
#pragma once

#include "analysis/memory.h"
#include "analysis/z80.h"
#include "formats/content/machine.h"

typedef struct {
    FlxCodeMap map;
    const FlxMachine *machine;
    void *interpreter_state; /* NULL unless the machine has one */
    GHashTable *entrances;   /* by the address of a jump or call: the pseudo-code that it runs */
} FlxFlow;

FlxFlow *flx_flow_follow(const FlxDisk *disk, const FlxProgram *program, const FlxMemory *memory);
void flx_flow_free(FlxFlow *flow);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxFlow, flx_flow_free)

/* Decodes at a byte that was read, from those that no other reached instruction has claimed. */
FlxZ80Instruction flx_flow_decode(const FlxFlow *flow, uint32_t address, FlxZ80Operand *operand);

/* The ROM's routine at an address that the program does not load itself, or NULL. */
const FlxSymbol *flx_flow_routine(const FlxFlow *flow, int32_t address);
