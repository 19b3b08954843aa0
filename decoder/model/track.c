#include "model/build.h"
#include "model/median.h"

#include <math.h>

static void free_record(void *data)
{
    FlxRecord *record = data;
    g_ptr_array_unref(record->readings);
    g_ptr_array_unref(record->candidates);
    g_free(record);
}

FlxTrack *flx_track_new(int32_t number, int32_t side)
{
    FlxTrack *track = g_new0(FlxTrack, 1);
    track->number = track->cylinder = number;
    track->side = track->head = side;
    track->records = g_ptr_array_new_with_free_func(free_record);
    track->passes = g_ptr_array_new_with_free_func((GDestroyNotify)flx_pass_free);
    return track;
}

void flx_track_free(FlxTrack *track)
{
    g_ptr_array_unref(track->records);
    g_ptr_array_unref(track->passes);
    g_free(track);
}

/* Gives the record, or NULL, and in `slot` where it belongs. */
static FlxRecord *search(const FlxTrack *track, int32_t number, guint *slot)
{
    guint low = 0;
    guint high = track->records->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        FlxRecord *record = track->records->pdata[middle];
        if (record->number == number)
            return record;
        if (record->number < number)
            low = middle + 1;
        else
            high = middle;
    }
    *slot = low;
    return NULL;
}

const FlxRecord *flx_track_find_record(const FlxTrack *track, int32_t number)
{
    g_return_val_if_fail(track != NULL, NULL);
    guint slot = 0;
    return search(track, number, &slot);
}

FlxRecord *flx_track_ensure_record(FlxTrack *track, int32_t number, uint32_t size)
{
    guint slot = 0;
    FlxRecord *record = search(track, number, &slot);
    if (record)
        return record;

    record = g_new0(FlxRecord, 1);
    record->track = track;
    record->number = number;
    record->status = FLX_STATUS_MISSING;
    record->size = size;
    record->readings = g_ptr_array_new_with_free_func((GDestroyNotify)flx_reading_free);
    record->candidates = g_ptr_array_new_with_free_func((GDestroyNotify)flx_reading_free);
    g_ptr_array_insert(track->records, (gint)slot, record);
    return record;
}

static int compare_positions(const void *a, const void *b)
{
    const double first = (*(const FlxRecord *const *)a)->position;
    const double second = (*(const FlxRecord *const *)b)->position;
    return (first > second) - (first < second);
}

GPtrArray *flx_track_physical_order(const FlxTrack *track)
{
    g_return_val_if_fail(track != NULL, NULL);

    GPtrArray *order = g_ptr_array_sized_new(track->records->len);
    g_ptr_array_extend(order, track->records, NULL, NULL);
    g_ptr_array_sort(order, compare_positions);
    return order;
}

FlxGaps flx_track_gaps(const FlxTrack *track)
{
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    if (!order || !order->len)
        return (FlxGaps){0};

    g_autoptr(GArray) gaps = flx_values_new();
    for (guint i = 0; i < order->len; i++) {
        const FlxRecord *record = order->pdata[i];
        const FlxRecord *next = order->pdata[(i + 1) % order->len];
        const double start = next->position + (i + 1 == order->len ? 1 : 0);
        flx_values_add(gaps, fmax(0, start - record->position - record->sweep));
    }
    return (FlxGaps){flx_median(gaps), flx_quantile(gaps, 1)};
}

const char *flx_track_state_name(FlxTrackState state)
{
    static const char *const names[] = {"formatted", "wiped", "uncaptured"};
    g_return_val_if_fail(state < G_N_ELEMENTS(names), NULL);
    return names[state];
}

FlxPass *flx_pass_new(const FlxCapture *capture, const FlxFlux *flux)
{
    const double ns_per_minute = 60e9;
    FlxPass *pass = g_new0(FlxPass, 1);
    pass->capture = capture;
    pass->transitions = flux->count;
    pass->marks = g_array_new(FALSE, FALSE, sizeof(FlxMark));
    pass->preambles = g_array_new(FALSE, FALSE, sizeof(FlxPreamble));
    pass->warning = g_strdup(flux->warning);

    const guint pulses = flux->index->len;
    const uint32_t first = pulses ? g_array_index(flux->index, uint32_t, 0) : 0;
    const uint32_t last = pulses ? g_array_index(flux->index, uint32_t, pulses - 1) : 0;
    const uint64_t turning_ns = flx_flux_duration_ns(flux, first, last);
    pass->duration_ns = flx_flux_duration_ns(flux, 0, first) + turning_ns +
                        flx_flux_duration_ns(flux, last, flux->count);
    if (turning_ns) {
        const double period_ns = (double)turning_ns / (pulses - 1);
        pass->rpm = ns_per_minute / period_ns;
        pass->revolutions = (double)pass->duration_ns / period_ns;
    }
    return pass;
}

void flx_pass_free(FlxPass *pass)
{
    if (!pass)
        return;
    g_array_unref(pass->marks);
    g_array_unref(pass->preambles);
    g_free(pass->warning);
    g_free(pass);
}
