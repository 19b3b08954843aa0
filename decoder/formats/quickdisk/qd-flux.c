/* Quick Disk flux to records. The spiral has no index. */
#include "formats/quickdisk/qd-cells.h"
#include "formats/quickdisk/qd-place.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/build.h"

#include <fluxlens/trace.h>
#include <math.h>

/* Turns cells into times, for cells that ascend. */
typedef struct {
    const FlxFlux *flux;
    const QdCells *cells;
    uint32_t interval;
    uint64_t time_ns;
} Clock;

static double time_of(Clock *clock, uint32_t cell)
{
    const uint32_t interval =
        flx_cells_interval(clock->cells->clocked, qd_cells_clocked(clock->cells, cell));
    clock->time_ns += flx_flux_duration_ns(clock->flux, clock->interval, interval);
    clock->interval = MAX(clock->interval, interval);
    return (double)clock->time_ns;
}

/* Leaves each sighting's position and sweep in ns. */
static void measure(GArray *sightings, const FlxFlux *flux, const QdCells *cells, FlxPass *pass)
{
    enum { LONGEST_IN_MARK = 3 }; /* a cell of its first long interval */
    Clock clock = {.flux = flux, .cells = cells};
    for (guint i = 0; i < sightings->len; i++) {
        QdSighting *sighting = &g_array_index(sightings, QdSighting, i);
        FlxReading *reading = sighting->reading;
        sighting->position = time_of(&clock, sighting->start);
        sighting->sweep = fmax(time_of(&clock, sighting->end) - sighting->position, 1);
        if (!reading)
            continue;

        const uint32_t start = qd_cells_clocked(cells, sighting->start);
        flx_cells_measure(cells->clocked, start, reading);
        reading->data.end = MAX(MIN(reading->data.end, clock.interval + 1), reading->data.first);
        const FlxMark mark = {flx_cells_interval(cells->clocked, start + LONGEST_IN_MARK),
                              sighting->kind == QD_KIND_DATA ? FLX_MARK_DATA : FLX_MARK_ID};
        if (!(reading->method & FLX_METHOD_POSITION))
            g_array_append_val(pass->marks, mark);
    }
}

static size_t run_length(const QdSighting *sightings, size_t count)
{
    size_t length = 1;
    while (length < count && sightings[length].kind != QD_KIND_COUNT)
        length++;
    return length;
}

/* Each block count starts another run along the spiral. This turns times into fractions of it. */
static void locate(QdSighting *sightings, size_t count, double duration_ns)
{
    const size_t second = run_length(sightings, count);
    const double lead_ns = sightings[0].position;
    const double spiral_ns = second < count ? sightings[second].position - lead_ns : duration_ns;

    uint32_t revolution = 0;
    for (size_t first = 0; first < count; revolution++) {
        QdSighting *run = sightings + first;
        const size_t length = run_length(run, count - first);
        const double origin_ns = run[0].position - lead_ns;
        const double end_ns = run[length - 1].position + run[length - 1].sweep - origin_ns;
        for (size_t i = 0; i < length; i++) {
            run[i].position = (run[i].position - origin_ns) / fmax(spiral_ns, end_ns);
            run[i].sweep /= fmax(spiral_ns, end_ns);
            if (run[i].reading)
                run[i].reading->revolution = revolution;
        }
        first += length;
    }
}

static void place_runs(FlxTrack *track, GArray *sightings)
{
    for (size_t first = 0; first < sightings->len;) {
        QdSighting *run = &g_array_index(sightings, QdSighting, first);
        const size_t length = run_length(run, sightings->len - first);
        qd_place(track, run, length, FLX_CELLS_PER_BYTE);
        first += length;
    }
}

/* Adds the capture's pass, and gives its sightings; NULL when it has none. */
static GArray *scan_capture(FlxDisk *disk, FlxTrack *track, const FlxCapture *capture,
                            const FlxOptions *options)
{
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    FlxPass *pass = flx_pass_new(capture, flux);
    pass->rpm = pass->revolutions = 0; /* any index pulses are the capture device's own */
    pass->cell_ns = qd_choose_cell(flux, options);
    g_ptr_array_add(track->passes, pass);
    if (pass->cell_ns <= 0)
        return NULL;

    g_autoptr(QdCells) cells = qd_cells_new(flux, pass->cell_ns);
    const QdStream stream = qd_cells_stream(cells, capture);
    g_autoptr(GArray) sightings = qd_scan(&stream, disk->findings);
    if (track->cell_ns <= 0 || (sightings->len && !track->records->len))
        track->cell_ns = pass->cell_ns;
    if (!sightings->len)
        return NULL;
    measure(sightings, flux, cells, pass);
    locate(&g_array_index(sightings, QdSighting, 0), sightings->len, (double)pass->duration_ns);
    return g_steal_pointer(&sightings);
}

bool qd_decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options, GError **error)
{
    FlxTrack *track = flx_disk_ensure_track(disk, 0, 0);
    /* Captures that lack the spiral's start wait for the others to number the blocks. */
    g_autoptr(GPtrArray) waiting = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < captures->len; i++) {
        if (g_cancellable_set_error_if_cancelled(options->cancellable, error))
            return false;
        if (options->progress)
            options->progress((double)i / captures->len, "Reading the spiral",
                              options->progress_data);
        g_autoptr(GArray) sightings = scan_capture(disk, track, captures->pdata[i], options);
        if (sightings && g_array_index(sightings, QdSighting, 0).kind == QD_KIND_COUNT)
            place_runs(track, sightings);
        else if (sightings)
            g_ptr_array_add(waiting, g_steal_pointer(&sightings));
    }
    for (guint i = 0; i < waiting->len; i++)
        place_runs(track, waiting->pdata[i]);
    for (guint i = 0; i < track->records->len; i++)
        qd_combine(track->records->pdata[i]);

    const double kbit_ns = 1e6 / 2; /* a bit takes two cells */
    disk->code = FLX_CODE_MFM;
    disk->cell_ns = track->cell_ns;
    if (track->cell_ns > 0)
        disk->variant = g_strdup_printf("MFM, %.0f kbit/s", kbit_ns / track->cell_ns);
    return true;
}
