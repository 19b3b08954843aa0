/* The 64-byte QDOS header that starts every file, and is also its directory entry. */
#pragma once

#include "formats/microdrive/mdv-sector.h"

enum {
    QDOS_LENGTH = 0, /* offsets */
    QDOS_ACCESS = 4,
    QDOS_TYPE = 5,
    QDOS_DATASPACE = 6,
    QDOS_EXTRA = 10,
    QDOS_NAME_LENGTH = 14,
    QDOS_NAME = 16,
    QDOS_UPDATED = 52,
    QDOS_VERSION = 56,
    QDOS_BACKED_UP = 60,

    QDOS_HEADER_SIZE = 64,
    QDOS_NAME_SIZE = QDOS_UPDATED - QDOS_NAME,
    QDOS_HEADERS_PER_BLOCK = MDV_DATA_SIZE / QDOS_HEADER_SIZE,
};

enum { QDOS_TYPE_DATA, QDOS_TYPE_EXECUTABLE, QDOS_TYPE_RELOCATABLE };

/* With the header itself. */
uint32_t mdv_header_length(const uint8_t *header);

/* Whether a file of this length can be on a cartridge. */
bool mdv_length_is_possible(uint32_t length);

uint32_t mdv_blocks_in(uint32_t length);

/* Tells a header from other bytes by its length and its name's. NULL is none. */
bool mdv_header_is_plausible(const uint8_t *header);

/* Whether two headers give one name and one length. */
bool mdv_headers_agree(const uint8_t *a, const uint8_t *b);

/* Deleting a file zeroes its name's length, so the name then runs to the first NUL. */
char *mdv_header_name(const FlxDisk *disk, const uint8_t *header);

const char *mdv_type_name(uint8_t type);

/* A QDOS time as "1986-03-01 12:00:00", or "not set". */
char *mdv_time_describe(uint32_t seconds);
