/* The steps of reading a FAT12 volume, and what they share. */
#pragma once

#include "formats/fat12/fat-chain.h"
#include "formats/fat12/fat-entry.h"
#include "model/format.h"

/* What a directory entry describes, or a chain that has none. */
typedef struct FatNode {
    char *path;              /* with slashes */
    const uint8_t *entry;    /* NULL for a chain that no entry leads to */
    const FlxRecord *record; /* the sector that holds the entry */
    uint32_t depth;          /* of folders around it */
    bool is_folder;
    bool is_deleted; /* itself, or with its folder */
    bool has_long_name;
    FatChain chain;
} FatNode;

typedef struct {
    FlxDisk *disk;
    FatVolume volume;
    FatTable *table;
    GPtrArray *nodes;   /* FatNode: those that are listed, in directory order */
    GPtrArray *former;  /* FatNode: deleted ones, and those past a directory's end */
    uint32_t entries;   /* how many more may be listed */
    uint32_t allowance; /* the clusters that files may still claim; they can share any number */
    bool is_over_limit;
    bool lacks_entries; /* a directory is damaged */

    const FatNode *owners[FAT_MAX_CLUSTERS]; /* the first to claim each cluster */
    const FatNode *rivals[FAT_MAX_CLUSTERS]; /* the second */
} FatSurvey;

/* fat-directory.c */

/* Takes `path`. NULL, with a finding, past the limit. */
FatNode *fat_add_node(FatSurvey *survey, GPtrArray *list, char *path);
void fat_node_free(FatNode *node);

/* How many clusters a node's size calls for. */
uint32_t fat_node_length(const FatSurvey *survey, const FatNode *node);

/* Follows a node's chain from `first`, and claims it. A folder's entries are then read. */
void fat_follow(FatSurvey *survey, FatNode *node, uint32_t first);

/* Appends a cluster that no one owns to a node's chain, as a guess. */
void fat_take_cluster(FatSurvey *survey, FatNode *node, uint32_t cluster);

/* Reads the entries in a folder's chain, or in the root directory for NULL. */
void fat_read_directory(FatSurvey *survey, const FatNode *folder);

/* fat-files.c */

/* Finds the sector, or adds it as missing. NULL if it has another size. */
FlxRecord *fat_ensure_record(FatSurvey *survey, uint32_t sector);

/* Goes on where chains break off, with clusters that no file owns. */
void fat_guess_chains(FatSurvey *survey);

/* Adds a node to the disk as a file or a remnant. */
FlxFile *fat_add_file(FatSurvey *survey, const FatNode *node, bool is_remnant);

void fat_report_chain(FatSurvey *survey, const FatNode *node);
void fat_classify(const FlxDisk *disk, FlxFile *file);

/* fat-remnants.c */

/* Lists the folders and files that are allocated, but that the directories do not lead to. */
void fat_find_lost_folders(FatSurvey *survey);
void fat_add_lost_chains(FatSurvey *survey);

void fat_add_deleted_files(FatSurvey *survey);
void fat_add_free_space(FatSurvey *survey);

/* fat-explain.c */

typedef enum {
    FAT_ROLE_BOOT,
    FAT_ROLE_RESERVED,
    FAT_ROLE_TABLE,
    FAT_ROLE_DIRECTORY,
    FAT_ROLE_SLACK,
    FAT_ROLE_FREE,
    FAT_ROLE_BAD,
} FatRole;

/* Records' roles, by FatRole. */
extern const char *const fat_roles[];

void fat_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                         GArray *spans);
void fat_explain_file(const FlxDisk *disk, const FlxFile *file, GArray *spans);

/* fat-charset.c */

extern const FlxCharset fat_charsets[];
