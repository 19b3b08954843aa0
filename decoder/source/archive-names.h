/* The paths of an archive's members. */
#pragma once

#include "source/node.h"

#include <archive.h>
#include <archive_entry.h>

/* The parts of a member's path, without those that lead nowhere or out of the archive. A single
 * compressed file is named after `archive`. */
GStrv flx_archive_split_path(struct archive *reader, struct archive_entry *entry,
                             const char *archive);

/* Whether opening `wanted` needs the member. NULL wants all. */
bool flx_archive_is_wanted(const FlxNode *member, const FlxNode *wanted);
