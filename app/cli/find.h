/* From what the user typed to the part of the disk that it means. Each fails by saying what the
 * disk has instead. */
#pragma once

#include <fluxlens/disk.h>

/* "TRACK" or "TRACK.SIDE". */
const FlxTrack *cli_find_track(const FlxDisk *disk, const char *text, GError **error);
