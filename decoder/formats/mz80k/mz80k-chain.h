/* Following a file from sector to sector. */
#pragma once

#include "formats/mz80k/mz80k-volume.h"

/* What is known of a disk while its files are read. */
typedef struct {
    FlxDisk *disk;
    Mz80kVolume *volume;
    FlxFile *owners[MZ80K_MAX_SECTORS];
    bool linked_to[MZ80K_MAX_SECTORS]; /* by an entry in use, or a sound sector not free */
} Mz80kSurvey;

typedef enum {
    MZ80K_ENDS,       /* with the end link, or with its last sector unsound */
    MZ80K_RUNS_ON,    /* it has all the sectors that were wanted, and links to more */
    MZ80K_LOOPS,      /* back into itself */
    MZ80K_LEAVES,     /* the file area */
    MZ80K_BREAKS_OFF, /* at an unsound sector, with no sure way on */
} Mz80kEnding;

typedef struct {
    GArray *sectors; /* uint32_t */
    Mz80kEnding ending;
} Mz80kChain;

/* Follows links from `start` for `wanted` sectors, or to the end when that is 0. An unsound
 * sector's link is not trusted: the chain goes on past one only to a sector that nothing else links
 * to, and only if it then ends just where the file's size says. */
Mz80kChain mz80k_chain_follow(const Mz80kSurvey *survey, int32_t start, uint32_t wanted);

void mz80k_chain_clear(Mz80kChain *chain);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Mz80kChain, mz80k_chain_clear)

uint32_t mz80k_chain_at(const Mz80kChain *chain, guint index);

/* Gives a file `size` bytes from the chain, with zeros for any that it lacks, and assembles it.
 * Sectors with no owner become the file's. */
void mz80k_chain_fill(Mz80kSurvey *survey, const Mz80kChain *chain, FlxFile *file, uint32_t size);

/* The sectors that hold `size` bytes. */
uint32_t mz80k_sectors_of_size(uint32_t size);
