/* Disks made by hand, so that charts can be checked against known geometry and timing. */
#pragma once

#include "model/build.h"
#include "support/support.h"

#define assert_near(a, b, tolerance) assert_float_equal((float)(a), (float)(b), (float)(tolerance))

/* Every track has `n_records` good records, evenly spread, the last across the index. */
FlxDisk *fixture_disk(FlxShape shape, int32_t n_tracks, int32_t n_sides, int32_t n_records);

FlxRecord *fixture_record(FlxDisk *disk, int32_t track, int32_t side, int32_t number);

/* Adds a file of all the records of a track. Finish the disk afterwards. */
const FlxFile *fixture_file(FlxDisk *disk, const char *name, int32_t track);

/* Takes the flux and makes it a pass over a track, at the disk's rate. */
FlxPass *fixture_pass(FlxDisk *disk, int32_t track, FlxFlux *flux);

/* A cmocka teardown that frees the captures of those passes. */
int fixture_teardown(void **state);

/* Fails unless the text is well-formed XML. Gives its text content, a line for each element. */
char *svg_text(const char *svg);
