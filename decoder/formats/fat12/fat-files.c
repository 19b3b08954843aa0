/* From chains of clusters to files, and what is wrong with them. */
#include "formats/content.h"
#include "formats/fat12/fat12.h"
#include "model/build.h"

#include <string.h>

FlxRecord *fat_ensure_record(FatSurvey *survey, uint32_t sector)
{
    const uint32_t size = survey->volume.layout.sector_size;
    const FlxPlace place = fat_place(&survey->volume, sector);
    FlxTrack *track = flx_disk_ensure_track(survey->disk, place.track, place.side);
    FlxRecord *record = flx_track_ensure_record(track, place.record, size);
    return record->size == size ? record : NULL;
}

/* Where the FAT leads, however unsound it is; or else on along the disk, as DOS allocates. */
static uint32_t likeliest_next(const FatSurvey *survey, uint32_t cluster)
{
    const FatLink *links = survey->table->best;
    if (fat_is_cluster(&survey->volume, links[cluster].next) &&
        !survey->owners[links[cluster].next])
        return links[cluster].next;
    do
        cluster++;
    while (cluster < survey->volume.clusters &&
           (survey->owners[cluster] || links[cluster].next == FAT_BAD_CLUSTER));
    return cluster;
}

void fat_guess_chains(FatSurvey *survey)
{
    for (guint i = 0; i < survey->nodes->len; i++) {
        FatNode *node = survey->nodes->pdata[i];
        const FatChain *chain = &node->chain;
        if (node->is_folder || !chain->clusters->len ||
            (chain->end != FAT_CHAIN_LOST && chain->end != FAT_CHAIN_BAD_LINK))
            continue;
        while (chain->clusters->len < fat_node_length(survey, node)) {
            const uint32_t next = likeliest_next(survey, fat_chain_last(chain));
            if (!fat_is_cluster(&survey->volume, next))
                break;
            fat_take_cluster(survey, node, next);
        }
    }
}

/* The index of the first cluster that another has too, or the chain's length. */
static uint32_t find_cross_link(const FatSurvey *survey, const FatChain *chain)
{
    uint32_t index = 0;
    while (index < chain->clusters->len && !survey->rivals[fat_chain_at(chain, index)])
        index++;
    return index;
}

/* How many of the first clusters are beyond doubt. */
static uint32_t count_sure(const FatSurvey *survey, const FatNode *node)
{
    if (survey->volume.grounds == FAT_LAYOUT_GUESSED ||
        (node->record && !flx_status_is_sound(node->record->status)))
        return 0;
    const uint32_t unshared = find_cross_link(survey, &node->chain);
    return MIN(node->chain.sure, unshared);
}

static void append_clusters(FatSurvey *survey, const FatNode *node, FlxFile *file)
{
    const FatVolume *volume = &survey->volume;
    const uint32_t count = node->chain.clusters->len;
    const uint32_t sure = count_sure(survey, node);
    uint32_t left = node->entry ? MIN(fat_entry_size(node->entry),
                                      fat_node_length(survey, node) * volume->cluster_size)
                                : count * volume->cluster_size;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t start = fat_cluster_start(volume, fat_chain_at(&node->chain, i));
        for (uint32_t j = 0; j < volume->layout.cluster_sectors && left; j++) {
            const uint32_t length = MIN(left, volume->layout.sector_size);
            flx_file_append(file, fat_ensure_record(survey, start + j), 0, length);
            g_array_index(file->pieces, FlxPiece, file->pieces->len - 1).guessed = i >= sure;
            left -= length;
        }
    }
    flx_file_append(file, NULL, 0, left);
}

/* A file is no sounder than its entry and its chain. */
static FlxFileStatus judge(const FatSurvey *survey, const FatNode *node, FlxFileStatus status)
{
    const FatChain *chain = &node->chain;
    if (node->record) {
        g_autoptr(FlxFile) entry = flx_file_new("");
        flx_file_append(entry, node->record, 0, node->record->size);
        flx_file_assemble(entry);
        status = MAX(status, entry->status);
    }
    if (find_cross_link(survey, chain) < chain->clusters->len || chain->end == FAT_CHAIN_LOOP)
        return FLX_FILE_DAMAGED;
    if (!node->entry && chain->end != FAT_CHAIN_WHOLE)
        return MAX(status, FLX_FILE_GUESSED);
    const bool is_mended = chain->is_mended || survey->volume.grounds == FAT_LAYOUT_CONFIRMED;
    return status == FLX_FILE_INTACT && is_mended ? FLX_FILE_RECOVERED : status;
}

static char *describe_clusters(const FatChain *chain)
{
    enum { MOST_RUNS = 8 };
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0, runs = 0; i < chain->clusters->len; i++, runs++) {
        if (runs == MOST_RUNS)
            return g_string_free(g_string_append(text, ", …"), FALSE);
        const uint32_t first = fat_chain_at(chain, i);
        while (i + 1 < chain->clusters->len &&
               fat_chain_at(chain, i + 1) == fat_chain_at(chain, i) + 1)
            i++;
        g_string_append_printf(text, "%s%u", runs ? ", " : "", first);
        if (fat_chain_at(chain, i) != first)
            g_string_append_printf(text, "–%u", fat_chain_at(chain, i));
    }
    return g_string_free(text, FALSE);
}

