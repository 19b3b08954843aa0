/* Which track each capture is of, by where the head stood, what the IDs say and what it holds. */
#pragma once

#include "recovery/track-decoder.h"

/* Gives a FlxTrackDecoder for each track that it adds to the disk. `step` is the user's, or 0. */
GPtrArray *flx_assign_tracks(FlxDisk *disk, FlxScan *const *scans, size_t count, uint32_t step);
