/* Tiny disks, built by hand, of a format that exists only in tests: a frame is a mark, the payload
 * and its 8-bit sum, and "[" prints as "Ä". */
#pragma once

#include "model/build.h"
#include "support/support.h"

enum { TOY_RECORD_SIZE = 8 };

/* With one source file, called "toy", of this content. */
FlxDisk *toy_disk_new(const char *content);

/* Adds a source file with one flux capture. */
const FlxCapture *toy_add_source(FlxDisk *disk, const char *name, const char *content);

/* Adds a reading of TOY_RECORD_SIZE bytes whose sum is right unless it is bad. A missing record
 * gets none. */
FlxRecord *toy_add_record(FlxDisk *disk, int32_t track, int32_t number, const char *payload,
                          FlxStatus status);

/* A file of `count` whole records of one track. */
FlxFile *toy_add_file(FlxDisk *disk, const char *name, int32_t track, int32_t first, int32_t count);
