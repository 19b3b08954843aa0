/* Signal captures to records. */
#include "formats/microdrive/signal/mdv-sighting.h"
#include "formats/microdrive/signal/mdv-signal.h"
#include "model/build.h"
#include "model/plural.h"
#include "signal/rate.h"
#include "system/parallel.h"

#include <math.h>

enum { MOST_SIGHTINGS = 48 }; /* of a sector; further loops add nothing but time */

typedef struct {
    FlxDisk *disk;
    FlxTrack *track;
    GPtrArray *sectors[MDV_SECTOR_NUMBERS]; /* MdvSighting */
    bool is_placed[MDV_SECTOR_NUMBERS];     /* by a loop whose two ends were seen */
    MdvSystem system;
    bool has_one_lane;
    double lag_cells;
    uint32_t unnumbered;
} Decoding;

typedef struct {
    const FlxCapture *capture;
    const MdvSignal *signal;
    const MdvScan *scan;
    MdvSighting **sightings; /* for each passage */
} Loops;

static void add_preambles(FlxPass *pass, const MdvSync *sync, FlxMarkKind kind)
{
    for (uint32_t lane = 0; sync && lane < MDV_LANES; lane++) {
        const FlxPreamble preamble = {lane, sync->lanes[lane].first, sync->lanes[lane].edge, kind};
        if (preamble.end)
            g_array_append_val(pass->preambles, preamble);
    }
}

static int compare_preambles(const void *a, const void *b)
{
    const FlxPreamble *first = a;
    const FlxPreamble *second = b;
    if (first->lane != second->lane)
        return first->lane ? 1 : -1;
    return (first->end > second->end) - (first->end < second->end);
}

static void list_preambles(FlxPass *pass, const MdvSignal *signal, const MdvScan *scan)
{
    const double longest_header_cells = 2000; /* with its gap, on any machine */
    for (guint i = 0; i < scan->headers->len; i++)
        add_preambles(pass, g_array_index(scan->headers, MdvHeader, i).sync, FLX_MARK_ID);
    for (guint i = 0; i < scan->passages->len; i++) {
        const MdvPassage *passage = &g_array_index(scan->passages, MdvPassage, i);
        add_preambles(pass, passage->block_sync, FLX_MARK_DATA);
        add_preambles(pass, passage->data_sync, FLX_MARK_DATA);
    }
    for (guint i = 1; scan->system != MDV_SYSTEM_QDOS && i < signal->syncs->len; i++) {
        const MdvSync *sync = &g_array_index(signal->syncs, MdvSync, i - 1);
        const double distance = mdv_sync_distance(sync, sync + 1);
        const bool is_header = distance > 2 * MDV_PREAMBLE_CELLS && distance < longest_header_cells;
        if (sync->lanes[0].edge && sync->lanes[1].edge)
            add_preambles(pass, sync, is_header ? FLX_MARK_ID : FLX_MARK_DATA);
    }
    g_array_sort(pass->preambles, compare_preambles);
}

static void add_pass(Decoding *decoding, const Loops *loops, const FlxFlux *flux)
{
    const double ns_per_minute = 60e9;
    const MdvScan *scan = loops->scan;
    FlxPass *pass = flx_pass_new(loops->capture, flux);
    double rates[FLX_MAX_RATES] = {0};
    if (loops->signal->cell_ns <= 0)
        flx_rate_detect(flux, FLX_CODE_FM, rates);
    pass->cell_ns = loops->signal->cell_ns > 0 ? loops->signal->cell_ns : rates[0];
    pass->transitions += loops->signal->lanes[1].flux->count;
    pass->rpm = scan->loop_ns > 0 ? ns_per_minute / scan->loop_ns : 0;
    pass->revolutions = scan->loop_ns > 0 ? (double)pass->duration_ns / scan->loop_ns : 0;
    list_preambles(pass, loops->signal, scan);
    g_ptr_array_add(decoding->track->passes, pass);

    if (scan->system < decoding->system || decoding->track->passes->len == 1) {
        decoding->system = scan->system;
        decoding->lag_cells = loops->signal->lag_cells;
        decoding->has_one_lane = loops->signal->cell_ns > 0 && !loops->signal->lanes[1].flux->count;
        decoding->track->cell_ns = pass->cell_ns;
        decoding->track->rpm = pass->rpm;
    }
}

static void read_passage(uint32_t index, void *data)
{
    const Loops *loops = data;
    const MdvPassage *passage = &g_array_index(loops->scan->passages, MdvPassage, index);
    if (passage->number != FLX_NONE)
        loops->sightings[index] =
            mdv_sighting_new(loops->capture, loops->signal, loops->scan, passage);
}

static void keep_sighting(Decoding *decoding, const MdvScan *scan, int32_t number,
                          MdvSighting *sighting)
{
    GPtrArray **sightings = &decoding->sectors[number];
    if (!*sightings)
        *sightings = g_ptr_array_new_with_free_func((GDestroyNotify)mdv_sighting_free);
    if ((*sightings)->len == MOST_SIGHTINGS) {
        flx_reading_free(sighting->reading);
        mdv_sighting_free(sighting);
        return;
    }
    g_ptr_array_add(*sightings, sighting);

    FlxRecord *record = flx_track_ensure_record(decoding->track, number, MDV_DATA_SIZE);
    const double loop = floor(sighting->position);
    if (!decoding->is_placed[number]) {
        record->position = sighting->position - loop;
        record->sweep = sighting->sweep;
        decoding->is_placed[number] = loop > 0 && loop < scan->loop_starts->len;
    }
}

