/* The file allocation table, put together from its copies. */
#pragma once

#include "formats/fat12/fat-volume.h"

enum {
    FAT_FREE = 0,
    FAT_BAD_CLUSTER = 0xff7,
    FAT_CHAIN_END = 0xff8, /* or any value above */
};

/* What the FAT says of one cluster. */
typedef struct {
    uint16_t next;
    bool is_sound;  /* if not, `next` is from a failed read, or is FAT_FREE */
    bool is_mended; /* the first copy did not supply it */
} FatLink;

typedef struct {
    /* The best sector of either copy throughout; and each copy, with the best where it is unsound.
     */
    FatLink best[FAT_MAX_CLUSTERS];
    FatLink copies[FAT_MAX_COPIES][FAT_MAX_CLUSTERS];
} FatTable;

/* Adds findings on what is lost, mended or at odds. Free it with g_free(). */
FatTable *fat_table_read(const FatVolume *volume, GPtrArray *findings);

uint32_t fat_table_sector(const FatVolume *volume, uint32_t copy, uint32_t index);

/* The entry of a cluster, given the two bytes at one and a half times its number. */
uint16_t fat_unpack_link(const uint8_t *pair, uint32_t cluster);
