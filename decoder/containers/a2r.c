/* Applesauce A2R images, versions 2 and 3: chunks that hold any number of reads of each track. */
#include "containers/listing.h"
#include "containers/ticks.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

enum {
    FILE_HEADER = 8,
    CHUNK_HEADER = 8,
    INFO_DRIVE_TYPE = 33,
    DRIVE_QUARTER_TRACKS = 1,
    CAPTURE_BITS = 2,
    STREAM_ENTRY = 10,
    STREAM_END = 0xff,
    STREAM_TICK_NS = 125,
    PREAMBLE = 16,
    CAPTURE_ENTRY = 4,
    SOLVED_ENTRY = 11,
    CONTINUES = 255,
};

/* A capture's offset is that of its estimated revolution (version 2) or of its count of index
 * pulses (3), and its length is that of its timings. Its variant is 0 or picoseconds per tick. */
#define IS_SOLVED 0x80000000U

extern const FlxContainer flx_container_a2r;

typedef struct {
    FlxListing listing;
    bool has_quarter_tracks;
    bool is_cut_short;
} Reader;

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    const bool has_guard = size >= FILE_HEADER && memcmp(bytes + 4, "\xff\n\r\n", 4) == 0;
    return flx_match_signature(name, bytes, has_guard ? size : 0, "A2R", ".a2r");
}

/* Cuts the length that a file claims down to what lies between `at` and `end`. */
static size_t held_length(Reader *reader, size_t claimed, size_t at, size_t end)
{
    reader->is_cut_short |= claimed > end - at;
    return MIN(claimed, end - at);
}

static bool add_track(Reader *reader, uint32_t location, FlxStoredTrack track, GError **error)
{
    if (reader->has_quarter_tracks && location % 4)
        return true;
    track.cylinder = location / (reader->has_quarter_tracks ? 4 : 2);
    track.side = location % 2;
    track.transitions = track.length;
    return flx_listing_add_track(&reader->listing, track, error);
}

static bool list_stream(Reader *reader, size_t at, size_t end, GError **error)
{
    const uint8_t *bytes = reader->listing.bytes;
    while (at < end && bytes[at] != STREAM_END &&
           held_length(reader, STREAM_ENTRY, at, end) == STREAM_ENTRY) {
        const FlxStoredTrack track = {
            .offset = at + STREAM_ENTRY - sizeof(uint32_t),
            .length = held_length(reader, flx_le32(bytes + at + 2), at + STREAM_ENTRY, end),
        };
        if (bytes[at + 1] != CAPTURE_BITS && !add_track(reader, bytes[at], track, error))
            return false;
        at += STREAM_ENTRY + track.length;
    }
    return true;
}

/* The count, the index times and the length that precede a read's timings in version 3. */
static size_t timings_offset(uint8_t pulses)
{
    return 1 + sizeof(uint32_t) * (pulses + 1U);
}

static bool list_captures(Reader *reader, size_t at, size_t end, bool is_solved, GError **error)
{
    const uint8_t *bytes = reader->listing.bytes;
    if (held_length(reader, PREAMBLE, at, end) < PREAMBLE)
        return true;
    const uint32_t tick_ps = flx_le32(bytes + at + 1);
    if (!tick_ps || tick_ps >= IS_SOLVED)
        return flx_fail(reader->listing.file->name, error, FLX_ERROR_CORRUPT,
                        "states an impossible resolution of %u ps.", tick_ps);

    for (at += PREAMBLE; at < end && bytes[at] != 'X';) {
        const size_t pulses = at + (is_solved ? SOLVED_ENTRY : CAPTURE_ENTRY);
        if (bytes[at] != (is_solved ? 'T' : 'C') || pulses >= end ||
            !flx_fits(end, pulses, timings_offset(bytes[pulses]))) {
            reader->is_cut_short = true;
            break;
        }
        const size_t timings = pulses + timings_offset(bytes[pulses]);
        const FlxStoredTrack track = {
            .offset = pulses,
            .length = held_length(reader, flx_le32(bytes + timings - 4), timings, end),
            .variant = tick_ps | (is_solved ? IS_SOLVED : 0),
        };
        if ((is_solved || bytes[at + 1] != CAPTURE_BITS) &&
            !add_track(reader, flx_le16(bytes + at + (is_solved ? 1 : 2)), track, error))
            return false;
        at = timings + track.length;
    }
    return true;
}

