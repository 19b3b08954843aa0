#include "formats/sharp/mz-basic-tokens.h"

/* clang-format off */
static const char *const sp5025[UINT8_MAX + 1] = {
    [0x80] = "REM", "DATA", "LIST", "RUN", "NEW", "PRINT", "LET", "FOR", "IF", "GOTO", "READ",
    "GOSUB", "RETURN", "NEXT", "STOP", "END", "ON", "LOAD", "SAVE", "VERIFY", "POKE", "DIM",
    "DEF FN", "INPUT", "RESTORE", "CLR", "MUSIC", "TEMPO", "USR(", "WOPEN", "ROPEN", "CLOSE",
    "BYE", "LIMIT", "CONT", "SET", "RESET", "GET", "INP#", "OUT#",
    [0xad] = "THEN", "TO", "STEP", "><", "<>", "=<", "<=", "=>", ">=", "=", ">", "<", "AND",
    "OR", "NOT", "+", "-", "*", "/", "LEFT$(", "RIGHT$(", "MID$(", "LEN(", "CHR$(", "STR$(",
    "ASC(", "VAL(", "PEEK(", "TAB(", "SP(", "SIZE",
    [0xcf] = "^", "RND(", "SIN(", "COS(", "TAN(", "ATN(", "EXP(", "INT(", "LOG(", "LN(", "ABS(",
    "SGN(", "SQR(",
    [0xff] = "π",
};

static const char *const sbasic[UINT8_MAX + 1] = {
    [0x80] = "GOTO", "GOSUB",
    [0x83] = "RUN", "RETURN", "RESTORE", "RESUME", "LIST",
    [0x89] = "DELETE", "RENUM", "AUTO",
    [0x8d] = "FOR", "NEXT", "PRINT",
    [0x91] = "INPUT",
    [0x93] = "IF", "DATA", "READ", "DIM", "REM", "END", "STOP", "CONT", "CLS",
    [0x9d] = "ON", "LET", "NEW", "POKE", "OFF", "MODE", "SKIP", "PLOT", "LINE", "RLINE", "MOVE",
    "RMOVE", "TRON", "TROFF", "INP#",
    [0xad] = "GET", "PCOLOR", "PHOME", "HSET", "GPRINT", "KEY", "AXIS", "LOAD", "SAVE", "MERGE",
    [0xb8] = "CONSOLE",
    [0xba] = "OUT#", "CIRCLE", "TEST", "PAGE",
    [0xc0] = "ERASE", "ERROR",
    [0xc3] = "USR", "BYE",
    [0xc7] = "DEF",
    [0xce] = "WOPEN", "CLOSE", "ROPEN",
    [0xd9] = "KILL",
    [0xe0] = "TO", "STEP", "THEN", "USING", "π",
    [0xe6] = "TAB", "SPC",
    [0xeb] = "OR", "AND",
    [0xee] = "><", "<>", "=<", "<=", "=>", ">=", "=", ">", "<", "+", "-",
    [0xfb] = "/", "*", "^",
};

static const char *const sbasic_statements[UINT8_MAX + 1] = {
    [0x81] = "SET", "RESET", "COLOR",
    [0xa2] = "MUSIC", "TEMPO", "CURSOR", "VERIFY", "CLR", "LIMIT",
    [0xae] = "BOOT",
};

static const char *const sbasic_functions[UINT8_MAX + 1] = {
    [0x80] = "INT", "ABS", "SIN", "COS", "TAN", "LN", "EXP", "SQR", "RND", "PEEK", "ATN", "SGN",
    "LOG",
    [0x8e] = "PAI", "RAD",
    [0x95] = "EOF",
    [0x9e] = "JOY",
    [0xa0] = "CHR$", "STR$", "HEX$",
    [0xab] = "ASC", "LEN", "VAL",
    [0xb3] = "ERN", "ERL", "SIZE",
    [0xba] = "LEFT$", "RIGHT$", "MID$",
    [0xc3] = "STRING$", "TI$",
    [0xc7] = "FN",
};
/* clang-format on */

const char *mz_sp5025_keyword(uint8_t code)
{
    return sp5025[code];
}

const char *mz_sbasic_keyword(uint8_t prefix, uint8_t code)
{
    if (prefix == MZ_SBASIC_STATEMENTS)
        return sbasic_statements[code];
    return prefix == MZ_SBASIC_FUNCTIONS ? sbasic_functions[code] : sbasic[code];
}
