#include "containers/ticks.h"

#include "model/simd.h"

FLX_HOT_LOOP static void convert(const uint8_t *restrict bytes, size_t count, uint8_t mask,
                                 float tick_ns, float rounding_ns, uint32_t *restrict intervals)
{
    for (size_t i = 0; i < count; i++)
        intervals[i] = (uint32_t)(int32_t)((float)(bytes[i] & mask) * tick_ns + rounding_ns);
}

void flx_byte_ticks_to_ns(const uint8_t *bytes, size_t count, uint8_t mask, float tick_ns,
                          float extra_ns, uint32_t *intervals)
{
    convert(bytes, count, mask, tick_ns, extra_ns + 0.5F, intervals);
}
