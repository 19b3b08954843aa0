/* From what the user typed to the part of the disk that it means. Each fails by saying what the
 * disk has instead. */
#pragma once

#include <fluxlens/disk.h>

/* "TRACK" or "TRACK.SIDE". */
const FlxTrack *cli_find_track(const FlxDisk *disk, const char *text, GError **error);

/* A track, and one of its records or NULL. */
typedef struct {
    const FlxTrack *track;
    const FlxRecord *record;
} CliSpot;

/* "TRACK" or "TRACK:RECORD". On a loop or a spiral a number alone is a record's. */
bool cli_find_spot(const FlxDisk *disk, const char *text, CliSpot *spot, GError **error);

/* Adds to `found` each file or remnant of that name; failing that, the one that is exported under
 * it; failing that, those that have it apart from case and outer spaces. */
bool cli_find_files(const FlxDisk *disk, const char *name, GPtrArray *found, GError **error);
