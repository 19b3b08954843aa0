#include "containers/kryoflux.h"
#include "containers/ticks.h"
#include "containers/write.h"
#include "model/bytes.h"

#include <string.h>

static uint8_t *put_block(GByteArray *stream, uint8_t type, size_t size)
{
    uint8_t *block = flx_bytes_grow(stream, KRYOFLUX_BLOCK_HEADER + size, 0);
    block[0] = KRYOFLUX_BLOCK;
    block[1] = type;
    flx_put_le16(block + 2, (uint32_t)size);
    return block + KRYOFLUX_BLOCK_HEADER;
}

static void put_interval(GByteArray *stream, uint32_t ticks)
{
    flx_bytes_grow(stream, ticks / KRYOFLUX_OVERFLOW_TICKS, KRYOFLUX_OVERFLOW);
    ticks %= KRYOFLUX_OVERFLOW_TICKS;
    if (ticks >= KRYOFLUX_FLUX1_FIRST && ticks <= UINT8_MAX)
        flx_bytes_grow(stream, 1, (uint8_t)ticks);
    else if (ticks >> 8 <= KRYOFLUX_FLUX2_LAST)
        flx_put_be16(flx_bytes_grow(stream, 2, 0), ticks);
    else
        flx_put_be16(flx_bytes_grow(stream, 3, KRYOFLUX_FLUX3) + 1, ticks);
}

GBytes *flx_kryoflux_write(const FlxFlux *flux)
{
    static const char info[] = "name=Fluxlens, sck=24027428.5714286, ick=3003428.5714286";
    GByteArray *stream = g_byte_array_sized_new(flux->count);
    memcpy(put_block(stream, KRYOFLUX_BLOCK_INFO, sizeof info), info, sizeof info);

    FlxTicker ticker = {.tick_ns = 1e9 / KRYOFLUX_SAMPLE_HZ};
    uint64_t elapsed_ticks = 0;
    uint32_t position = 0;
    for (uint32_t i = 0, pulse = 0; i <= flux->count; i++) {
        if (pulse < flux->index->len && g_array_index(flux->index, uint32_t, pulse) == i) {
            uint8_t *index = put_block(stream, KRYOFLUX_BLOCK_INDEX, 3 * sizeof(uint32_t));
            flx_put_le32(index, position);
            flx_put_le32(index + 2 * sizeof(uint32_t),
                         (uint32_t)(elapsed_ticks / KRYOFLUX_TICKS_PER_INDEX_TICK));
            pulse++;
        }
        if (i < flux->count) {
            const uint32_t ticks = flx_ticker_next(&ticker, flux->intervals[i]);
            const guint before = stream->len;
            put_interval(stream, ticks);
            position += stream->len - before;
            elapsed_ticks += ticks;
        }
    }
    flx_put_le32(put_block(stream, KRYOFLUX_BLOCK_END, 2 * sizeof(uint32_t)), position);
    flx_bytes_grow(stream, KRYOFLUX_BLOCK_HEADER, KRYOFLUX_BLOCK_STOP);
    return g_byte_array_free_to_bytes(stream);
}
