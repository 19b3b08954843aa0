/* The label of a stored checksum. */
#pragma once

#include "model/build.h"

/* "CRC 91FA", or "CRC 91FA, should be 0C3B". */
static inline void flx_spans_add_check(GArray *spans, size_t offset, const FlxCheck *check)
{
    const int digits = check->bits / 4;
    if (check->stored == check->computed) {
        flx_spans_add(spans, offset, check->bits / 8U, FLX_SPAN_CHECKSUM, "%s %0*X", check->label,
                      digits, check->stored);
    } else {
        flx_spans_add(spans, offset, check->bits / 8U, FLX_SPAN_CHECKSUM, "%s %0*X, should be %0*X",
                      check->label, digits, check->stored, digits, check->computed);
    }
}
