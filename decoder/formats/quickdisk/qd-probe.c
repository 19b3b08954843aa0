/* Whether flux is a Quick Disk's, and at what rate: drives differ in speed. */
#include "formats/quickdisk/qd-cells.h"
#include "formats/quickdisk/qd-scan.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/median.h"
#include "signal/rate.h"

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

/* Gaps and fill of a single interval make up most of a spiral, and say little of its rate. The
 * preambles give it away by their proportions. 0 when there are none. */
static double cell_of_preambles(const FlxFlux *flux)
{
    g_autoptr(GArray) found = flx_values_new();
    uint64_t window_ns = flx_flux_duration_ns(flux, 0, sizeof preamble);
    for (size_t i = 0; i + sizeof preamble < flux->count && found->len < MAX_PREAMBLES; i++) {
        const double cell_ns = (double)window_ns * (1.0 / PREAMBLE_CELLS);
        if (is_preamble(flux->intervals + i, cell_ns))
            flx_values_add(found, cell_ns);
        window_ns += flux->intervals[i + sizeof preamble];
        window_ns -= flux->intervals[i];
    }
    return flx_median(found);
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

typedef struct {
    uint32_t sound; /* frames */
    bool is_sharps; /* other makers' disks share the sync, the mark and the count, not the blocks */
} Evidence;

static Evidence weigh(const FlxFlux *flux, double cell_ns)
{
    g_autoptr(QdCells) cells = qd_cells_new(flux, cell_ns);
    const QdStream stream = qd_cells_stream(cells, NULL);
    g_autoptr(GArray) sightings = qd_scan(&stream, NULL);

    Evidence evidence = {0};
    for (guint i = 0; i < sightings->len; i++) {
        const QdSighting *sighting = &g_array_index(sightings, QdSighting, i);
        const FlxReading *reading = sighting->reading;
        if (!reading)
            continue;
        const bool is_sound = flx_status_is_sound(reading->status);
        evidence.sound += is_sound;
        if (sighting->kind == QD_KIND_COUNT) {
            const bool ends_before_telling = !qd_stream_holds(
                &stream, sighting->end, QD_COUNT_GAP + QD_FRAMING_SIZE + 2 * MZ_DISK_HEADER_SIZE);
            evidence.is_sharps |= is_sound && (!reading->frame[QD_COUNT_AT] ||
                                               sightings->len == 1 || ends_before_telling);
        } else {
            evidence.is_sharps |=
                is_sound || (qd_sighting_has_header(sighting) && !reading->trailer_lost);
        }
    }
    return evidence;
}

uint32_t qd_probe(const FlxFlux *flux, const FlxOptions *options)
{
    if (g_strcmp0(options->encoding, "fm") == 0)
        return 0;
    const double cell_ns = cell_of_preambles(flux);
    if (cell_ns <= 0)
        return is_fill(flux);
    const Evidence evidence = weigh(flux, options->cell_ns > 0 ? options->cell_ns : cell_ns);
    return evidence.is_sharps ? evidence.sound : 0;
}

bool qd_flux_has_frame(const FlxFlux *flux)
{
    const double cell_ns = cell_of_preambles(flux);
    return cell_ns > 0 && weigh(flux, cell_ns).sound;
}

double qd_choose_cell(const FlxFlux *flux, const FlxOptions *options)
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
