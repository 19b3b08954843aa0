/* Lays a planned track down as a Q1 does: formatted first, with records then written into it. */
#pragma once

#include "formats/q1/q1-plan.h"
#include "signal/writer.h"

/* Whether a track's records fit in one revolution, as those of q1_records_per_track() do. */
bool q1_track_fits(const Q1Recording *recording, uint32_t record_size, uint32_t count);

/* One revolution from the index, as perfect flux. */
FlxFlux *q1_encode_track(const Q1Plan *plan, int32_t number, int32_t side);

/* Where a byte of a written record's payload starts, as a fraction of a revolution from the
 * index: for aiming damage. A negative `offset` reaches back to the data mark (-1) and the ID. */
double q1_encoded_position(const Q1Plan *plan, FlxPlace place, int32_t offset);
