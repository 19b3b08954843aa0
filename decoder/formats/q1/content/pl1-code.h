/* The pseudo-code that the PL/1 compiler makes, for the stack machine in the Q1's ROM. Operands
 * come before their operator. A string is two words on the stack: its address, then its length. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    PL1_INTERPRETER = 0x1809, /* the ROM runs pseudo-code from the address in PL1_COUNTER */
    PL1_GIN = 0x1803,         /* likewise from the address in HL */
    PL1_COUNTER = 0x40fe,
    PL1_ON_ERROR = 0x40f7, /* each holds where to go */
    PL1_ON_ENDFILE = 0x40f9,
    PL1_DISPLAY = 0x0027, /* the ROM's drivers, for PL1_DEVICE */
    PL1_PRINTER = 0x002a,
    PL1_FILE_NAME = 2, /* offset in a file's description */
    PL1_NEW_LINE = 0x0d,

    /* A routine opens with the addresses that receive its arguments, and then one of these. */
    PL1_Z80_FOLLOWS = 0x00,
    PL1_PSEUDO_CODE_FOLLOWS = 0x03,

    /* The masks of a comparison. */
    PL1_LESS = 1,
    PL1_EQUAL = 2,
    PL1_GREATER = 4,

    /* The scale of a FIXED is its whole bytes, with these added. */
    PL1_SCALE_BIAS = 0x40,
    PL1_SCALE_SPARE_DIGIT = 0x80,
};

typedef enum {
    PL1_LOAD_BINARY,
    PL1_LOAD_FLOAT,
    PL1_LOAD_FIXED,
    PL1_STORE_BINARY,
    PL1_STORE_FLOAT,
    PL1_STORE_FIXED,
    PL1_STORE_STRING,
    PL1_COMPARE_BINARY,
    PL1_COMPARE_DECIMAL,
    PL1_COMPARE_STRING,
    PL1_ADD_BINARY,
    PL1_ADD_DECIMAL,
    PL1_NEGATE_BINARY,
    PL1_NEGATE_DECIMAL,
    PL1_MULTIPLY_BINARY,
    PL1_MULTIPLY_DECIMAL,
    PL1_DIVIDE_BINARY,
    PL1_DIVIDE_DECIMAL,
    PL1_AND,
    PL1_OR,
    PL1_NOT,
    PL1_DEVICE,
    PL1_STRING_TO_BINARY,
    PL1_STRING_TO_DECIMAL,
    PL1_SECOND_TO_DECIMAL,
    PL1_BINARY_TO_STRING,
    PL1_DECIMAL_TO_STRING,
    PL1_END,
    PL1_JUMP,
    PL1_JUMP_UNLESS, /* every IF in real programs jumps when its condition is false */
    PL1_CALL,        /* takes the arguments down to a pushed 0 */
    PL1_RETURN,
    PL1_LOOP_BINARY,
    PL1_LOOP_DECIMAL,
    PL1_OPEN,
    PL1_GET_LINE,
    PL1_GET_NUMBER,
    PL1_GET_STRING,
    PL1_PUT_STRING,
    PL1_PUT_NUMBER,
    PL1_PUT_PADDED,
    PL1_PUT_PICTURE,
    PL1_PUT_REPEATED,
    PL1_READ,
    PL1_WRITE,
    PL1_REWRITE,
    PL1_READ_KEY,
    PL1_CLOSE,
    PL1_LENGTH,
    PL1_APPEND,
    PL1_PUSH_BYTE,
    PL1_PUSH_WORD,
    PL1_VERIFY,
    PL1_INDEX,
    PL1_PUSH_ADDRESS = 0x40, /* and all above: the code is the address's high byte */
} Pl1Opcode;

typedef struct {
    Pl1Opcode opcode;
    uint8_t length;
    uint16_t operand; /* its further bytes, high byte first; or the address that it pushes */
} Pl1Instruction;

enum { PL1_MAX_LENGTH = 3 };

/* False for a byte that is no opcode, and for an instruction that is longer than `size`. */
bool pl1_decode(const uint8_t *bytes, uint32_t size, Pl1Instruction *instruction);

/* "load.fixed 5,44h". Free it with g_free(). */
char *pl1_instruction_text(const Pl1Instruction *instruction);
