/* The tracks and records that should exist, whether or not a capture shows them. */
#pragma once

#include "formats/q1/q1-index.h"

/* Whether written records of another size show that the track is not formatted as the entry says.
 */
bool q1_track_contradicts(const FlxTrack *track, const Q1Entry *entry);

/* Adds the uncaptured tracks and the missing records of one side, with findings for the tracks. */
void q1_complete_geometry(FlxDisk *disk, const Q1Index *index);

/* Adds a finding for each track that has lost records, or is wiped among written ones, unless a
 * file has already complained of it. */
void q1_report_losses(FlxDisk *disk, int32_t side);

/* On a two-sided disk, sets the cylinder and head of the tracks that no flux has placed. */
void q1_place_second_side(FlxDisk *disk);
