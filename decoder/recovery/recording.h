/* Which IDs are of the track's own recording. Where a head strays, the next track or an older
 * recording takes over, with sound IDs and sums of its own. It gives itself away by its track
 * number, by lying out of step with the IDs around it, or by the mixture at both its ends. */
#pragma once

#include "recovery/order.h"

typedef struct {
    uint32_t of_other_track; /* IDs that are now astray */
    uint32_t foreign;        /* others that are now astray or foreign */
    double angle;            /* of the first of those */
} FlxIntrusion;

/* `at_home` has the numbers that some read shows with the track's own number. */
FlxIntrusion flx_recording_sort(FlxScan *scan, const FlxOrder *order,
                                const bool at_home[FLX_RECORD_NUMBERS]);
