#include "charts/tally.h"
#include "model/plural.h"

#include <math.h>

/* A mark's telling interval may lie this many before the mark byte, where an extent starts. */
#define MARK_INTERVALS 8
/* And a preamble may start this many before it. */
#define PREAMBLE_INTERVALS 56

/* The narrowest that is set counts; with none, the whole disk. */
typedef struct {
    const FlxTrack *track;
    const FlxRecord *record;
    const FlxReading *reading;
} Scope;

static bool is_counted(Scope scope, const FlxReading *reading, const FlxPass *pass)
{
    if (reading->capture != pass->capture || !(reading->id.length || reading->data.length))
        return false;
    /* A combined reading repeats flux that the plain ones have, if there are any. */
    const FlxReading *first = scope.record->readings->len ? scope.record->readings->pdata[0] : NULL;
    return scope.reading || reading == first || !(reading->method & FLX_METHOD_COMBINED);
}

static void add_reading(FlxTally *tally, const FlxPass *pass, const FlxFlux *flux,
                        const FlxReading *reading)
{
    const uint32_t start = reading->id.length ? reading->id.first : reading->data.first;
    const uint32_t end = reading->data.length ? reading->data.end : reading->id.end;
    const uint32_t first =
        start - MIN(start, pass->preambles->len ? PREAMBLE_INTERVALS : MARK_INTERVALS);
    flx_tally_add(tally, pass, flux, first, end < start ? flux->count : end);
    if (end < start)
        flx_tally_add(tally, pass, flux, 0, end);
}

static void add_pass(FlxTally *tally, const FlxPass *pass, Scope scope)
{
    g_autoptr(FlxFlux) flux = scope.record ? NULL : flx_capture_unpack(pass->capture);
    if (!scope.record) {
        flx_tally_add(tally, pass, flux, 0, flux->count);
        return;
    }
    for (guint i = 0; i < (scope.reading ? 1 : scope.record->readings->len); i++) {
        const FlxReading *reading =
            scope.reading ? scope.reading : scope.record->readings->pdata[i];
        if (!is_counted(scope, reading, pass))
            continue;
        flux = flux ? flux : flx_capture_unpack(pass->capture);
        add_reading(tally, pass, flux, reading);
    }
}

static FlxHistogram *start_histogram(const FlxDisk *disk, Scope scope, const char *place)
{
    FlxHistogram *histogram = g_new0(FlxHistogram, 1);
    histogram->title = g_strjoin(" · ", disk->name, place, NULL);
    histogram->peaks = g_array_new(FALSE, FALSE, sizeof(FlxPeak));
    histogram->thresholds = g_array_new(FALSE, FALSE, sizeof(double));
    histogram->cell_ns = disk->cell_ns;
    histogram->has_preambles = disk->medium->shape == FLX_SHAPE_LOOP;
    if (scope.track && scope.track->cell_ns > 0)
        histogram->cell_ns = scope.track->cell_ns;
    if (scope.reading && scope.reading->cell_ns > 0)
        histogram->cell_ns = scope.reading->cell_ns;
    return histogram;
}

static FlxHistogram *build(const FlxDisk *disk, Scope scope, GCancellable *cancellable,
                           GError **error)
{
    g_autoptr(FlxTally) tally = flx_tally_new(disk->code);
    for (guint i = 0; i < (scope.track ? 1 : disk->tracks->len); i++) {
        const FlxTrack *track = scope.track ? scope.track : disk->tracks->pdata[i];
        for (guint j = 0; j < track->passes->len; j++) {
            if (g_cancellable_set_error_if_cancelled(cancellable, error))
                return NULL;
            add_pass(tally, track->passes->pdata[j], scope);
        }
    }

    g_autofree char *place =
        flx_place_describe(disk, scope.record  ? flx_place_of_record(scope.record)
                                 : scope.track ? flx_place_of_track(scope.track)
                                               : flx_place_of_disk());
    g_autoptr(FlxHistogram) histogram = start_histogram(disk, scope, scope.track ? place : NULL);
    flx_tally_bin(tally, histogram);
    if (histogram->n_bins) {
        flx_peaks_find(histogram, disk->code);
        return g_steal_pointer(&histogram);
    }
    if (flx_disk_has_flux(disk)) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "%s has no flux to count.", place);
    } else {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "This image holds records, but no flux, so it has no timing to show.");
    }
    return NULL;
}

