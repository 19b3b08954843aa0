/* What the directories do not list: lost chains, deleted files and old bytes in free clusters. */
#include "formats/fat12/fat12.h"
#include "model/bounds.h"
#include "model/build.h"
#include "model/plural.h"

/* In use by the FAT's word, and claimed by nothing so far. */
static bool is_lost(const FatSurvey *survey, uint32_t cluster)
{
    if (!fat_is_cluster(&survey->volume, cluster) || survey->owners[cluster])
        return false;
    const FatLink link = survey->table->best[cluster];
    return link.is_sound &&
           (link.next >= FAT_CHAIN_END || fat_is_cluster(&survey->volume, link.next));
}

static bool is_free(const FatSurvey *survey, uint32_t cluster)
{
    if (!fat_is_cluster(&survey->volume, cluster) || survey->owners[cluster])
        return false;
    const FatLink link = survey->table->best[cluster];
    return !link.is_sound || link.next == FAT_FREE;
}

/* An image may have zeros for a lost sector of a directory, which read as its end. An entry past
 * that is current if the FAT still has its chain. */
static void list_entries_past_end(FatSurvey *survey)
{
    for (guint i = 0; i < survey->former->len;) {
        FatNode *node = survey->former->pdata[i];
        const uint32_t first = fat_entry_cluster(node->entry);
        if (node->is_deleted || !is_lost(survey, first) || node->depth >= FLX_MAX_DEPTH ||
            (node->is_folder && !fat_starts_folder(&survey->volume, first))) {
            i++;
            continue;
        }
        g_auto(FatChain) chain =
            fat_chain_follow(&survey->volume, survey->table, first, fat_node_length(survey, node));
        if (chain.end != FAT_CHAIN_WHOLE || !chain.clusters->len ||
            chain.clusters->len > survey->allowance) {
            i++;
            continue;
        }
        survey->allowance -= chain.clusters->len;
        survey->lacks_entries = true;
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_ERROR, "entry-past-end",
                         flx_place_of_record(node->record),
                         "“%s” is still allocated, but lies past the end of its directory. Entries "
                         "before it have been wiped.",
                         node->path);
        g_ptr_array_add(survey->nodes, g_ptr_array_steal_index(survey->former, i));
        fat_follow(survey, node, first);
    }
}

static bool starts_lost_folder(const FatSurvey *survey, uint32_t cluster)
{
    return fat_starts_folder(&survey->volume, cluster) && !survey->owners[cluster] &&
           (is_lost(survey, cluster) || !survey->table->best[cluster].is_sound);
}

static uint32_t parent_of(const FatVolume *volume, uint32_t cluster)
{
    return fat_entry_cluster(fat_sound_bytes(volume, fat_cluster_start(volume, cluster)) +
                             FAT_ENTRY_SIZE);
}

void fat_find_lost_folders(FatSurvey *survey)
{
    const FatVolume *volume = &survey->volume;
    list_entries_past_end(survey);

    /* A folder within a lost one gets its name from that, so the outermost go first. */
    for (int is_inner = 0; is_inner <= 1; is_inner++) {
        for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < volume->clusters; cluster++) {
            if (!starts_lost_folder(survey, cluster) ||
                (!is_inner && starts_lost_folder(survey, parent_of(volume, cluster))))
                continue;
            FatNode *node =
                fat_add_node(survey, survey->nodes, g_strdup_printf("FOLDER-%u", cluster));
            if (!node)
                return;
            node->is_folder = true;
            survey->lacks_entries = true;
            flx_findings_add(
                survey->disk->findings, FLX_SEVERITY_ERROR, "lost-folder",
                fat_place(volume, fat_cluster_start(volume, cluster)),
                "No directory leads to the folder here. Its files are listed under “%s”.",
                node->path);
            fat_follow(survey, node, cluster);
        }
    }
}

static void add_lost_chain(FatSurvey *survey, uint32_t cluster, bool is_remnant)
{
    FatNode *node = fat_add_node(survey, survey->nodes, g_strdup_printf("CHAIN-%u", cluster));
    if (!node)
        return;
    for (; is_lost(survey, cluster); cluster = survey->table->best[cluster].next)
        fat_take_cluster(survey, node, cluster);
    node->chain.sure = node->chain.clusters->len;
    node->chain.end = cluster >= FAT_CHAIN_END ? FAT_CHAIN_WHOLE : FAT_CHAIN_BAD_LINK;
    fat_add_file(survey, node, is_remnant);
}