static bool read_capture(Decoding *decoding, const GPtrArray *captures, guint index,
                         const FlxOptions *options, GError **error)
{
    const FlxCapture *capture = captures->pdata[index];
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    g_autoptr(MdvSignal) signal = mdv_signal_new(flux, options->cell_ns);
    g_autoptr(MdvScan) scan = mdv_scan_new(signal);
    const guint count = scan->passages->len;
    g_autofree MdvSighting **sightings = g_new0(MdvSighting *, count + 1);
    Loops loops = {capture, signal, scan, sightings};
    add_pass(decoding, &loops, flux);

    const double share = (1 - FLX_PROGRESS_READ) / captures->len;
    const FlxJobs jobs = {.run = read_passage,
                          .user_data = &loops,
                          .count = count,
                          .activity = "Reading the loops",
                          .progress_from = FLX_PROGRESS_READ + share * index,
                          .progress_to = FLX_PROGRESS_READ + share * (index + 1)};
    const bool is_done = flx_run_jobs(&jobs, options, error);
    for (guint i = 0; i < count; i++) {
        const int32_t number = g_array_index(scan->passages, MdvPassage, i).number;
        if (sightings[i])
            keep_sighting(decoding, scan, number, sightings[i]);
        decoding->unnumbered += number == FLX_NONE;
    }
    for (guint i = 0; i < scan->headers->len; i++) {
        const MdvHeader *header = &g_array_index(scan->headers, MdvHeader, i);
        flx_track_ensure_record(decoding->track, header->bytes[MDV_HEADER_NUMBER], MDV_DATA_SIZE);
    }
    return is_done;
}

/* Another machine's signal opens as foreign flux does, so that its timing can be seen. */
static void name_foreign(const Decoding *decoding)
{
    FlxDisk *disk = decoding->disk;
    g_autofree char *cause =
        decoding->system != MDV_SYSTEM_UNKNOWN
            ? g_strdup_printf("It is %s cartridge. Only the QL's sectors and files can be read.",
                              mdv_system_name(decoding->system))
        : decoding->has_one_lane
            ? g_strdup("Only one channel has a Microdrive's signal, and every other byte is on the "
                       "second. Check the probes, and capture both data lines.")
            : g_strdup("Its signal shows no sector header of any Microdrive: it is from another "
                       "device, or the cartridge is unformatted.");
    disk->format = &flx_format_unknown;
    disk->medium = mdv_system_medium(decoding->system);
    decoding->track->state =
        decoding->system == MDV_SYSTEM_UNKNOWN ? FLX_TRACK_WIPED : FLX_TRACK_FORMATTED;
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "foreign-flux", flx_place_of_disk(),
                     "%s Its timing histogram can still be viewed.", cause);
}

static void describe_loops(const Decoding *decoding)
{
    const double seconds_per_minute = 60;
    FlxDisk *disk = decoding->disk;
    double loops = 0;
    for (guint i = 0; i < decoding->track->passes->len; i++)
        loops += ((const FlxPass *)decoding->track->passes->pdata[i])->revolutions;
    if (decoding->track->rpm > 0) {
        flx_properties_add(disk->properties, "Loops captured", "%.1f, of %.2f s each", loops,
                           seconds_per_minute / decoding->track->rpm);
    }
    flx_properties_add(disk->properties, "Track 2 follows by", "%.1f bits",
                       decoding->lag_cells / 2);

    bool has_both_ends = false;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++)
        has_both_ends |= decoding->sectors[i] && decoding->sectors[i]->len > 1;
    if (!has_both_ends) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "short-capture", flx_place_of_disk(),
                         "No sector passes twice, so the capture may hold less than the whole "
                         "loop. Forty seconds give some six loops, which can be combined.");
    }
    if (decoding->unnumbered) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "data-without-id", flx_place_of_disk(),
                         "Data that has no header, and whose neighbours do not show which sector "
                         "it is, passes %u time%s. It was left out.",
                         decoding->unnumbered, flx_plural(decoding->unnumbered));
    }
}

bool mdv_decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options, GError **error)
{
    const double kbit_ns = 1e6 / 2; /* a bit takes two cells */
    Decoding decoding = {.disk = disk, .track = flx_disk_ensure_track(disk, 0, 0)};
    bool is_done = true;
    for (guint i = 0; is_done && i < captures->len; i++)
        is_done = read_capture(&decoding, captures, i, options, error);
    for (int32_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        if (decoding.sectors[i])
            mdv_judge_sector(flx_track_ensure_record(decoding.track, i, MDV_DATA_SIZE),
                             decoding.sectors[i]);
    }

    disk->code = FLX_CODE_FM;
    disk->cell_ns = decoding.track->cell_ns;
    if (disk->cell_ns > 0)
        disk->variant = g_strdup_printf("FM, 2 × %.0f kbit/s", kbit_ns / disk->cell_ns);
    if (decoding.system == MDV_SYSTEM_QDOS) {
        describe_loops(&decoding);
        mdv_report_faults(disk, decoding.sectors, decoding.lag_cells);
    } else if (captures->len == disk->captures->len) {
        name_foreign(&decoding);
    }
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++)
        g_clear_pointer(&decoding.sectors[i], g_ptr_array_unref);
    return is_done;
}
