#include "formats/mz80k/mz80k-chain.h"

#include "model/build.h"

static bool is_unclaimed(const Mz80kSurvey *survey, int32_t sector)
{
    return sector >= 0 && sector < (int32_t)survey->volume->size && !survey->linked_to[sector] &&
           !survey->owners[sector] &&
           mz80k_allocation(survey->volume, (uint32_t)sector) != MZ80K_FREE;
}

/* Files are mostly written to consecutive sectors. */
static int32_t likely_next(const Mz80kSurvey *survey, uint32_t sector)
{
    if (is_unclaimed(survey, (int32_t)sector + 1))
        return (int32_t)sector + 1;
    const int32_t stated = mz80k_next(survey->volume, sector);
    return is_unclaimed(survey, stated) ? stated : MZ80K_BAD_LINK;
}

static Mz80kEnding walk(const Mz80kSurvey *survey, int32_t next, uint32_t wanted, GArray *sectors)
{
    bool seen[MZ80K_MAX_SECTORS] = {false};
    for (;;) {
        if (next < 0)
            return next == MZ80K_CHAIN_END ? MZ80K_ENDS : MZ80K_LEAVES;
        if (seen[next])
            return MZ80K_LOOPS;
        if (wanted && sectors->len == wanted)
            return MZ80K_RUNS_ON;

        const uint32_t sector = (uint32_t)next;
        seen[sector] = true;
        g_array_append_val(sectors, sector);
        if (mz80k_is_sound(survey->volume, sector))
            next = mz80k_next(survey->volume, sector);
        else if (sectors->len == wanted)
            return MZ80K_ENDS;
        else if (!wanted || (next = likely_next(survey, sector)) < 0)
            return MZ80K_BREAKS_OFF;
    }
}

Mz80kChain mz80k_chain_follow(const Mz80kSurvey *survey, int32_t start, uint32_t wanted)
{
    Mz80kChain chain = {.sectors = g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    chain.ending = walk(survey, start, wanted, chain.sectors);
    if (chain.ending == MZ80K_ENDS && chain.sectors->len == wanted)
        return chain;

    for (guint i = 0; i < chain.sectors->len; i++) {
        if (!mz80k_is_sound(survey->volume, mz80k_chain_at(&chain, i))) {
            g_array_set_size(chain.sectors, i + 1);
            chain.ending = MZ80K_BREAKS_OFF;
        }
    }
    return chain;
}

void mz80k_chain_clear(Mz80kChain *chain)
{
    g_array_unref(chain->sectors);
}

uint32_t mz80k_chain_at(const Mz80kChain *chain, guint index)
{
    return g_array_index(chain->sectors, uint32_t, index);
}

void mz80k_chain_fill(Mz80kSurvey *survey, const Mz80kChain *chain, FlxFile *file, uint32_t size)
{
    for (guint i = 0; i < chain->sectors->len; i++) {
        const uint32_t sector = mz80k_chain_at(chain, i);
        const uint32_t length = MIN(size, MZ80K_DATA_SIZE);
        flx_file_append(file, flx_disk_find_record(survey->disk, mz80k_place(sector)), 0, length);
        size -= length;
        if (!survey->owners[sector])
            survey->owners[sector] = file;
    }
    flx_file_append(file, NULL, 0, size);
    flx_file_assemble(file);
}

uint32_t mz80k_sectors_of_size(uint32_t size)
{
    return (size + MZ80K_DATA_SIZE - 1) / MZ80K_DATA_SIZE;
}