void fat_add_lost_chains(FatSurvey *survey)
{
    const FatVolume *volume = &survey->volume;
    bool is_target[FAT_CHAIN_END] = {false};
    for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < volume->clusters; cluster++) {
        if (is_lost(survey, cluster) && survey->table->best[cluster].next < FAT_CHAIN_END)
            is_target[survey->table->best[cluster].next] = true;
    }

    /* With no entry left at all, the root directory has been wiped. */
    const bool are_files = survey->lacks_entries || (!survey->nodes->len && !survey->former->len);
    uint32_t count = 0;
    uint32_t first = 0;
    for (int is_loop = 0; is_loop <= 1; is_loop++) {
        for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < volume->clusters; cluster++) {
            if (!is_lost(survey, cluster) || (is_target[cluster] && !is_loop))
                continue;
            first = count++ ? first : cluster;
            add_lost_chain(survey, cluster, !are_files);
        }
    }
    if (count) {
        flx_findings_add(survey->disk->findings,
                         are_files ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING, "lost-chains",
                         fat_place(volume, fat_cluster_start(volume, first)),
                         "The FAT has %u chain%s that no entry leads to, starting here: see the %s "
                         "“CHAIN-%u”%s.",
                         count, flx_plural(count), are_files ? "file" : "remnant", first,
                         count > 1 ? " and its like" : "");
    }
}

/* Deleting frees the chain, so only the first cluster is known. DOS took free ones in order. */
static void restore_chain(FatSurvey *survey, FatNode *node, const bool *starts_another)
{
    const uint32_t first = fat_entry_cluster(node->entry);
    const uint32_t length = fat_node_length(survey, node);
    for (uint32_t cluster = first;
         cluster < survey->volume.clusters && node->chain.clusters->len < length; cluster++) {
        if (cluster == first || (is_free(survey, cluster) && !starts_another[cluster]))
            fat_take_cluster(survey, node, cluster);
    }
}

static void open_deleted_folders(FatSurvey *survey)
{
    for (guint i = 0; i < survey->former->len; i++) {
        FatNode *node = survey->former->pdata[i];
        const uint32_t first = fat_entry_cluster(node->entry);
        node->is_deleted = true;
        if (node->is_folder && node->depth < FLX_MAX_DEPTH && is_free(survey, first) &&
            fat_starts_folder(&survey->volume, first)) {
            fat_take_cluster(survey, node, first);
            fat_read_directory(survey, node);
        }
    }
}

void fat_add_deleted_files(FatSurvey *survey)
{
    open_deleted_folders(survey);
    bool is_start[FAT_MAX_CLUSTERS] = {false};
    for (guint i = 0; i < survey->former->len; i++) {
        const uint32_t first =
            fat_entry_cluster(((const FatNode *)survey->former->pdata[i])->entry);
        if (is_free(survey, first))
            is_start[first] = true;
    }

    uint32_t overwritten = 0;
    const char *example = NULL;
    for (guint i = 0; i < survey->former->len; i++) {
        FatNode *node = survey->former->pdata[i];
        const uint32_t length = fat_node_length(survey, node);
        if (node->is_folder || !length)
            continue;
        if (is_free(survey, fat_entry_cluster(node->entry)) && length <= survey->allowance) {
            survey->allowance -= length;
            restore_chain(survey, node, is_start);
            fat_add_file(survey, node, true);
        } else if (!overwritten++) {
            example = node->path;
        }
    }
    if (overwritten) {
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_NOTE, "overwritten-files",
                         flx_place_of_disk(),
                         "The space of %u deleted file%s, such as “%s”, has been used again.",
                         overwritten, flx_plural(overwritten), example);
    }
}

static bool holds_old_bytes(const FatSurvey *survey, uint32_t cluster)
{
    const FatVolume *volume = &survey->volume;
    if (cluster >= volume->clusters || survey->owners[cluster])
        return false;
    /* What a failed read makes of filler is no remnant. */
    for (uint32_t i = 0; i < volume->layout.cluster_sectors; i++) {
        const uint8_t *bytes = fat_sound_bytes(volume, fat_cluster_start(volume, cluster) + i);
        if (bytes && !fat_is_filler(bytes, volume->layout.sector_size))
            return true;
    }
    return false;
}

void fat_add_free_space(FatSurvey *survey)
{
    for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < survey->volume.clusters; cluster++) {
        FatNode *node =
            holds_old_bytes(survey, cluster)
                ? fat_add_node(survey, survey->former, g_strdup_printf("FREE-%u", cluster))
                : NULL;
        if (!node)
            continue;
        for (; holds_old_bytes(survey, cluster); cluster++)
            fat_take_cluster(survey, node, cluster);
        node->chain.sure = node->chain.clusters->len;
        fat_add_file(survey, node, true);
    }
}
