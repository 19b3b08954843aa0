/* Directory entries, with their short and long names. */
#pragma once

#include <fluxlens/disk.h>

enum {
    FAT_ENTRY_SIZE = 32,
    FAT_BASE_SIZE = 8,
    FAT_NAME_SIZE = 11, /* with the extension */

    /* Offsets. */
    FAT_ATTRIBUTES = 11,
    FAT_CASE = 12,
    FAT_LONG_SUM = 13,
    FAT_TIME = 22,
    FAT_DATE = 24,
    FAT_CLUSTER = 26,
    FAT_SIZE = 28,

    FAT_READ_ONLY = 1 << 0,
    FAT_HIDDEN = 1 << 1,
    FAT_SYSTEM = 1 << 2,
    FAT_LABEL = 1 << 3,
    FAT_FOLDER = 1 << 4,
    FAT_ARCHIVE = 1 << 5,
    FAT_LONG_NAME = FAT_READ_ONLY | FAT_HIDDEN | FAT_SYSTEM | FAT_LABEL,

    FAT_DELETED = 0xe5, /* in place of the first byte */
    FAT_LAST_PART = 0x40,
    FAT_MAX_PARTS = 20, /* of a long name */
    FAT_PART_LENGTH = 13,
};

typedef enum {
    FAT_ENTRY_END,    /* never used, nor should any after it be */
    FAT_ENTRY_UNUSED, /* deleted, and nothing is left of it */
    FAT_ENTRY_FILE,
    FAT_ENTRY_FOLDER,
    FAT_ENTRY_DOT, /* "." or ".." */
    FAT_ENTRY_LABEL,
    FAT_ENTRY_PART, /* of a long name */
    FAT_ENTRY_GARBLED,
} FatEntryKind;

/* Deleted entries keep their kind. */
FatEntryKind fat_entry_kind(const uint8_t *entry);

uint32_t fat_entry_cluster(const uint8_t *entry);
uint32_t fat_entry_size(const uint8_t *entry);

/* "README.TXT". An underscore stands for the letter that deleting takes. */
char *fat_short_name(const FlxDisk *disk, const uint8_t *entry);

/* Eleven bytes without their padding. */
char *fat_label_text(const FlxDisk *disk, const uint8_t *bytes);

/* What the parts of a long name store of the short one. */
uint8_t fat_name_sum(const uint8_t *entry);

/* `parts` are the entries before this one, in their order. NULL unless they are its long name. */
char *fat_long_name(const uint8_t *entry, const uint8_t *const *parts, uint32_t count);

/* The characters of one part. */
char *fat_part_text(const uint8_t *part);

/* "1991-04-09 05:00:00", or NULL where there is no date. */
char *fat_entry_time(const uint8_t *entry);

/* "read-only, archive" or "none". */
char *fat_entry_attributes(const uint8_t *entry);
