#include "samples.h"

#include "containers/hfe.h"
#include "containers/ticks.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

FlxFlux *sample_flux(uint32_t seed, uint32_t turns, uint32_t bytes_in_turn)
{
    FlxFlux *flux = flx_flux_new(4 * turns * bytes_in_turn, 1);
    flx_flux_add_index(flux, 0);
    for (uint32_t turn = 0; turn < turns; turn++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        for (int32_t left = 8 * (int32_t)bytes_in_turn; left > 0;) {
            const int32_t cells = left <= 4 ? left : g_rand_int_range(random, 2, MIN(5, left - 1));
            flux->intervals[flux->count++] = (uint32_t)cells * SAMPLE_CELL_NS;
            left -= cells;
        }
        flx_flux_add_index(flux, flux->count);
    }
    return flux;
}

static void put_text(GByteArray *file, const char *text)
{
    g_byte_array_append(file, (const uint8_t *)text, (guint)strlen(text));
}

static void put_le32(GByteArray *file, uint32_t value)
{
    flx_put_le32(flx_bytes_grow(file, sizeof value, 0), value);
}

enum { A2R_TICK_NS = 125, A2R_INFO_SIZE = 37, A2R_DRIVE_TYPE = 33, A2R_TIMINGS = 3 };

static uint32_t a2r_pulse_ticks(const FlxFlux *flux, guint pulse)
{
    const uint32_t position = g_array_index(flux->index, uint32_t, pulse);
    return (uint32_t)(flx_flux_duration_ns(flux, 0, position) / A2R_TICK_NS);
}

static void put_a2r_track(GByteArray *file, const FlxTrackFlux *track, SampleA2r kind)
{
    const FlxFlux *flux = track->flux;
    g_autoptr(GByteArray) timings = g_byte_array_sized_new(flux->count);
    FlxTicker ticker = {.tick_ns = A2R_TICK_NS};
    for (uint32_t i = 0; i < flux->count; i++) {
        const uint32_t ticks = flx_ticker_next(&ticker, flux->intervals[i]);
        flx_bytes_grow(timings, ticks / UINT8_MAX, UINT8_MAX);
        flx_bytes_grow(timings, 1, (uint8_t)(ticks % UINT8_MAX));
    }

    const uint8_t location = (uint8_t)(2 * track->cylinder + track->side);
    if (kind == SAMPLE_A2R_2) {
        g_byte_array_append(file, (uint8_t[]){location, A2R_TIMINGS}, 2);
        put_le32(file, timings->len);
        put_le32(file, a2r_pulse_ticks(flux, 1));
    } else {
        if (kind == SAMPLE_A2R_SOLVED)
            g_byte_array_append(file, (uint8_t[11]){'T', location}, 11);
        else
            g_byte_array_append(file, (uint8_t[4]){'C', A2R_TIMINGS, location}, 4);
        const guint first = a2r_pulse_ticks(flux, 0) == 0;
        flx_bytes_grow(file, 1, (uint8_t)(flux->index->len - first));
        for (guint pulse = first; pulse < flux->index->len; pulse++)
            put_le32(file, a2r_pulse_ticks(flux, pulse));
        put_le32(file, timings->len);
    }
    g_byte_array_append(file, timings->data, timings->len);
}

GBytes *sample_a2r(const FlxTrackFlux *tracks, size_t count, SampleA2r kind)
{
    static const char *const chunks[] = {"STRM", "RWCP", "SLVD"};
    GByteArray *file = g_byte_array_new();
    put_text(file, kind == SAMPLE_A2R_2 ? "A2R2" : "A2R3");
    put_text(file, "\xff\n\r\nINFO");
    put_le32(file, A2R_INFO_SIZE);
    flx_bytes_grow(file, A2R_INFO_SIZE, 0)[A2R_DRIVE_TYPE] = 2;
    put_text(file, chunks[kind]);
    put_le32(file, 0);

    const guint body = file->len;
    if (kind != SAMPLE_A2R_2)
        flx_put_le32(flx_bytes_grow(file, 16, 0) + 1, A2R_TICK_NS * 1000);
    for (size_t i = 0; i < count; i++)
        put_a2r_track(file, &tracks[i], kind);
    put_text(file, kind == SAMPLE_A2R_2 ? "\xff" : "X");
    flx_put_le32(file->data + body - sizeof(uint32_t), file->len - body);
    return g_byte_array_free_to_bytes(file);
}

