#include <fluxlens/map.h>
#include <math.h>

/* Bounds the revolutions that are supposed around a capture's index pulses. */
#define MAX_SUPPOSED 1024

static GArray *index_times(const FlxFlux *flux)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    uint32_t passed = 0;
    double time = 0;
    for (guint i = 0; i < flux->index->len; i++) {
        const uint32_t pulse = g_array_index(flux->index, uint32_t, i);
        const double since = (double)flx_flux_duration_ns(flux, passed, pulse);
        time += since;
        passed = pulse;
        if (since > 0 || !times->len)
            g_array_append_val(times, time);
    }
    return times;
}

GArray *flx_revolution_starts(const FlxDisk *disk, const FlxTrack *track, const FlxFlux *flux)
{
    g_return_val_if_fail(disk != NULL && track != NULL && flux != NULL, NULL);

    const double ns_per_minute = 60e9;
    const double duration = fmax((double)flx_flux_duration_ns(flux, 0, flux->count), 1);
    const bool turns = disk->medium->shape != FLX_SHAPE_SPIRAL;
    GArray *starts = index_times(flux);
    if (!turns || !starts->len) {
        g_array_set_size(starts, 1);
        g_array_index(starts, double, 0) = 0;
    }
    double first = g_array_index(starts, double, 0);
    double last = g_array_index(starts, double, starts->len - 1);
    double period = turns && track->rpm > 0 ? ns_per_minute / track->rpm : duration;
    if (starts->len > 1)
        period = (last - first) / (starts->len - 1);
    period = fmax(period, duration / MAX_SUPPOSED);

    while (first > 0) {
        first -= period;
        g_array_prepend_val(starts, first);
    }
    while (last < duration || starts->len < 2) {
        last += period;
        g_array_append_val(starts, last);
    }
    return starts;
}
