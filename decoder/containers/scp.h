/* The SuperCard Pro image, as its reader and its writer share it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SCP_SIGNATURE "SCP"
#define SCP_TRACK_SIGNATURE "TRK"

/* Offsets in the header. */
enum {
    SCP_DISK_TYPE = 4,
    SCP_REVOLUTIONS = 5,
    SCP_FIRST_SLOT = 6,
    SCP_LAST_SLOT = 7,
    SCP_FLAGS = 8,
    SCP_SAMPLE_BITS = 9,
    SCP_HEADS = 10,
    SCP_RESOLUTION = 11,
    SCP_CHECKSUM = 12,
    SCP_TABLE = 16,
};

enum {
    SCP_FLAG_INDEX_ALIGNED = 0x01,
    SCP_FLAG_96_TPI = 0x02,
    SCP_FLAG_360_RPM = 0x04,
    SCP_FLAG_WRITABLE = 0x10,
    SCP_FLAG_FOREIGN_HARDWARE = 0x80,
};

/* Offsets in a revolution's entry. */
enum { SCP_TURN_TICKS = 0, SCP_TURN_WORDS = 4, SCP_TURN_OFFSET = 8, SCP_TURN_SIZE = 12 };

enum { SCP_SLOTS = 168, SCP_TRACK_HEADER = 4, SCP_TICK_NS = 25, SCP_OVERFLOW_TICKS = 0x10000 };

uint32_t flx_scp_checksum(const uint8_t *bytes, size_t size);
