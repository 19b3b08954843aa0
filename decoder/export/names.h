/* Giving a disk's files names that are safe and distinct. */
#pragma once

#include <fluxlens/export.h>

/* Maps each FlxFile, remnants too, to its name in `form`, or raw where that does not suit it. On a
 * disk with folders it is a relative path. All are named at once so that a file's name does not
 * depend on which others are exported. */
GHashTable *flx_export_names(const FlxDisk *disk, const char *form);
