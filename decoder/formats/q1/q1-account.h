/* The lines in which a conversion owns up to what it could not carry over as it was. */
#pragma once

#include <fluxlens/convert.h>

/* Whether a conversion writes the record's bytes as sound. */
bool q1_passes_as_sound(const FlxRecord *record, FlxConvertFlags flags);

/* "Track 7, record 3 is bad (JDC): `outcome`." A track that has no records to be read gets one
 * line, at its first. */
void q1_account_for(GString *account, const FlxDisk *disk, const FlxRecord *record,
                    const char *outcome);

/* For a record that passes as sound: a line if it is edited, or passes only by request. */
void q1_account_for_passed(GString *account, const FlxDisk *disk, const FlxRecord *record);

/* For a track that is not carried over: a line for each of its records that is not blank.
 * Gives how many of those are sound. */
uint32_t q1_account_for_track(GString *account, const FlxDisk *disk, const FlxTrack *track,
                              const char *outcome);
