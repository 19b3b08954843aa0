/* The sectors round a track, and the room between them for others that were lost. */
#pragma once

#include "formats/ibm/ibm.h"

typedef struct {
    int32_t number;
    uint32_t size;
    double position; /* as a record has them */
    double sweep;
} IbmSlot;

/* Of the track's records, by number. */
GArray *ibm_slots_of(const FlxTrack *track);

static inline IbmSlot *ibm_slot_at(const GArray *slots, guint index)
{
    return &g_array_index(slots, IbmSlot, index);
}

/* Whether a whole revolution of the track's flux shows where its sectors lie. */
bool ibm_track_is_timed(const FlxTrack *track);

/* Finds room on a timed track for `wanted`, of which number and size are set, and gives those that
 * have found it. The gap at the index may be spare room. Unless the slots `are_expected`, one goes
 * there only where the order of its neighbours calls for it. */
GArray *ibm_slots_place(const FlxTrack *track, const GArray *wanted, bool are_expected);

/* Whether the flux of any of these empty slots is other than a formatter's gap bytes. */
bool ibm_slots_are_disturbed(const FlxTrack *track, const GArray *slots);

/* On a track without timing: puts each wanted slot after the one that it follows in `model`, and
 * spreads all evenly again. The track must have a record for each. */
void ibm_slots_spread(FlxTrack *track, const GArray *wanted, const GArray *model);
