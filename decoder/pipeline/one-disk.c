/* Reading the records of one disk from captures that may be of several. */
#include "formats/catalog.h"
#include "model/build.h"
#include "pipeline/decode.h"
#include "pipeline/read.h"
#include "pipeline/series.h"
#include "pipeline/sort-reads.h"

enum { NAMES_SHOWN = 4 };

static GPtrArray *select_captures(const GPtrArray *captures, GHashTable *set, bool in_set)
{
    GPtrArray *selected = g_ptr_array_new();
    for (guint i = 0; i < captures->len; i++) {
        if ((bool)g_hash_table_contains(set, captures->pdata[i]) == in_set)
            g_ptr_array_add(selected, captures->pdata[i]);
    }
    return selected;
}

/* `cause` follows "of another disk". */
static void report_left_out(GPtrArray *findings, const FlxDisk *disk, const GPtrArray *captures,
                            const char *cause)
{
    const FlxSourceFile *file = ((const FlxCapture *)captures->pdata[0])->file;
    const bool one_file = ((const FlxCapture *)captures->pdata[captures->len - 1])->file == file;
    const guint count = one_file ? 1 : captures->len;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < MIN(count, NAMES_SHOWN); i++) {
        const char *separator = i + 1 == count ? " and " : ", ";
        g_string_append_printf(names, "%s“%s”", i ? separator : "",
                               ((const FlxCapture *)captures->pdata[i])->file->name);
    }
    if (count > NAMES_SHOWN)
        g_string_append_printf(names, " and %u more", count - NAMES_SHOWN);
    const guint sources = disk->paths ? g_strv_length(disk->paths) : 0;
    g_autofree char *source = sources > 1 && file->source < sources
                                  ? g_path_get_basename(disk->paths[file->source])
                                  : NULL;
    if (source && !g_str_equal(source, file->name))
        g_string_append_printf(names, " in “%s”", source);
    flx_findings_add(findings, FLX_SEVERITY_ERROR, "different-disk", flx_place_of_disk(),
                     "%s %s of another disk%s. %s left out.", names->str, count == 1 ? "is" : "are",
                     cause, count == 1 ? "It was" : "They were");
}

static GHashTable *find_fruitful(const FlxDisk *disk)
{
    GHashTable *captures = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            const GPtrArray *readings = ((const FlxRecord *)records->pdata[j])->readings;
            for (guint k = 0; k < readings->len; k++)
                g_hash_table_add(captures,
                                 (void *)((const FlxReading *)readings->pdata[k])->capture);
        }
    }
    return captures;
}

/* A series that gave no reading at all may be of another format. */
static void leave_out_other_formats(const FlxDisk *disk, const GPtrArray *all_series,
                                    const FlxOptions *options, GHashTable *left_out,
                                    GPtrArray *findings)
{
    g_autoptr(GHashTable) fruitful = all_series->len > 1 ? find_fruitful(disk) : NULL;
    for (guint i = 0; fruitful && g_hash_table_size(fruitful) && i < all_series->len; i++) {
        const GPtrArray *series = all_series->pdata[i];
        g_autoptr(GPtrArray) read = select_captures(series, fruitful, true);
        const FlxFormat *format = read->len ? disk->format : flx_detect_format(series, options);
        if (format == &flx_format_unknown ||
            flx_format_carrier(format) == flx_format_carrier(disk->format))
            continue;
        g_autofree char *cause = g_strconcat(", whose format is ", format->medium.name, NULL);
        report_left_out(findings, disk, series, cause);
        for (guint j = 0; j < series->len; j++)
            g_hash_table_add(left_out, series->pdata[j]);
    }
}

static void report_outvoted(const FlxDisk *disk, GHashTable *outvoted, GPtrArray *findings)
{
    g_autoptr(GPtrArray) captures = select_captures(disk->captures, outvoted, true);
    g_autoptr(GPtrArray) copies = flx_group_by_copy(captures);
    for (guint i = 0; i < copies->len; i++)
        report_left_out(findings, disk, copies->pdata[i],
                        ", or of another version of this one: sound records of the other reads "
                        "contradict what is there");
}

/* Adds the tracks on which a left-out capture lies, and their other captures. False when those
 * would not decode as they do among the rest: the stepping is told from a whole series. */
static bool find_affected(const FlxDisk *disk, GHashTable *left_out, GPtrArray *tracks,
                          GHashTable *others)
{
    guint found = 0;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        const guint before = found;
        for (guint j = 0; j < track->passes->len; j++) {
            const FlxCapture *capture = ((const FlxPass *)track->passes->pdata[j])->capture;
            if (capture->cylinder != track->number)
                return false;
            found += g_hash_table_contains(left_out, capture) ? 1 : 0;
        }
        for (guint j = 0; found > before && j < track->passes->len; j++) {
            const FlxCapture *capture = ((const FlxPass *)track->passes->pdata[j])->capture;
            if (!g_hash_table_contains(left_out, capture))
                g_hash_table_add(others, (void *)capture);
        }
        if (found > before)
            g_ptr_array_add(tracks, (void *)track);
    }
    g_autoptr(GPtrArray) used = select_captures(disk->captures, left_out, true);
    return found == used->len && 2 * tracks->len <= disk->tracks->len;
}

/* Decodes again whatever a left-out capture took part in, so that nothing of it stays. */
static FlxDisk *read_without(const FlxDisk *mixed, GHashTable *left_out, const FlxOptions *options,
                             GError **error)
{
    g_autoptr(GPtrArray) kept = select_captures(mixed->captures, left_out, false);
    g_autoptr(GPtrArray) tracks = g_ptr_array_new();
    g_autoptr(GHashTable) others = g_hash_table_new(NULL, NULL);
    if (!find_affected(mixed, left_out, tracks, others))
        return flx_read_captures(mixed->input, mixed->format, kept, options, error);

    g_autoptr(GPtrArray) captures = select_captures(kept, others, true);
    g_autoptr(FlxDisk) disk = flx_disk_copy(mixed);
    flx_disk_use_captures(disk, kept);
    g_autoptr(FlxDisk) part = flx_read_again(disk, captures, options, error);
    if (!part)
        return NULL;
    for (guint i = 0; i < tracks->len; i++)
        flx_disk_replace_track(disk, flx_place_of_track(tracks->pdata[i]), part);
    return g_steal_pointer(&disk);
}

FlxDisk *flx_read_one_disk(FlxInput *input, const FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) series = flx_group_by_series(input->captures);
    const FlxFormat *format = options->format ? flx_format_find(options->format)
                                              : flx_detect_format_of_series(series, options);
    g_autoptr(FlxDisk) mixed = flx_read_captures(input, format, input->captures, options, error);
    g_autoptr(GHashTable) left_out = mixed ? flx_find_outvoted_reads(mixed, options, error) : NULL;
    if (!left_out)
        return NULL;
    g_autoptr(GPtrArray) findings = flx_findings_new();
    report_outvoted(mixed, left_out, findings);
    leave_out_other_formats(mixed, series, options, left_out, findings);
    if (!g_hash_table_size(left_out))
        return g_steal_pointer(&mixed);

    FlxDisk *disk = read_without(mixed, left_out, options, error);
    if (disk) {
        g_ptr_array_extend_and_steal(disk->left_out,
                                     select_captures(input->captures, left_out, true));
        flx_findings_copy(disk->findings, findings);
    }
    return disk;
}
