/* What a track's scans have to agree on before their records can be merged. */
#include "model/build.h"
#include "recovery/frame.h"
#include "recovery/size.h"
#include "recovery/work.h"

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
    for (guint i = 0; i < scan->spots->len; i++) {
        FlxSpot *spot = flx_scan_spot(scan, i);
        spot->unsure = true;
        if (spot->reading)
            flx_frame_limit(spot->reading, spot);
    }
}

static void drop_foreign_ids(FlxTrackWork *work, FlxScan *scan)
{
    for (guint i = 0; i < scan->sightings->len; i++) {
        FlxSighting *mark = flx_scan_sighting(scan, i);
        mark->astray = mark->valid && mark->id.track != scan->track;
    }
    for (guint i = scan->spots->len; i-- > 0;) {
        if (flx_scan_spot(scan, i)->id->astray) {
            flx_reading_free(flx_scan_spot(scan, i)->reading);
            g_array_remove_index(scan->spots, i);
        }
    }
    flx_findings_add(work->findings, FLX_SEVERITY_NOTE, "wrong-track",
                     flx_place_of_track(work->track),
                     "The head moved during “%s”. What it read of another track is left out.",
                     scan->capture->name);
}

/* A head that moves during a capture reads some of a neighbouring track. An ID with the wrong track
 * stands only when no read shows that record with the right one. */
static void drop_stray_reads(FlxTrackWork *work)
{
    bool at_home[FLX_RECORD_NUMBERS] = {false};
    for (guint i = 0; i < work->usable->len; i++) {
        const FlxScan *scan = flx_work_scan(work, i);
        for (guint j = 0; j < scan->sightings->len; j++) {
            const FlxSighting *mark = flx_scan_sighting(scan, j);
            at_home[(uint8_t)mark->id.number] |= mark->valid && mark->id.track == scan->track;
        }
    }
    for (guint i = 0; i < work->usable->len; i++) {
        FlxScan *scan = flx_work_scan(work, i);
        bool wandered = false;
        for (guint j = 0; j < scan->sightings->len; j++) {
            const FlxSighting *mark = flx_scan_sighting(scan, j);
            wandered |=
                mark->valid && mark->id.track != scan->track && at_home[(uint8_t)mark->id.number];
        }
        if (wandered)
            drop_foreign_ids(work, scan);
    }
}

void flx_work_prepare(FlxTrackWork *work)
{
    const FlxScan *best = best_scan(work->scans);
    if (!best)
        return;
    g_ptr_array_add(work->usable, (void *)best);
    for (guint i = 0; i < work->scans->len; i++) {
        FlxScan *scan = work->scans->pdata[i];
        if (scan != best && scan->framing == best->framing &&
            scan->misnumbered == best->misnumbered)
            g_ptr_array_add(work->usable, scan);
        if (scan->misnumbered)
            distrust(scan);
    }

    drop_stray_reads(work);

    FlxScan *const *scans = (FlxScan *const *)work->usable->pdata;
    work->size = flx_size_choose(scans, work->usable->len);
    flx_order_learn(&work->order, scans, work->usable->len);
}

void flx_work_share_sizes(const GPtrArray *works)
{
    /* Neighbouring sizes are a third of a percent apart at the least. */
    const double alike = 0.0015;
    g_autofree uint32_t *shared = g_new0(uint32_t, works->len);
    for (guint i = 0; i < works->len; i++) {
        const FlxTrackWork *work = works->pdata[i];
        const double pitch = work->usable->len ? flx_work_scan(work, 0)->pitch : 0;
        double nearest = alike * pitch + 2;
        for (guint j = 0; j < works->len && !work->size && pitch > 0; j++) {
            const FlxTrackWork *other = works->pdata[j];
            const FlxScan *scan = other->size ? flx_work_scan(other, 0) : NULL;
            if (scan && scan->size && fabs(scan->pitch - pitch) < nearest) {
                nearest = fabs(scan->pitch - pitch);
                shared[i] = other->size;
            }
        }
    }
    for (guint i = 0; i < works->len; i++) {
        if (shared[i])
            ((FlxTrackWork *)works->pdata[i])->size = shared[i];
    }
}
