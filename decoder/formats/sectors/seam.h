/* The fast path across the seam: a field that starts at the end of a one-revolution capture, and
 * goes on at its start. */
#pragma once

#include "formats/sectors/scan.h"

/* The interval at which a slice that the capture cuts short resumes, or 0 unless the overlap, the
 * code and the trailer together allow just one. The check has no say in this. */
uint32_t flx_seam_find(const FlxScan *scan, FlxFieldKind kind, FlxSlicing slicing);
