/* Where the parts of a FAT12 volume lie. Its sectors count from 0, and its clusters from 2. */
#pragma once

#include <fluxlens/disk.h>

enum {
    /* Offsets of the BIOS parameter block in the boot sector. */
    FAT_BOOT_MAKER = 3,
    FAT_BOOT_SECTOR_SIZE = 11,
    FAT_BOOT_CLUSTER_SECTORS = 13,
    FAT_BOOT_RESERVED = 14,
    FAT_BOOT_COPIES = 16,
    FAT_BOOT_ROOT_ENTRIES = 17,
    FAT_BOOT_SECTORS = 19,
    FAT_BOOT_MEDIA = 21,
    FAT_BOOT_FAT_SECTORS = 22,
    FAT_BOOT_TRACK_SECTORS = 24,
    FAT_BOOT_HEADS = 26,

    /* What DOS 4 added to it. */
    FAT_BOOT_EXTENSION = 38,
    FAT_BOOT_SERIAL = 39,
    FAT_BOOT_LABEL = 43,
    FAT_BOOT_TYPE = 54,
    FAT_BOOT_CODE = 62,
    FAT_EXTENDED = 0x29,

    FAT_FIRST_CLUSTER = 2,
    FAT_MAX_CLUSTERS = 4086, /* with the two that do not exist; more would make it FAT16 */
    FAT_MAX_COPIES = 2,
};

typedef struct {
    uint32_t sector_size;
    uint32_t cluster_sectors;
    uint32_t reserved; /* sectors before the first FAT */
    uint32_t copies;   /* of the FAT */
    uint32_t root_entries;
    uint32_t sectors;
    uint32_t media;
    uint32_t fat_sectors; /* of each copy */
    uint32_t track_sectors;
    uint32_t heads;
} FatLayout;

/* What the layout rests on. */
typedef enum {
    FAT_LAYOUT_STATED,    /* a sound boot sector */
    FAT_LAYOUT_BY_MEDIA,  /* the FAT's media byte, for a sound boot sector that has no parameters */
    FAT_LAYOUT_CONFIRMED, /* the boot sector is lost, and the directory bears the layout out */
    FAT_LAYOUT_GUESSED,
} FatGrounds;

typedef struct {
    const FlxDisk *disk;
    FatLayout layout;
    FatGrounds grounds;
    uint32_t root;         /* its first sector */
    uint32_t data;         /* that of the first cluster */
    uint32_t clusters;     /* one more than the last one's number */
    uint32_t cluster_size; /* bytes */
} FatVolume;

/* False when the disk has none. */
bool fat_volume_find(const FlxDisk *disk, FatVolume *volume);

FlxPlace fat_place(const FatVolume *volume, uint32_t sector);

/* NULL when no source has it, or it has another size. */
const FlxRecord *fat_record(const FatVolume *volume, uint32_t sector);

/* NULL unless the sector is sound. */
const uint8_t *fat_sound_bytes(const FatVolume *volume, uint32_t sector);

bool fat_is_cluster(const FatVolume *volume, uint32_t number);
uint32_t fat_cluster_start(const FatVolume *volume, uint32_t cluster);

/* Whether the cluster is sound and starts with the "." entry that names it. */
bool fat_starts_folder(const FatVolume *volume, uint32_t cluster);

/* Whether bytes are the start of a FAT. */
bool fat_has_signature(const uint8_t *bytes);

/* Whether they are all the same, as formatting and wiping leave them. */
bool fat_is_filler(const uint8_t *bytes, size_t size);