static void describe(const FlxDisk *disk, const FatNode *node, FlxFile *file)
{
    if (node->entry) {
        g_autofree char *name = fat_short_name(disk, node->entry);
        g_autofree char *time = fat_entry_time(node->entry);
        g_autofree char *attributes = fat_entry_attributes(node->entry);
        file->header = g_bytes_new(node->entry, FAT_ENTRY_SIZE);
        file->is_protected = node->entry[FAT_ATTRIBUTES] & FAT_READ_ONLY;
        if (node->has_long_name)
            flx_properties_add(file->properties, "Short name", "%s", name);
        if (time)
            flx_properties_add(file->properties, "Modified", "%s", time);
        flx_properties_add(file->properties, "Attributes", "%s", attributes);
    }
    if (node->is_deleted)
        flx_properties_add(file->properties, "Deleted", "yes");
    g_autofree char *clusters = describe_clusters(&node->chain);
    if (*clusters)
        flx_properties_add(file->properties, "Clusters", "%s", clusters);
}

void fat_classify(const FlxDisk *disk, FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    const uint8_t *entry = file->header ? g_bytes_get_data(file->header, NULL) : NULL;
    const bool is_com = entry && memcmp(entry + FAT_BASE_SIZE, "COM", 3) == 0;
    /* DOS's executables, and those of the Atari ST. */
    const bool is_executable =
        size > 2 && (memcmp(bytes, "MZ", 2) == 0 || memcmp(bytes, "\x60\x1a", 2) == 0);

    g_clear_pointer(&file->hint, g_free);
    file->kind = is_com || is_executable ? FLX_KIND_PROGRAM : FLX_KIND_DATA;
    if (flx_content_is_text(disk, file)) {
        file->kind = FLX_KIND_TEXT;
        file->hint = flx_content_first_line(disk, bytes, size);
    }
}

static void report_missing(FlxDisk *disk, const FlxFile *file)
{
    const FlxRecord *first = NULL;
    guint missing = 0;
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxRecord *record = g_array_index(file->pieces, FlxPiece, i).record;
        if (record && record->status == FLX_STATUS_MISSING && !missing++)
            first = record;
    }
    if (first) {
        flx_findings_add(
            disk->findings, FLX_SEVERITY_ERROR, "missing-sectors", flx_place_of_record(first),
            "“%s” lacks %u of its sectors, starting with this one.", file->name, missing);
    }
}

FlxFile *fat_add_file(FatSurvey *survey, const FatNode *node, bool is_remnant)
{
    FlxFile *file = flx_file_new(node->path);
    file->inferred = !node->entry;
    file->remnant = is_remnant;
    append_clusters(survey, node, file);
    flx_file_assemble(file);
    file->status = judge(survey, node, file->status);
    describe(survey->disk, node, file);
    fat_classify(survey->disk, file);
    if (!is_remnant)
        report_missing(survey->disk, file);
    flx_disk_add_file(survey->disk, file);
    return file;
}

static void report_cross_link(FatSurvey *survey, const FatNode *node, uint32_t cluster,
                              const char *outcome)
{
    const FatVolume *volume = &survey->volume;
    flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "cross-link",
                     fat_place(volume, fat_cluster_start(volume, cluster)),
                     "“%s” and “%s” are cross-linked at cluster %u. %s",
                     survey->owners[cluster]->path, node->path, cluster, outcome);
}

static void report_end(FatSurvey *survey, const FatNode *node)
{
    static const struct {
        const char *code;
        const char *fault;
        const char *outcome;
    } ends[] = {
        [FAT_CHAIN_LONG] = {"chain-too-long", "goes on past its size", "The size is believed."},
        [FAT_CHAIN_SHORT] = {"chain-too-short", "ends before its size is reached",
                             "Zeros stand for the rest."},
        [FAT_CHAIN_LOOP] = {"chain-loop", "leads back into itself", "Zeros stand for the rest."},
        [FAT_CHAIN_BAD_LINK] = {"bad-link", "leads to no cluster that is in use",
                                "From there on its clusters are guessed."},
        [FAT_CHAIN_LOST] = {"broken-chain", "runs into a lost part of the FAT",
                            "From there on its clusters are guessed."},
    };
    const FatChain *chain = &node->chain;
    const char *outcome = ends[chain->end].outcome;
    if (node->is_folder)
        outcome = "Any further entries of the folder are lost.";
    else if (!chain->clusters->len)
        outcome = "Zeros stand for the file.";
    flx_findings_add(survey->disk->findings,
                     chain->end == FAT_CHAIN_LONG ? FLX_SEVERITY_WARNING : FLX_SEVERITY_ERROR,
                     ends[chain->end].code, flx_place_of_record(node->record),
                     "The chain of “%s” %s. %s", node->path, ends[chain->end].fault, outcome);
}

void fat_report_chain(FatSurvey *survey, const FatNode *node)
{
    const FatChain *chain = &node->chain;
    for (uint32_t i = 0; i < chain->clusters->len; i++) {
        if (survey->owners[fat_chain_at(chain, i)] != node) {
            report_cross_link(survey, node, fat_chain_at(chain, i),
                              "What they share belongs to one of them at most.");
            break;
        }
    }
    if (!node->record)
        return;

    const uint32_t beyond =
        chain->end == FAT_CHAIN_LONG ? survey->table->best[fat_chain_last(chain)].next : FAT_FREE;
    if (beyond && survey->owners[beyond] && survey->owners[beyond] != node) {
        report_cross_link(survey, node, beyond, "That lies past the second one’s size.");
    } else if (chain->end != FAT_CHAIN_WHOLE) {
        report_end(survey, node);
    } else if (chain->sure < chain->clusters->len) {
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "rival-chains",
                         flx_place_of_record(node->record),
                         "The two FATs give “%s” different clusters after its first %u, and both "
                         "chains are whole.",
                         node->path, chain->sure);
    }
}
