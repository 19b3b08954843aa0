/* From captures to records: the part of decoding that reads flux. Each disk here is unfinished. */
#pragma once

#include "model/format.h"

/* Decodes those of the input's `captures` that suit the format, taking them all for one disk's. */
FlxDisk *flx_read_captures(FlxInput *input, const FlxFormat *format, const GPtrArray *captures,
                           const FlxOptions *options, GError **error);

/* Decodes some of a disk's flux captures again, with its images, and shows no progress. */
FlxDisk *flx_read_again(const FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                        GError **error);

/* Sets the disk's captures, and its source files by them. */
void flx_disk_use_captures(FlxDisk *disk, const GPtrArray *captures);
