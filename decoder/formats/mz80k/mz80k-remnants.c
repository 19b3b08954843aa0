/* What was written to the file area, and belongs to no listed file. */
#include "formats/mz80k/mz80k.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"

#include <string.h>

/* Ends the chain before the first sector that is taken. False if that cuts it short. */
static bool keep_unowned(const Mz80kSurvey *survey, Mz80kChain *chain)
{
    for (guint i = 0; i < chain->sectors->len; i++) {
        if (survey->owners[mz80k_chain_at(chain, i)]) {
            g_array_set_size(chain->sectors, i);
            return false;
        }
    }
    return true;
}

/* Deleting a file clears its type and its bits, and leaves the rest. */
static void add_deleted(Mz80kSurvey *survey, const uint8_t *entry, FlxPlace place)
{
    const uint16_t size = mz_header_unpack(&mz_layout_floppy, entry).size;
    const uint32_t wanted = mz80k_sectors_of_size(size);
    const int32_t start = mz80k_follow(survey->volume, entry + MZ80K_ENTRY_LINK);
    g_auto(Mz80kChain) chain = mz80k_chain_follow(survey, start, wanted);
    const bool whole = keep_unowned(survey, &chain) && chain.ending == MZ80K_ENDS &&
                       (!wanted || chain.sectors->len == wanted);
    if (!whole) /* its sectors have been used again since */
        return;

    FlxFile *file = mz_file_new(survey->disk, &mz_layout_floppy, entry);
    file->remnant = true;
    mz80k_chain_fill(survey, &chain, file, size ? size : chain.sectors->len * MZ80K_DATA_SIZE);
    mz_file_take_after(file, flx_disk_find_record(survey->disk, place));
    mz_file_classify(survey->disk, &mz_layout_floppy, file);
    flx_properties_add(file->properties, "Origin", "a deleted file");
    flx_disk_add_file(survey->disk, file);
}

static bool is_stray(const Mz80kSurvey *survey, uint32_t sector)
{
    const uint8_t *bytes = survey->volume->bytes[sector];
    return !survey->owners[sector] && bytes && memcmp(bytes, bytes + 1, MZ80K_SECTOR_SIZE - 1) != 0;
}

static FlxFile *new_unnamed(uint32_t sector, bool remnant)
{
    const FlxPlace place = mz80k_place(sector);
    g_autofree char *name =
        g_strdup_printf("TRACK-%d.%d-SECTOR-%d", place.track, place.side, place.record);
    FlxFile *file = flx_file_new(name);
    file->inferred = true;
    file->remnant = remnant;
    return file;
}

static bool has_lost_entries(const Mz80kSurvey *survey)
{
    for (uint32_t i = MZ80K_DIRECTORY; i < MZ80K_FILE_AREA; i++) {
        if (!mz80k_is_sound(survey->volume, i))
            return true;
    }
    return survey->disk->files->len == 0;
}

/* A chain that is still allocated was a file, if an entry for it may have been lost. */
static void add_chain(Mz80kSurvey *survey, uint32_t start, bool entries_lost)
{
    const Mz80kVolume *volume = survey->volume;
    g_auto(Mz80kChain) chain = mz80k_chain_follow(survey, (int32_t)start, 0);
    const bool whole = keep_unowned(survey, &chain) && chain.ending == MZ80K_ENDS;
    if (!whole && chain.sectors->len < 2)
        return;

    const bool is_file = entries_lost && mz80k_allocation(volume, start) != MZ80K_FREE;
    FlxFile *file = new_unnamed(start, !is_file);
    mz80k_chain_fill(survey, &chain, file, chain.sectors->len * MZ80K_DATA_SIZE);
    /* What follows an unsound sector may be the rest of that sector's file. */
    if (is_file && (!whole || (start > MZ80K_FILE_AREA && !mz80k_is_sound(volume, start - 1))))
        file->status = FLX_FILE_DAMAGED;
    mz_file_classify(survey->disk, &mz_layout_floppy, file);
    flx_properties_add(file->properties, "Origin", "a chain of sectors with no entry");
    flx_disk_add_file(survey->disk, file);
}

static bool is_unlinked_data(const Mz80kSurvey *survey, uint32_t sector)
{
    return is_stray(survey, sector) && mz80k_next(survey->volume, sector) == MZ80K_BAD_LINK;
}

static void add_chains(Mz80kSurvey *survey, bool entries_lost)
{
    const Mz80kVolume *volume = survey->volume;
    bool continues[MZ80K_MAX_SECTORS] = {false};
    for (uint32_t i = MZ80K_FILE_AREA; i < volume->size; i++) {
        const int32_t next = mz80k_next(volume, i);
        const bool stale = next >= 0 && mz80k_allocation(volume, i) == MZ80K_FREE &&
                           mz80k_allocation(volume, (uint32_t)next) == MZ80K_USED;
        if (next >= 0 && !stale && !survey->owners[i] && mz80k_is_sound(volume, i))
            continues[next] = true;
    }
    for (uint32_t i = MZ80K_FILE_AREA; i < volume->size; i++) {
        /* Data without links may happen to end in two zeros. */
        const bool amid_data = is_unlinked_data(survey, i - 1) && mz80k_is_sound(volume, i - 1) &&
                               i > MZ80K_FILE_AREA && mz80k_next(volume, i) != (int32_t)i + 1;
        if (is_stray(survey, i) && !continues[i] && !amid_data)
            add_chain(survey, i, entries_lost);
    }
}

/* Whole sectors in a row, such as the system of a bootable disk. */
static void add_runs(Mz80kSurvey *survey)
{
    for (uint32_t i = MZ80K_FILE_AREA; i < survey->volume->size; i++) {
        if (!is_stray(survey, i) || !mz80k_is_sound(survey->volume, i))
            continue;
        FlxFile *file = new_unnamed(i, true);
        for (; i < survey->volume->size && is_stray(survey, i); i++) {
            flx_file_append(file, flx_disk_find_record(survey->disk, mz80k_place(i)), 0,
                            MZ80K_SECTOR_SIZE);
            survey->owners[i] = file;
        }
        flx_file_assemble(file);
        mz_file_classify(survey->disk, &mz_layout_floppy, file);
        flx_properties_add(file->properties, "Origin", "written sectors in no chain");
        flx_disk_add_file(survey->disk, file);
    }
}

void mz80k_find_remnants(Mz80kSurvey *survey)
{
    const Mz80kVolume *volume = survey->volume;
    for (uint32_t i = 0; i < MZ80K_ENTRIES; i++) {
        const uint8_t *entry = mz80k_entry(volume, i);
        if (entry && *entry == MZ_TYPE_FREE && mz80k_entry_is_plausible(volume, entry))
            add_deleted(survey, entry, mz80k_place(mz80k_entry_sector(i)));
    }
    if (!mz80k_is_sp6110(volume))
        add_chains(survey, has_lost_entries(survey));
    add_runs(survey);
}