FlxHistogram *flx_histogram_of_disk(const FlxDisk *disk, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(disk != NULL, NULL);
    return build(disk, (Scope){0}, cancellable, error);
}

FlxHistogram *flx_histogram_of_track(const FlxDisk *disk, const FlxTrack *track,
                                     GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(disk != NULL && track != NULL, NULL);
    return build(disk, (Scope){.track = track}, cancellable, error);
}

FlxHistogram *flx_histogram_of_record(const FlxDisk *disk, const FlxRecord *record,
                                      GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(disk != NULL && record != NULL, NULL);
    return build(disk, (Scope){record->track, record, NULL}, cancellable, error);
}

FlxHistogram *flx_histogram_of_reading(const FlxDisk *disk, const FlxRecord *record,
                                       const FlxReading *reading, GCancellable *cancellable,
                                       GError **error)
{
    g_return_val_if_fail(disk != NULL && record != NULL && reading != NULL, NULL);
    return build(disk, (Scope){record->track, record, reading}, cancellable, error);
}

void flx_histogram_free(FlxHistogram *histogram)
{
    if (!histogram)
        return;
    for (FlxSeries series = 0; series < FLX_SERIES_COUNT; series++)
        g_free(histogram->counts[series]);
    g_array_unref(histogram->peaks);
    g_array_unref(histogram->thresholds);
    g_free(histogram->title);
    g_free(histogram);
}

const char *flx_series_name(FlxSeries series)
{
    static const char *const names[] = {"all", "id_marks", "data_marks", "strays"};
    g_return_val_if_fail(series < G_N_ELEMENTS(names), NULL);
    return names[series];
}

const char *flx_series_noun(const FlxHistogram *histogram, FlxSeries series)
{
    static const char *const nouns[2][FLX_SERIES_COUNT] = {
        {"interval", "ID mark", "data mark", "stray"},
        {"interval", "header preamble interval", "data preamble interval", "stray"},
    };
    g_return_val_if_fail(histogram != NULL && series < FLX_SERIES_COUNT, NULL);
    return nouns[histogram->has_preambles][series];
}

uint64_t flx_histogram_count(const FlxHistogram *histogram, FlxSeries series, double from_ns,
                             double to_ns)
{
    g_return_val_if_fail(histogram != NULL && series < FLX_SERIES_COUNT, 0);

    uint64_t count = 0;
    for (uint32_t bin = 0; bin < histogram->n_bins; bin++) {
        const double middle = histogram->start_ns + (bin + 0.5) * histogram->bin_ns;
        if (middle >= from_ns && middle < to_ns)
            count += histogram->counts[series][bin];
    }
    return count;
}

char *flx_band_text(double from_ns, double to_ns)
{
    const double from = fmax(from_ns, 0) / 1000;
    return isinf(to_ns) ? g_strdup_printf("over %.2f µs", from)
                        : g_strdup_printf("%.2f–%.2f µs", from, to_ns / 1000);
}

char *flx_histogram_describe(const FlxHistogram *histogram)
{
    g_return_val_if_fail(histogram != NULL, NULL);

    g_autofree char *total = flx_count_text(histogram->totals[FLX_SERIES_ALL]);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s intervals", total);
    for (guint i = 0; i < histogram->peaks->len; i++) {
        const FlxPeak *peak = &g_array_index(histogram->peaks, FlxPeak, i);
        g_string_append_printf(text, "%s %.2f µs", i ? "," : " with peaks at",
                               peak->time_ns / 1000);
        if (peak->cells) {
            g_string_append_printf(text, " (%u cell%s%s)", peak->cells, flx_plural(peak->cells),
                                   peak->is_mark    ? ", address marks"
                                   : peak->is_stray ? ", strays"
                                                    : "");
        }
    }
    g_string_append_c(text, '.');
    return g_string_free(text, FALSE);
}
