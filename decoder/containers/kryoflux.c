/* KryoFlux streams: a file for each read of a track, of any number of revolutions. */
#include "containers/kryoflux.h"

#include "containers/listing.h"
#include "containers/ticks.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

extern const FlxContainer flx_container_kryoflux;

/* Where the "07.0.raw" of a name starts, or NULL. */
static const char *find_numbers(const char *name)
{
    const size_t length = strlen(name);
    if (length < strlen("07.0.raw"))
        return NULL;
    const char *at = name + length - strlen("07.0.raw");
    const bool fits = g_ascii_isdigit(at[0]) && g_ascii_isdigit(at[1]) && at[2] == '.' &&
                      (at[3] == '0' || at[3] == '1') && g_ascii_strcasecmp(at + 4, ".raw") == 0;
    return fits ? at : NULL;
}

static char *set_name(const char *name)
{
    const char *numbers = find_numbers(name);
    return numbers ? g_strndup(name, (size_t)(numbers - name)) : NULL;
}

/* There is no magic, but every known writer starts with a block of text. */
static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    enum { TEXT_SEEN = 32 };
    if (size >= KRYOFLUX_BLOCK_HEADER + TEXT_SEEN && bytes[0] == KRYOFLUX_BLOCK &&
        bytes[1] == KRYOFLUX_BLOCK_INFO && g_ascii_isalpha(bytes[KRYOFLUX_BLOCK_HEADER]) &&
        memchr(bytes + KRYOFLUX_BLOCK_HEADER, '=', TEXT_SEEN))
        return FLX_MATCH_SIGNATURE;
    return find_numbers(name) ? FLX_MATCH_LIKELY : FLX_MATCH_NONE;
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    FlxListing listing = flx_listing_start(file, &flx_container_kryoflux, input);
    const char *numbers = find_numbers(file->name);
    if (!numbers) {
        flx_listing_warn(&listing, "unnumbered-file",
                         "is not named like “track07.0.raw”, so it was taken as cylinder 0.");
        return flx_listing_add_read(&listing, 0, 0, listing.size, error);
    }
    return flx_listing_add_read(&listing, (uint32_t)g_ascii_strtoull(numbers, NULL, 10),
                                numbers[3] == '1', listing.size, error);
}

/* From here to the next landmark, each byte of the stream is one interval. */
typedef struct {
    uint32_t position;
    uint32_t intervals;
} Landmark;

typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t at;
    size_t in_blocks; /* bytes that the stream position leaves out */
    uint64_t overflow_ticks;
    bool has_ended;
    GArray *landmarks; /* Landmark */
    GArray *pulses;    /* uint32_t: stream positions */
    FlxFlux *flux;
} Stream;

static uint32_t position_of(const Stream *stream)
{
    return (uint32_t)(stream->at - stream->in_blocks);
}

static void read_clock(FlxFlux *flux, const uint8_t *payload, size_t size)
{
    g_autofree char *text = g_strndup((const char *)payload, size);
    const char *setting = strstr(text, "sck=");
    if (!setting)
        return;
    const double hertz = g_ascii_strtod(setting + strlen("sck="), NULL);
    if (hertz >= 1e6 && hertz <= 1e9)
        flux->tick_ns = 1e9 / hertz;
    else
        flx_flux_warn(flux, "The stream names an impossible sample clock; the usual one was used.");
}

static void read_block(Stream *stream, uint8_t type, const uint8_t *payload, size_t size)
{
    enum { RESULT_BUFFER = 1, RESULT_NO_INDEX = 2 };
    if (type == KRYOFLUX_BLOCK_INFO)
        read_clock(stream->flux, payload, size);
    if (size < 2 * sizeof(uint32_t))
        return;

    const uint32_t position = flx_le32(payload);
    if (type == KRYOFLUX_BLOCK_INDEX)
        g_array_append_val(stream->pulses, position);
    if ((type == KRYOFLUX_BLOCK_POSITION || type == KRYOFLUX_BLOCK_END) &&
        position != position_of(stream))
        flx_flux_warn(stream->flux, "The stream has lost or gained bytes since it was captured.");
    if (type != KRYOFLUX_BLOCK_END)
        return;

    stream->has_ended = true;
    const uint32_t result = flx_le32(payload + sizeof(uint32_t));
    if (result == RESULT_BUFFER)
        flx_flux_warn(stream->flux, "The capture device could not keep up, and lost flux.");
    else if (result == RESULT_NO_INDEX)
        flx_flux_warn(stream->flux, "The capture device saw no index pulse.");
}

