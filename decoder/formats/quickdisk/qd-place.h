/* From sightings to numbered records. Blocks carry no number: only their order tells. */
#pragma once

#include "formats/quickdisk/qd-scan.h"

/* Moves the readings of one run along the spiral into the track's records, and adds missing records
 * for the blocks that are called for but absent. `step` is the stream's. */
void qd_place(FlxTrack *track, QdSighting *sightings, size_t count, uint32_t step);

/* Reads an image of the spiral's bytes into a disk. One with placeholders has no gaps either.
 * False when it has no frames. */
bool qd_place_image(FlxDisk *disk, const QdStream *stream);
