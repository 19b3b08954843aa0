/* Telling records that were formatted but never written: after the data mark they have only the
 * formatter's zeros, and no check or trailer. A written record may hold zeros too, so only its end
 * shows that one is blank. The scan must be open. */
#pragma once

#include "recovery/scan.h"

typedef enum {
    FLX_BLANK_NO,    /* it holds other bytes, or its end was not seen */
    FLX_BLANK_MAYBE, /* zeros, with a flaw where a check and a trailer would be */
    FLX_BLANK_YES,
} FlxBlankness;

/* Also sums up the field's timing. Without a size, the
 * field is taken to fill its slot. */
FlxBlankness flx_blankness(const FlxScan *scan, const FlxSector *sector, FlxTimingSummary *timing);

/* Whether a field that may be blank has, once weighed, nothing where its check and trailer would
 * be. */
bool flx_ends_blank(FlxFieldKind kind, const FlxField *field);

/* A quick check that spares most written records the full one. */
bool flx_is_plainly_written(const FlxScan *scan, const FlxSector *sector);

/* A drive that writes a record leaves another gap after the ID than the formatter did. Says whether
 * a sector has the gap of the track's written ones; without one, whether the next record has. A few
 * blank records have it too, so it counts only against zeros that are flawed. */
bool flx_lies_as_if_written(const FlxScan *scan, const FlxSector *sector);
