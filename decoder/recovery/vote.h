/* What the reads of a track say of each record when they are simply compared. */
#pragma once

#include "recovery/track-decoder.h"

/* A record is settled when one read leaves no doubt of it, and the others do not contest that. */
void flx_vote_find_unsettled(const FlxTrackDecoder *decoder, bool unsettled[FLX_RECORD_NUMBERS]);

/* Adds the records that some read shows to be blank, and takes out those that another shows to be
 * written. Flaws make a blank record look written, but never give it a trailer. */
void flx_vote_find_blanks(const FlxTrackDecoder *decoder, bool blank[FLX_RECORD_NUMBERS]);
