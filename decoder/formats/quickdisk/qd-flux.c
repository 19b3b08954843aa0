/* Quick Disk flux to records. The spiral has no index, and drives differ in speed. */
#include "formats/quickdisk/qd-cells.h"
#include "formats/quickdisk/qd-place.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/build.h"
#include "signal/rate.h"

#include <fluxlens/trace.h>
#include <math.h>

enum {
    MAX_PREAMBLES = 15, /* enough for a median */
    MIN_FILL = 1000,    /* intervals */
};

/* The intervals of two sync bytes and the mark, in cells. */
static const uint8_t preamble[] = {3, 2, 4, 3, 2, 2, 3, 2, 4, 3, 2, 3, 4, 3, 3, 4};
enum { PREAMBLE_CELLS = 47 };

static bool is_preamble(const uint32_t *intervals, double cell_ns)
{
    for (size_t i = 0; i < sizeof preamble; i++) {
        if (fabs(intervals[i] - preamble[i] * cell_ns) >= cell_ns / 2)
            return false;
    }
    return true;
}

static int compare_cells(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Gaps and fill of a single interval make up most of a spiral, and say little of its rate. The
 * preambles give it away by their proportions. 0 when there are none. */
static double cell_of_preambles(const FlxFlux *flux)
{
    double found[MAX_PREAMBLES];
    size_t count = 0;
    uint64_t window_ns = flx_flux_duration_ns(flux, 0, sizeof preamble);
    for (size_t i = 0; i + sizeof preamble < flux->count && count < MAX_PREAMBLES; i++) {
        const double cell_ns = (double)window_ns * (1.0 / PREAMBLE_CELLS);
        if (is_preamble(flux->intervals + i, cell_ns))
            found[count++] = cell_ns;
        window_ns += flux->intervals[i + sizeof preamble];
        window_ns -= flux->intervals[i];
    }
    qsort(found, count, sizeof *found, compare_cells);
    return count ? found[count / 2] : 0;
}

/* A drive emulator's unformatted image: nothing but a transition every four or eight cells. */
static bool is_fill(const FlxFlux *flux)
{
    if (flux->count < MIN_FILL || flux->index->len)
        return false;
    const double cells = (double)flux->intervals[1] / QD_CELL_NS;
    bool even = fabs(cells - 4) < 0.1 || fabs(cells - 8) < 0.1;
    for (uint32_t i = 2; even && i < flux->count; i++)
        even = fabs((double)flux->intervals[i] - flux->intervals[1]) < QD_CELL_NS / 8.0;
    return even;
}

uint32_t qd_probe(const FlxFlux *flux, const FlxOptions *options)
{
    if (g_strcmp0(options->encoding, "fm") == 0)
        return 0;
    const double cell_ns = cell_of_preambles(flux);
    if (cell_ns <= 0)
        return is_fill(flux);

    g_autoptr(QdCells) cells =
        qd_cells_new(flux, options->cell_ns > 0 ? options->cell_ns : cell_ns);
    const QdStream stream = qd_cells_stream(cells, NULL);
    g_autoptr(GArray) sightings = qd_scan(&stream, NULL);

    /* Other makers' Quick Disks share the sync, the mark and the count, but not the blocks. */
    uint32_t sound = 0;
    bool blocks_fit = false;
    for (guint i = 0; i < sightings->len; i++) {
        const QdSighting *sighting = &g_array_index(sightings, QdSighting, i);
        const FlxReading *reading = sighting->reading;
        if (!reading)
            continue;
        const bool is_sound = flx_status_is_sound(reading->status);
        sound += is_sound;
        if (sighting->kind == QD_KIND_COUNT)
            blocks_fit |= is_sound && (!reading->frame[QD_COUNT_AT] || sightings->len == 1);
        else
            blocks_fit |= is_sound || (qd_sighting_has_header(sighting) && !reading->trailer_lost);
    }
    return blocks_fit ? sound : 0;
}

static double choose_cell(const FlxFlux *flux, const FlxOptions *options)
{
    if (options->cell_ns > 0)
        return options->cell_ns;
    if (is_fill(flux))
        return QD_CELL_NS;
    double cell_ns[FLX_MAX_RATES] = {cell_of_preambles(flux)};
    if (cell_ns[0] <= 0 && !flx_rate_detect(flux, FLX_CODE_MFM, cell_ns))
        return 0;
    return cell_ns[0];
}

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
    pass->cell_ns = choose_cell(flux, options);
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
