#include "exercise.h"

#include "pipeline/decode.h"

#include <fluxlens/advice.h>
#include <fluxlens/audit.h>
#include <fluxlens/compare.h>
#include <fluxlens/convert.h>
#include <fluxlens/explain.h>
#include <fluxlens/export.h>
#include <fluxlens/program.h>
#include <fluxlens/report.h>
#include <fluxlens/search.h>
#include <fluxlens/trace.h>
#include <string.h>

enum { SLOW_ONE_IN = 32, REMASTER_ONE_IN = 16, MOST_FILES = 12, MOST_READINGS = 40 };

void exercise_flux(const FlxCapture *capture)
{
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    g_assert(flux->tick_ns > 0 && capture->cylinder >= 0 && (capture->side | 1) == 1);
    g_assert(flx_flux_duration_ns(flux, 0, flux->count) <= (uint64_t)flux->count * UINT32_MAX);
    for (guint i = 0; i < flux->index->len; i++) {
        const uint32_t position = g_array_index(flux->index, uint32_t, i);
        g_assert(position <= flux->count);
        g_assert(i == 0 || g_array_index(flux->index, uint32_t, i - 1) < position);
    }
}

FlxDisk *decode_quietly(FlxInput *source)
{
    return source->captures->len ? flx_decode(source, &(FlxOptions){.threads = 1}, NULL) : NULL;
}

/* Each of these three releases what it checks. */
static void check_text(char *text)
{
    g_assert(g_utf8_validate(text, -1, NULL));
    g_free(text);
}

static void check_spans(GArray *spans, size_t size)
{
    size_t end = 0;
    for (guint i = 0; i < spans->len; i++) {
        const FlxSpan *span = &g_array_index(spans, FlxSpan, i);
        g_assert(span->offset >= end && g_utf8_validate(span->label, -1, NULL));
        end = span->offset + span->length;
    }
    g_assert(end <= size);
    g_array_unref(spans);
}

static void check_outcome(GBytes *bytes, GError **error)
{
    g_assert(!bytes != !*error);
    g_bytes_unref(bytes);
    g_clear_error(error);
}

static void exercise_record(const FlxDisk *disk, const FlxRecord *record, guint *readings_left)
{
    const uint8_t *payload = flx_record_payload(record);
    FlxCheck check;
    if (payload)
        flx_edit_check_payload(disk, record, payload, &check);
    g_array_unref(flx_record_doubtful_ranges(record));

    for (guint i = 0; i < record->readings->len && *readings_left; i++, --*readings_left) {
        const FlxReading *reading = record->readings->pdata[i];
        g_assert((uint64_t)reading->payload_offset + reading->payload_size <= reading->frame_size);
        check_spans(flx_explain_reading(disk, record, reading), reading->frame_size);
        g_autoptr(FlxFlux) flux = reading->capture ? flx_capture_unpack(reading->capture) : NULL;
        g_autoptr(FlxTrace) trace = flux ? flx_trace_new(disk, reading, flux) : NULL;
        g_assert(!trace || trace->n_bytes <= reading->frame_size);
    }
}

static void check_pieces(const FlxFile *file)
{
    size_t end = 0;
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        g_assert(piece->file_offset == end);
        g_assert(file->status >= FLX_FILE_GUESSED ||
                 (piece->record && flx_status_is_sound(piece->record->status)));
        end += piece->length;
    }
    g_assert(end == g_bytes_get_size(file->data));
}

static void exercise_file(const FlxDisk *disk, const FlxFile *file)
{
    check_pieces(file);
    g_assert(g_utf8_validate(file->name, -1, NULL));
    check_spans(flx_explain_file(disk, file), g_bytes_get_size(file->data));
    check_text(flx_file_text(disk, file));
    g_array_unref(flx_file_unsound_ranges(file));
    g_array_unref(flx_program_map(file));
    g_array_unref(flx_program_listing(disk, file, FLX_LISTING_FOLLOW));

    g_autofree char *name = flx_export_name(disk, file, "raw");
    g_assert(name[0] && name[0] != '.' && !strchr(name, '/'));
    g_autoptr(GPtrArray) forms = flx_file_forms(disk, file);
    for (guint i = 0; i < forms->len; i++) {
        GError *error = NULL;
        check_outcome(flx_file_convert(disk, file, ((FlxForm *)forms->pdata[i])->id, &error),
                      &error);
    }
}

static void exercise_conversions(const FlxDisk *disk, guint hash)
{
    static const char *const slow[] = {"scp", "hfe", NULL};
    g_autoptr(GPtrArray) forms = flx_disk_forms(disk);
    const char *form = forms->len ? ((FlxForm *)forms->pdata[hash % forms->len])->id : NULL;
    hash /= MAX(forms->len, 1);
    if (!form || (g_strv_contains(slow, form) && hash / 2 % REMASTER_ONE_IN))
        return;
    g_autoptr(GString) account = g_string_new(NULL);
    GError *error = NULL;
    const FlxConvertFlags flags = hash % 2 ? FLX_CONVERT_FIX_CHECKSUMS : FLX_CONVERT_DEFAULT;
    check_outcome(flx_disk_convert(disk, form, flags, account, &error), &error);
}

static void exercise_analyses(const FlxDisk *disk)
{
    GError *error = NULL;
    check_outcome(flx_report_html(disk, NULL, &error), &error);
    check_outcome(flx_report_json(disk, NULL, &error), &error);
    g_autoptr(FlxSearch) search = flx_search(disk, "20 ?? 00", FLX_SEARCH_HEX, 10, NULL);
    g_assert(search->hits->len <= search->total);
    g_autoptr(FlxComparison) comparison = flx_compare(disk, disk);
    g_assert(comparison->record_counts[FLX_LIKENESS_DIFFERENT] == 0);
    g_autoptr(GPtrArray) advice = flx_advise(disk);
    check_text(flx_advice_summary(disk, advice));
}

void exercise_disk(const FlxDisk *disk, GBytes *input)
{
    check_text(flx_disk_summary(disk));
    for (guint i = 0; i < disk->findings->len; i++)
        check_text(flx_place_describe(disk, ((FlxFinding *)disk->findings->pdata[i])->place));

    guint readings_left = MOST_READINGS;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; j < track->records->len; j++)
            exercise_record(disk, track->records->pdata[j], &readings_left);
    }
    for (guint i = 0; i < MIN(disk->files->len, MOST_FILES); i++)
        exercise_file(disk, disk->files->pdata[i]);
    for (guint i = 0; i < MIN(disk->remnants->len, MOST_FILES); i++)
        exercise_file(disk, disk->remnants->pdata[i]);

    const guint hash = g_bytes_hash(input);
    if (hash % SLOW_ONE_IN == 0)
        exercise_analyses(disk);
    else if (hash % SLOW_ONE_IN <= 2)
        exercise_conversions(disk, hash / SLOW_ONE_IN);
}
