/* All that one capture gives without help from the others. */
#pragma once

#include "recovery/scan.h"

/* Scans a capture and reads the data field after each valid ID by the fast path. The scan comes
 * back closed. */
FlxScan *flx_first_pass(const FlxFraming *const *framings, const FlxCapture *capture,
                        FlxOverride override);
