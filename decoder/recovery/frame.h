/* Putting an ID and a data field together as a reading. */
#pragma once

#include "recovery/scan.h"

/* A reading of a sector with its ID, marks and place, and a data field of zeros. */
FlxReading *flx_frame_new(const FlxScan *scan, const FlxSector *sector);

/* Replaces the data field and its doubts, which may be NULL, and works out its check
 * and the evidence that the bytes themselves give. */
void flx_frame_set_field(FlxReading *reading, FlxFieldKind kind, const uint8_t *bytes,
                         const uint8_t *doubt);

/* The same from a weighed field, with its evidence. */
void flx_frame_set_weighed(FlxReading *reading, FlxFieldKind kind, const FlxField *field);

/* Makes it the reading of a record that was seen to its end, and never written. */
void flx_frame_set_blank(FlxReading *reading, FlxFieldKind kind, const FlxSector *sector);

/* A copy of a blank reading for a record of another size. */
FlxReading *flx_frame_resize_blank(const FlxReading *reading, uint32_t size);
