/* Sorting reads into disks by what they hold. docs/sorting-reads.md has the rules. */
#pragma once

#include <fluxlens/open.h>

/* The set of captures that the rest contradict, in a disk that was decoded from them all. Fails
 * only when cancelled. */
GHashTable *flx_find_outvoted_reads(const FlxDisk *disk, const FlxOptions *options, GError **error);
