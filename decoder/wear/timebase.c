#include "wear/timebase.h"

#include <math.h>
#include <string.h>

void flx_timebase_stick(FlxFlux *flux, uint32_t first, uint32_t count, double drag)
{
    const double ramp = 12; /* intervals that a change of speed takes */
    const uint64_t length = 3 * (uint64_t)count;
    for (uint64_t i = 0; i < length && first + i < flux->count; i++) {
        const double caught = MIN(1, (double)i / ramp);
        const double freed = CLAMP(((double)i - count) / ramp, 0, 1);
        const double settled = MIN(1, (double)(length - i) / ramp);
        const double stretch = 1 + drag * (caught - 1.5 * freed) * settled;
        flux->intervals[first + i] = (uint32_t)lround(flux->intervals[first + i] * stretch);
    }
}

void flx_timebase_drop(FlxFlux *flux, uint32_t first, uint32_t count)
{
    if (first >= flux->count)
        return;
    const uint32_t lost = MIN(count, flux->count - first);
    flux->count -= lost;
    memmove(flux->intervals + first, flux->intervals + first + lost,
            (flux->count - first) * sizeof *flux->intervals);
    for (guint i = 0; i < flux->index->len; i++) {
        uint32_t *pulse = &g_array_index(flux->index, uint32_t, i);
        if (*pulse > first)
            *pulse -= MIN(lost, *pulse - first);
    }
}
