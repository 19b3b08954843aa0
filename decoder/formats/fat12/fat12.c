/* The file system of DOS, MSX and Atari ST floppies, on IBM sectors. */
#include "formats/fat12/fat12.h"

#include "formats/ibm/ibm.h"
#include "model/bounds.h"
#include "model/build.h"
#include "model/bytes.h"

static bool claims(const FlxDisk *disk)
{
    FatVolume volume;
    return fat_volume_find(disk, &volume);
}

static void report_layout(FlxDisk *disk, const FatVolume *volume)
{
    const FatLayout *layout = &volume->layout;
    if (volume->grounds < FAT_LAYOUT_CONFIRMED)
        return;
    const bool is_confirmed = volume->grounds == FAT_LAYOUT_CONFIRMED;
    flx_findings_add(
        disk->findings, is_confirmed ? FLX_SEVERITY_WARNING : FLX_SEVERITY_ERROR, "layout-inferred",
        fat_place(volume, 0),
        "The boot sector does not give the layout. By its tracks and its FAT this is a "
        "disk of %u KiB, %s.",
        layout->sectors * layout->sector_size / 1024,
        is_confirmed ? "and the directory bears that out"
                     : "but the directory cannot confirm where the files start");
}

static void add_properties(const FatSurvey *survey)
{
    const FatVolume *volume = &survey->volume;
    GPtrArray *properties = survey->disk->properties;
    uint32_t free_clusters = 0;
    uint32_t bad_clusters = 0;
    for (uint32_t i = FAT_FIRST_CLUSTER; i < volume->clusters; i++) {
        const FatLink link = survey->table->best[i];
        free_clusters += link.is_sound && link.next == FAT_FREE;
        bad_clusters += link.is_sound && link.next == FAT_BAD_CLUSTER;
    }
    flx_properties_add(properties, "Clusters", "%u of %u bytes; %u free",
                       volume->clusters - FAT_FIRST_CLUSTER, volume->cluster_size, free_clusters);
    if (bad_clusters)
        flx_properties_add(properties, "Clusters marked bad", "%u", bad_clusters);

    const uint8_t *boot = volume->grounds == FAT_LAYOUT_STATED ? fat_sound_bytes(volume, 0) : NULL;
    if (boot && boot[FAT_BOOT_EXTENSION] == FAT_EXTENDED) {
        flx_properties_add(properties, "Serial number", "%04X-%04X",
                           flx_le16(boot + FAT_BOOT_SERIAL + 2), flx_le16(boot + FAT_BOOT_SERIAL));
    }
}

static void note_empty_folders(const FatSurvey *survey)
{
    const GPtrArray *nodes = survey->nodes;
    for (guint i = 0; i < nodes->len; i++) {
        const FatNode *node = nodes->pdata[i];
        const bool has_inner =
            i + 1 < nodes->len && ((const FatNode *)nodes->pdata[i + 1])->depth > node->depth;
        if (node->is_folder && node->record && !has_inner) {
            flx_findings_add(survey->disk->findings, FLX_SEVERITY_NOTE, "empty-folder",
                             flx_place_of_record(node->record),
                             "The folder “%s” lists no files, so it is not exported.", node->path);
        }
    }
}

static FatRole role_of(const FatSurvey *survey, uint32_t sector)
{
    const FatVolume *volume = &survey->volume;
    if (sector < volume->layout.reserved)
        return sector ? FAT_ROLE_RESERVED : FAT_ROLE_BOOT;
    if (sector < volume->data)
        return sector < volume->root ? FAT_ROLE_TABLE : FAT_ROLE_DIRECTORY;
    const uint32_t cluster =
        (sector - volume->data) / volume->layout.cluster_sectors + FAT_FIRST_CLUSTER;
    if (cluster >= volume->clusters)
        return FAT_ROLE_RESERVED;
    if (survey->owners[cluster])
        return survey->owners[cluster]->is_folder ? FAT_ROLE_DIRECTORY : FAT_ROLE_SLACK;
    return survey->table->best[cluster].next == FAT_BAD_CLUSTER ? FAT_ROLE_BAD : FAT_ROLE_FREE;
}

static void clear_roles(const GPtrArray *files)
{
    for (guint i = 0; i < files->len; i++) {
        const GArray *pieces = ((const FlxFile *)files->pdata[i])->pieces;
        for (guint j = 0; j < pieces->len; j++) {
            FlxRecord *record = (FlxRecord *)g_array_index(pieces, FlxPiece, j).record;
            if (record && record->role == fat_roles[FAT_ROLE_SLACK])
                record->role = NULL;
        }
    }
}

static void set_roles(FatSurvey *survey)
{
    const FatVolume *volume = &survey->volume;
    for (uint32_t i = 0; i < volume->layout.sectors; i++) {
        FlxRecord *record =
            i < volume->data ? fat_ensure_record(survey, i) : (FlxRecord *)fat_record(volume, i);
        if (record)
            record->role = fat_roles[role_of(survey, i)];
    }
    clear_roles(survey->disk->files);
    clear_roles(survey->disk->remnants);
}

static void survey_volume(FatSurvey *survey)
{
    fat_read_directory(survey, NULL);
    fat_find_lost_folders(survey);
    fat_guess_chains(survey);
    for (guint i = 0; i < survey->nodes->len; i++) {
        const FatNode *node = survey->nodes->pdata[i];
        fat_report_chain(survey, node);
        if (!node->is_folder)
            fat_add_file(survey, node, false);
    }
    note_empty_folders(survey);
    fat_add_lost_chains(survey);
    fat_add_deleted_files(survey);
    fat_add_free_space(survey);
    add_properties(survey);
    set_roles(survey);
}

static void read_files(FlxDisk *disk)
{
    FatVolume volume;
    if (!fat_volume_find(disk, &volume)) {
        ibm_describe(disk);
        flx_findings_add(
            disk->findings, FLX_SEVERITY_ERROR, "no-file-system", flx_place_of_disk(),
            "Neither the boot sector nor a FAT shows a FAT12 volume on these sectors.");
        return;
    }
    const uint32_t cylinder = volume.layout.track_sectors * volume.layout.heads;
    ibm_add_lost_sectors(disk);
    ibm_add_uncaptured(disk, (int32_t)((volume.layout.sectors + cylinder - 1) / cylinder),
                       (int32_t)volume.layout.heads);
    ibm_describe(disk);
    report_layout(disk, &volume);

    g_autofree FatTable *table = fat_table_read(&volume, disk->findings);
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func((GDestroyNotify)fat_node_free);
    g_autoptr(GPtrArray) former = g_ptr_array_new_with_free_func((GDestroyNotify)fat_node_free);
    g_autofree FatSurvey *survey = g_new0(FatSurvey, 1);
    survey->disk = disk;
    survey->volume = volume;
    survey->table = table;
    survey->nodes = nodes;
    survey->former = former;
    survey->entries = FLX_MAX_FAT_ENTRIES;
    survey->allowance = FLX_MAX_FAT_OVERLAP * volume.clusters;
    survey_volume(survey);
    ibm_doubt_duplicates(disk);
}

const FlxFormat flx_format_fat12 = {
    .medium = {"fat12", "FAT12 floppy", "sector", "Directory", FLX_SHAPE_TRACKS},
    .rank = 35,
    .carrier = "ibm",
    .claims = claims,
    .has_folders = true,
    .read_files = read_files,
    .classify = fat_classify,
    .explain_reading = fat_explain_reading,
    .explain_file = fat_explain_file,
    .checksum = ibm_checksum,
    .charsets = fat_charsets,
    .disk_converters = ibm_disk_converters,
    .check_form = ibm_check_form,
};
