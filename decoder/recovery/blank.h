/* Telling records that were formatted but never written: after the data mark they have only the
 * formatter's zeros, and no check or trailer. The scan must be open. */
#pragma once

#include "recovery/scan.h"

typedef enum {
    FLX_BLANK_NO,
    FLX_BLANK_MAYBE, /* nearly all zeros: blank unless it proves to have a trailer */
    FLX_BLANK_YES,
} FlxBlankness;

/* Also sums up the field's timing. Without a size, the field is taken to fill its slot. */
FlxBlankness flx_blankness(const FlxScan *scan, const FlxSector *sector, FlxTimingSummary *timing);

/* A quick check that spares most written records the full one. */
bool flx_is_plainly_written(const FlxScan *scan, const FlxSector *sector);
