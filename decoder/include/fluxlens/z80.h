/* A Z80 disassembler, with every prefix and the undocumented instructions. */
#pragma once

#include <fluxlens/base.h>

G_BEGIN_DECLS

#define FLX_Z80_MAX_LENGTH 4

typedef struct {
    char text[32];  /* "ld hl,4300h"; "defb ..." for bytes that are no instruction */
    int32_t target; /* where it may jump or call to, or FLX_NONE */
    uint8_t length; /* at least 1 */
    bool continues; /* the instruction after it can be the next to run, or be returned to */
    bool valid;     /* false for an idle prefix, an unassigned opcode or one that is cut short */
} FlxZ80Instruction;

/* Decodes the instruction at the start of `bytes`, of which there is at least one. */
FLX_API FlxZ80Instruction flx_z80_decode(const uint8_t *bytes, size_t size, uint16_t address);

G_END_DECLS
