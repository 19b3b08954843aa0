/* Searching every disk of a shelf. */
#include "analysis/pattern.h"
#include "shelf/private.h"

#include <string.h>

typedef struct {
    GPtrArray *hits[2]; /* FlxShelfHit: in names, and in bytes */
    uint64_t total;
    GError *refusal; /* why the query makes no sense for this disk */
} Found;

typedef struct {
    const char *query;
    FlxSearchFlags flags;
    uint32_t limit;
    GRegex *in_name; /* NULL for hex */
    Found *found;    /* for each disk */
} Searcher;

static void free_hit(void *data)
{
    FlxShelfHit *hit = data;
    if (!hit)
        return;
    g_free(hit->file);
    g_free(hit->place_text);
    g_free(hit->context);
    g_free(hit);
}

static FlxShelfHit *copy_hit(uint32_t index, const FlxDisk *disk, const FlxHit *hit)
{
    const FlxPlace place = hit->record ? flx_place_of_record(hit->record) : flx_place_of_disk();
    const FlxShelfHit copy = {
        .disk = index,
        .file = hit->file ? g_strdup(hit->file->name) : NULL,
        .remnant = hit->file && hit->file->remnant,
        .role = hit->file || !hit->record ? NULL : hit->record->role,
        .place = place,
        .place_text = flx_place_describe(disk, place),
        .record_offset = hit->record_offset,
        .offset = hit->offset,
        .length = hit->length,
        .sound = hit->sound,
        .context = g_strdup(hit->context),
        .match = hit->match,
    };
    return g_memdup2(&copy, sizeof copy);
}

/* A generated name is not the disk's. */
static void search_names(const Searcher *searcher, uint32_t index, const FlxDisk *disk)
{
    Found *found = &searcher->found[index];
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        g_autofree char *name = flx_printable(file->name);
        g_autoptr(GMatchInfo) match = NULL;
        int start = 0;
        int end = 0;
        if ((file->inferred && !file->edited) ||
            !g_regex_match(searcher->in_name, name, 0, &match) ||
            !g_match_info_fetch_pos(match, 0, &start, &end))
            continue;
        const FlxPiece *first = flx_file_piece_at(file, 0);
        FlxShelfHit *hit = copy_hit(index, disk,
                                    &(FlxHit){.file = file,
                                              .record = first ? first->record : NULL,
                                              .sound = file->status < FLX_FILE_GUESSED,
                                              .context = name,
                                              .match = {(size_t)start, (size_t)(end - start)}});
        hit->in_name = true;
        g_ptr_array_add(found->hits[0], hit);
        found->total++;
    }
}

static void search_disk(uint32_t index, const FlxDisk *disk, void *data)
{
    const Searcher *searcher = data;
    Found *found = &searcher->found[index];
    if (searcher->in_name)
        search_names(searcher, index, disk);
    g_autoptr(FlxSearch) search =
        flx_search(disk, searcher->query, searcher->flags, searcher->limit, &found->refusal);
    for (guint i = 0; search && i < search->hits->len; i++)
        g_ptr_array_add(found->hits[1], copy_hit(index, disk, search->hits->pdata[i]));
    found->total += search ? search->total : 0;
}

static GRegex *compile_for_names(const char *query, FlxSearchFlags flags)
{
    g_autofree char *valid = g_utf8_make_valid(query, -1);
    g_autofree char *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
    g_autofree char *literal = g_regex_escape_string(composed, -1);
    return g_regex_new(literal, flags & FLX_SEARCH_IGNORE_CASE ? G_REGEX_CASELESS : 0, 0, NULL);
}

static void gather(FlxShelfSearch *result, const Searcher *searcher, uint32_t count)
{
    for (size_t kind = 0; kind < G_N_ELEMENTS(searcher->found->hits); kind++) {
        for (uint32_t i = 0; i < count; i++) {
            const GPtrArray *hits = searcher->found[i].hits[kind];
            for (guint j = 0; j < hits->len; j++) {
                if (!searcher->limit || result->hits->len < searcher->limit)
                    g_ptr_array_add(result->hits, g_steal_pointer(&hits->pdata[j]));
            }
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        result->total += searcher->found[i].total;
        result->n_disks += searcher->found[i].total > 0;
    }
}

/* The query is at fault only if no disk could be searched for it. */
static bool check_refusals(const FlxShelfSearch *result, const Searcher *searcher, uint32_t count,
                           GError **error)
{
    const GError *refusal = NULL;
    uint32_t refusals = 0;
    for (uint32_t i = 0; i < count; i++) {
        refusals += searcher->found[i].refusal != NULL;
        refusal = refusal ? refusal : searcher->found[i].refusal;
    }
    if (!refusal || result->total || refusals + result->failures->len < count)
        return true;
    g_propagate_error(error, g_error_copy(refusal));
    return false;
}

FlxShelfSearch *flx_shelf_search(const FlxShelf *shelf, const char *query, FlxSearchFlags flags,
                                 uint32_t limit, const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(shelf != NULL && query != NULL, NULL);

    if (!flx_pattern_check(query, flags, error))
        return NULL;
    const uint32_t count = flx_shelf_count(shelf);
    g_autoptr(GRegex) in_name = flags & FLX_SEARCH_HEX ? NULL : compile_for_names(query, flags);
    g_autofree Found *found = g_new0(Found, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        found[i].hits[0] = g_ptr_array_new_with_free_func(free_hit);
        found[i].hits[1] = g_ptr_array_new_with_free_func(free_hit);
    }

    Searcher searcher = {query, flags, limit, in_name, found};
    g_autoptr(FlxShelfSearch) result = g_new0(FlxShelfSearch, 1);
    result->hits = g_ptr_array_new_with_free_func(free_hit);
    result->failures = flx_shelf_visit(shelf, options, search_disk, &searcher, error);
    gather(result, &searcher, count);
    const bool is_done = result->failures && check_refusals(result, &searcher, count, error);
    for (uint32_t i = 0; i < count; i++) {
        g_ptr_array_unref(found[i].hits[0]);
        g_ptr_array_unref(found[i].hits[1]);
        g_clear_error(&found[i].refusal);
    }
    return is_done ? g_steal_pointer(&result) : NULL;
}

void flx_shelf_search_free(FlxShelfSearch *search)
{
    if (!search)
        return;
    g_ptr_array_unref(search->hits);
    g_clear_pointer(&search->failures, g_ptr_array_unref);
    g_free(search);
}
