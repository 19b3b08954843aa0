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
