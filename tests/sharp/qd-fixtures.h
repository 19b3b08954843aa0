/* The sample files on a Quick Disk. */
#pragma once

#include "formats/quickdisk/qd-encode.h"
#include "sharp/fixtures.h"

/* The blocks that they take. */
enum {
    FIRST_HEADER = 1,
    FIRST_BODY,
    SECOND_HEADER,
    SECOND_BODY,
    NOTES_HEADER,
    NOTES_PART,
    LAST_HEADER = NOTES_PART + 4,
    LAST_BODY,
    N_FRAMES,
};

GPtrArray *sample_frames(void);

/* `offsets` has room for N_FRAMES. */
GByteArray *sample_spiral(size_t *offsets);

FlxDisk *open_spiral(const GByteArray *spiral);
FlxDisk *open_frames(const GPtrArray *frames);

const FlxRecord *block_at(const FlxDisk *disk, int32_t number);
