/* Twins in words. */
#include "model/plural.h"

#include <fluxlens/twins.h>

static void append_phrase(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void append_phrase(GString *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append(text, text->len ? "; " : "");
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
}

const char *flx_twin_match_name(FlxTwinMatch match)
{
    static const char *const names[] = {"identical", "near", "namesake"};
    g_return_val_if_fail(match < G_N_ELEMENTS(names), NULL);
    return names[match];
}

char *flx_file_twin_describe(const FlxFileTwin *twin)
{
    g_return_val_if_fail(twin != NULL, NULL);

    const size_t ours = g_bytes_get_size(twin->file->data);
    GString *text = g_string_new(NULL);
    if (twin->match == FLX_TWIN_IDENTICAL)
        append_phrase(text, "the same %zu byte%s", ours, flx_plural(ours));
    else if (twin->match == FLX_TWIN_NAMESAKE)
        append_phrase(text, "the same name, but other content");
    else if (twin->differing)
        append_phrase(text, "%zu %s", twin->differing,
                      twin->differing == 1 ? "byte differs" : "bytes differ");
    else
        append_phrase(text, twin->unsound ? "no sound byte differs" : "the same as far as both go");
    if (twin->unsound && twin->match != FLX_TWIN_NAMESAKE)
        append_phrase(text, "%zu %s not sound", twin->unsound, twin->unsound == 1 ? "is" : "are");
    if (twin->size != ours)
        append_phrase(text, "%zu bytes long, not %zu", twin->size, ours);
    if (twin->copies > 1)
        append_phrase(text, "%u copies", twin->copies);
    return g_string_free(text, FALSE);
}

char *flx_record_twin_describe(const FlxRecordTwin *twin)
{
    g_return_val_if_fail(twin != NULL, NULL);

    size_t different = 0;
    for (guint i = 0; i < twin->different->len; i++)
        different += g_array_index(twin->different, FlxRange, i).length;
    GString *text = g_string_new(NULL);
    if (!flx_record_payload(twin->record))
        append_phrase(text, "nothing was read to check it by");
    else if (twin->conflicts)
        append_phrase(text, "changes %zu byte%s, %u of them read without doubt", different,
                      flx_plural(different), twin->conflicts);
    else if (different)
        append_phrase(text, "changes %zu doubtful byte%s", different, flx_plural(different));
    else
        append_phrase(text, "the same as the reading");
    if (twin->sum != FLX_TWIN_SUM_NONE)
        append_phrase(text, "%s the stored checksum",
                      twin->sum == FLX_TWIN_SUM_RIGHT ? "gives" : "does not give");
    else if (flx_record_payload(twin->record))
        append_phrase(text, "no checksum was read");
    if (twin->neighbours)
        append_phrase(text, "%u %s", twin->neighbours,
                      twin->neighbours == 1 ? "neighbour matches" : "neighbours match");
    if (twin->other_version)
        append_phrase(text, "from another version of the file");
    if (twin->unchecked)
        append_phrase(text, "from an image without checksums");
    if (twin->copies > 1)
        append_phrase(text, "on %u disks", twin->copies);
    return g_string_free(text, FALSE);
}

char *flx_record_twin_describe_source(const FlxRecordTwin *twin)
{
    g_return_val_if_fail(twin != NULL, NULL);
    return g_strdup_printf("%s%s%s, %c%s", twin->file ? twin->file : "", twin->file ? " on " : "",
                           twin->disk == FLX_NONE ? "this disk" : twin->disk_name,
                           g_ascii_tolower(*twin->place_text), twin->place_text + 1);
}

static void append_share(GString *text, guint part, guint whole, const char *word)
{
    if (part && part == whole)
        g_string_append_printf(text, ", %s%s. ", whole > 1 ? "all " : "", word);
    else if (part)
        g_string_append_printf(text, ", %u of them %s. ", part, word);
    else
        g_string_append_printf(text, ", %s %s. ", whole > 1 ? "none" : "not", word);
}

char *flx_twins_summary(const FlxTwins *twins)
{
    g_return_val_if_fail(twins != NULL, NULL);

    guint named = 0;
    guint identical = 0;
    const void *last = NULL;
    for (guint i = 0; i < twins->names->len; i++) {
        const FlxFileTwin *twin = twins->names->pdata[i];
        named += twin->file != last;
        identical += twin->file != last && twin->match == FLX_TWIN_IDENTICAL;
        last = twin->file;
    }
    guint mended = 0;
    guint confirmed = 0;
    for (guint i = 0; i < twins->repairs->len; i++) {
        const FlxRecordTwin *twin = twins->repairs->pdata[i];
        mended += twin->record != last;
        confirmed += twin->confirmed;
        last = twin->record;
    }

    const guint unsound = flx_disk_count_unsound(twins->disk);
    const char *word = twins->disk->medium->record_word;
    GString *text = g_string_new(NULL);
    if (named) {
        g_string_printf(text, "Names for %u file%s", named, flx_plural(named));
        append_share(text, identical, named, "identical");
    }
    if (mended) {
        g_string_append_printf(text, "Repairs for %u of %u unsound %s%s", mended, unsound, word,
                               flx_plural(unsound));
        append_share(text, confirmed, mended, "confirmed");
    } else if (unsound) {
        g_string_append_printf(text, "No twin of an unsound %s was found. ", word);
    } else if (!named) {
        g_string_printf(text, "No name was found, and no %s needs a repair. ", word);
    }
    return g_strchomp(g_string_free(text, FALSE));
}
