/* What a listing needs to know of the machine that a Z80 program was written for. */
#pragma once

#include <fluxlens/program.h>

enum { FLX_ADDRESS_SPACE = 0x10000 };

/* A place in ROM or in system memory, or a port. */
typedef struct {
    uint16_t address;
    uint16_t size;
    bool never_returns;
    const char *name; /* NULL where the machine's manuals have none */
    const char *meaning;
} FlxSymbol;

typedef enum {
    FLX_MAPPED_READ = 1 << 0, /* it is loaded, and its value is known */
    FLX_MAPPED_UNREAD = 1 << 1,
    FLX_MAPPED_UNSOUND = 1 << 2,
    FLX_MAPPED_CODE = 1 << 3,   /* any byte of a reached instruction */
    FLX_MAPPED_START = 1 << 4,  /* the first byte of one */
    FLX_MAPPED_PSEUDO = 1 << 5, /* that instruction is the interpreter's */
    FLX_MAPPED_TARGET = 1 << 6,
} FlxMapped;

/* A loaded program, and how far its flow has been followed. */
typedef struct {
    const FlxDisk *disk;
    const FlxProgram *program;
    GArray *machine_code; /* uint16_t: the addresses from which it is to be followed */
    uint8_t bytes[FLX_ADDRESS_SPACE];
    uint8_t marks[FLX_ADDRESS_SPACE]; /* FlxMapped */
} FlxCodeMap;

/* A jump or a call in machine code. The others are FLX_NONE unless the code just before sets them.
 */
typedef struct {
    int32_t target;
    int32_t hl;
    int32_t hl_stored_at;
} FlxTransfer;

typedef struct {
    char *text;
    char *comment; /* or NULL */
    uint32_t length;
    int32_t target; /* or FLX_NONE */
    bool sound;     /* whatever it quotes from elsewhere is */
} FlxPseudoLine;

/* Reads the pseudo-code of an interpreter in ROM. */
typedef struct {
    /* Gives the state that the others take, and queues wherever the program begins. */
    void *(*begin)(FlxCodeMap *map);

    /* Queues the pseudo-code that a transfer runs, and gives its address; or else FLX_NONE. */
    int32_t (*enter)(void *state, FlxTransfer transfer);

    /* Marks all that the queue leads to, and adds the machine code that it calls to the map. */
    void (*follow)(void *state);

    /* Always holds at the start of a marked instruction; elsewhere, if the bytes make sense. */
    bool (*describe)(void *state, uint16_t address, FlxListingFlags flags, FlxPseudoLine *line);

    void (*end)(void *state);
} FlxInterpreter;

typedef struct FlxMachine {
    const FlxSymbol *routines; /* each table ends with a NULL meaning */
    const FlxSymbol *variables;
    const FlxSymbol *ports;
    const FlxInterpreter *interpreter; /* or NULL */
} FlxMachine;

/* The one that covers an address, or NULL. So may `table` be. */
static inline const FlxSymbol *flx_symbol_find(const FlxSymbol *table, uint32_t address)
{
    for (; table && table->meaning; table++) {
        if (address - table->address < table->size)
            return table;
    }
    return NULL;
}

/* "LFILE" or "LFILE+2", for a symbol that has a name. */
static inline char *flx_symbol_text(const FlxSymbol *symbol, uint32_t address)
{
    return address == symbol->address
               ? g_strdup(symbol->name)
               : g_strdup_printf("%s+%u", symbol->name, address - symbol->address);
}

/* How many bytes from `address` on, up to `most`, an instruction that starts there may take. */
static inline uint32_t flx_code_room(const FlxCodeMap *map, uint32_t address, uint32_t most)
{
    const bool is_reached = address < FLX_ADDRESS_SPACE && map->marks[address] & FLX_MAPPED_START;
    const uint8_t taken = is_reached ? FLX_MAPPED_START : FLX_MAPPED_CODE;
    uint32_t room = 0;
    while (room < most && address + room < FLX_ADDRESS_SPACE &&
           map->marks[address + room] & FLX_MAPPED_READ &&
           !(room && map->marks[address + room] & taken))
        room++;
    return room;
}

static inline void flx_code_mark(FlxCodeMap *map, uint32_t address, uint32_t length, bool is_pseudo)
{
    map->marks[address] |= FLX_MAPPED_START | (is_pseudo ? FLX_MAPPED_PSEUDO : 0);
    for (uint32_t i = 0; i < length; i++)
        map->marks[address + i] |= FLX_MAPPED_CODE;
}
