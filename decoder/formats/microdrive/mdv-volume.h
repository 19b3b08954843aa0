/* Which sector holds which block of which file. A cartridge says so twice: in the map, and in each
 * sector's block header. Either may be stale: a freed sector keeps its block header, and the map
 * is written last. They are weighed for each block. */
#pragma once

#include "formats/microdrive/mdv-header.h"

typedef enum {
    MDV_MAP_LOST,
    MDV_MAP_DOUBTFUL, /* looks like a map, but its sector is unsound */
    MDV_MAP_SOUND,
} MdvMapState;

typedef struct {
    FlxRecord *record; /* NULL when the tape has no such sector */
    MdvBlockId mapped; /* bad or absent where the map does not say */
    MdvBlockId stated; /* its block header */
    bool is_stated;    /* the block header was read, and can be believed */
    bool is_abandoned; /* the map gives it to a file that does not exist */
    bool is_taken;     /* a file or a remnant has it */
    bool is_live;      /* a file or the directory has it */
} MdvSlot;

typedef struct {
    FlxDisk *disk;
    FlxTrack *track;
    MdvMapState map;
    bool all_stated; /* no sector could be hiding a block */
    MdvSlot slots[MDV_SECTOR_NUMBERS];
} MdvVolume;

/* What is known of the file whose blocks are sought. */
typedef enum {
    MDV_CLAIM_LISTED,   /* the directory has it */
    MDV_CLAIM_UNLISTED, /* it may or may not have been deleted */
    MDV_CLAIM_DELETED,  /* it is in free sectors */
} MdvClaim;

typedef struct {
    MdvSlot *slot; /* NULL when no sector holds the block */
    bool guessed;  /* other bytes may belong here */
} MdvBlock;

/* Reads the map and the block headers, and adds the missing sectors that the map calls for. */
void mdv_volume_init(MdvVolume *volume, FlxDisk *disk);

/* The map's 512 bytes, or NULL when sector 0 does not hold a map. */
const uint8_t *mdv_map_bytes(const FlxDisk *disk);

/* The slot's 512 bytes, or NULL when it has none. `slot` may be NULL. */
const uint8_t *mdv_slot_bytes(const MdvSlot *slot);

/* The nth 64-byte header in the slot, or NULL when any of it was not read. `slot` may be NULL. */
const uint8_t *mdv_slot_header(const MdvSlot *slot, uint32_t index);

/* Whether it has bytes that can be relied on. `slot` may be NULL. */
bool mdv_slot_is_sound(const MdvSlot *slot);

/* Whether the map gives the sector to a file or to the directory. */
bool mdv_slot_is_allocated(const MdvSlot *slot);

/* The sector with a live file's first block; among rivals, one whose header is like `entry`,
 * which may be NULL. */
MdvBlock mdv_volume_find_first(MdvVolume *volume, uint8_t file, const uint8_t *entry);

/* Takes the sectors of a file's `count` blocks, as MdvBlock, starting with `first`. */
GArray *mdv_volume_take(MdvVolume *volume, uint8_t file, MdvBlock first, uint32_t count,
                        MdvClaim claim);

/* One more than the highest block that such a file could be given; 0 when there is none. */
uint32_t mdv_volume_extent(const MdvVolume *volume, uint8_t file, MdvClaim claim);
