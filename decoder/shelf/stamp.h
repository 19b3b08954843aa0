/* Telling from the file system's own records, without reading a capture, that it is as it was. */
#pragma once

#include <fluxlens/base.h>

/* The sizes, times and identities of all that lies at or below a path. */
typedef struct FlxTree FlxTree;

FlxTree *flx_tree_new(const char *path, GCancellable *cancellable);
void flx_tree_free(FlxTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxTree, flx_tree_free)

/* A digest that changes with any file that opening `source`, at or below the tree's path, could
 * read, and with the file `extra` unless that is NULL. Gives NULL when a change might go unseen.
 * Sets `size`, unless NULL, to the bytes of those files. */
char *flx_tree_stamp(const FlxTree *tree, const char *source, const char *extra, uint64_t *size);

/* A digest of the sources that this decoder was built from. */
extern const char flx_decoder_stamp[];
