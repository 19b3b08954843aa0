/* Whether a data field is that of the ID before it. A capture device that drops samples leaves no
 * trace in the flux, and may bring a later record's data to just where this one's should be. The
 * next ID then comes too soon for its number. */
#pragma once

#include "recovery/order.h"

/* Sets `unsure` and `torn` for the scan's sectors, which all have an ID and a mark. Gives the
 * number of places at which time was lost unseen. */
uint32_t flx_continuity_check(FlxScan *scan, const FlxOrder *order);

/* Two errors in an ID can cancel in its sum. Its neighbours show that, and it is then taken for
 * unread. Says whether any was. */
bool flx_continuity_drop_misread(FlxScan *scan, const FlxOrder *order);
