/* Getting at the bytes of files. They are copied, not mapped: a capture may still be being
 * written, and a mapped file that shrinks kills the program. */
#pragma once

#include "source/node.h"

/* Opens a node's file for reading, without waiting if it has become a pipe. -1 on failure. */
int flx_content_open(const FlxNode *file, GError **error);

/* Up to `size` bytes from the start. Empty if the file cannot be read. */
GBytes *flx_content_head(const FlxNode *file, size_t size);

/* How well the best container matches, without reading much of a large file. */
FlxMatch flx_content_match(const FlxNode *file);

/* Whether the file is within the limit for its kind, and has no trouble that bars reading it. */
bool flx_content_check(const FlxNode *file, GError **error);

/* One block of memory for many files: the system fills it several times faster than a block for
 * each. It lives as long as any of the bytes that were read into it. */
typedef struct {
    GBytes *block;
} FlxStore;

/* The bytes that a file takes in a store. */
size_t flx_store_need(const FlxNode *file);

bool flx_store_init(FlxStore *store, size_t size);
void flx_store_clear(FlxStore *store);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FlxStore, flx_store_clear)

/* Reads no more than the file had when it was listed. Any thread may fill a part of its own. */
GBytes *flx_store_read(const FlxStore *store, size_t offset, const FlxNode *file, GError **error);
