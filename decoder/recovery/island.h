/* Disks that one machine formatted lie nearly in step with each other, so being in step clears no
 * sequence. An island is a short arc of the track with signs of a change of recording at its ends.
 */
#pragma once

#include "recovery/sequence.h"

/* `foreign` has those of `all` the scan's sequences that are known to be so, and gains the rest. */
void flx_islands_find(const FlxScan *scan, const GArray *all, bool *foreign);
