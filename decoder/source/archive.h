/* Zip and tar archives, and single compressed files, unpacked into memory. */
#pragma once

#include "source/node.h"

typedef enum {
    FLX_FOR_READING,
    FLX_FOR_LISTING, /* past FLX_LISTING_BYTES, members are recognised and their bytes dropped */
} FlxPurpose;

/* libarchive's code for the compression that a file's signature calls for, or FLX_NONE. */
int flx_archive_filter(const FlxNode *file);

/* By its signature. An archive within an archive is not opened, and a container that is built on
 * zip keeps the files that it is sure of. */
bool flx_archive_recognise(const FlxNode *file);

/* By its extension: documents of many kinds are zip files too. */
bool flx_archive_is_named(const char *name);

/* The archive as a folder. With `wanted`, a path inside it, only what opening that path needs is
 * unpacked. A damaged archive gives what it holds, and has `trouble`. */
FlxNode *flx_archive_unpack(const FlxNode *file, const char *wanted, FlxPurpose purpose,
                            const FlxOptions *options, GError **error);
