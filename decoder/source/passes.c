/* Names decide what they can. "001" and "002" may be passes or disks, so where doubt remains a few
 * tracks of each are decoded and compared. */
#include "source/passes.h"

#include "formats/catalog.h"
#include "model/build.h"
#include "pipeline/agreement.h"
#include "pipeline/decode.h"
#include "source/content.h"

#include <string.h>

enum {
    SAMPLED_TRACKS = 3,
    MAX_COMPARISONS = 100, /* no one reads a whole disk more often */
    FEW_TRACKS_SHARE = 8,  /* a pass with at most one in so many tracks is a re-read of bad ones */
    AGREEMENTS_PER_FLUKE = 20,
};

static bool is_pass_word(const char *word)
{
    static const char *const words[] = {
        "after",    "again",     "attempt", "bad",          "before",   "bin",      "capture",
        "captures", "catweasel", "clean",   "cleaned",      "cleaning", "drive",    "dump",
        "extra",    "first",     "flux",    "greaseweazle", "head",     "kryoflux", "pass",
        "passes",   "raw",       "re",      "read",         "reads",    "redo",     "reread",
        "rereads",  "retries",   "retry",   "run",          "second",   "side",     "stream",
        "streams",  "take",      "third",   "track",        "tracks",   "try",      "washed",
        NULL};
    return g_strv_contains(words, word);
}

char *flx_passes_name_disk(const char *label)
{
    GString *name = g_string_new(NULL);
    bool has_words = false;
    bool follows_pass_word = false;
    while (*label) {
        const bool is_number = g_ascii_isdigit(*label);
        size_t length = 0;
        while (is_number ? g_ascii_isdigit(label[length])
                         : g_ascii_isalpha(label[length]) || label[length] & 0x80)
            length++;
        g_autofree char *word = g_ascii_strdown(label, (gssize)length);
        label += MAX(length, 1);
        if (!length)
            continue;
        if (!is_pass_word(word) && !(follows_pass_word && (is_number || length == 1))) {
            g_string_append(name, word);
            has_words |= !is_number;
        }
        follows_pass_word = is_pass_word(word);
    }
    return g_string_free(g_string_truncate(name, has_words ? name->len : 0), FALSE);
}

/* Maps each track, as its files' names spell it, to its largest file. */
static GHashTable *index_tracks(const GPtrArray *files)
{
    GHashTable *tracks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < files->len; i++) {
        const FlxNode *file = files->pdata[i];
        const char *start = file->name + strlen(file->set_name);
        g_autofree char *track = g_ascii_strdown(start, strrchr(start, '.') - start);
        const FlxNode *known = g_hash_table_lookup(tracks, track);
        if (flx_content_check(file, NULL) && file->size > (known ? known->size : 0))
            g_hash_table_insert(tracks, g_steal_pointer(&track), (void *)file);
    }
    return tracks;
}

static FlxDisk *decode_file(const FlxNode *file, GCancellable *cancellable)
{
    const FlxOptions options = {.threads = 1, .cancellable = cancellable};
    g_autoptr(FlxInput) input = flx_input_new(file->name);
    g_autoptr(GBytes) bytes = flx_content_head(file, (size_t)file->size);
    flx_input_add_file(input, file->name, bytes, 0, NULL);
    return input->captures->len ? flx_decode(input, &options, NULL) : NULL;
}

static void compare_tracks(const FlxDisk *disk, const FlxTrack *track, const FlxTrack *other,
                           FlxAgreement *agreement)
{
    for (guint i = 0; other && i < track->records->len; i++) {
        const FlxRecord *a = track->records->pdata[i];
        const FlxRecord *b = flx_track_find_record(other, a->number);
        if (b && a->best && b->best && flx_agreement_admits(a->best) &&
            flx_agreement_admits(b->best))
            flx_agreement_add(agreement, disk, a->best, b->best);
    }
}

typedef struct {
    char *name;
    GHashTable *tracks;
    GHashTable *decoded; /* FlxNode to FlxDisk or NULL: every pass is compared with the same few */
    uint32_t comparisons;
    GCancellable *cancellable;
} Fullest;

static const FlxDisk *decode_fullest(const Fullest *fullest, const FlxNode *file)
{
    if (!g_hash_table_contains(fullest->decoded, file))
        g_hash_table_insert(fullest->decoded, (void *)file,
                            decode_file(file, fullest->cancellable));
    return g_hash_table_lookup(fullest->decoded, file);
}

static void compare_disks(const FlxDisk *disk, const FlxDisk *other, FlxAgreement *agreement)
{
    for (guint i = 0; disk && other && i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        compare_tracks(disk, track, flx_disk_find_track(other, track->number, track->side),
                       agreement);
    }
}

/* Samples the first tracks that both have, since a directory and the first files lie there. */
static FlxAgreement compare_passes(GHashTable *tracks, const Fullest *fullest)
{
    FlxAgreement agreement = {0};
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(tracks), (GCompareFunc)strcmp);
    uint32_t sampled = 0;
    for (const GList *name = names; name && sampled < SAMPLED_TRACKS; name = name->next) {
        const FlxNode *other = g_hash_table_lookup(fullest->tracks, name->data);
        if (!other)
            continue;
        g_autoptr(FlxDisk) disk =
            decode_file(g_hash_table_lookup(tracks, name->data), fullest->cancellable);
        compare_disks(disk, decode_fullest(fullest, other), &agreement);
        sampled++;
    }
    return agreement;
}

static bool is_pass_of(Fullest *fullest, const FlxPassFiles *pass)
{
    g_autofree char *name = flx_passes_name_disk(pass->label);
    g_autoptr(GHashTable) tracks = index_tracks(pass->files);
    const guint count = g_hash_table_size(tracks);
    const guint full_count = g_hash_table_size(fullest->tracks);
    const bool has_same_name = g_str_equal(name, fullest->name);
    if (has_same_name && count * FEW_TRACKS_SHARE <= full_count)
        return true;

    /* A whole set under a name of its own is a disk, even if it is a copy of its neighbour. */
    const bool is_partial = count * 2 <= full_count;
    if (!has_same_name && *name && !is_partial)
        return false;
    if (++fullest->comparisons > MAX_COMPARISONS)
        return has_same_name;

    const FlxAgreement agreement = compare_passes(tracks, fullest);
    /* Stricter than for the reads of one disk: to show two sets apart loses nothing. */
    if (agreement.different + agreement.unwritten > MIN(1, agreement.same / AGREEMENTS_PER_FLUKE))
        return false;
    return has_same_name || agreement.same > 0 || (!*name && is_partial);
}

bool flx_passes_are_one_disk(const FlxPassFiles *passes, size_t count, GCancellable *cancellable)
{
    size_t chosen = 0;
    g_autoptr(GHashTable) tracks = index_tracks(passes[0].files);
    for (size_t i = 1; i < count; i++) {
        g_autoptr(GHashTable) other = index_tracks(passes[i].files);
        if (g_hash_table_size(other) > g_hash_table_size(tracks)) {
            g_hash_table_unref(tracks);
            tracks = g_steal_pointer(&other);
            chosen = i;
        }
    }

    g_autofree char *name = flx_passes_name_disk(passes[chosen].label);
    g_autoptr(GHashTable) decoded =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)flx_disk_unref);
    Fullest fullest = {name, tracks, decoded, 0, cancellable};
    for (size_t i = 0; i < count; i++) {
        if (i != chosen && !is_pass_of(&fullest, &passes[i]))
            return false;
    }
    return true;
}
