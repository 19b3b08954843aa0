#include "formats/mz80k/mz80k.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"

#include <string.h>

static void find_links(Mz80kSurvey *survey)
{
    const Mz80kVolume *volume = survey->volume;
    for (uint32_t i = 0; i < MZ80K_ENTRIES; i++) {
        const uint8_t *entry = mz80k_entry(volume, i);
        const int32_t start = entry && *entry != MZ_TYPE_FREE
                                  ? mz80k_follow(volume, entry + MZ80K_ENTRY_LINK)
                                  : MZ80K_BAD_LINK;
        if (start >= 0)
            survey->linked_to[start] = true;
    }
    for (uint32_t i = MZ80K_FILE_AREA; i < volume->size; i++) {
        const int32_t next = mz80k_next(volume, i);
        if (next >= 0 && mz80k_is_sound(volume, i) && mz80k_allocation(volume, i) != MZ80K_FREE)
            survey->linked_to[next] = true;
    }
}

static void report_ending(const Mz80kSurvey *survey, const Mz80kChain *chain, const FlxFile *file,
                          uint32_t wanted, FlxPlace entry)
{
    static const struct {
        const char *code;
        const char *fault;
    } endings[] = {
        [MZ80K_ENDS] = {"chain-too-short", "ends here"},
        [MZ80K_RUNS_ON] = {"chain-too-long", "goes on from here"},
        [MZ80K_LOOPS] = {"chain-loop", "loops back on itself here"},
        [MZ80K_LEAVES] = {"bad-link", "links from here to no sector of the file area"},
        [MZ80K_BREAKS_OFF] = {"broken-chain", "cannot be followed past this unsound sector"},
    };
    const guint held = chain->sectors->len;
    const FlxPlace place = held ? mz80k_place(mz80k_chain_at(chain, held - 1)) : entry;
    GPtrArray *findings = survey->disk->findings;
    if (held < wanted) {
        flx_findings_add(
            findings, FLX_SEVERITY_ERROR, endings[chain->ending].code, place,
            "The chain of “%s” %s, after %u of its %u sectors. Zeros stand for the rest.",
            file->name, endings[chain->ending].fault, held, wanted);
    } else if (chain->ending != MZ80K_ENDS) {
        flx_findings_add(findings, wanted ? FLX_SEVERITY_WARNING : FLX_SEVERITY_ERROR,
                         endings[chain->ending].code, place, "The chain of “%s” %s%s.", file->name,
                         endings[chain->ending].fault,
                         wanted ? ", although the file has all its bytes" : "");
    }
}

static void distrust(FlxFile *file, const FlxRecord *record)
{
    FlxPiece *piece = (FlxPiece *)flx_file_piece_of(file, record);
    piece->guessed = true;
    file->status = FLX_FILE_DAMAGED;
}

/* Only one of two files that share a sector can be right, and nothing tells which. */
static void check_shared(const Mz80kSurvey *survey, const Mz80kChain *chain, FlxFile *file)
{
    bool reported = false;
    for (guint i = 0; i < chain->sectors->len; i++) {
        const uint32_t sector = mz80k_chain_at(chain, i);
        FlxFile *other = survey->owners[sector];
        if (other == file)
            continue;
        const FlxRecord *record = flx_disk_find_record(survey->disk, mz80k_place(sector));
        distrust(file, record);
        distrust(other, record);
        if (!reported) {
            flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "cross-link",
                             mz80k_place(sector), "“%s” and “%s” both use this sector.",
                             other->name, file->name);
        }
        reported = true;
    }
}

/* A data file's entry may give no size; its chain then does. */
static bool is_open_ended(const Mz80kSurvey *survey, const MzHeader *header, int32_t start)
{
    return !header->size && (header->type == MZ_TYPE_BSD || header->type == MZ_TYPE_BRD) &&
           start >= 0 && mz80k_allocation(survey->volume, (uint32_t)start) != MZ80K_FREE;
}

static void add_file(Mz80kSurvey *survey, const uint8_t *entry, FlxPlace place)
{
    FlxDisk *disk = survey->disk;
    const MzHeader header = mz_header_unpack(&mz_layout_floppy, entry);
    const uint32_t wanted = mz80k_sectors_of_size(header.size);
    int32_t start = mz80k_follow(survey->volume, entry + MZ80K_ENTRY_LINK);
    if (!wanted && !is_open_ended(survey, &header, start))
        start = MZ80K_CHAIN_END;

    FlxFile *file = mz_file_new(disk, &mz_layout_floppy, entry);
    g_auto(Mz80kChain) chain = mz80k_chain_follow(survey, start, wanted);
    mz80k_chain_fill(survey, &chain, file,
                     wanted ? header.size : chain.sectors->len * MZ80K_DATA_SIZE);
    if (!wanted && chain.ending != MZ80K_ENDS)
        file->status = FLX_FILE_DAMAGED;
    mz_file_take_after(file, flx_disk_find_record(disk, place));
    mz_file_classify(disk, &mz_layout_floppy, file);
    flx_properties_add(file->properties, "Sectors", "%u", chain.sectors->len);

    report_ending(survey, &chain, file, wanted, place);
    check_shared(survey, &chain, file);
    mz_file_check(disk, file, place);
    flx_disk_add_file(disk, file);
}

static void report_lost_entries(const Mz80kSurvey *survey)
{
    uint32_t first = 0;
    uint32_t lost = 0;
    for (uint32_t i = MZ80K_DIRECTORY; i < MZ80K_FILE_AREA; i++) {
        if (!mz80k_is_sound(survey->volume, i) && !lost++)
            first = i;
    }
    if (lost) {
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "directory-damaged",
                         mz80k_place(first),
                         "%u of the directory's %d entries, from this sector on, are unsound or "
                         "missing. Files that they describe are inferred from their chains.",
                         lost * MZ80K_ENTRIES_PER_SECTOR, MZ80K_ENTRIES);
    }
}

/* Formatting fills sectors with one value, and not every formatter clears the whole directory. */
static bool is_fill(const uint8_t *entry)
{
    return memcmp(entry, entry + 1, MZ_DISK_HEADER_SIZE - 1) == 0;
}

void mz80k_read_directory(Mz80kSurvey *survey)
{
    const Mz80kVolume *volume = survey->volume;
    find_links(survey);
    for (uint32_t i = 0; i < MZ80K_ENTRIES; i++) {
        const uint32_t sector = mz80k_entry_sector(i);
        const uint8_t *entry = mz80k_entry(volume, i);
        if (!entry || *entry == MZ_TYPE_FREE || is_fill(entry))
            continue;
        if (mz80k_is_sound(volume, sector) || mz80k_entry_is_plausible(volume, entry))
            add_file(survey, entry, mz80k_place(sector));
    }
    report_lost_entries(survey);
}
