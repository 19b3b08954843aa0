#include "formats/q1/content/pl1-code.h"

#include <glib.h>

typedef struct {
    const char *mnemonic;
    uint8_t further; /* bytes */
} Operation;

static const Operation operations[] = {
    [PL1_LOAD_BINARY] = {"load.binary", 0},
    [PL1_LOAD_FLOAT] = {"load.float", 1},
    [PL1_LOAD_FIXED] = {"load.fixed", 2},
    [PL1_STORE_BINARY] = {"store.binary", 0},
    [PL1_STORE_FLOAT] = {"store.float", 1},
    [PL1_STORE_FIXED] = {"store.fixed", 2},
    [PL1_STORE_STRING] = {"store.string", 0},
    [PL1_COMPARE_BINARY] = {"compare.binary", 1},
    [PL1_COMPARE_DECIMAL] = {"compare.decimal", 1},
    [PL1_COMPARE_STRING] = {"compare.string", 1},
    [PL1_ADD_BINARY] = {"add.binary", 0},
    [PL1_ADD_DECIMAL] = {"add.decimal", 0},
    [PL1_NEGATE_BINARY] = {"negate.binary", 0},
    [PL1_NEGATE_DECIMAL] = {"negate.decimal", 0},
    [PL1_MULTIPLY_BINARY] = {"multiply.binary", 0},
    [PL1_MULTIPLY_DECIMAL] = {"multiply.decimal", 0},
    [PL1_DIVIDE_BINARY] = {"divide.binary", 0},
    [PL1_DIVIDE_DECIMAL] = {"divide.decimal", 0},
    [PL1_AND] = {"and", 0},
    [PL1_OR] = {"or", 0},
    [PL1_NOT] = {"not", 0},
    [PL1_DEVICE] = {"device", 2},
    [PL1_STRING_TO_BINARY] = {"string.to.binary", 0},
    [PL1_STRING_TO_DECIMAL] = {"string.to.decimal", 0},
    [PL1_SECOND_TO_DECIMAL] = {"second.to.decimal", 0},
    [PL1_BINARY_TO_STRING] = {"binary.to.string", 0},
    [PL1_DECIMAL_TO_STRING] = {"decimal.to.string", 0},
    [PL1_END] = {"end", 0},
    [PL1_JUMP] = {"jump", 0},
    [PL1_JUMP_UNLESS] = {"jump.unless", 0},
    [PL1_CALL] = {"call", 0},
    [PL1_RETURN] = {"return", 0},
    [PL1_LOOP_BINARY] = {"loop.binary", 0},
    [PL1_LOOP_DECIMAL] = {"loop.decimal", 0},
    [PL1_OPEN] = {"open", 0},
    [PL1_GET_LINE] = {"get.line", 0},
    [PL1_GET_NUMBER] = {"get.number", 0},
    [PL1_GET_STRING] = {"get.string", 0},
    [PL1_PUT_STRING] = {"put.string", 0},
    [PL1_PUT_NUMBER] = {"put.number", 0},
    [PL1_PUT_PADDED] = {"put.padded", 0},
    [PL1_PUT_PICTURE] = {"put.picture", 0},
    [PL1_PUT_REPEATED] = {"put.repeated", 0},
    [PL1_READ] = {"read", 1},
    [PL1_WRITE] = {"write", 1},
    [PL1_REWRITE] = {"rewrite", 1},
    [PL1_READ_KEY] = {"read.key", 1},
    [PL1_CLOSE] = {"close", 0},
    [PL1_LENGTH] = {"length", 0},
    [PL1_APPEND] = {"append", 0},
    [PL1_PUSH_BYTE] = {"push", 1},
    [PL1_PUSH_WORD] = {"push", 2},
    [PL1_VERIFY] = {"verify", 0},
    [PL1_INDEX] = {"index", 0},
};

bool pl1_decode(const uint8_t *bytes, uint32_t size, Pl1Instruction *instruction)
{
    if (!size || (bytes[0] >= G_N_ELEMENTS(operations) && bytes[0] < PL1_PUSH_ADDRESS))
        return false;
    const bool is_address = bytes[0] >= PL1_PUSH_ADDRESS;
    *instruction = (Pl1Instruction){
        .opcode = is_address ? PL1_PUSH_ADDRESS : (Pl1Opcode)bytes[0],
        .length = is_address ? 2 : (uint8_t)(1 + operations[bytes[0]].further),
    };
    if (instruction->length > size)
        return false;
    for (uint8_t i = is_address ? 0 : 1; i < instruction->length; i++)
        instruction->operand = (uint16_t)(instruction->operand << 8 | bytes[i]);
    return true;
}

char *pl1_instruction_text(const Pl1Instruction *instruction)
{
    const unsigned operand = instruction->operand;
    if (instruction->opcode == PL1_PUSH_ADDRESS)
        return g_strdup_printf("push %04Xh", operand);

    const char *mnemonic = operations[instruction->opcode].mnemonic;
    if (instruction->opcode == PL1_LOAD_FIXED || instruction->opcode == PL1_STORE_FIXED)
        return g_strdup_printf("%s %u,%02Xh", mnemonic, operand >> 8, operand & UINT8_MAX);
    if (instruction->opcode == PL1_DEVICE)
        return g_strdup_printf("%s %04Xh", mnemonic, operand);
    return instruction->length > 1 ? g_strdup_printf("%s %u", mnemonic, operand)
                                   : g_strdup(mnemonic);
}
