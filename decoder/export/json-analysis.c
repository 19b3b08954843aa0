/* The JSON shape of what is worked out from a disk. */
#include "export/json-value.h"

#include <math.h>

JsonObject *flx_json_advice(const FlxAdvice *advice)
{
    g_return_val_if_fail(advice != NULL, NULL);

    JsonObject *object = flx_json_place(advice->record ? flx_place_of_record(advice->record)
                                                       : flx_place_of_track(advice->track));
    flx_json_set_text(object, "kind", flx_advice_kind_name(advice->kind));
    json_object_set_int_member(object, "unsound", advice->unsound);
    json_object_set_int_member(object, "reads", advice->reads);
    flx_json_set_text(object, "reason", advice->reason);
    return object;
}

static JsonObject *track_place_json(const FlxTrack *track)
{
    return flx_json_place(flx_place_of_track(track));
}

static JsonObject *record_place_json(const FlxRecord *record)
{
    return flx_json_place(flx_place_of_record(record));
}

static JsonArray *sites_json(const GArray *sites)
{
    JsonArray *list = json_array_sized_new(sites->len);
    for (guint i = 0; i < sites->len; i++) {
        const FlxSite *site = &g_array_index(sites, FlxSite, i);
        JsonObject *object = track_place_json(site->track);
        flx_json_set_measure(object, "position", site->position);
        flx_json_set_measure(object, "sweep", site->sweep);
        json_array_add_object_element(list, object);
    }
    return list;
}

JsonObject *flx_json_diagnosis(const FlxDiagnosis *diagnosis)
{
    g_return_val_if_fail(diagnosis != NULL, NULL);

    JsonObject *object = flx_json_place(diagnosis->place);
    flx_json_set_text(object, "severity", flx_severity_name(diagnosis->severity));
    flx_json_set_text(object, "cause", flx_cause_name(diagnosis->cause));
    flx_json_set_text(object, "origin", flx_origin_name(diagnosis->origin));
    flx_json_set_text(object, "remedy", flx_remedy_name(diagnosis->remedy));
    flx_json_set_text(object, "title", diagnosis->title);
    flx_json_set_text(object, "where", diagnosis->where);
    flx_json_set_text(object, "evidence", diagnosis->evidence);
    flx_json_set_text(object, "effect", diagnosis->effect);
    flx_json_set_text(object, "advice", diagnosis->advice);

    g_autofree const char **names = g_new0(const char *, diagnosis->files->len + 1);
    for (guint i = 0; i < diagnosis->files->len; i++)
        names[i] = ((const FlxFile *)diagnosis->files->pdata[i])->name;
    flx_json_set_texts(object, "files", names);
    flx_json_set_list(object, "tracks", diagnosis->tracks, (FlxJsonFunc)track_place_json);
    flx_json_set_list(object, "records", diagnosis->records, (FlxJsonFunc)record_place_json);
    json_object_set_array_member(object, "sites", sites_json(diagnosis->sites));
    flx_json_set_list(object, "findings", diagnosis->findings, (FlxJsonFunc)flx_json_finding);
    return object;
}

static JsonArray *peaks_json(const GArray *peaks)
{
    JsonArray *list = json_array_sized_new(peaks->len);
    for (guint i = 0; i < peaks->len; i++) {
        const FlxPeak *peak = &g_array_index(peaks, FlxPeak, i);
        JsonObject *object = json_object_new();
        flx_json_set_measure(object, "time_ns", peak->time_ns);
        flx_json_set_measure(object, "spread_ns", peak->spread_ns);
        json_object_set_int_member(object, "count", (gint64)peak->count);
        flx_json_set_optional(object, "cells", peak->cells ? (int32_t)peak->cells : FLX_NONE);
        json_object_set_boolean_member(object, "mark", peak->is_mark);
        json_array_add_object_element(list, object);
    }
    return list;
}

JsonObject *flx_json_histogram(const FlxHistogram *histogram)
{
    g_return_val_if_fail(histogram != NULL, NULL);

    JsonObject *totals = json_object_new();
    JsonObject *bins = json_object_new();
    for (FlxSeries series = FLX_SERIES_ALL; series < FLX_SERIES_COUNT; series++) {
        JsonArray *counts = json_array_sized_new(histogram->n_bins);
        for (uint32_t i = 0; i < histogram->n_bins; i++)
            json_array_add_int_element(counts, (gint64)histogram->counts[series][i]);
        json_object_set_array_member(bins, flx_series_name(series), counts);
        json_object_set_int_member(totals, flx_series_name(series),
                                   (gint64)histogram->totals[series]);
    }
    JsonArray *thresholds = json_array_new();
    for (guint i = 0; i < histogram->thresholds->len; i++)
        json_array_add_int_element(thresholds,
                                   lround(g_array_index(histogram->thresholds, double, i)));

    JsonObject *object = json_object_new();
    flx_json_set_text(object, "title", histogram->title);
    json_object_set_double_member(object, "start_ns", histogram->start_ns);
    json_object_set_double_member(object, "bin_ns", histogram->bin_ns);
    flx_json_set_measure(object, "cell_ns", histogram->cell_ns > 0 ? histogram->cell_ns : NAN);
    json_object_set_object_member(object, "totals", totals);
    json_object_set_int_member(object, "longer", (gint64)histogram->longer);
    json_object_set_array_member(object, "peaks", peaks_json(histogram->peaks));
    json_object_set_array_member(object, "thresholds_ns", thresholds);
    json_object_set_object_member(object, "bins", bins);
    return object;
}