static void put_field(GByteArray *message, uint8_t number, const GByteArray *body)
{
    flx_bytes_grow(message, 1, (uint8_t)(number << 3 | 2));
    guint length = body->len;
    for (; length > 0x7f; length >>= 7)
        flx_bytes_grow(message, 1, (uint8_t)(length | 0x80));
    flx_bytes_grow(message, 1, (uint8_t)length);
    g_byte_array_append(message, body->data, body->len);
}

static void put_fluxengine_read(GByteArray *read, const FlxFlux *flux)
{
    enum { MOST_TICKS = 0x3f, INDEX = 0x40, TRANSITION = 0x80 };
    FlxTicker ticker = {.tick_ns = 1e9 / 12e6};
    for (uint32_t i = 0, pulse = 0; i <= flux->count; i++) {
        if (pulse < flux->index->len && g_array_index(flux->index, uint32_t, pulse) == i) {
            flx_bytes_grow(read, 1, INDEX);
            pulse++;
        }
        if (i < flux->count) {
            const uint32_t ticks = flx_ticker_next(&ticker, flux->intervals[i]);
            flx_bytes_grow(read, ticks / MOST_TICKS, MOST_TICKS);
            flx_bytes_grow(read, 1, (uint8_t)(TRANSITION | ticks % MOST_TICKS));
        }
    }
}

GBytes *sample_fluxengine(const FlxTrackFlux *tracks, size_t count, uint8_t version, size_t reads)
{
    GByteArray *file = g_byte_array_new();
    put_text(file, "\x08\xf8\xea\xb1\xb3\x04\x10");
    flx_bytes_grow(file, 1, version);
    for (const FlxTrackFlux *track = tracks; track < tracks + count; track++) {
        g_autoptr(GByteArray) read = g_byte_array_sized_new(track->flux->count);
        for (size_t i = 0; i < (version == 1 ? reads : 1); i++) {
            flx_bytes_grow(read, i > 0, 0);
            put_fluxengine_read(read, track->flux);
        }
        g_autoptr(GByteArray) message = g_byte_array_new();
        const uint8_t place[] = {0x08, (uint8_t)track->cylinder, 0x10, (uint8_t)track->side};
        g_byte_array_append(message, place, sizeof place);
        for (size_t i = 0; i < (version == 1 ? 1 : reads); i++)
            put_field(message, 3, read);
        put_field(file, 3, message);
    }
    return g_byte_array_free_to_bytes(file);
}

GBytes *sample_hfe3(const uint8_t *bytes, size_t size)
{
    GByteArray *file = g_byte_array_new();
    put_text(file, HFE_SIGNATURE_3);
    flx_bytes_grow(file, (3 + size / HFE_SIDE_BYTES) * HFE_BLOCK - file->len, 0);
    file->data[HFE_CYLINDERS] = 1;
    file->data[HFE_SIDES] = 1;
    flx_put_le16(file->data + HFE_RATE, 250);
    flx_put_le16(file->data + HFE_TABLE_BLOCK, 1);
    flx_put_le16(file->data + HFE_BLOCK, 2);
    flx_put_le16(file->data + HFE_BLOCK + 2, 2 * (uint32_t)size);
    uint8_t *track = file->data + 2 * (size_t)HFE_BLOCK;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        if (bytes[bit / 8] & 0x80 >> bit % 8)
            track[flx_hfe_byte_offset(bit / 8)] |= (uint8_t)(1 << bit % 8);
    }
    return g_byte_array_free_to_bytes(file);
}
