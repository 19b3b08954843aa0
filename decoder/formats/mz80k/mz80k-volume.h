/* The layout of an MZ-80K floppy under Disk BASIC SP-6010 and SP-6015.
 *
 * Sectors are indexed from 0 in the machine's own order, in which a track is one side of a
 * cylinder. The disk itself refers to them by that track and a sector from 1. */
#pragma once

#include "formats/sharp/mz-header.h"

enum {
    MZ80K_SECTOR_SIZE = 128,
    MZ80K_SECTORS_PER_TRACK = 16,
    MZ80K_SECTORS_PER_CYLINDER = 2 * MZ80K_SECTORS_PER_TRACK,
    MZ80K_MAX_SECTORS = 80 * MZ80K_SECTORS_PER_CYLINDER,

    /* Where each area begins, after the boot code. */
    MZ80K_BITMAP = 14,
    MZ80K_DIRECTORY = 16,
    MZ80K_FILE_AREA = 64,

    /* Offsets into the bitmap's two sectors. It has a bit for each sector of the file area. */
    MZ80K_VOLUME_AT = 1,
    MZ80K_USED_AT = 2,
    MZ80K_BITS_AT = 4,
    MZ80K_MAPPED_SECTORS = 8 * (2 * MZ80K_SECTOR_SIZE - MZ80K_BITS_AT),

    MZ80K_ENTRIES = 96,
    MZ80K_ENTRIES_PER_SECTOR = MZ80K_SECTOR_SIZE / MZ_DISK_HEADER_SIZE,
    MZ80K_ENTRY_LINK = 62,

    MZ80K_DATA_SIZE = 126, /* a link to the file's next sector follows */
    MZ80K_LINK_SIZE = 2,

    /* What a link gives when it is no sector. */
    MZ80K_CHAIN_END = -1,
    MZ80K_BAD_LINK = -2,
};

typedef struct {
    uint32_t size;                           /* sectors */
    const uint8_t *bytes[MZ80K_MAX_SECTORS]; /* the best that were read, or NULL */
    bool unsound[MZ80K_MAX_SECTORS];
} Mz80kVolume;

/* Of the smallest disk, of 35, 40 or 80 cylinders, that a capture of so many can be. */
uint32_t mz80k_sectors_for(int32_t cylinders);

FlxPlace mz80k_place(uint32_t sector);

/* FLX_NONE for a record that is no sector of such a disk. */
int32_t mz80k_sector_of(const FlxRecord *record);

/* It borrows the disk's bytes. Free it with g_free(). */
Mz80kVolume *mz80k_volume_new(const FlxDisk *disk);

bool mz80k_is_sound(const Mz80kVolume *volume, uint32_t sector);

/* The sector of the file area that a track and a sector byte name. */
int32_t mz80k_follow(const Mz80kVolume *volume, const uint8_t *link);

/* Where a sector links to. One that was not read has a bad link. */
int32_t mz80k_next(const Mz80kVolume *volume, uint32_t sector);

uint32_t mz80k_entry_sector(uint32_t entry);

/* NULL when its sector was not read. */
const uint8_t *mz80k_entry(const Mz80kVolume *volume, uint32_t entry);

/* Whether an entry, in use or deleted, has a name and a start that a file could have. */
bool mz80k_entry_is_plausible(const Mz80kVolume *volume, const uint8_t *entry);

typedef enum {
    MZ80K_UNMAPPED, /* beyond the bitmap, or that part of it is unsound */
    MZ80K_FREE,
    MZ80K_USED,
} Mz80kAllocation;

Mz80kAllocation mz80k_allocation(const Mz80kVolume *volume, uint32_t sector);

bool mz80k_is_bootable(const Mz80kVolume *volume);

/* Disk BASIC SP-6110 lays out the same sectors in another way. */
bool mz80k_is_sp6110(const Mz80kVolume *volume);

typedef enum {
    MZ80K_UNLIKELY,
    MZ80K_POSSIBLE, /* an empty disk, or one that has lost its directory */
    MZ80K_CERTAIN,
} Mz80kEvidence;

Mz80kEvidence mz80k_weigh(const Mz80kVolume *volume);
