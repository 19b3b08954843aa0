/* Reading the files of one source into a disk's input. */
#pragma once

#include "source/node.h"

typedef struct {
    FlxInput *input;
    const FlxOptions *options; /* progress runs from 0 to 1 for each source */
    uint32_t source;
    GHashTable *seen; /* the source of each full path read so far: sources may overlap */
    uint64_t size;    /* of those files */
} FlxLoad;

/* Fails unless the tree is one disk, with a capture in it. A bad file among good ones is only a
 * finding. */
bool flx_load_tree(FlxLoad *load, const FlxNode *root, GError **error);
