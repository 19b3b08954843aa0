#include "charts/band.h"

#include "charts/geometry.h"

#include <math.h>

#define BINS_PER_TURN 720

/* Gives the time that the flux takes. `array` has the starts of its revolutions. */
static uint64_t add_hits(FlxBandMap *band, const FlxFlux *flux, const GArray *array, float *hits)
{
    const double *starts = (const double *)array->data;
    const uint32_t from = (uint32_t)CLAMP(ceil(band->from_ns), 0, UINT32_MAX);
    const uint32_t to = (uint32_t)CLAMP(ceil(band->to_ns), from, UINT32_MAX);
    uint64_t time = 0;
    guint turn = 0;
    for (uint32_t i = 0; i < flux->count; time += flux->intervals[i++]) {
        if (flux->intervals[i] - from >= to - from)
            continue;
        while (turn + 2 < array->len && (double)time >= starts[turn + 1])
            turn++;
        const double position = ((double)time - starts[turn]) / (starts[turn + 1] - starts[turn]);
        hits[MIN((uint32_t)(position * band->n_bins), band->n_bins - 1)]++;
        band->total++;
    }
    return time;
}

/* Adds a capture's intervals to `hits`, and to `reads` how often it passes over each bin. */
static void add_capture(FlxBandMap *band, const FlxTrack *track, const FlxCapture *capture,
                        float *hits, float *reads)
{
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    g_autoptr(GArray) array = flx_revolution_starts(band->disk, track, flux);
    const double *starts = (const double *)array->data;
    const uint64_t time = add_hits(band, flux, array, hits);
    if (flux->next_lane)
        add_hits(band, flux->next_lane, array, hits);
    for (guint turn = 0; turn + 1 < array->len; turn++) {
        const double bin_ns = (starts[turn + 1] - starts[turn]) / band->n_bins;
        const double first = fmax(-starts[turn] / bin_ns, 0);
        const double end = fmin(((double)time - starts[turn]) / bin_ns, band->n_bins);
        for (uint32_t bin = (uint32_t)first; bin < end; bin++)
            reads[bin] += (float)(fmin(bin + 1, end) - fmax(bin, first));
    }
}

static bool add_track(FlxBandMap *band, const FlxTrack *track, GCancellable *cancellable,
                      GError **error)
{
    float *hits = g_new0(float, band->n_bins);
    g_autofree float *reads = g_new0(float, band->n_bins);
    g_hash_table_insert(band->densities, (void *)track, hits);
    for (guint i = 0; i < track->passes->len; i++) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return false;
        const FlxPass *pass = track->passes->pdata[i];
        add_capture(band, track, pass->capture, hits, reads);
    }
    for (uint32_t bin = 0; bin < band->n_bins; bin++) {
        hits[bin] /= fmaxf(reads[bin], 1);
        band->densest = fmaxf(band->densest, hits[bin]);
    }
    return true;
}

FlxBandMap *flx_band_map_new(const FlxDisk *disk, double from_ns, double to_ns,
                             GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(disk != NULL && from_ns <= to_ns, NULL);

    g_autoptr(FlxBandMap) band = g_new0(FlxBandMap, 1);
    band->disk = flx_disk_ref(disk);
    band->from_ns = from_ns;
    band->to_ns = to_ns;
    band->n_bins = BINS_PER_TURN * (disk->medium->shape == FLX_SHAPE_SPIRAL ? FLX_SPIRAL_TURNS : 1);
    band->densities = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->passes->len && !add_track(band, track, cancellable, error))
            return NULL;
    }
    return g_steal_pointer(&band);
}

void flx_band_map_free(FlxBandMap *band)
{
    if (!band)
        return;
    g_hash_table_unref(band->densities);
    flx_disk_unref(band->disk);
    g_free(band);
}

uint64_t flx_band_map_total(const FlxBandMap *band)
{
    g_return_val_if_fail(band != NULL, 0);
    return band->total;
}

double flx_band_map_density(const FlxBandMap *band, const FlxTrack *track, double position)
{
    g_return_val_if_fail(band != NULL && isfinite(position), 0);

    const float *densities = g_hash_table_lookup(band->densities, track);
    const uint32_t bin = (uint32_t)((position - floor(position)) * band->n_bins);
    return densities ? densities[MIN(bin, band->n_bins - 1)] : 0;
}
