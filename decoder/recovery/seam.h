/* The fast path across the seam: a field that starts at the end of a one-revolution capture, and
 * goes on at its start. */
#pragma once

#include "recovery/scan.h"

/* Makes a slicing that the capture cuts short wrap round, if the overlap, the code and the trailer
 * together allow just one clean way. Only a strong check has a say in this. */
bool flx_seam_join(const FlxScan *scan, FlxFieldKind kind, FlxSlicing *slicing);
