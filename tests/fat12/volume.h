/* Writing small FAT12 volumes, sound or not. */
#pragma once

#include "formats/ibm/ibm-encode.h"

/* The layout of a 360K disk, which may be cut down to fewer cylinders. */
enum {
    SECTOR = 512,
    CLUSTER = 2 * SECTOR,
    TRACK_SECTORS = 9,
    FIRST_FAT = 1,
    SECOND_FAT = 3,
    ROOT_START = 5,
    DATA_START = 12,
    ALL_CYLINDERS = 40,

    ROOT = 0, /* as a folder's cluster */
    END = 0xfff,
};

/* Its sectors, one after another. */
typedef GByteArray Volume;

Volume *volume_new(uint32_t cylinders);
uint8_t *volume_sector(Volume *volume, uint32_t sector);
uint32_t cluster_sector(uint32_t cluster);

/* In both FATs, or in the one that starts at sector `fat`. */
void volume_link(Volume *volume, uint32_t cluster, uint32_t next);
void volume_link_in(Volume *volume, uint32_t fat, uint32_t cluster, uint32_t next);

/* Bytes that differ for each seed, and from place to place. */
GBytes *sample_bytes(uint32_t seed, size_t size);

/* `name` has its eleven bytes, and `long_name` may be NULL. Gives the entry. */
uint8_t *volume_add_entry(Volume *volume, uint32_t folder, const char *name, const char *long_name,
                          uint32_t cluster, uint32_t size);

/* Holds sample_bytes(first, size), in every `stride`th cluster from `first` on. */
uint8_t *volume_add_file(Volume *volume, uint32_t folder, const char *name, const char *long_name,
                         uint32_t first, uint32_t stride, uint32_t size);

uint8_t *volume_add_folder(Volume *volume, uint32_t parent, const char *name, const char *long_name,
                           uint32_t cluster);

/* As DOS does: marks the entry and its long name, and frees the chain. */
void volume_delete(Volume *volume, uint8_t *entry);

/* IbmTracks that borrow the bytes of any image of such sectors. */
GPtrArray *volume_tracks(const Volume *volume, uint32_t sides, uint32_t track_sectors);
