/* Records that share a number: an ID that a track has twice, or that it has in each of two codes.
 * The later one is numbered FLX_RECORD_NUMBERS higher, and its ID keeps the true number. */
#pragma once

#include "recovery/track-decoder.h"

/* Gives each second ID a spare number to be recovered under. Says whether there is any. */
bool flx_twins_separate(FlxTrackDecoder *decoder);

/* Gives the records their own numbers, once the track's findings are made. */
void flx_twins_renumber(FlxTrackDecoder *decoder);

/* Recovers the records that the track's captures hold in another code, and adds them to it. */
void flx_twins_add_other_code(FlxTrackDecoder *decoder);
