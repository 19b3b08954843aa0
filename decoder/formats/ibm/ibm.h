/* IBM sectors without a file system, and what a file system on top of them can share. */
#pragma once

#include "formats/ibm/ibm-framing.h"

/* Adds spans for all of a frame but its payload. */
void ibm_explain_framing(const FlxReading *reading, GArray *spans);

uint32_t ibm_checksum(const FlxDisk *disk, const FlxReading *reading, const uint8_t *payload);

extern const FlxDiskConverter ibm_disk_converters[];
bool ibm_check_form(const FlxDisk *disk, const char *form, GError **error);

/* The sectors that a track has, numbered from `first` to `last`. */
typedef struct {
    int32_t first;
    int32_t last; /* less than `first` when there are none */
    uint32_t size;
} IbmGeometry;

/* Of the sectors that have the track's commonest size. */
IbmGeometry ibm_track_geometry(const FlxTrack *track);

/* What most tracks have. */
IbmGeometry ibm_disk_geometry(const FlxDisk *disk);

/* Whether any was read, or supplied by the user. */
bool ibm_track_has_sectors(const FlxTrack *track);

/* One more than the number of the last track with any sector. */
int32_t ibm_disk_cylinders(const FlxDisk *disk);

/* The same, with the few wiped cylinders after those that make a standard disk of it. */
int32_t ibm_disk_extent(const FlxDisk *disk);

/* That of most of its sectors. */
FlxCode ibm_track_code(const FlxDisk *disk, const FlxTrack *track);

/* The track with sectors that is likeliest to be laid out as this one was, or NULL. */
const FlxTrack *ibm_nearest_track(const FlxDisk *disk, FlxPlace place);

/* Each adds missing records, with findings: for the sectors that a track has lost with their IDs,
 * and for those of wiped and uncaptured tracks among written ones. */
void ibm_add_lost_sectors(FlxDisk *disk);
void ibm_add_lost_tracks(FlxDisk *disk);

/* Adds a property for a layout that has a name, and a finding if its data cannot be read. */
void ibm_name_relatives(FlxDisk *disk);

/* For a file system, once it has added its files. A controller takes whichever of two sectors with
 * one number comes round first, so a file that uses such a number is guessed. */
void ibm_doubt_duplicates(FlxDisk *disk);

/* What any file system on these sectors wants first: the sectors and tracks that are lost, the
 * roles and findings of unusual marks, and the geometry among the properties. */
void ibm_describe(FlxDisk *disk);

/* Adds the tracks that a disk of this size has and no source holds, with a finding. */
void ibm_add_uncaptured(FlxDisk *disk, int32_t cylinders, int32_t sides);

/* The sides that have any sector. */
int32_t ibm_disk_sides(const FlxDisk *disk);
