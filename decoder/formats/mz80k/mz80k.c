/* The floppy of the Sharp MZ-80K: a file system on IBM FM sectors. */
#include "formats/mz80k/mz80k.h"

#include "formats/ibm/ibm.h"
#include "formats/sharp/mz-characters.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"

static bool claims(const FlxDisk *disk)
{
    const IbmGeometry geometry = ibm_disk_geometry(disk);
    if (geometry.size != MZ80K_SECTOR_SIZE || geometry.last > MZ80K_SECTORS_PER_TRACK)
        return false;
    g_autofree Mz80kVolume *volume = mz80k_volume_new(disk);
    return mz80k_weigh(volume) >= MZ80K_POSSIBLE;
}

static const FlxCharset *choose_charset(const FlxDisk *disk)
{
    g_autofree Mz80kVolume *volume = mz80k_volume_new(disk);
    bool japanese = false;
    for (uint32_t i = 0; i < MZ80K_ENTRIES; i++) {
        const uint8_t *entry = mz80k_entry(volume, i);
        if (!mz80k_is_sound(volume, mz80k_entry_sector(i)) ||
            !mz80k_entry_is_plausible(volume, entry))
            continue;
        const MzHeader header = mz_header_unpack(&mz_layout_floppy, entry);
        japanese |= mz_looks_japanese(header.name, mz_header_name_length(&header));
    }
    return mz_charset(japanese);
}

static FlxRecord *ensure_sector(FlxDisk *disk, uint32_t sector)
{
    const FlxPlace place = mz80k_place(sector);
    FlxTrack *track = flx_disk_ensure_track(disk, place.track, place.side);
    return flx_track_ensure_record(track, place.record, MZ80K_SECTOR_SIZE);
}

static const char *role_of(const Mz80kSurvey *survey, uint32_t sector)
{
    if (sector < MZ80K_BITMAP)
        return "boot code";
    if (mz80k_is_sp6110(survey->volume) || survey->owners[sector])
        return NULL;
    if (sector < MZ80K_FILE_AREA)
        return sector < MZ80K_DIRECTORY ? "bitmap" : "directory";
    return mz80k_allocation(survey->volume, sector) == MZ80K_FREE ? "free" : NULL;
}

/* An image says nothing of the sectors that it lacks, so only the chains show which matter. */
static void report_missing(const Mz80kSurvey *survey, const FlxFile *file)
{
    const FlxRecord *first = NULL;
    guint missing = 0;
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxRecord *record = g_array_index(file->pieces, FlxPiece, i).record;
        if (record && record->status == FLX_STATUS_MISSING && !missing++)
            first = record;
    }
    if (first) {
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "missing-sectors",
                         flx_place_of_record(first),
                         "“%s” lacks %u of its sectors, starting with this one.", file->name,
                         missing);
    }
}

static void read_files(FlxDisk *disk)
{
    g_autofree Mz80kVolume *volume = mz80k_volume_new(disk);
    g_autofree Mz80kSurvey *survey = g_new0(Mz80kSurvey, 1);
    survey->disk = disk;
    survey->volume = volume;
    ibm_add_lost_sectors(disk);
    ibm_add_uncaptured(disk, (int32_t)volume->size / MZ80K_SECTORS_PER_CYLINDER, 2);
    ibm_add_lost_tracks(disk);
    for (uint32_t i = 0; i < volume->size; i++)
        ensure_sector(disk, i);
    flx_properties_add(disk->properties, "Geometry", "%u × 2 × 16 sectors of 128 bytes",
                       volume->size / MZ80K_SECTORS_PER_CYLINDER);
    flx_properties_add(disk->properties, "Bootable", mz80k_is_bootable(volume) ? "yes" : "no");

    if (mz80k_is_sp6110(volume)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "unsupported-directory",
                         mz80k_place(MZ80K_DIRECTORY),
                         "This is a disk of Disk BASIC SP-6110, whose directory Fluxlens does not "
                         "read. Its written sectors are offered as remnants.");
    } else {
        mz80k_read_directory(survey);
        mz80k_check_bitmap(survey);
    }
    mz80k_find_remnants(survey);
    ibm_doubt_duplicates(disk);

    for (guint i = 0; i < disk->files->len; i++)
        report_missing(survey, disk->files->pdata[i]);
    for (uint32_t i = 0; i < volume->size; i++)
        ensure_sector(disk, i)->role = role_of(survey, i);
}

static void classify(const FlxDisk *disk, FlxFile *file)
{
    mz_file_classify(disk, &mz_layout_floppy, file);
}

static GBytes *convert_to_mzf(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                              GError **error)
{
    return mz_file_to_mzf(&mz_layout_floppy, file, FLX_NONE, error);
}

static const FlxFileConverter file_converters[] = {
    {{"mzf", "MZF tape file", ".mzf"}, NULL, convert_to_mzf},
    {{NULL, NULL, NULL}, NULL, NULL},
};

const FlxFormat flx_format_mz80k = {
    .medium = {"mz80k", "Sharp MZ-80K floppy", "sector", "Directory", FLX_SHAPE_TRACKS},
    .rank = 30,
    .carrier = "ibm",
    .claims = claims,
    .choose_charset = choose_charset,
    .read_files = read_files,
    .classify = classify,
    .explain_reading = mz80k_explain_reading,
    .explain_file = mz_file_explain,
    .checksum = ibm_checksum,
    .charsets = mz_charsets,
    .file_converters = file_converters,
    .disk_converters = ibm_disk_converters,
    .check_form = ibm_check_form,
    .demo = {"mz80k", "Sharp MZ-80K floppy demo"},
    .make_demo = mz80k_make_demo,
};
