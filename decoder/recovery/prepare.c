/* What a track's scans have to agree on before their records can be merged. */
#include "model/build.h"
#include "model/plural.h"
#include "recovery/blank.h"
#include "recovery/continuity.h"
#include "recovery/geometry.h"
#include "recovery/recording.h"
#include "recovery/size.h"
#include "recovery/track-decoder.h"
#include "recovery/twins.h"
#include "recovery/verdict.h"

#include <math.h>

static const FlxScan *best_scan(const GPtrArray *scans)
{
    const FlxScan *best = NULL;
    double most = 0;
    for (guint i = 0; i < scans->len; i++) {
        const FlxScan *scan = scans->pdata[i];
        /* Its place round the track is taken from this one, which had better know the index. */
        const double worth = scan->valid_ids / MAX(scan->pass->revolutions, 1) *
                             (scan->pulses->len ? 1 : 0.5) * (scan->misnumbered ? 0.01 : 1);
        if (scan->framing && worth > 1.1 * most) {
            best = scan;
            most = worth;
        }
    }
    return best;
}

static void find_at_home(const FlxTrackDecoder *decoder, bool at_home[FLX_RECORD_NUMBERS])
{
    for (guint i = 0; i < decoder->usable->len; i++) {
        const FlxScan *scan = flx_decoder_scan(decoder, i);
        for (guint j = 0; j < scan->marks->len; j++) {
            const FlxAddressMark *mark = flx_scan_mark(scan, j);
            at_home[(uint8_t)mark->id.number] |= mark->valid && mark->id.track == scan->track;
        }
    }
}

static void report_intrusion(const FlxTrackDecoder *decoder, const FlxScan *scan,
                             FlxIntrusion intrusion)
{
    const FlxPlace place = flx_place_of_track(decoder->track);
    if (intrusion.of_other_track) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_NOTE, "wrong-track", place,
                         "The head moved during “%s”. What it read of another track is left out.",
                         scan->capture->name);
    }
    if (intrusion.foreign && !intrusion.of_other_track) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_NOTE, "other-recording", place,
                         "In “%s”, from %.0f° past the index, IDs are cut off from the rest of "
                         "the track. They may be of an older recording, and are not trusted.",
                         scan->capture->name, 360 * intrusion.angle);
    }
}

/* Says whether any ID is not of the track's own recording. */
static bool sort_recordings(const FlxTrackDecoder *decoder)
{
    bool at_home[FLX_RECORD_NUMBERS] = {false};
    bool any = false;
    find_at_home(decoder, at_home);
    for (guint i = 0; i < decoder->usable->len; i++) {
        FlxScan *scan = flx_decoder_scan(decoder, i);
        const FlxIntrusion intrusion = flx_recording_sort(scan, &decoder->order, at_home);
        report_intrusion(decoder, scan, intrusion);
        any |= intrusion.of_other_track || intrusion.foreign;
    }
    return any;
}

/* Whether a blank sector's zeros may not be all that it holds: a flaw may have hidden time in it.
 * So may a capture that drops samples, just before the long gap, where no ID would show it. */
static bool may_hide_bytes(const FlxTrackDecoder *decoder, const FlxScan *scan,
                           const FlxSector *sector, bool loses_time)
{
    if (!sector->reading || sector->reading->status != FLX_STATUS_BLANK)
        return false;
    double distance = 0;
    const FlxAddressMark *next = flx_geometry_next_id(scan, sector->id->cell, &distance);
    return (next && flx_geometry_is_blind(scan, sector->id, next)) ||
           (loses_time && sector->number == decoder->order.highest);
}

