#include "formats/mz80k/mz80k.h"
#include "model/build.h"
#include "model/bytes.h"

typedef struct {
    uint32_t count;
    uint32_t first;
} Tally;

static void note_sector(Tally *tally, uint32_t sector)
{
    if (!tally->count++)
        tally->first = sector;
}

static void check_file(const Mz80kSurvey *survey, const FlxFile *file)
{
    Tally unmarked = {0};
    const char *name = file->name;
    for (uint32_t i = MZ80K_FILE_AREA; i < survey->volume->size; i++) {
        if (survey->owners[i] == file && mz80k_allocation(survey->volume, i) == MZ80K_FREE)
            note_sector(&unmarked, i);
    }
    if (unmarked.count) {
        flx_findings_add(
            survey->disk->findings, FLX_SEVERITY_WARNING, "used-but-free",
            mz80k_place(unmarked.first),
            "The bitmap has %u of the sectors of “%s” as free, starting with this one, "
            "so the machine would write over them.",
            unmarked.count, name);
    }
}

static void check_count(const Mz80kSurvey *survey, uint32_t marked)
{
    const uint8_t *bitmap = survey->volume->bytes[MZ80K_BITMAP];
    const uint32_t stated = flx_le16(bitmap + MZ80K_USED_AT);
    const uint32_t mapped = MIN(survey->volume->size - MZ80K_FILE_AREA, MZ80K_MAPPED_SECTORS);
    FlxDisk *disk = survey->disk;

    flx_properties_add(disk->properties, "Volume", "%u", bitmap[MZ80K_VOLUME_AT]);
    flx_properties_add(disk->properties, "Sectors used", "%u of %u", marked, mapped);
    if (stated != marked) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "bitmap-count",
                         mz80k_place(MZ80K_BITMAP),
                         "The bitmap counts %u sectors in use, but marks %u.", stated, marked);
    }
}

void mz80k_check_bitmap(const Mz80kSurvey *survey)
{
    const Mz80kVolume *volume = survey->volume;
    FlxDisk *disk = survey->disk;
    Tally unowned = {0};
    Tally beyond = {0};
    uint32_t marked = 0;
    for (uint32_t i = MZ80K_FILE_AREA; i < volume->size; i++) {
        const bool used = mz80k_allocation(volume, i) == MZ80K_USED;
        marked += used;
        if (used && !survey->owners[i])
            note_sector(&unowned, i);
        if (survey->owners[i] && i >= MZ80K_FILE_AREA + MZ80K_MAPPED_SECTORS)
            note_sector(&beyond, i);
    }

    for (guint i = 0; i < disk->files->len; i++)
        check_file(survey, disk->files->pdata[i]);
    if (unowned.count) {
        const bool system = mz80k_is_bootable(volume) && unowned.first == MZ80K_FILE_AREA;
        flx_findings_add(
            disk->findings, system ? FLX_SEVERITY_NOTE : FLX_SEVERITY_WARNING, "used-but-unowned",
            mz80k_place(unowned.first),
            "Sectors that the bitmap has as used belong to no listed file: %u, starting "
            "with this one.%s",
            unowned.count, system ? " A bootable disk keeps its system there." : "");
    }
    if (beyond.count) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "beyond-bitmap",
                         mz80k_place(beyond.first),
                         "The bitmap covers only 2,016 sectors. Files use %u past them, starting "
                         "with this one, and those cannot be checked against it.",
                         beyond.count);
    }
    if (mz80k_is_sound(volume, MZ80K_BITMAP) && mz80k_is_sound(volume, MZ80K_BITMAP + 1)) {
        check_count(survey, marked);
    } else {
        flx_findings_add(
            disk->findings, FLX_SEVERITY_WARNING, "bitmap-damaged",
            mz80k_place(MZ80K_BITMAP + mz80k_is_sound(volume, MZ80K_BITMAP)),
            "This part of the bitmap is unsound or missing, so the chains cannot all be "
            "checked against it.");
    }
}