static bool list_chunk(Reader *reader, size_t at, size_t end, GError **error)
{
    const uint8_t *name = reader->listing.bytes + at - CHUNK_HEADER;
    if (memcmp(name, "INFO", 4) == 0 && end - at > INFO_DRIVE_TYPE)
        reader->has_quarter_tracks =
            reader->listing.bytes[at + INFO_DRIVE_TYPE] == DRIVE_QUARTER_TRACKS;
    if (memcmp(name, "STRM", 4) == 0)
        return list_stream(reader, at, end, error);
    const bool is_solved = memcmp(name, "SLVD", 4) == 0;
    if (is_solved || memcmp(name, "RWCP", 4) == 0)
        return list_captures(reader, at, end, is_solved, error);
    return true;
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    Reader reader = {.listing = flx_listing_start(file, &flx_container_a2r, input)};
    const uint8_t *bytes = reader.listing.bytes;
    const size_t size = reader.listing.size;
    if (probe("", bytes, size) != FLX_MATCH_SIGNATURE)
        return flx_fail(file->name, error, FLX_ERROR_CORRUPT,
                        "is truncated or is not an A2R image: it has no A2R header.");
    if (bytes[3] != '2' && bytes[3] != '3')
        return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an A2R image of version %c; only 2 and 3 are read.",
                        g_ascii_isalnum(bytes[3]) ? bytes[3] : '?');

    size_t at = FILE_HEADER;
    while (at < size && held_length(&reader, CHUNK_HEADER, at, size) == CHUNK_HEADER) {
        const size_t body = at + CHUNK_HEADER;
        at = body + held_length(&reader, flx_le32(bytes + at + 4), body, size);
        if (!list_chunk(&reader, body, at, error))
            return false;
    }
    return flx_listing_finish(&reader.listing, reader.is_cut_short, error);
}

typedef struct {
    uint64_t ticks[UINT8_MAX + 2];
    uint32_t count;
} Pulses;

/* Version 2 starts at the index, and only estimates when it comes round. */
static Pulses estimate_pulses(uint32_t turn_ticks)
{
    enum { MOST_IN_A_READ = 3 };
    return (Pulses){{0, turn_ticks, 2 * (uint64_t)turn_ticks}, MOST_IN_A_READ};
}

/* A pulse at the very start is not stored: it shows in the first one coming a revolution later. */
static Pulses read_pulses(const uint8_t *stored)
{
    const uint8_t *times = stored + 1;
    const bool starts_at_index =
        stored[0] == 1 ||
        (stored[0] > 1 &&
         flx_is_same_period(flx_le32(times), flx_le32(times + 4) - flx_le32(times)));
    Pulses pulses = {.count = starts_at_index};
    for (size_t i = 0; i < stored[0]; i++)
        pulses.ticks[pulses.count++] = flx_le32(times + 4 * i);
    return pulses;
}

static void read_timings(FlxFlux *flux, const uint8_t *timings, size_t length, const Pulses *pulses)
{
    uint64_t now = 0;
    uint64_t last = 0;
    uint32_t pulse = 0;
    for (size_t i = 0; i < length; i++) {
        now += timings[i];
        if (timings[i] == CONTINUES)
            continue;
        for (; pulse < pulses->count && pulses->ticks[pulse] < now; pulse++)
            flx_flux_add_index(flux, flux->count);
        flux->intervals[flux->count++] = flx_ticks_to_ns(now - last, flux->tick_ns);
        last = now;
    }
    if (pulse < pulses->count && pulses->ticks[pulse] <= now + CONTINUES)
        flx_flux_add_index(flux, flux->count);
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const uint8_t *entry = (const uint8_t *)g_bytes_get_data(capture->file->bytes, NULL);
    entry += capture->offset;
    const uint32_t tick_ps = capture->variant & ~IS_SOLVED;
    const uint8_t *timings = entry + (tick_ps ? timings_offset(entry[0]) : sizeof(uint32_t));
    const Pulses pulses = tick_ps ? read_pulses(entry) : estimate_pulses(flx_le32(entry));

    FlxFlux *flux =
        flx_flux_new((uint32_t)capture->length, tick_ps ? tick_ps / 1e3 : STREAM_TICK_NS);
    read_timings(flux, timings, capture->length, &pulses);
    if (flx_le32((tick_ps ? timings : entry) - sizeof(uint32_t)) != capture->length) {
        flx_flux_warn(flux, "The file is truncated in this read.");
    } else if (capture->variant & IS_SOLVED) { /* exactly one revolution */
        g_array_set_size(flux->index, 0);
        flx_flux_add_index(flux, 0);
        flx_flux_add_index(flux, flux->count);
    }
    return flux;
}

const FlxContainer flx_container_a2r = {
    .name = "A2R image",
    .probe = probe,
    .list = list,
    .unpack = unpack,
};
