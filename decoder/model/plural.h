/* Counts in sentences. */
#pragma once

#include <stdint.h>

/* The ending of a regular noun, for "%u file%s". */
static inline const char *flx_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
