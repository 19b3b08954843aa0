/* What names say of which captures were made together. Only content can confirm it. */
#pragma once

#include <fluxlens/flux.h>

/* Each gives an array of FlxCapture for each group, in the order of their first captures. */

/* A series is one file, or the track files of a folder that share a prefix and an extension:
 * mostly one pass over a disk. */
GPtrArray *flx_group_by_series(const GPtrArray *captures);

/* A copy is what was handed in as one disk: one file, or all the track files of a source. */
GPtrArray *flx_group_by_copy(const GPtrArray *captures);

/* From each capture to the index of its group. */
GHashTable *flx_index_groups(const GPtrArray *groups);