/* Brings the first pass's readings into line with what the track as a whole has shown. */
static void review_sectors(const FlxTrackDecoder *decoder, FlxScan *scan)
{
    for (guint i = scan->sectors->len; i-- > 0;) {
        if (flx_scan_sector(scan, i)->id->astray || !flx_scan_sector(scan, i)->id->valid) {
            flx_reading_free(flx_scan_sector(scan, i)->reading);
            g_array_remove_index(scan->sectors, i);
        }
    }
    const uint32_t losses = flx_continuity_check(scan, &decoder->order);
    if (losses) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_NOTE, "lost-time",
                         flx_place_of_track(decoder->track),
                         "In “%s”, flux is missing at %u place%s: the next ID comes too soon.",
                         scan->capture->name, losses, flx_plural(losses));
    }
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        sector->unsure |= scan->misnumbered;
        sector->foreign = sector->id->foreign;
        sector->torn |=
            may_hide_bytes(decoder, scan, sector, losses) && flx_lies_as_if_written(scan, sector);
        const bool doubted = sector->unsure || sector->foreign;
        sector->may_be_blank &= !doubted && !sector->torn;
        if (!sector->reading || !(doubted || sector->torn))
            continue;
        if (sector->reading->status == FLX_STATUS_BLANK)
            g_clear_pointer(&sector->reading, flx_reading_free);
        else
            flx_verdict_reach(sector->reading, sector);
        sector->beyond_doubt = flx_reading_is_confirmed(sector->reading);
    }
}

void flx_decoder_prepare(FlxTrackDecoder *decoder)
{
    const FlxScan *best = best_scan(decoder->scans);
    if (!best)
        return;
    g_ptr_array_add(decoder->usable, (void *)best);
    for (guint i = 0; i < decoder->scans->len; i++) {
        FlxScan *scan = decoder->scans->pdata[i];
        if (scan != best && scan->framing == best->framing &&
            scan->misnumbered == best->misnumbered)
            g_ptr_array_add(decoder->usable, scan);
    }

    FlxScan *const *scans = (FlxScan *const *)decoder->usable->pdata;
    flx_order_learn(&decoder->order, scans, decoder->usable->len);
    bool has_misread = false;
    for (guint i = 0; i < decoder->usable->len; i++)
        has_misread |= flx_continuity_drop_misread(scans[i], &decoder->order);
    if (has_misread)
        flx_order_learn(&decoder->order, scans, decoder->usable->len);
    const bool has_foreign = sort_recordings(decoder);
    if (flx_twins_separate(decoder) || has_foreign)
        flx_order_learn(&decoder->order, scans, decoder->usable->len);
    for (guint i = 0; i < decoder->usable->len; i++)
        review_sectors(decoder, scans[i]);
    decoder->size = flx_size_choose(scans, decoder->usable->len);
}

/* Whether one of its reads is sure of the size by itself. */
static bool has_sure_size(const FlxTrackDecoder *decoder)
{
    for (guint i = 0; i < decoder->usable->len; i++) {
        if (decoder->size && flx_decoder_scan(decoder, i)->size == decoder->size)
            return true;
    }
    return false;
}

/* For a track that is not sure of its size, that of one whose IDs lie as far apart; or else 0. */
static uint32_t size_of_its_like(const GPtrArray *decoders, const FlxTrackDecoder *decoder)
{
    /* Neighbouring sizes are a third of a percent apart at the least. */
    const double alike = 0.0015;
    const double pitch = decoder->usable->len ? flx_decoder_scan(decoder, 0)->pitch : 0;
    if (pitch <= 0 || has_sure_size(decoder))
        return 0;
    double nearest = alike * pitch + 2;
    uint32_t size = 0;
    for (guint i = 0; i < decoders->len; i++) {
        const FlxTrackDecoder *other = decoders->pdata[i];
        if (has_sure_size(other) && fabs(flx_decoder_scan(other, 0)->pitch - pitch) < nearest) {
            nearest = fabs(flx_decoder_scan(other, 0)->pitch - pitch);
            size = other->size;
        }
    }
    return size;
}

void flx_decoder_share_sizes(const GPtrArray *decoders)
{
    g_autofree uint32_t *shared = g_new(uint32_t, decoders->len);
    for (guint i = 0; i < decoders->len; i++)
        shared[i] = size_of_its_like(decoders, decoders->pdata[i]);
    for (guint i = 0; i < decoders->len; i++) {
        if (shared[i])
            ((FlxTrackDecoder *)decoders->pdata[i])->size = shared[i];
    }
}
