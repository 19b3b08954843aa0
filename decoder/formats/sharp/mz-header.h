/* What Sharp stores about a file. Tape, Quick Disk and floppy have the same fields, in different
 * places. */
#pragma once

#include "model/format.h"

enum {
    MZ_TYPE_FREE = 0,
    MZ_TYPE_OBJ = 1, /* machine code */
    MZ_TYPE_BTX = 2, /* a BASIC program */
    MZ_TYPE_BSD = 3, /* sequential data */
    MZ_TYPE_BRD = 4, /* random-access data */

    MZ_NAME_SIZE = 17,
    MZ_COMMENT_SIZE = 38,
    MZ_DISK_HEADER_SIZE = 64,
    MZ_TAPE_HEADER_SIZE = 128,
};

/* Offsets; 0 for a field that is absent. The type is at 0 and the name at 1. */
typedef struct {
    uint8_t name_size;
    uint8_t lock;
    uint8_t secret;
    uint8_t size; /* the load and exec addresses follow */
    uint8_t comment;
} MzLayout;

extern const MzLayout mz_layout_tape;
extern const MzLayout mz_layout_quickdisk;
extern const MzLayout mz_layout_floppy;

typedef struct {
    uint8_t type;
    uint8_t name[MZ_NAME_SIZE]; /* as stored, with whatever follows its terminator */
    bool locked;
    bool secret;
    uint16_t size;
    uint16_t load;
    uint16_t exec;
    uint8_t comment[MZ_COMMENT_SIZE];
} MzHeader;

/* A file to encode. */
typedef struct {
    const char *name; /* UTF-8 */
    uint8_t type;
    uint16_t load;
    uint16_t exec;
    const uint8_t *data;
    size_t size;
} MzSource;

MzHeader mz_header_of_source(const MzSource *source);

/* Each touches the first MZ_DISK_HEADER_SIZE bytes at most. */
MzHeader mz_header_unpack(const MzLayout *layout, const uint8_t *bytes);
void mz_header_pack(const MzLayout *layout, const MzHeader *header, uint8_t *bytes);

/* The bytes before the terminator. */
size_t mz_header_name_length(const MzHeader *header);

/* In UTF-8, without trailing spaces unless it has nothing else. */
char *mz_header_name(const FlxDisk *disk, const MzHeader *header);

/* "OBJ (machine code)". */
char *mz_type_describe(const MzLayout *layout, uint8_t stored);

bool mz_type_is_sequential(const MzLayout *layout, uint8_t type);

/* Adds spans for the header that lies `offset` bytes into `frame`. */
void mz_header_explain(const FlxDisk *disk, const MzLayout *layout, const uint8_t *frame,
                       size_t offset, GArray *spans);
