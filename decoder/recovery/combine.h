/* One record that no read settles alone, from all the reads of it. */
#pragma once

#include "recovery/scan.h"

/* Reads of one record that are combined. More would add nothing: what is left by then is on the
 * disk, not in the reading. */
#define FLX_MAX_COMBINED 48

typedef struct FlxCombination FlxCombination;

FlxCombination *flx_combination_new(void);
void flx_combination_free(FlxCombination *combination);

/* Adds a sector of an open scan, which must not move from then on. One that may be of another
 * record, or is of another size, is combined with none. */
void flx_combination_add(FlxCombination *combination, FlxScan *scan, FlxSector *sector);

/* The fast path: slices the mean of the reads' intervals. Says whether that settles the record. */
bool flx_combination_average(FlxCombination *combination);

/* The slow path. First take the flux from each scan in turn, which is opened if need be; then
 * weigh it; then, once the rest of the track has taught the prior, conclude. A lone read's result
 * replaces its sector's reading. */
void flx_combination_take_flux(FlxCombination *combination, FlxScan *scan);
void flx_combination_weigh(FlxCombination *combination);
void flx_combination_conclude(FlxCombination *combination, const FlxPrior *prior);

/* The bytes, if they would be trusted as they stand, or else NULL. */
const uint8_t *flx_combination_settled(const FlxCombination *combination, uint32_t *size);

/* Whether the reads together show a record that was never written. */
bool flx_combination_is_blank(const FlxCombination *combination);

/* Adds the result, and any guesses, to a record that has its sectors' readings. */
void flx_combination_hand_over(FlxCombination *combination, FlxTrack *track);
