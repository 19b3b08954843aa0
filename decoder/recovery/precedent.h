/* Choosing among repairs by what the rest of the disk holds. Timing often leaves two repairs about
 * equally likely, while code and text repeat themselves. */
#pragma once

#include <fluxlens/disk.h>

/* Where a record's verdict is a guess whose bytes occur nowhere in the disk's sound records, and
 * another candidate's do, that one takes its place. It stays a guess. */
void flx_prefer_precedents(const FlxDisk *disk);
