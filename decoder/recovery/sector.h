/* Reading the data field at a sector. The scan must be open. */
#pragma once

#include "recovery/scan.h"

FlxFieldKind flx_sector_kind(const FlxScan *scan, const FlxSector *sector);

/* The fast path, for a sector with a mark and a size: gives it a reading that is blank, good, or as
 * it was sliced. A field that the capture cuts short gets none, unless it joins up cleanly with the
 * capture's start. */
void flx_sector_slice(FlxScan *scan, FlxSector *sector);

/* The sector's flux, or NULL where the capture cuts it short. */
FlxFieldRead *flx_sector_read(FlxScan *scan, const FlxSector *sector);

/* The slow path: puts a better reading in place of the sector's, if any flux can be placed. */
void flx_sector_weigh(FlxScan *scan, FlxSector *sector, FlxFieldRead *read);

/* Gives the sector a blank reading of its size, which may be 0. */
void flx_sector_set_blank(const FlxScan *scan, FlxSector *sector, const FlxTimingSummary *timing);
