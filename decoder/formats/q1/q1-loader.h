/* Programs: records of loader blocks. */
#pragma once

#include <fluxlens/disk.h>

enum {
    Q1_PROGRAM_RECORD_SIZE = 255,
    Q1_BLOCK_HEADER_SIZE = 4, /* separator, address (2), length */
    Q1_ENTRY_VECTOR = 0x4081, /* the operand of the jump that starts a program */
    Q1_RAM_START = 0x4000,
    Q1_MEMORY_SIZE = 0x10000,
};

/* Zero it before the first q1_next_block() on a record. */
typedef struct {
    uint32_t offset; /* of its bytes in the record, after the header */
    uint32_t address;
    uint32_t length; /* cut off at the record's end */
    bool overruns;   /* its stored length is greater than that */
} Q1Block;

/* Steps to the next block of a record of Q1_PROGRAM_RECORD_SIZE bytes; false after the last. */
bool q1_next_block(const uint8_t *record, Q1Block *block);

/* The same, but a header with an unread byte is no block, and hides where the next would start.
 * `states` has an FlxByteState for each byte of the record. */
bool q1_next_read_block(const uint8_t *record, const uint8_t *states, Q1Block *block);

/* What loading some records has done so far. Zero it first. */
typedef struct {
    uint8_t filled[Q1_MEMORY_SIZE / 8]; /* a bit for each address */
    uint32_t records;                   /* that have any block */
    uint32_t orderly;                   /* those whose blocks all fit, and load into RAM */
    size_t loaded;                      /* bytes */
    size_t reloaded;                    /* those that went where others had gone */
    bool has_entry;
} Q1Load;

void q1_load_add(Q1Load *load, const uint8_t *record);

/* Whether most of a record's bytes would go where others have gone. */
bool q1_load_collides(const Q1Load *load, const uint8_t *record);

/* Whether most records are loader blocks, as in a program or a library. */
bool q1_load_has_blocks(const Q1Load *load);

/* Whether the records are one program beyond doubt, or at least more like that than data. */
bool q1_load_is_clean(const Q1Load *load);
bool q1_load_is_program(const Q1Load *load);

/* Each is for an assembled file of whole records, and the FlxByteStates of its bytes. The first
 * tells whether it reads as a program rather than as data. The second takes the records from
 * `first` to before `end`, as far as the file has them. */
bool q1_is_program(const FlxFile *file, const uint8_t *states);
FlxProgram *q1_program_parse(const FlxFile *file, const uint8_t *states, uint32_t first,
                             uint32_t end);

/* Adds a finding when two records put different bytes at one address. */
void q1_check_program(FlxDisk *disk, const FlxFile *file);
