/* Noticing captures that are not of the same disk as the rest. */
#pragma once

#include "model/format.h"

/* Captures that were surely made of one disk: a folder's set of track files, or one file. */
GPtrArray *flx_sets_new(const GPtrArray *captures);

/* All the captures of the sets, in order. Free the array only. */
GPtrArray *flx_sets_captures(const GPtrArray *sets);

/* Removes the sets that are of another format than `format`, or whose records in `disk` contradict
 * those of an earlier set, with a finding for each. Says whether it removed any. */
bool flx_sets_drop_strangers(GPtrArray *sets, const FlxDisk *disk, const FlxOptions *options,
                             GPtrArray *findings);
