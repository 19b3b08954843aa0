/* How the Q1's controller frames a record. */
#pragma once

#include "recovery/framing.h"

enum {
    Q1_ID_MARK = 0x9e,
    Q1_DATA_MARK = 0x9b,
    Q1_FM_ID_MARK = 0xfe,
    Q1_FM_DATA_MARK = 0xfb,
    Q1_TRAILER = 0x10,
    Q1_MIN_RECORD_SIZE = 8,
    Q1_MAX_RECORD_SIZE = 511,
};

extern const FlxFraming q1_framing_mfm;
extern const FlxFraming q1_framing_fm;

/* Both of the above, NULL-terminated. */
extern const FlxFraming *const q1_framings[];

static inline const FlxFraming *q1_framing_for(FlxCode code)
{
    return code == FLX_CODE_FM ? &q1_framing_fm : &q1_framing_mfm;
}
