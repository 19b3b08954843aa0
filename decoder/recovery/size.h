/* Finding a track's record size where IDs do not tell it: the size at which check and trailer
 * agree across the track's records. */
#pragma once

#include "recovery/scan.h"

/* Fills the open scan's `votes` from its sectors, and sets its `size` if that leaves no doubt.
 * If not, the sectors that seem blank get their readings. The user's size, where there is one, wins
 * here and below. */
void flx_size_vote(FlxScan *scan);

/* The size that all the scans of a track favour, or 0 when they show nothing. */
uint32_t flx_size_choose(FlxScan *const *scans, size_t count);

/* The size that the spacing of a scan's records suggests, for when there is nothing better. */
uint32_t flx_size_estimate(const FlxScan *scan);

/* For a finished track whose size was voted on. When nearly every record fails, the size may be
 * wrong, and the few that were recovered may pass by chance: they become guessed. */
void flx_size_review(const FlxTrack *track);
