#include "analysis/compare-content.h"
#include "analysis/soundness.h"
#include "model/build.h"

#include <fluxlens/compare.h>

void flx_pair_free(FlxPair *pair)
{
    if (!pair)
        return;
    g_array_unref(pair->different);
    g_array_unref(pair->uncertain);
    g_clear_pointer(&pair->changes, g_array_unref);
    g_free(pair);
}

static FlxPair *add_pair(GPtrArray *pairs, bool in_first, bool in_second)
{
    FlxPair *pair = g_new0(FlxPair, 1);
    pair->different = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    pair->uncertain = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    if (in_first != in_second)
        pair->likeness = in_first ? FLX_LIKENESS_ONLY_FIRST : FLX_LIKENESS_ONLY_SECOND;
    g_ptr_array_add(pairs, pair);
    return pair;
}

static void judge(FlxPair *pair, bool doubted)
{
    pair->likeness = pair->different->len              ? FLX_LIKENESS_DIFFERENT
                     : pair->uncertain->len || doubted ? FLX_LIKENESS_UNCERTAIN
                                                       : FLX_LIKENESS_SAME;
}

static void add_records(GPtrArray *pairs, const FlxRecord *first, const FlxRecord *second)
{
    FlxPair *pair = add_pair(pairs, first != NULL, second != NULL);
    pair->records[0] = first;
    pair->records[1] = second;
    if (!first || !second)
        return;

    const bool sound = flx_status_is_sound(first->status) && flx_status_is_sound(second->status);
    const uint8_t *a = flx_record_payload(first);
    const uint8_t *b = flx_record_payload(second);
    const size_t a_size = a ? first->size : 0;
    const size_t b_size = b ? second->size : 0;
    if (!sound)
        flx_ranges_add(pair->uncertain, 0, MAX(first->size, second->size));
    for (size_t i = 0; sound && i < MAX(a_size, b_size); i++) {
        if (i >= MIN(a_size, b_size) || a[i] != b[i])
            flx_ranges_add(pair->different, i, 1);
    }
    judge(pair, !sound);
}

static GPtrArray *all_records(const FlxDisk *disk)
{
    GPtrArray *records = g_ptr_array_new();
    for (guint i = 0; i < disk->tracks->len; i++)
        g_ptr_array_extend(records, ((FlxTrack *)disk->tracks->pdata[i])->records, NULL, NULL);
    return records;
}

static void pair_records(FlxComparison *comparison)
{
    g_autoptr(GPtrArray) first = all_records(comparison->disks[0]);
    g_autoptr(GPtrArray) second = all_records(comparison->disks[1]);
    for (guint i = 0, j = 0; i < first->len || j < second->len;) {
        const int which = i == first->len ? 1
                          : j == second->len
                              ? -1
                              : flx_place_compare(flx_place_of_record(first->pdata[i]),
                                                  flx_place_of_record(second->pdata[j]));
        add_records(comparison->records, which <= 0 ? first->pdata[i] : NULL,
                    which >= 0 ? second->pdata[j] : NULL);
        i += which <= 0;
        j += which >= 0;
    }
}

static bool is_doubted(const FlxFile *file)
{
    return file->status >= FLX_FILE_GUESSED;
}

static void add_files(GPtrArray *pairs, const FlxFile *first, const FlxFile *second)
{
    FlxPair *pair = add_pair(pairs, first != NULL, second != NULL);
    pair->files[0] = first;
    pair->files[1] = second;
    if (!first || !second)
        return;

    size_t a_size = 0;
    size_t b_size = 0;
    const uint8_t *a = g_bytes_get_data(first->data, &a_size);
    const uint8_t *b = g_bytes_get_data(second->data, &b_size);
    g_autofree uint8_t *a_worth = flx_file_byte_worth(first);
    g_autofree uint8_t *b_worth = flx_file_byte_worth(second);
    /* Where a file ends is itself in doubt when it is damaged or inferred. */
    const FlxFile *shorter = a_size < b_size ? first : second;
    const bool open_ended = is_doubted(shorter) || first->inferred || second->inferred;
    for (size_t i = 0; i < MAX(a_size, b_size); i++) {
        const bool past = i >= MIN(a_size, b_size);
        if ((i < a_size && a_worth[i]) || (i < b_size && b_worth[i]) || (past && open_ended))
            flx_ranges_add(pair->uncertain, i, 1);
        else if (past || a[i] != b[i])
            flx_ranges_add(pair->different, i, 1);
    }
    judge(pair, is_doubted(first) || is_doubted(second));
    if (pair->different->len) {
        g_autoptr(FlxProfile) profile = flx_profile_new(first);
        pair->changes = flx_profile_align(profile, second);
    }
}

static bool has_real_name(const FlxFile *file)
{
    return !file->inferred || file->edited;
}

