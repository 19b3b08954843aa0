#include "shelf/twins-files.h"

#include "analysis/compare-content.h"

#include <string.h>

enum {
    MOST_NAMES = 4,
    LEAST_CONTENT = 4,    /* distinctive bytes; less is padding */
    TRIM_TOLERANCE = 100, /* one byte in so many may differ, and the twin's length still be ours */
};

typedef struct {
    const FlxFile *file;
    FlxProfile *profile;
    bool has_content;
    char *sha256;
    GPtrArray *twins; /* FlxFileTwin */
} Subject;

struct FlxFileMatcher {
    FlxFileWant want;
    Subject *subjects;
    guint count;
    GHashTable
        *related; /* a sound file's digest to the indexes of the subjects that it resembles */
    GMutex lock;  /* over that, and the subjects' twins */
};

static void free_twin(void *data)
{
    FlxFileTwin *twin = data;
    if (!twin)
        return;
    g_free(twin->disk_name);
    g_free(twin->name);
    g_free(twin->sha256);
    g_free(twin);
}

static bool has_content(const FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    size_t count = 0;
    for (size_t i = 0; i < size && count < LEAST_CONTENT; i++)
        count += flx_is_distinctive(bytes, i);
    return count == LEAST_CONTENT;
}

FlxFileMatcher *flx_file_matcher_new(const GPtrArray *files, FlxFileWant want)
{
    FlxFileMatcher *matcher = g_new(FlxFileMatcher, 1);
    *matcher = (FlxFileMatcher){
        want,
        g_new(Subject, files->len),
        files->len,
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, (GDestroyNotify)g_array_unref),
        {0}};
    g_mutex_init(&matcher->lock);
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *file = files->pdata[i];
        matcher->subjects[i] =
            (Subject){file, flx_profile_new(file), has_content(file), flx_file_sha256(file),
                      g_ptr_array_new_with_free_func(free_twin)};
    }
    return matcher;
}

void flx_file_matcher_free(FlxFileMatcher *matcher)
{
    for (guint i = 0; i < matcher->count; i++) {
        flx_profile_free(matcher->subjects[i].profile);
        g_free(matcher->subjects[i].sha256);
        g_ptr_array_unref(matcher->subjects[i].twins);
    }
    g_hash_table_unref(matcher->related);
    g_mutex_clear(&matcher->lock);
    g_free(matcher->subjects);
    g_free(matcher);
}

static FlxFileTwin *new_twin(const Subject *subject, const FlxDonor *donor, const FlxFile *other,
                             FlxResemblance found)
{
    const size_t size = g_bytes_get_size(other->data);
    const FlxTwinMatch match = found.identical                    ? FLX_TWIN_IDENTICAL
                               : found.share >= FLX_VERSION_SHARE ? FLX_TWIN_NEAR
                                                                  : FLX_TWIN_NAMESAKE;
    const FlxFileTwin twin = {
        .file = subject->file,
        .disk = donor->index,
        .disk_name = g_strdup(donor->name),
        .name = g_strdup(other->name),
        .sha256 = found.identical ? g_strdup(subject->sha256) : flx_file_sha256(other),
        .size = size,
        .status = other->status,
        .inferred = other->inferred,
        .remnant = other->remnant,
        .match = match,
        .share = found.share,
        .differing = found.differing,
        .unsound = found.unsound,
        .copies = 1,
        .trims = subject->file->inferred && match == FLX_TWIN_NEAR && !found.shifted &&
                 found.differing <= size / TRIM_TOLERANCE &&
                 size < g_bytes_get_size(subject->file->data),
        .confirmed = found.identical && !found.unsound && subject->has_content,
    };
    return g_memdup2(&twin, sizeof twin);
}

/* Two files that share one lose an offer at worst: it only says what to compare. */
static uint64_t digest_of(const FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    uint64_t digest = size;
    for (size_t i = 0; i < size; i += sizeof digest) {
        uint64_t word = 0;
        if (size - i >= sizeof word)
            memcpy(&word, bytes + i, sizeof word);
        else
            memcpy(&word, bytes + i, size - i);
        digest = (digest ^ word) * 0x9e3779b97f4a7c15U;
        digest ^= digest >> 29;
    }
    return digest;
}

