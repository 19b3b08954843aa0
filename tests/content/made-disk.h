/* Disks that are put together from records, without flux, so that any byte can be damaged. */
#pragma once

#include <fluxlens/disk.h>

typedef struct {
    const char *name;
    uint32_t record_size; /* the last record is filled with zeros */
    const void *bytes;
    size_t size;
    FlxRange unread; /* their records are bad */
    FlxRange bad;    /* bytes whose records are bad, though all of them was read */
} MadeFile;

/* Each file has a track, from 1 on. The Q1 has the Swedish characters. */
FlxDisk *made_q1_disk(const MadeFile *files, size_t count);
FlxDisk *made_sharp_disk(const MadeFile *file);
#define MADE_Q1_DISK(...)                                                                          \
    made_q1_disk((const MadeFile[]){__VA_ARGS__}, G_N_ELEMENTS(((const MadeFile[]){__VA_ARGS__})))

/* Lines that end in '\n', each padded with spaces to a record. */
GByteArray *made_lines(const char *text, uint32_t line_length);

/* A program that loads `data` at 4300 and pseudo-code at 4400, and starts that. */
GByteArray *made_compiled(const void *data, size_t data_size, const void *code, size_t code_size);

/* A library of TWICE (records 2 to 2, Z80 code), ONE and TWO (both 3 to 3, pseudo-code) and a
 * version stamp. */
GByteArray *made_library(void);