static bool same_name(const FlxFile *a, const FlxFile *b)
{
    return has_real_name(a) && has_real_name(b) && g_str_equal(a->name, b->name);
}

static bool same_start(const FlxFile *a, const FlxFile *b)
{
    const FlxPiece *first = flx_file_piece_at(a, 0);
    const FlxPiece *second = flx_file_piece_at(b, 0);
    return (a->inferred || b->inferred) && first && first->record && second && second->record &&
           flx_place_compare(flx_place_of_record(first->record),
                             flx_place_of_record(second->record)) == 0;
}

typedef struct {
    const GPtrArray *first;
    const FlxFile **partners; /* for each of the first disk's files */
    GPtrArray *left;          /* the second disk's files that have no partner */
} Pairing;

static void pair_by_rule(const Pairing *pairing, bool (*rule)(const FlxFile *, const FlxFile *))
{
    for (guint i = 0; i < pairing->first->len; i++) {
        for (guint j = 0; !pairing->partners[i] && j < pairing->left->len; j++) {
            if (rule(pairing->first->pdata[i], pairing->left->pdata[j]))
                pairing->partners[i] = g_ptr_array_remove_index(pairing->left, j);
        }
    }
}

typedef struct {
    guint first;
    const FlxFile *second;
    double share; /* above 1 for identical files, and a little more for those in one place */
} Option;

static int compare_options(const void *a, const void *b)
{
    const double first = ((const Option *)a)->share;
    const double second = ((const Option *)b)->share;
    return (first < second) - (first > second);
}

static void pair_by_content(const Pairing *pairing)
{
    const double tie_break = 1e-9;
    g_autoptr(GArray) options = g_array_new(FALSE, FALSE, sizeof(Option));
    for (guint i = 0; i < pairing->first->len; i++) {
        const FlxFile *file = pairing->first->pdata[i];
        g_autoptr(FlxProfile) profile = pairing->partners[i] ? NULL : flx_profile_new(file);
        for (guint j = 0; profile && j < pairing->left->len; j++) {
            const FlxFile *other = pairing->left->pdata[j];
            const FlxResemblance found = flx_profile_compare(profile, other);
            const Option option = {
                i, other, found.share + found.identical + tie_break * same_start(file, other)};
            if (found.share >= FLX_VERSION_SHARE)
                g_array_append_val(options, option);
        }
    }
    g_array_sort(options, compare_options);
    for (guint i = 0; i < options->len; i++) {
        const Option option = g_array_index(options, Option, i);
        if (!pairing->partners[option.first] &&
            g_ptr_array_remove(pairing->left, (void *)option.second))
            pairing->partners[option.first] = option.second;
    }
}

static void pair_files(FlxComparison *comparison)
{
    const GPtrArray *first = comparison->disks[0]->files;
    g_autoptr(GPtrArray) left = g_ptr_array_new();
    g_ptr_array_extend(left, comparison->disks[1]->files, NULL, NULL);
    g_autofree const FlxFile **partners = g_new0(const FlxFile *, first->len + 1);
    const Pairing pairing = {first, partners, left};
    pair_by_rule(&pairing, same_name);
    pair_by_content(&pairing);
    pair_by_rule(&pairing, same_start);
    for (guint i = 0; i < first->len; i++)
        add_files(comparison->files, first->pdata[i], partners[i]);
    for (guint j = 0; j < left->len; j++)
        add_files(comparison->files, NULL, left->pdata[j]);
}

static void count(const GPtrArray *pairs, uint32_t *counts)
{
    for (guint i = 0; i < pairs->len; i++)
        counts[((const FlxPair *)pairs->pdata[i])->likeness]++;
}

FlxPair *flx_compare_files(const FlxFile *first, const FlxFile *second)
{
    g_autoptr(GPtrArray) pairs = g_ptr_array_new();
    add_files(pairs, first, second);
    return pairs->pdata[0];
}

FlxComparison *flx_compare(const FlxDisk *first, const FlxDisk *second)
{
    g_return_val_if_fail(first != NULL && second != NULL, NULL);

    FlxComparison *comparison = g_new0(FlxComparison, 1);
    comparison->disks[0] = flx_disk_ref(first);
    comparison->disks[1] = flx_disk_ref(second);
    comparison->files = g_ptr_array_new_with_free_func((GDestroyNotify)flx_pair_free);
    comparison->records = g_ptr_array_new_with_free_func((GDestroyNotify)flx_pair_free);
    pair_files(comparison);
    pair_records(comparison);
    count(comparison->files, comparison->file_counts);
    count(comparison->records, comparison->record_counts);
    return comparison;
}

void flx_comparison_free(FlxComparison *comparison)
{
    if (!comparison)
        return;
    g_ptr_array_unref(comparison->files);
    g_ptr_array_unref(comparison->records);
    flx_disk_unref(comparison->disks[0]);
    flx_disk_unref(comparison->disks[1]);
    g_free(comparison);
}
