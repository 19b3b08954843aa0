#include "formats/sectors/seam.h"

enum { MOST_OVERLAP = 64 }; /* intervals that are compared */

/* Whether the runs before interval `resume` are those that the capture ends with. Its first
 * interval may be only part of one, and is never used. */
static bool overlaps(const FlxClock *clock, uint32_t resume)
{
    for (uint32_t back = 1; back < resume && back <= MOST_OVERLAP; back++) {
        if (flx_clock_run(clock, resume - back) != flx_clock_run(clock, clock->flux->count - back))
            return false;
    }
    return resume > 0;
}

uint32_t flx_seam_find(const FlxScan *scan, FlxFieldKind kind, FlxSlicing slicing)
{
    if (!scan->is_ring)
        return 0;

    const FlxClock *clock = scan->clock;
    const double overlap = scan->total - scan->turn;
    const uint32_t last = flx_clock_interval_at(clock, overlap - FLX_SEAM_SLACK.low);
    uint32_t found = 0;
    bool clean = false;
    slicing.resume = flx_clock_interval_at(clock, overlap - FLX_SEAM_SLACK.high);
    for (; slicing.resume <= last; slicing.resume++) {
        if (!overlaps(clock, slicing.resume))
            continue;
        uint8_t bytes[FLX_MAX_FIELD];
        const FlxSlice slice = flx_slice(clock, slicing, bytes, NULL);
        if (!slice.legal || !flx_field_has_trailer(kind, bytes))
            continue;
        if (found)
            return 0;
        found = slicing.resume;
        clean = flx_slice_is_clean(&slice);
    }
    return clean ? found : 0;
}
