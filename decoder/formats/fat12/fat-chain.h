/* Following a file's clusters through the FAT. */
#pragma once

#include "formats/fat12/fat-table.h"

typedef enum {
    FAT_CHAIN_WHOLE,
    FAT_CHAIN_LONG,     /* it goes on past the file's size */
    FAT_CHAIN_SHORT,    /* it ends before */
    FAT_CHAIN_LOOP,     /* it comes back to one of its clusters */
    FAT_CHAIN_BAD_LINK, /* its last cluster is marked free or bad, or leads to no cluster */
    FAT_CHAIN_LOST,     /* the FAT is unsound where it would go on */
} FatChainEnd;

typedef struct {
    GArray *clusters; /* uint32_t */
    uint32_t sure;    /* how many of the first are not guessed */
    FatChainEnd end;
    bool is_mended; /* it rests on the second FAT */
} FatChain;

/* For a folder, which has no size. */
#define FAT_ANY_LENGTH UINT32_MAX

/* The first `length` clusters, by whichever copy of the FAT has exactly so many. */
FatChain fat_chain_follow(const FatVolume *volume, const FatTable *table, uint32_t first,
                          uint32_t length);

/* No clusters. */
FatChain fat_chain_new(void);
void fat_chain_clear(FatChain *chain);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FatChain, fat_chain_clear)

uint32_t fat_chain_at(const FatChain *chain, uint32_t index);

/* It must have one. */
uint32_t fat_chain_last(const FatChain *chain);
