/* A comparison in words. */
#include "model/plural.h"

#include <fluxlens/compare.h>

const char *flx_likeness_name(FlxLikeness likeness)
{
    static const char *const names[] = {"same", "different", "uncertain", "only-first",
                                        "only-second"};
    g_return_val_if_fail(likeness < G_N_ELEMENTS(names), NULL);
    return names[likeness];
}

static size_t total_length(const GArray *ranges)
{
    size_t total = 0;
    for (guint i = 0; i < ranges->len; i++)
        total += g_array_index(ranges, FlxRange, i).length;
    return total;
}

static void append_bytes(GString *text, const FlxPair *pair)
{
    const size_t different = total_length(pair->different);
    const size_t uncertain = total_length(pair->uncertain);
    if (different) {
        g_string_append_printf(text, "%zu %s offset %zu", different,
                               different == 1 ? "byte differs, at" : "bytes differ, the first at",
                               g_array_index(pair->different, FlxRange, 0).offset);
    }
    if (uncertain) {
        g_string_append_printf(text, "%s%zu byte%s cannot be compared", different ? "; " : "",
                               uncertain, flx_plural(uncertain));
    }
    if (!different && !uncertain)
        g_string_append(text,
                        pair->likeness == FLX_LIKENESS_SAME ? "the same" : "not all is sound");
}

static void append_changes(GString *text, const GArray *changes)
{
    const FlxDifference change = g_array_index(changes, FlxDifference, 0);
    const size_t from = change.first.length;
    const size_t to = change.second.length;
    if (changes->len > 1)
        g_string_append_printf(text, "%u places differ, the first with ", changes->len);
    if (from && to && from != to)
        g_string_append_printf(text, "%zu byte%s replaced by %zu", from, flx_plural(from), to);
    else
        g_string_append_printf(text, "%zu byte%s %s", MAX(from, to), flx_plural(MAX(from, to)),
                               !from ? "inserted"
                               : !to ? "left out"
                                     : "changed");
    g_string_append_printf(text, " at offset %zu", change.first.offset);
}

static size_t size_of(const FlxPair *pair, int disk)
{
    if (pair->files[disk])
        return g_bytes_get_size(pair->files[disk]->data);
    return pair->records[disk] ? pair->records[disk]->size : 0;
}

char *flx_pair_describe(const FlxPair *pair)
{
    g_return_val_if_fail(pair != NULL, NULL);

    if (pair->likeness == FLX_LIKENESS_ONLY_FIRST)
        return g_strdup("only on the first disk");
    if (pair->likeness == FLX_LIKENESS_ONLY_SECOND)
        return g_strdup("only on the second disk");

    GString *text = g_string_new(NULL);
    const FlxRecord *const *records = pair->records;
    if (records[0] && pair->likeness != FLX_LIKENESS_SAME &&
        (pair->likeness == FLX_LIKENESS_UNCERTAIN || !flx_record_payload(records[0]) ||
         !flx_record_payload(records[1]))) {
        g_string_printf(text, "%s on the first disk, %s on the second",
                        flx_status_name(records[0]->status), flx_status_name(records[1]->status));
        return g_string_free(text, FALSE);
    }
    if (pair->changes)
        append_changes(text, pair->changes);
    else
        append_bytes(text, pair);
    if (pair->changes && pair->uncertain->len)
        g_string_append(text, "; not all can be compared");
    if (pair->likeness != FLX_LIKENESS_SAME && size_of(pair, 0) != size_of(pair, 1))
        g_string_append_printf(text, "; %zu bytes against %zu", size_of(pair, 0), size_of(pair, 1));
    return g_string_free(text, FALSE);
}

static void append_counts(GString *text, const char *subject, const uint32_t *counts)
{
    static const char *const words[FLX_LIKENESS_COUNT] = {
        "same", "different", "uncertain", "only on the first", "only on the second"};
    g_string_append(text, subject);
    const size_t start = text->len;
    for (int i = 0; i < FLX_LIKENESS_COUNT; i++) {
        if (counts[i])
            g_string_append_printf(text, "%s%u %s", text->len > start ? ", " : "", counts[i],
                                   words[i]);
    }
    g_string_append(text, text->len > start ? "." : "none.");
}

char *flx_comparison_summary(const FlxComparison *comparison)
{
    g_return_val_if_fail(comparison != NULL, NULL);

    GString *text = g_string_new(NULL);
    g_autofree char *records = g_strdup_printf(" %ss: ", comparison->disks[0]->medium->record_word);
    records[1] = g_ascii_toupper(records[1]);
    append_counts(text, "Files: ", comparison->file_counts);
    append_counts(text, records, comparison->record_counts);
    return g_string_free(text, FALSE);
}