/* Returns false at the end of the stream, as take_code does. */
static bool take_block(Stream *stream)
{
    const uint8_t *block = stream->bytes + stream->at;
    const size_t left = stream->size - stream->at;
    if (left >= 2 && block[1] == KRYOFLUX_BLOCK_STOP) {
        stream->has_ended = true;
        return false;
    }
    if (left < KRYOFLUX_BLOCK_HEADER || !flx_fits(left, KRYOFLUX_BLOCK_HEADER, flx_le16(block + 2)))
        return false;

    const size_t size = flx_le16(block + 2);
    read_block(stream, block[1], block + KRYOFLUX_BLOCK_HEADER, size);
    stream->at += KRYOFLUX_BLOCK_HEADER + size;
    stream->in_blocks += KRYOFLUX_BLOCK_HEADER + size;
    return true;
}

static size_t code_length(uint8_t code)
{
    if (code <= KRYOFLUX_FLUX2_LAST || code == KRYOFLUX_NOP2)
        return 2;
    return code == KRYOFLUX_FLUX3 || code == KRYOFLUX_NOP3 ? 3 : 1;
}

static void add_interval(Stream *stream, uint32_t ticks)
{
    FlxFlux *flux = stream->flux;
    flux->intervals[flux->count++] = flx_ticks_to_ns(stream->overflow_ticks + ticks, flux->tick_ns);
    stream->overflow_ticks = 0;
}

static bool take_code(Stream *stream)
{
    const uint8_t *code = stream->bytes + stream->at;
    if (*code == KRYOFLUX_BLOCK)
        return take_block(stream);
    if (!flx_fits(stream->size, stream->at, code_length(*code)))
        return false;

    stream->at += code_length(*code);
    if (*code >= KRYOFLUX_FLUX1_FIRST) {
        add_interval(stream, *code);
        return true;
    }
    if (*code <= KRYOFLUX_FLUX2_LAST)
        add_interval(stream, flx_be16(code));
    else if (*code == KRYOFLUX_FLUX3)
        add_interval(stream, flx_be16(code + 1));
    else if (*code == KRYOFLUX_OVERFLOW)
        stream->overflow_ticks += KRYOFLUX_OVERFLOW_TICKS;
    const Landmark landmark = {position_of(stream), stream->flux->count};
    g_array_append_val(stream->landmarks, landmark);
    return true;
}

enum { PLAIN_BLOCK = 16 }; /* a loop of fixed count becomes vector instructions */

static bool is_plain_block(const uint8_t *bytes)
{
    uint8_t has_code = 0;
    for (int i = 0; i < PLAIN_BLOCK; i++)
        has_code |= bytes[i] < KRYOFLUX_FLUX1_FIRST;
    return !has_code;
}

/* Nearly all of a stream is intervals of one byte. */
static void take_plain_blocks(Stream *stream)
{
    const uint8_t *bytes = stream->bytes + stream->at;
    const size_t left = stream->overflow_ticks ? 0 : stream->size - stream->at;
    uint32_t *intervals = stream->flux->intervals + stream->flux->count;
    const float tick_ns = (float)stream->flux->tick_ns;
    size_t taken = 0;
    while (taken + PLAIN_BLOCK < left && is_plain_block(bytes + taken))
        taken += PLAIN_BLOCK;
    flx_byte_ticks_to_ns(bytes, taken, UINT8_MAX, tick_ns, 0, intervals);
    stream->at += taken;
    stream->flux->count += (uint32_t)taken;
}

/* Index blocks arrive whenever the device has time, so they are placed afterwards. */
static void place_pulses(const Stream *stream)
{
    const Landmark *landmark = &g_array_index(stream->landmarks, Landmark, 0);
    const Landmark *last = landmark + stream->landmarks->len - 1;
    for (guint i = 0; i < stream->pulses->len; i++) {
        const uint32_t position = g_array_index(stream->pulses, uint32_t, i);
        while (landmark < last && landmark[1].position <= position)
            landmark++;
        if (position < landmark->position)
            continue;
        const uint32_t end = landmark < last ? landmark[1].intervals : stream->flux->count;
        const uint32_t further = MIN(position - landmark->position, end - landmark->intervals);
        flx_flux_add_index(stream->flux, landmark->intervals + further);
    }
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    g_autoptr(GArray) landmarks = g_array_new(FALSE, TRUE, sizeof(Landmark));
    g_autoptr(GArray) pulses = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Stream stream = {
        .bytes = g_bytes_get_data(capture->file->bytes, NULL),
        .size = capture->length,
        .landmarks = g_array_set_size(landmarks, 1),
        .pulses = pulses,
        .flux = flx_flux_new((uint32_t)capture->length, 1e9 / KRYOFLUX_SAMPLE_HZ),
    };
    do
        take_plain_blocks(&stream);
    while (stream.at < stream.size && take_code(&stream));

    if (!stream.has_ended)
        flx_flux_warn(stream.flux, "The stream is truncated: it stops without its end mark.");
    place_pulses(&stream);
    return stream.flux;
}

const FlxContainer flx_container_kryoflux = {
    .name = "KryoFlux stream",
    .probe = probe,
    .list = list,
    .unpack = unpack,
    .set_name = set_name,
};
