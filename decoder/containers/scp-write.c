#include "containers/scp.h"
#include "containers/ticks.h"
#include "containers/write.h"
#include "model/bytes.h"

enum { DISK_TYPE_OTHER = 0x80, MOST_48_TPI_CYLINDERS = 42 };

/* Between a revolution at 360 rpm and one at 300. */
#define SLOWEST_360_RPM_NS 183e6

/* Returns the revolution's length in ticks. */
static uint32_t put_turn(GByteArray *image, const FlxFlux *flux, FlxTurn turn, FlxTicker *ticker)
{
    uint32_t total = 0;
    for (uint32_t i = turn.first; i < turn.end; i++) {
        uint32_t ticks = flx_ticker_next(ticker, flux->intervals[i]);
        if (ticks % SCP_OVERFLOW_TICKS == 0) { /* A zero word would not end the interval. */
            ticks++;
            ticker->owed--;
        }
        const size_t overflow = 2 * (size_t)(ticks / SCP_OVERFLOW_TICKS);
        flx_put_be16(flx_bytes_grow(image, overflow + 2, 0) + overflow, ticks);
        total += ticks;
    }
    return total;
}

static void put_track(GByteArray *image, size_t slot, const FlxFlux *flux)
{
    const uint32_t start = image->len;
    const uint32_t turns = image->data[SCP_REVOLUTIONS];
    flx_put_le32(image->data + SCP_TABLE + 4 * slot, start);
    g_byte_array_append(image, (const uint8_t *)SCP_TRACK_SIGNATURE, 3);
    flx_bytes_grow(image, 1, (uint8_t)slot);
    flx_bytes_grow(image, (size_t)turns * SCP_TURN_SIZE, 0);

    FlxTicker ticker = {.tick_ns = SCP_TICK_NS};
    for (uint32_t i = 0; i < turns; i++) {
        const uint32_t words = image->len;
        const uint32_t ticks = put_turn(image, flux, flx_flux_turn(flux, i), &ticker);
        uint8_t *entry = image->data + start + SCP_TRACK_HEADER + (size_t)i * SCP_TURN_SIZE;
        flx_put_le32(entry + SCP_TURN_TICKS, ticks);
        flx_put_le32(entry + SCP_TURN_WORDS, (image->len - words) / 2);
        flx_put_le32(entry + SCP_TURN_OFFSET, words - start);
    }
}

static void describe_tracks(uint8_t *header, const FlxFlux *const slots[SCP_SLOTS])
{
    uint32_t turns = UINT8_MAX;
    uint8_t sides = 0;
    for (size_t slot = 0; slot < SCP_SLOTS; slot++) {
        if (!slots[slot])
            continue;
        if (!sides) {
            const FlxTurn turn = flx_flux_turn(slots[slot], 0);
            if ((double)flx_flux_duration_ns(slots[slot], turn.first, turn.end) <
                SLOWEST_360_RPM_NS)
                header[SCP_FLAGS] |= SCP_FLAG_360_RPM;
            header[SCP_FIRST_SLOT] = (uint8_t)slot;
        }
        header[SCP_LAST_SLOT] = (uint8_t)slot;
        if (slot / 2 >= MOST_48_TPI_CYLINDERS)
            header[SCP_FLAGS] |= SCP_FLAG_96_TPI;
        sides |= (uint8_t)(1 << slot % 2);
        turns = MIN(turns, flx_flux_count_turns(slots[slot]));
    }
    header[SCP_REVOLUTIONS] = (uint8_t)turns;
    header[SCP_HEADS] = sides % 3; /* 0 stands for both */
}

GBytes *flx_scp_write(const FlxTrackFlux *tracks, size_t count)
{
    const FlxFlux *slots[SCP_SLOTS] = {0};
    for (size_t i = 0; i < count; i++) {
        if (flx_track_flux_fits(&tracks[i]))
            slots[2 * tracks[i].cylinder + tracks[i].side] = tracks[i].flux;
    }

    GByteArray *image = g_byte_array_new();
    g_byte_array_append(image, (const uint8_t *)SCP_SIGNATURE, 3);
    flx_bytes_grow(image, SCP_TABLE + 4 * SCP_SLOTS - image->len, 0);
    image->data[SCP_DISK_TYPE] = DISK_TYPE_OTHER;
    image->data[SCP_FLAGS] = SCP_FLAG_INDEX_ALIGNED | SCP_FLAG_FOREIGN_HARDWARE;
    describe_tracks(image->data, slots);
    for (size_t slot = 0; slot < SCP_SLOTS; slot++) {
        if (slots[slot])
            put_track(image, slot, slots[slot]);
    }
    flx_put_le32(image->data + SCP_CHECKSUM, flx_scp_checksum(image->data, image->len));
    return g_byte_array_free_to_bytes(image);
}
