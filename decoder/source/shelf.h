/* Telling which files in a tree make up which disk. */
#pragma once

#include "source/node.h"

/* One disk. Its nodes belong to the tree. */
typedef struct {
    char *path;          /* one that opens it */
    GPtrArray *files;    /* FlxNode */
    GPtrArray *left_out; /* FlxNode: images that lie among its tracks, and what cannot be read */

    /*< private >*/
    const char *label; /* what sets it apart from its neighbours; NULL if it cannot be a pass */
    bool has_track_files;
} FlxShelved;

/* The disks at or below a node, as FlxShelved. Fails, saying why, if there are none. */
GPtrArray *flx_shelf_survey(const FlxNode *node, GCancellable *cancellable, GError **error);
