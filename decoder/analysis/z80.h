/* The one number in a Z80 instruction that a machine may have a name for. */
#pragma once

#include <fluxlens/z80.h>

typedef enum {
    FLX_Z80_NOTHING,
    FLX_Z80_TARGET, /* of a jump or a call */
    FLX_Z80_MEMORY, /* read or written */
    FLX_Z80_WORD,   /* loaded into a pair: an address, or any other number */
    FLX_Z80_PORT,
} FlxZ80OperandKind;

typedef struct {
    FlxZ80OperandKind kind;
    uint16_t value;
    FlxRange text; /* where it stands in the instruction's text */
} FlxZ80Operand;

FlxZ80Instruction flx_z80_decode_operand(const uint8_t *bytes, size_t size, uint16_t address,
                                         FlxZ80Operand *operand);
