/* A Microdrive sector: header, block header and data, each followed by its sum. */
#pragma once

#include <fluxlens/disk.h>

enum {
    MDV_MAX_SECTORS = 255, /* that the map describes; the number 255 can still be on the tape */
    MDV_SECTOR_NUMBERS = 256,
    MDV_MAP_SECTOR = 0,
    MDV_LANES = 2, /* the tape's tracks: even bytes are on the first, and odd bytes on the second */

    MDV_HEADER_FLAG = 0xff,
    MDV_HEADER_NUMBER = 1, /* offsets in the header */
    MDV_HEADER_NAME = 2,
    MDV_HEADER_RANDOM = 12,
    MDV_MEDIUM_NAME_SIZE = 10,

    MDV_HEADER_SIZE = 14, /* these three leave out the sum */
    MDV_BLOCK_HEADER_SIZE = 2,
    MDV_DATA_SIZE = 512,
    MDV_SUM_SIZE = 2,

    MDV_FORMAT_PATTERN = 0xaa55,
};

/* How much of its share of the loop a sector is drawn with; the rest is its gap. */
#define MDV_FILLED 0.92

/* File numbers, in the map and in block headers. */
enum {
    MDV_FILE_DIRECTORY = 0,
    MDV_FILE_LAST = 0xf0,
    MDV_FILE_MAP = 0xf8,
    MDV_FILE_PENDING_DELETE = 0xfc,
    MDV_FILE_FREE = 0xfd,
    MDV_FILE_FAILED = 0xfe,
    MDV_FILE_BAD = 0xff,
};

typedef enum {
    MDV_PART_HEADER,
    MDV_PART_BLOCK_HEADER,
    MDV_PART_DATA,
} MdvPart;

#define MDV_PART_COUNT (MDV_PART_DATA + 1)

/* A block header, or an entry of the map. */
typedef struct {
    uint8_t file;
    uint8_t block;
} MdvBlockId;

/* A sector as it is on tape, less its preambles. */
typedef struct {
    uint8_t header[MDV_HEADER_SIZE + MDV_SUM_SIZE];
    uint8_t block_header[MDV_BLOCK_HEADER_SIZE + MDV_SUM_SIZE];
    uint8_t data[MDV_DATA_SIZE + MDV_SUM_SIZE];
} MdvSector;

/* A tape loop, in the order in which its sectors pass the head. */
typedef struct {
    uint32_t count;
    MdvSector sectors[MDV_MAX_SECTORS];
} MdvCartridge;

/* Where an image holds the parts of one sector. Only `data` is never NULL. */
typedef struct {
    const uint8_t *header;
    const uint8_t *block_header;
    const uint8_t *data;
    bool header_sums; /* each header is followed by its sum, and sums are low byte first */
    bool data_sum;
} MdvParts;

/* Without its sum. */
size_t mdv_part_size(MdvPart part);

uint16_t mdv_sum(const uint8_t *bytes, size_t size);

/* These two take a part that is followed by its sum as on tape. */
bool mdv_sum_holds(const uint8_t *bytes, MdvPart part);
void mdv_put_sum(uint8_t *bytes, MdvPart part);

/* Whether a failing sum would be right with its two bytes exchanged. */
bool mdv_check_is_swapped(const FlxCheck *check);

/* The frame holds the parts that there are, with their sums as stored. */
FlxReading *mdv_reading_new(const FlxCapture *capture, const MdvParts *parts);

/* One like it with other data, which is followed by its sum as on tape. */
FlxReading *mdv_reading_with_data(const FlxReading *model, const uint8_t *data);

/* Marks bytes of the frame as unread, and zeroes them. Without all its data a reading is bad, and
 * without its data's sum it has no checks. */
void mdv_reading_lose(FlxReading *reading, uint32_t offset, uint32_t length);

/* Each gives NULL when the reading lacks it. A header with unread bytes is lacking. */
const uint8_t *mdv_reading_part(const FlxReading *reading, MdvPart part);
const FlxCheck *mdv_reading_check(const FlxReading *reading, MdvPart part);

/* Whether the reading has a sum for the part, and it is wrong. */
bool mdv_reading_fails(const FlxReading *reading, MdvPart part);

/* The reading to take a header from: the best one, unless another has sounder headers. */
const FlxReading *mdv_record_headed_reading(const FlxRecord *record);

bool mdv_same_block(MdvBlockId a, MdvBlockId b);

/* "file 3, block 12", "free" and so on. */
char *mdv_block_describe(MdvBlockId id);
