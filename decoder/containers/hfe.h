/* The HFE image, as its reader and its writer share it. */
#pragma once

#include <stddef.h>

#define HFE_SIGNATURE_1 "HXCPICFE"
#define HFE_SIGNATURE_3 "HXCHFEV3"

/* A cell lasts this long, divided by the rate in kbit/s. */
#define HFE_CELL_NS_AT_UNIT_RATE 500000.0

/* Offsets in the header. */
enum {
    HFE_REVISION = 8,
    HFE_CYLINDERS = 9,
    HFE_SIDES = 10,
    HFE_ENCODING = 11,
    HFE_RATE = 12,
    HFE_RPM = 14,
    HFE_INTERFACE = 16,
    HFE_TABLE_BLOCK = 18,
    HFE_HEADER = 20,
};

enum { HFE_BLOCK = 512, HFE_SIDE_BYTES = 256, HFE_TABLE_ENTRY = 4 };

/* Version 3's opcodes, with their first cell in the top bit. */
enum {
    HFE_OP_NOTHING = 0xf0,
    HFE_OP_INDEX = 0xf1,
    HFE_OP_RATE = 0xf2,
    HFE_OP_SKIP = 0xf3,
    HFE_OP_WEAK = 0xf4,
};

/* The two sides take turns, so this is how far a side's nth byte is from its first. */
static inline size_t flx_hfe_byte_offset(size_t n)
{
    return n / HFE_SIDE_BYTES * HFE_BLOCK + n % HFE_SIDE_BYTES;
}
