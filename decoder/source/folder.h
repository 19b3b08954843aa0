/* Listing the file system as nodes. Nothing is opened but folders. */
#pragma once

#include "source/node.h"

/* All that is below a folder. What cannot be listed or read has `trouble`. */
FlxNode *flx_folder_walk(const char *path, GCancellable *cancellable, GError **error);

/* A file alone, or the folder of a track's file with only that file's set in it. */
FlxNode *flx_folder_gather(const char *path, GError **error);
