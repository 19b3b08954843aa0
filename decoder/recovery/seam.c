#include "recovery/seam.h"

enum { MOST_OVERLAP = 64 }; /* intervals that are compared */

/* Whether the runs before interval `resume` are those that the capture ends with. Its first
 * interval may be only part of one, and is not compared. */
static bool overlaps(const FlxClock *clock, uint32_t resume)
{
    for (uint32_t back = 1; back < resume && back <= MOST_OVERLAP; back++) {
        if (flx_clock_run(clock, resume - back) != flx_clock_run(clock, clock->flux->count - back))
            return false;
    }
    return true;
}

/* A strong check can choose among so few ways, and make up for the run that the index pulse cut. */
static bool is_proven(const FlxClock *clock, FlxFieldKind kind, FlxSlicing *trial, uint8_t *bytes)
{
    const int32_t longest = trial->resume <= 1 ? flx_max_run(clock->code) : 0;
    for (trial->bridge = 0; trial->bridge <= longest; trial->bridge++) {
        const FlxSlice slice = flx_slice(clock, *trial, bytes, NULL);
        if (slice.complete && slice.legal && flx_field_passes(kind, bytes))
            return true;
    }
    return false;
}

bool flx_seam_join(const FlxScan *scan, FlxFieldKind kind, FlxSlicing *slicing)
{
    if (!scan->is_ring)
        return false;

    const FlxClock *clock = scan->clock;
    const double overlap = scan->total - scan->turn;
    const uint32_t last = flx_clock_interval_at(clock, overlap - FLX_SEAM_SLACK.low);
    FlxSlicing trial = *slicing;
    trial.wraps = true;
    trial.resume = flx_clock_interval_at(clock, overlap - FLX_SEAM_SLACK.high);
    uint32_t ways = 0;
    FlxSlicing clean = *slicing;
    const bool strong = flx_field_check_is_strong(kind);
    for (; trial.resume <= last && ways < 2; trial.resume++) {
        if (!overlaps(clock, trial.resume))
            continue;
        uint8_t bytes[FLX_MAX_FIELD];
        if (strong && is_proven(clock, kind, &trial, bytes)) {
            *slicing = trial;
            return true;
        }
        const FlxSlice slice = strong ? (FlxSlice){0} : flx_slice(clock, trial, bytes, NULL);
        if (slice.legal && flx_field_has_trailer(kind, bytes)) {
            ways++;
            clean = flx_slice_is_clean(&slice) ? trial : clean;
        }
    }
    if (ways == 1)
        *slicing = clean;
    return slicing->wraps;
}
