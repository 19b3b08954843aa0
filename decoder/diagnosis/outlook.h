/* Whether more reads of a track are likely to help, judged by what those so far gained. */
#pragma once

#include <fluxlens/disk.h>

typedef struct {
    uint32_t reads;     /* revolutions */
    uint32_t fruitless; /* the last of them, which gained nothing; 0 while there are few */
    bool fails_alike;   /* several reads give the same bytes for each unsound record */
    bool hopeful;
} FlxOutlook;

FlxOutlook flx_track_outlook(const FlxTrack *track);

bool flx_track_precedes_formatted(const FlxDisk *disk, const FlxTrack *track);
