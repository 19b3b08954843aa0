/* From an input to a finished disk. */
#pragma once

#include "model/format.h"
#include "model/snapshot.h"

FlxDisk *flx_decode(FlxInput *input, const FlxOptions *options, GError **error);

/* The same as decoding the disk's input, but it shares whatever the new options leave alone. */
FlxDisk *flx_redecode(const FlxDisk *disk, const FlxOptions *options, GError **error);

/* The records of the disk that most of the captures are of, as an unfinished disk. */
FlxDisk *flx_read_one_disk(FlxInput *input, const FlxOptions *options, GError **error);

/* Replaces each track that the audit in `options` gives a rate or a record size, and notes it in
 * the disk's snapshot. `earlier`, which may be NULL, has those that need no decoding. */
bool flx_override_tracks(FlxDisk *disk, const FlxSnapshot *earlier, const FlxOptions *options,
                         GError **error);

/* The format of the captures, or flx_format_unknown. */
const FlxFormat *flx_detect_format(const GPtrArray *captures, const FlxOptions *options);

/* That of the first series of captures that has one. */
const FlxFormat *flx_detect_format_of_series(const GPtrArray *series, const FlxOptions *options);
