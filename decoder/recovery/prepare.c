/* What a track's scans have to agree on before their records can be merged. */
#include "model/build.h"
#include "recovery/frame.h"
#include "recovery/size.h"
#include "recovery/track-decoder.h"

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

static void distrust(FlxScan *scan)
{
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        sector->unsure = true;
        if (sector->reading)
            flx_frame_limit(sector->reading, sector);
    }
}

static void drop_foreign_ids(FlxTrackDecoder *decoder, FlxScan *scan)
{
    for (guint i = 0; i < scan->marks->len; i++) {
        FlxAddressMark *mark = flx_scan_mark(scan, i);
        mark->astray = mark->valid && mark->id.track != scan->track;
    }
    for (guint i = scan->sectors->len; i-- > 0;) {
        if (flx_scan_sector(scan, i)->id->astray) {
            flx_reading_free(flx_scan_sector(scan, i)->reading);
            g_array_remove_index(scan->sectors, i);
        }
    }
    flx_findings_add(decoder->findings, FLX_SEVERITY_NOTE, "wrong-track",
                     flx_place_of_track(decoder->track),
                     "The head moved during “%s”. What it read of another track is left out.",
                     scan->capture->name);
}

/* A head that moves during a capture reads some of a neighbouring track. An ID with the wrong track
 * stands only when no read shows that record with the right one. */
static void drop_stray_reads(FlxTrackDecoder *decoder)
{
    bool at_home[FLX_RECORD_NUMBERS] = {false};
    for (guint i = 0; i < decoder->usable->len; i++) {
        const FlxScan *scan = flx_decoder_scan(decoder, i);
        for (guint j = 0; j < scan->marks->len; j++) {
            const FlxAddressMark *mark = flx_scan_mark(scan, j);
            at_home[(uint8_t)mark->id.number] |= mark->valid && mark->id.track == scan->track;
        }
    }
    for (guint i = 0; i < decoder->usable->len; i++) {
        FlxScan *scan = flx_decoder_scan(decoder, i);
        bool wandered = false;
        for (guint j = 0; j < scan->marks->len; j++) {
            const FlxAddressMark *mark = flx_scan_mark(scan, j);
            wandered |=
                mark->valid && mark->id.track != scan->track && at_home[(uint8_t)mark->id.number];
        }
        if (wandered)
            drop_foreign_ids(decoder, scan);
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
        if (scan->misnumbered)
            distrust(scan);
    }

    drop_stray_reads(decoder);

    FlxScan *const *scans = (FlxScan *const *)decoder->usable->pdata;
    decoder->size = flx_size_choose(scans, decoder->usable->len);
    flx_order_learn(&decoder->order, scans, decoder->usable->len);
}

void flx_decoder_share_sizes(const GPtrArray *decoders)
{
    /* Neighbouring sizes are a third of a percent apart at the least. */
    const double alike = 0.0015;
    g_autofree uint32_t *shared = g_new0(uint32_t, decoders->len);
    for (guint i = 0; i < decoders->len; i++) {
        const FlxTrackDecoder *decoder = decoders->pdata[i];
        const double pitch = decoder->usable->len ? flx_decoder_scan(decoder, 0)->pitch : 0;
        double nearest = alike * pitch + 2;
        for (guint j = 0; j < decoders->len && !decoder->size && pitch > 0; j++) {
            const FlxTrackDecoder *other = decoders->pdata[j];
            const FlxScan *scan = other->size ? flx_decoder_scan(other, 0) : NULL;
            if (scan && scan->size && fabs(scan->pitch - pitch) < nearest) {
                nearest = fabs(scan->pitch - pitch);
                shared[i] = other->size;
            }
        }
    }
    for (guint i = 0; i < decoders->len; i++) {
        if (shared[i])
            ((FlxTrackDecoder *)decoders->pdata[i])->size = shared[i];
    }
}
