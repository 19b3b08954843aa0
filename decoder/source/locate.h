/* From a path that a user gave to the tree of files that it stands for. */
#pragma once

#include "source/node.h"

/* A folder or an archive gives all that is in it; a track's file, a folder with just its set; any
 * other file, itself. The path may run through an archive. Progress runs from 0 to 1. */
FlxNode *flx_locate(const char *path, const FlxOptions *options, GError **error);

/* Takes a node, and gives it back, or its content if it is an archive. */
FlxNode *flx_locate_within(FlxNode *node, const FlxOptions *options, GError **error);

/* As flx_locate(), for a tree that is only to be sorted into disks: an archive of any size takes
 * little memory. */
FlxNode *flx_locate_for_listing(const char *path, const FlxOptions *options, GError **error);
