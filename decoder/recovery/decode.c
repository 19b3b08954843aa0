/* Decoding a soft-sectored disk: each capture alone, then each track from all its captures. */
#include "model/build.h"
#include "model/median.h"
#include "recovery/assign-tracks.h"
#include "recovery/first-pass.h"
#include "recovery/precedent.h"
#include "recovery/track-decoder.h"
#include "recovery/twins.h"
#include "system/parallel.h"

#include <string.h>

static const double PROGRESS_SCANNED = 0.8;

typedef struct {
    const FlxFraming *const *framings;
    const GPtrArray *captures;
    const FlxOptions *options;
    GPtrArray *scans;
    GPtrArray *decoders;
} Decode;

uint32_t flx_sectors_probe(const FlxFraming *const *framings, const FlxFlux *flux,
                           const FlxOptions *options)
{
    /* Enough for a few of the longest records. */
    const uint32_t count = MIN(flux->count, 40000);
    FlxFlux *start = flx_flux_new(count, flux->tick_ns);
    memcpy(start->intervals, flux->intervals, count * sizeof *flux->intervals);
    start->count = count;
    start->ceiling_ns = flux->ceiling_ns;
    const FlxOverride override = {options->encoding, options->cell_ns, 0};
    g_autoptr(FlxScan) scan = flx_scan_new(framings, NULL, start, override);
    return scan->framing ? scan->valid_ids : 0;
}

static void scan_capture(uint32_t index, void *data)
{
    const Decode *decode = data;
    const FlxOptions *options = decode->options;
    const FlxOverride override = {options->encoding, options->cell_ns, options->record_size};
    decode->scans->pdata[index] =
        flx_first_pass(decode->framings, decode->captures->pdata[index], override);
}

static void prepare_track(uint32_t index, void *data)
{
    flx_decoder_prepare(((const Decode *)data)->decoders->pdata[index]);
}

static void finish_track(uint32_t index, void *data)
{
    FlxTrackDecoder *decoder = ((const Decode *)data)->decoders->pdata[index];
    flx_decoder_recover(decoder);
    flx_decoder_lay_out(decoder);
}

static bool is_interleaved(const FlxOrder *order)
{
    int32_t balance = 0;
    for (int32_t number = 0; number <= order->highest; number++) {
        if (order->seen[number] && order->next[number] != FLX_NONE)
            balance += order->next[number] == number + 1 ? -1 : 1;
    }
    return balance > 0;
}

static FlxCode commonest_code(const GPtrArray *decoders)
{
    int32_t balance = 0;
    for (guint i = 0; i < decoders->len; i++) {
        const FlxTrackDecoder *decoder = decoders->pdata[i];
        if (decoder->usable->len)
            balance += flx_decoder_scan(decoder, 0)->framing->code == FLX_CODE_FM ? 1 : -1;
    }
    return balance > 0 ? FLX_CODE_FM : FLX_CODE_MFM;
}

static void describe_variant(FlxDisk *disk, const GPtrArray *decoders)
{
    g_autoptr(GArray) cells_ns = flx_values_new();
    guint interleaved = 0;
    bool second_side = false;
    disk->code = commonest_code(decoders);
    for (guint i = 0; i < decoders->len; i++) {
        const FlxTrackDecoder *decoder = decoders->pdata[i];
        if (decoder->usable->len && flx_decoder_scan(decoder, 0)->framing->code == disk->code) {
            flx_values_add(cells_ns, decoder->track->cell_ns);
            interleaved += is_interleaved(&decoder->order);
            second_side |= decoder->track->head > 0;
        }
    }
    if (!cells_ns->len)
        return;
    disk->cell_ns = flx_median(cells_ns);
    disk->variant = g_strdup_printf(
        "%s, %.0f kbit/s%s%s", disk->code == FLX_CODE_FM ? "FM" : "MFM", 1e6 / (2 * disk->cell_ns),
        2 * interleaved > cells_ns->len ? ", interleaved" : "", second_side ? ", two sides" : "");
}

static void collect(FlxDisk *disk, FlxTrackDecoder *decoder)
{
    flx_decoder_report(decoder);
    flx_twins_renumber(decoder);
    flx_twins_add_other_code(decoder);
    for (guint i = 0; i < decoder->scans->len; i++) {
        FlxScan *scan = decoder->scans->pdata[i];
        g_ptr_array_add(decoder->track->passes, g_steal_pointer(&scan->pass));
    }
    g_ptr_array_extend_and_steal(disk->findings, decoder->findings);
    decoder->findings = flx_findings_new();
}

static bool is_about_second_side(const FlxFinding *finding)
{
    return finding->place.side == 1 && g_str_equal(finding->code, "wiped-track");
}

/* Drives read both sides by default. A one-sided disk's back is not eighty wiped tracks. */
static void drop_unused_side(FlxDisk *disk)
{
    bool formatted[2] = {false};
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        formatted[track->side > 0] |= track->state == FLX_TRACK_FORMATTED;
    }
    if (disk->n_sides != 2 || !formatted[0] || formatted[1])
        return;

    for (guint i = disk->tracks->len; i-- > 0;) {
        if (((const FlxTrack *)disk->tracks->pdata[i])->side)
            g_ptr_array_remove_index(disk->tracks, i);
    }
    for (guint i = disk->findings->len; i-- > 0;) {
        if (is_about_second_side(disk->findings->pdata[i]))
            g_ptr_array_remove_index(disk->findings, i);
    }
    disk->n_sides = 1;
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "unused-side", flx_place_of_disk(),
                     "Side 1 was captured too, but has no address marks, so it is not shown.");
}

bool flx_sectors_decode(const FlxFraming *const *framings, FlxDisk *disk, const GPtrArray *captures,
                        const FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) scans = g_ptr_array_new_with_free_func((GDestroyNotify)flx_scan_free);
    g_ptr_array_set_size(scans, (gint)captures->len);
    Decode decode = {framings, captures, options, scans, NULL};
    const FlxJobs scanning = {scan_capture,    &decode,           captures->len,
                              "Decoding flux", FLX_PROGRESS_READ, PROGRESS_SCANNED};
    if (!flx_run_jobs(&scanning, options, error))
        return false;

    g_autoptr(GPtrArray) decoders =
        flx_assign_tracks(disk, (FlxScan *const *)scans->pdata, scans->len, options->step);
    decode.decoders = decoders;
    const FlxJobs preparing = {prepare_track,   &decode,          decoders->len,
                               "Decoding flux", PROGRESS_SCANNED, PROGRESS_SCANNED};
    if (!flx_run_jobs(&preparing, options, error))
        return false;
    flx_decoder_share_sizes(decoders);
    const FlxJobs finishing = {finish_track,         &decode,          decoders->len,
                               "Recovering records", PROGRESS_SCANNED, 1};
    if (!flx_run_jobs(&finishing, options, error))
        return false;

    flx_prefer_precedents(disk);
    describe_variant(disk, decoders);
    for (guint i = 0; i < decoders->len; i++)
        collect(disk, decoders->pdata[i]);
    drop_unused_side(disk);
    return true;
}
