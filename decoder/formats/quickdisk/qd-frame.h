/* How a Quick Disk frames its blocks, and how the model holds them.
 *
 * A reading's frame runs from the mark through the CRC. Record 0 is the block count and the blocks
 * follow from 1. A record's role tells what it is; a block of data has none. */
#pragma once

#include "formats/sharp/mz-header.h"

enum {
    QD_SYNC = 0x16,
    QD_MARK = 0xa5,
    QD_FORMAT_BYTE = 0x55, /* alternates with its complement */
    QD_TEXT_END = 0x1a,

    QD_FLAG_DATA = 1 << 0,
    QD_FLAG_MULTI = 1 << 1,
    QD_FLAG_LAST = 1 << 2,
    QD_FLAG_BODY = QD_FLAG_DATA | QD_FLAG_LAST,

    /* Offsets into a frame. */
    QD_COUNT_AT = 1,
    QD_FLAG_AT = 1,
    QD_LENGTH_AT = 2,
    QD_PAYLOAD_AT = 4,

    QD_CRC_SIZE = 2,
    QD_COUNT_FRAME_SIZE = QD_COUNT_AT + 1 + QD_CRC_SIZE,
    QD_FRAMING_SIZE = QD_PAYLOAD_AT + QD_CRC_SIZE,
    QD_MAX_BLOCKS = 255,

    /* Each block of a multi-block file holds its number and then a part of the file. */
    QD_PART_NUMBER_SIZE = 2,
    QD_PART_SIZE = 1024,
    QD_PART_BLOCK_SIZE = QD_PART_NUMBER_SIZE + QD_PART_SIZE,
    QD_LAST_PART = 0xffff,

    /* The usual layout, in bytes; the gaps include their sync. */
    QD_SPIRAL_SIZE = 81920,
    QD_LEAD_GAP = 4835,
    QD_COUNT_GAP = 2810,
    QD_BLOCK_GAP = 271,

    QD_CELL_NS = 4916,
};

/* What stands in for the CRC in images that store none. The compact QDF has its first two bytes. */
#define QD_PLACEHOLDER "CRC"

typedef enum {
    QD_KIND_DATA,
    QD_KIND_HEADER,
    QD_KIND_COUNT,
    QD_KIND_PATTERN, /* the stretch that still holds what formatting wrote */
} QdKind;

uint16_t qd_crc(uint16_t crc, const uint8_t *bytes, size_t size);

/* Adds the check of a whole frame, or replaces it after the frame was changed. */
void qd_reading_check(FlxReading *reading);

/* Whether a block's bytes say that it is a part of a multi-block file, and that more follow. */
bool qd_reading_is_multi(const FlxReading *reading);
bool qd_reading_wants_more(const FlxReading *reading);

/* The reading must hold a whole header block. */
MzHeader qd_reading_header(const FlxReading *reading);

void qd_record_set_kind(FlxRecord *record, QdKind kind);
QdKind qd_record_kind(const FlxRecord *record);

/* The reading to take the mark and the flag from, or NULL. An edit vouches for the payload alone:
 * its other bytes are those of a reading that may be bad. */
const FlxReading *qd_record_framed(const FlxRecord *record);

/* The payload of a whole header block, or NULL. */
const uint8_t *qd_record_header(const FlxRecord *record);

/* The stored number of blocks, or FLX_NONE when it cannot be trusted. */
int32_t qd_track_count(const FlxTrack *track);
