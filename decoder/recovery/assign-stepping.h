/* How a drive's cylinders and heads fell on a disk's tracks. A 40-track disk in an 80-track drive
 * lies on every other cylinder, and a head that is out of line reads every track under its
 * neighbour's number. */
#pragma once

#include "recovery/scan.h"

/* The farthest, in tracks, that a head is taken to have strayed where IDs may say anything. */
enum { FLX_LIKELY_SLIP = 2 };

/* cylinder = step * track + offset */
typedef struct {
    int32_t step;
    int32_t offset;
    bool is_erratic; /* most IDs follow no stepping at all */
} FlxStepping;

/* For scans that one drive made. `step` is the user's, or 0. */
FlxStepping flx_stepping_find(const GPtrArray *scans, int32_t folded_tracks, uint32_t step);

/* The framing's `folded_tracks` if side 1 carries on from side 0, or else 0. */
int32_t flx_stepping_find_fold(FlxScan *const *scans, size_t count);

/* The track at a cylinder of a side. It is FLX_NONE between tracks and outside them. */
FlxPlace flx_stepping_place(FlxStepping stepping, int32_t folded_tracks, int32_t cylinder,
                            int32_t side);
