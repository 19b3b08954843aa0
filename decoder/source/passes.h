/* Whether neighbouring sets of track files are passes over one disk, or a shelf of several. */
#pragma once

#include "source/node.h"

typedef struct {
    const char *label;      /* the name of its folder, or what its files' names start with */
    const GPtrArray *files; /* FlxNode, each of a set */
} FlxPassFiles;

bool flx_passes_are_one_disk(const FlxPassFiles *passes, size_t count, GCancellable *cancellable);

/* What a label says of the disk: "disk7" for "Disk 7, pass 2", and nothing for "002" or "track". */
char *flx_passes_name_disk(const char *label);