/* Gives whether the file is the subject's twin. */
static bool try_subject(FlxFileMatcher *matcher, const Subject *subject, const FlxDonor *donor,
                        const FlxFile *other, guint index)
{
    const FlxResemblance found = flx_profile_compare(subject->profile, other);
    const bool is_namesake = matcher->want == FLX_WANT_VERSIONS &&
                             (!other->inferred || other->edited) &&
                             g_str_equal(other->name, subject->file->name);
    if (other == subject->file || (found.share < FLX_VERSION_SHARE && !is_namesake))
        return false;
    FlxFileTwin *twin = new_twin(subject, donor, other, found);
    twin->index = index;
    g_mutex_lock(&matcher->lock);
    g_ptr_array_add(subject->twins, twin);
    g_mutex_unlock(&matcher->lock);
    return true;
}

/* A shelf holds the same programs many times over, and only the first copy of each is held against
 * every nameless file. */
static void visit_named_file(FlxFileMatcher *matcher, const FlxDonor *donor, const FlxFile *other,
                             guint index)
{
    const bool is_sound = other->status < FLX_FILE_GUESSED;
    const uint64_t digest = digest_of(other);
    g_mutex_lock(&matcher->lock);
    const GArray *known = is_sound ? g_hash_table_lookup(matcher->related, &digest) : NULL;
    g_mutex_unlock(&matcher->lock);
    for (guint i = 0; known && i < known->len; i++)
        try_subject(matcher, &matcher->subjects[g_array_index(known, guint, i)], donor, other,
                    index);
    if (known)
        return;

    g_autoptr(GArray) related = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < matcher->count; i++) {
        if (try_subject(matcher, &matcher->subjects[i], donor, other, index))
            g_array_append_val(related, i);
    }
    g_mutex_lock(&matcher->lock);
    if (is_sound && !g_hash_table_contains(matcher->related, &digest))
        g_hash_table_insert(matcher->related, g_memdup2(&digest, sizeof digest),
                            g_steal_pointer(&related));
    g_mutex_unlock(&matcher->lock);
}

static void visit_file(FlxFileMatcher *matcher, const FlxDonor *donor, const GPtrArray *files,
                       guint index)
{
    const FlxFile *other = files->pdata[index];
    if (matcher->want == FLX_WANT_NAMES && !other->inferred && matcher->count)
        visit_named_file(matcher, donor, other, index);
    for (guint i = 0; matcher->want == FLX_WANT_VERSIONS && i < matcher->count; i++)
        try_subject(matcher, &matcher->subjects[i], donor, other, index);
}

void flx_file_matcher_visit(FlxFileMatcher *matcher, const FlxDonor *donor)
{
    const FlxDisk *disk = donor->disk;
    for (guint i = 0; i < disk->files->len; i++)
        visit_file(matcher, donor, disk->files, i);
    for (guint i = 0; i < disk->remnants->len; i++)
        visit_file(matcher, donor, disk->remnants, i);
}

/* The sort is stable, and the twins of one disk were added in its order. */
static int compare_twins(const void *a, const void *b)
{
    const FlxFileTwin *first = *(const FlxFileTwin *const *)a;
    const FlxFileTwin *second = *(const FlxFileTwin *const *)b;
    const int orders[] = {
        FLX_ORDER(first->match, second->match), FLX_ORDER(second->confirmed, first->confirmed),
        FLX_ORDER(second->share, first->share), FLX_ORDER(second->copies, first->copies),
        FLX_ORDER(first->disk, second->disk),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        if (orders[i])
            return orders[i];
    }
    return 0;
}

/* Keeps the best twin of each name. */
static void merge_names(GPtrArray *twins)
{
    g_autoptr(GHashTable) best = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < twins->len;) {
        FlxFileTwin *twin = twins->pdata[i];
        FlxFileTwin *earlier = g_hash_table_lookup(best, twin->name);
        if (earlier) {
            earlier->copies += g_str_equal(earlier->sha256, twin->sha256);
            g_ptr_array_remove_index(twins, i);
        } else {
            g_hash_table_insert(best, twin->name, twin);
            i++;
        }
    }
    g_ptr_array_sort(twins, compare_twins);
    g_ptr_array_set_size(twins, (gint)MIN(twins->len, MOST_NAMES));
}

GPtrArray *flx_file_matcher_finish(FlxFileMatcher *matcher)
{
    GPtrArray *all = g_ptr_array_new_with_free_func(free_twin);
    for (guint i = 0; i < matcher->count; i++) {
        GPtrArray *twins = matcher->subjects[i].twins;
        g_ptr_array_sort(twins, compare_twins);
        if (matcher->want == FLX_WANT_NAMES)
            merge_names(twins);
        for (guint j = 0; j < twins->len; j++)
            g_ptr_array_add(all, g_steal_pointer(&twins->pdata[j]));
    }
    return all;
}
