/* Reading the data field at a spot. The scan must be open. */
#pragma once

#include "recovery/scan.h"

FlxFieldKind flx_spot_kind(const FlxScan *scan, const FlxSpot *spot);

/* The fast path, for a spot with a mark and a size: gives it a reading that is blank, good, or as
 * it was sliced. A field that the capture cuts short gets none, unless it joins up cleanly with the
 * capture's start. */
void flx_spot_slice(FlxScan *scan, FlxSpot *spot);

/* The spot's flux, or NULL where the capture cuts it short. */
FlxLook *flx_spot_look(FlxScan *scan, const FlxSpot *spot);

/* The slow path: puts a better reading in place of the spot's, if any flux can be placed. */
void flx_spot_weigh(FlxScan *scan, FlxSpot *spot, FlxLook *look);

/* Gives the spot a blank reading of its size, which may be 0. */
void flx_spot_set_blank(const FlxScan *scan, FlxSpot *spot, const FlxTimingSummary *timing);
