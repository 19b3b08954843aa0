/* Walking the folders, and claiming the clusters that their entries lead to. */
#include "formats/fat12/fat12.h"
#include "model/bounds.h"
#include "model/build.h"
#include "model/plural.h"

#include <string.h>

/* A directory that is being read. */
typedef struct {
    FatSurvey *survey;
    const FatNode *folder; /* NULL for the root */
    const uint8_t *parts[FAT_MAX_PARTS];
    uint32_t n_parts;
    bool has_ended;
    uint32_t damaged; /* sectors */
    uint32_t first_damaged;
} Listing;

static bool refuse(FatSurvey *survey)
{
    if (!survey->is_over_limit) {
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "too-many-files",
                         flx_place_of_disk(),
                         "The directories go past the limit of %d entries, %d levels of folders or "
                         "%d times the disk’s size in files. What lies past it is not listed.",
                         FLX_MAX_FAT_ENTRIES, FLX_MAX_DEPTH, FLX_MAX_FAT_OVERLAP);
    }
    survey->is_over_limit = true;
    return false;
}

FatNode *fat_add_node(FatSurvey *survey, GPtrArray *list, char *path)
{
    if (!survey->entries) {
        refuse(survey);
        g_free(path);
        return NULL;
    }
    survey->entries--;
    FatNode *node = g_new(FatNode, 1);
    *node = (FatNode){.path = path, .chain = fat_chain_new()};
    g_ptr_array_add(list, node);
    return node;
}

void fat_node_free(FatNode *node)
{
    fat_chain_clear(&node->chain);
    g_free(node->path);
    g_free(node);
}

uint32_t fat_node_length(const FatSurvey *survey, const FatNode *node)
{
    const FatVolume *volume = &survey->volume;
    if (node->is_folder || !node->entry)
        return FAT_ANY_LENGTH;
    return MIN((fat_entry_size(node->entry) + volume->cluster_size - 1) / volume->cluster_size,
               volume->clusters);
}

void fat_take_cluster(FatSurvey *survey, FatNode *node, uint32_t cluster)
{
    g_array_append_val(node->chain.clusters, cluster);
    survey->owners[cluster] = node;
}

static void claim_chain(FatSurvey *survey, FatNode *node)
{
    for (uint32_t i = 0; i < node->chain.clusters->len; i++) {
        const uint32_t cluster = fat_chain_at(&node->chain, i);
        if (!survey->owners[cluster]) {
            survey->owners[cluster] = node;
            continue;
        }
        if (!survey->rivals[cluster])
            survey->rivals[cluster] = node;

        /* Without a size, the rest would only repeat the other's, or lead round in a circle. */
        if (fat_node_length(survey, node) == FAT_ANY_LENGTH)
            g_array_set_size(node->chain.clusters, i + 1);
    }
}

void fat_follow(FatSurvey *survey, FatNode *node, uint32_t first)
{
    fat_chain_clear(&node->chain);
    node->chain =
        fat_chain_follow(&survey->volume, survey->table, first, fat_node_length(survey, node));
    claim_chain(survey, node);
    if (node->is_folder)
        fat_read_directory(survey, node);
}

static char *make_path(const Listing *listing, const char *name)
{
    g_autoptr(GString) own = g_string_new(*name ? name : "_");
    g_string_replace(own, "/", "∕", 0);
    return listing->folder ? g_strconcat(listing->folder->path, "/", own->str, NULL)
                           : g_strdup(own->str);
}

static bool admit(FatSurvey *survey, const FatNode *node)
{
    const uint32_t length = node->is_folder ? 1 : fat_node_length(survey, node);
    if (length > survey->allowance || node->depth > FLX_MAX_DEPTH)
        return refuse(survey);
    survey->allowance -= length;
    return true;
}

static void add_entry(Listing *listing, const FlxRecord *record, const uint8_t *entry)
{
    FatSurvey *survey = listing->survey;
    const FatNode *folder = listing->folder;
    const bool is_deleted = entry[0] == FAT_DELETED || (folder && folder->is_deleted);
    const bool is_former = is_deleted || listing->has_ended;
    g_autofree char *long_name = fat_long_name(entry, listing->parts, listing->n_parts);
    g_autofree char *short_name = fat_short_name(survey->disk, entry);
    GPtrArray *list = is_former ? survey->former : survey->nodes;
    FatNode *node =
        fat_add_node(survey, list, make_path(listing, long_name ? long_name : short_name));
    if (!node)
        return;

    node->entry = entry;
    node->record = record;
    node->depth = folder ? folder->depth + 1 : 0;
    node->is_folder = fat_entry_kind(entry) == FAT_ENTRY_FOLDER;
    node->is_deleted = is_deleted;
    node->has_long_name = long_name != NULL;
    if (is_former)
        return;
    if (admit(survey, node))
        fat_follow(survey, node, fat_entry_cluster(entry));
    else
        g_ptr_array_remove_index(list, list->len - 1);
}

