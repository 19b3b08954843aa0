/* Reading the data field at a sector. The scan must be open. */
#pragma once

#include "recovery/scan.h"

FlxFieldKind flx_sector_kind(const FlxScan *scan, const FlxSector *sector);

/* False where a capture that cannot be joined into a ring cuts the field short. */
bool flx_sector_is_captured(const FlxScan *scan, const FlxSector *sector);

/* The fast path, for a sector with a size: gives it a reading that is blank, good, or as
 * it was sliced. A field without a mark, or that the capture cuts short gets none, unless it joins
 * up cleanly with the capture's start. */
void flx_sector_slice(FlxScan *scan, FlxSector *sector);

/* The sector's flux, or NULL where the capture cuts it short. */
FlxFieldRead *flx_sector_read(FlxScan *scan, const FlxSector *sector);

/* A reading of the sector with a field that was weighed from this read of it, alone or among
 * others. This one needs no open scan. */
FlxReading *flx_sector_reading(const FlxScan *scan, const FlxSector *sector,
                               const FlxFieldRead *read, const FlxField *field);

/* Gives the sector a blank reading of its size, which may be 0. */
void flx_sector_set_blank(const FlxScan *scan, FlxSector *sector, const FlxTimingSummary *timing);

/* The cells from its ID's mark to its data's, or 0 when it lacks either. */
double flx_sector_gap(const FlxScan *scan, const FlxSector *sector);
