/* Catweasel reads: a file for each, with a byte for each transition and no header. */
#include "containers/listing.h"
#include "containers/ticks.h"
#include "containers/write.h"
#include "model/bounds.h"
#include "model/build.h"

#include <string.h>

#define TICK_NS (1e9 / 14161000)
#define LOST_NS (1.7 * TICK_NS) /* what the card's counter misses at each transition */

enum {
    TICKS_MASK = 0x7f,
    INDEX_LEVEL = 0x80,
    BLOCK = 128,    /* bytes that are passed over together when none has that level */
    MAX_TURNS = 16, /* index rises closer than this share of a read are a bouncing sensor */
};

extern const FlxContainer flx_container_catweasel;

typedef struct {
    size_t prefix_length;
    uint32_t side;
    uint32_t cylinder;
} Name;

/* "C_S0T07.001", in either case and after any prefix. */
static bool parse_name(const char *name, Name *parsed)
{
    static const char digits[] = "0123456789";
    const char *dot = strrchr(name, '.');
    if (!dot || !dot[1] || dot[1 + strspn(dot + 1, digits)])
        return false;
    const char *number = dot;
    while (number > name && g_ascii_isdigit(number[-1]))
        number--;
    const ptrdiff_t stem = (ptrdiff_t)strlen("C_S0T");
    if (number == dot || dot - number > 3 || number - name < stem)
        return false;

    const char *start = number - stem;
    *parsed = (Name){(size_t)(start - name), (uint32_t)(start[3] - '0'),
                     (uint32_t)g_ascii_strtoull(number, NULL, 10)};
    return g_ascii_strncasecmp(start, "C_S", 3) == 0 && g_ascii_toupper(start[4]) == 'T' &&
           parsed->side <= 1 && parsed->cylinder <= FLX_MAX_CYLINDER;
}

static char *set_name(const char *name)
{
    Name parsed;
    return parse_name(name, &parsed) ? g_strndup(name, parsed.prefix_length) : NULL;
}

static FlxMatch probe(const char *name, const uint8_t *bytes G_GNUC_UNUSED,
                      size_t size G_GNUC_UNUSED)
{
    Name parsed;
    return parse_name(name, &parsed) ? FLX_MATCH_LIKELY : FLX_MATCH_NONE;
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    FlxListing listing = flx_listing_start(file, &flx_container_catweasel, input);
    Name name = {0};
    parse_name(file->name, &name);
    size_t length = listing.size;
    while (length && !(listing.bytes[length - 1] & TICKS_MASK))
        length--;
    return flx_listing_add_read(&listing, name.cylinder, name.side, length, error);
}

static void find_rises(FlxFlux *flux, const uint8_t *bytes, uint32_t first, uint32_t end)
{
    for (uint32_t i = MAX(first, 1); i < end; i++) {
        if (!(bytes[i] & ~bytes[i - 1] & INDEX_LEVEL))
            continue;
        const uint32_t previous = g_array_index(flux->index, uint32_t, flux->index->len - 1);
        if (i - previous > flux->count / MAX_TURNS)
            flx_flux_add_index(flux, i);
    }
}

static bool has_index_level(const uint8_t *block)
{
    uint8_t all = 0;
    for (size_t i = 0; i < BLOCK; i++)
        all |= block[i];
    return all & INDEX_LEVEL;
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, NULL);
    const uint32_t count = (uint32_t)capture->length;
    FlxFlux *flux = flx_flux_new(count, TICK_NS);
    flux->count = count;
    flux->ceiling_ns = (uint32_t)lround(TICKS_MASK * TICK_NS + LOST_NS);
    flx_flux_add_index(flux, 0);

    flx_byte_ticks_to_ns(bytes, count, TICKS_MASK, (float)TICK_NS, (float)LOST_NS, flux->intervals);
    for (uint32_t at = 0; at < count; at += BLOCK) {
        if (count - at < BLOCK || has_index_level(bytes + at))
            find_rises(flux, bytes, at, MIN(at + BLOCK, count));
    }
    if (flux->index->len < 2)
        flx_flux_warn(flux, "The read ends before the index comes round, so it may be truncated.");
    return flux;
}

const FlxContainer flx_container_catweasel = {
    .name = "Catweasel read",
    .probe = probe,
    .list = list,
    .unpack = unpack,
    .set_name = set_name,
};

GBytes *flx_catweasel_write(const FlxFlux *flux)
{
    /* In intervals, as on real reads: the start misses two, so the last rise seems that early. */
    enum { OVERLAP = 6, EARLY = 2, PULSES_IN_A_READ = 80 };
    const uint32_t pulses = flux->index->len;
    const uint32_t first = pulses ? g_array_index(flux->index, uint32_t, 0) : 0;
    const uint32_t count = flux->count - first;
    const bool is_ring = count > OVERLAP && pulses &&
                         g_array_index(flux->index, uint32_t, pulses - 1) == flux->count;
    const uint32_t size = count + (is_ring ? OVERLAP : 0);

    uint8_t *bytes = g_malloc(MAX(size, 1));
    FlxTicker ticker = {.tick_ns = TICK_NS};
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t interval_ns = flux->intervals[first + (i < count ? i : i - count)];
        const uint32_t ticks = flx_ticker_next(&ticker, interval_ns - LOST_NS);
        bytes[i] = (uint8_t)MIN(ticks, TICKS_MASK);
    }
    for (uint32_t pulse = 0; pulse < pulses; pulse++) {
        const uint32_t at = g_array_index(flux->index, uint32_t, pulse) - first;
        const uint32_t end = MIN(size, at + OVERLAP + count / PULSES_IN_A_READ);
        for (uint32_t i = is_ring && at == count ? at - EARLY : at; i < end; i++)
            bytes[i] |= INDEX_LEVEL;
    }
    return g_bytes_new_take(bytes, size);
}