static void add_part(Listing *listing, const uint8_t *part)
{
    if (listing->n_parts == FAT_MAX_PARTS)
        memmove(listing->parts, listing->parts + 1, --listing->n_parts * sizeof *listing->parts);
    listing->parts[listing->n_parts++] = part;
}

static FatEntryKind kind_at(const FlxRecord *record, uint32_t at)
{
    const FlxReading *best = record->best;
    if (flx_reading_is_unread(best, best->payload_offset + at, FAT_ENTRY_SIZE))
        return FAT_ENTRY_GARBLED;
    return fat_entry_kind(flx_record_payload(record) + at);
}

/* Gives false if entries may be lost in it. */
static bool read_entries(Listing *listing, const FlxRecord *record)
{
    FlxDisk *disk = listing->survey->disk;
    const bool is_sound = flx_status_is_sound(record->status);
    bool is_whole = is_sound;
    for (uint32_t at = 0; at < record->size; at += FAT_ENTRY_SIZE) {
        const uint8_t *entry = flx_record_payload(record) + at;
        const FatEntryKind kind = kind_at(record, at);
        if (kind == FAT_ENTRY_FILE || kind == FAT_ENTRY_FOLDER)
            add_entry(listing, record, entry);
        if (kind == FAT_ENTRY_LABEL && is_sound && entry[0] != FAT_DELETED && !listing->folder &&
            !listing->has_ended && !disk->label)
            disk->label = fat_label_text(disk, entry);
        if (kind == FAT_ENTRY_PART)
            add_part(listing, entry);
        else
            listing->n_parts = 0;
        is_whole &= kind != FAT_ENTRY_GARBLED || listing->has_ended;
        listing->has_ended |= kind == FAT_ENTRY_END && is_sound;
    }

    /* Its parts would put a doubtful name on a sound entry. */
    if (!is_sound)
        listing->n_parts = 0;
    return is_whole;
}

static void read_sectors(Listing *listing, uint32_t first, uint32_t count)
{
    for (uint32_t sector = first; sector < first + count; sector++) {
        const FlxRecord *record = fat_record(&listing->survey->volume, sector);
        const bool matters = !listing->has_ended;
        const bool has_bytes = record && flx_record_payload(record);
        if (!has_bytes)
            listing->n_parts = 0;
        if (!(has_bytes && read_entries(listing, record)) && matters && !listing->damaged++)
            listing->first_damaged = sector;
    }
}

static void report_damage(const Listing *listing)
{
    FatSurvey *survey = listing->survey;
    g_autofree char *name = listing->folder
                                ? g_strdup_printf("The folder “%s”", listing->folder->path)
                                : g_strdup("The root directory");
    survey->lacks_entries = true;
    fat_ensure_record(survey, listing->first_damaged);
    flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "directory-damaged",
                     fat_place(&survey->volume, listing->first_damaged),
                     "%s is lost or garbled for %u sector%s, starting with this one. Files that "
                     "have lost their entries are listed under made-up names.",
                     name, listing->damaged, flx_plural(listing->damaged));
}

void fat_read_directory(FatSurvey *survey, const FatNode *folder)
{
    const FatVolume *volume = &survey->volume;
    Listing listing = {.survey = survey, .folder = folder};
    if (!folder)
        read_sectors(&listing, volume->root, volume->data - volume->root);
    for (uint32_t i = 0; folder && i < folder->chain.clusters->len; i++) {
        const uint32_t cluster = fat_chain_at(&folder->chain, i);
        /* One that is shared with a file may still be the folder's. */
        const FatNode *owner = survey->owners[cluster];
        if (owner == folder || (!owner->is_folder && survey->rivals[cluster] == folder))
            read_sectors(&listing, fat_cluster_start(volume, cluster),
                         volume->layout.cluster_sectors);
    }
    if (folder && folder->is_deleted)
        return;
    if (listing.damaged)
        report_damage(&listing);
    survey->lacks_entries |= folder && folder->chain.end != FAT_CHAIN_WHOLE && !listing.has_ended;
}
