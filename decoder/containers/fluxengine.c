/* FluxEngine's .flux files: a protocol buffer that holds any number of reads of each track. */
#include "containers/listing.h"
#include "containers/ticks.h"
#include "model/build.h"

#include <string.h>

#define SIGNATURE "\x08\xf8\xea\xb1\xb3\x04"
#define SQLITE_SIGNATURE "SQLite format 3"
#define TICK_NS (1e9 / 12e6)

enum { FILE_VERSION = 2, FILE_TRACK = 3 };
enum { TRACK_CYLINDER = 1, TRACK_HEAD = 2, TRACK_READ = 3 };
enum { WIRE_VARINT = 0, WIRE_64_BITS = 1, WIRE_BYTES = 2, WIRE_32_BITS = 5 };
enum { TICKS_MASK = 0x3f, INDEX_BIT = 0x40, TRANSITION_BIT = 0x80 };
enum { LATEST_VERSION = 2 };

extern const FlxContainer flx_container_fluxengine;

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    bool is_cut_short;
} Message;

typedef struct {
    uint64_t number;
    uint64_t value;
    Message body; /* empty unless the field holds bytes */
} Field;

static uint64_t take_varint(Message *message)
{
    uint64_t value = 0;
    for (uint32_t shift = 0; shift < 64 && message->at < message->end; shift += 7) {
        const uint8_t byte = *message->at++;
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
    message->is_cut_short = true;
    return 0;
}

static Message take_bytes(Message *message, uint64_t length)
{
    const uint8_t *start = message->at;
    message->is_cut_short |= length > (uint64_t)(message->end - start);
    message->at = message->is_cut_short ? message->end : start + length;
    return (Message){start, message->at, false};
}

/* A field that is cut short still gives the bytes that it has. */
static bool take_field(Message *message, Field *field)
{
    if (message->at == message->end || message->is_cut_short)
        return false;
    const uint64_t key = take_varint(message);
    const uint64_t wire = key & 7;
    *field = (Field){.number = key >> 3};
    if (wire == WIRE_VARINT || wire == WIRE_BYTES)
        field->value = take_varint(message);
    else if (wire == WIRE_64_BITS || wire == WIRE_32_BITS)
        take_bytes(message, wire == WIRE_64_BITS ? 8 : 4);
    else
        message->is_cut_short = true;
    if (message->is_cut_short)
        return false;
    if (wire == WIRE_BYTES)
        field->body = take_bytes(message, field->value);
    return true;
}

/* Fields may come in any order, and one that is 0 may be left out. */
static uint32_t find_value(Message message, uint64_t number)
{
    uint64_t value = 0;
    for (Field field; take_field(&message, &field);) {
        if (field.number == number)
            value = field.value;
    }
    return (uint32_t)MIN(value, UINT32_MAX);
}

static bool is_sqlite(const uint8_t *bytes, size_t size)
{
    return flx_match_signature("", bytes, size, SQLITE_SIGNATURE, "") == FLX_MATCH_SIGNATURE;
}

/* The old kind is known by its extension, since other programs use SQLite too. */
static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    return flx_match_signature(name, bytes, size, SIGNATURE, ".flux");
}

/* Version 1 joins a track's reads with zero bytes. */
static bool add_reads(FlxListing *listing, FlxStoredTrack track, Message reads, bool are_joined,
                      GError **error)
{
    while (reads.at != reads.end) {
        const uint8_t *joint =
            are_joined ? memchr(reads.at, 0, (size_t)(reads.end - reads.at)) : NULL;
        track.offset = (size_t)(reads.at - listing->bytes);
        track.length = (size_t)((joint ? joint : reads.end) - reads.at);
        track.transitions = track.length;
        if (!flx_listing_add_track(listing, track, error))
            return false;
        reads.at = joint ? joint + 1 : reads.end;
    }
    return true;
}

static bool list_track(FlxListing *listing, Message *message, uint32_t version, GError **error)
{
    const FlxStoredTrack track = {.cylinder = find_value(*message, TRACK_CYLINDER),
                                  .side = find_value(*message, TRACK_HEAD)};
    for (Field field; take_field(message, &field);) {
        if (field.number == TRACK_READ &&
            !add_reads(listing, track, field.body, version < 2, error))
            return false;
    }
    return true;
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    FlxListing listing = flx_listing_start(file, &flx_container_fluxengine, input);
    if (is_sqlite(listing.bytes, listing.size))
        return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is a FluxEngine file of the old SQLite kind. Convert a copy of it "
                        "with FluxEngine's “upgrade-flux-file COPY.flux”, which replaces "
                        "the file that it is given, and open that.");
    if (probe("", listing.bytes, listing.size) != FLX_MATCH_SIGNATURE)
        return flx_fail(file->name, error, FLX_ERROR_CORRUPT,
                        "is truncated or is not a FluxEngine file: it has no such header.");

    Message message = {listing.bytes, listing.bytes + listing.size, false};
    const uint32_t version = find_value(message, FILE_VERSION);
    if (version > LATEST_VERSION)
        return flx_fail(file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is a FluxEngine file of version %u; only 1 and 2 are read.", version);

    bool is_cut_short = false;
    for (Field field; take_field(&message, &field);) {
        if (field.number == FILE_TRACK && !list_track(&listing, &field.body, version, error))
            return false;
        is_cut_short |= field.body.is_cut_short;
    }
    return flx_listing_finish(&listing, is_cut_short || message.is_cut_short, error);
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, NULL);
    FlxFlux *flux = flx_flux_new((uint32_t)capture->length, TICK_NS);
    uint64_t ticks = 0;
    for (size_t i = capture->offset; i < capture->offset + capture->length; i++) {
        ticks += bytes[i] & TICKS_MASK;
        if (bytes[i] & TRANSITION_BIT) {
            flux->intervals[flux->count++] = flx_ticks_to_ns(ticks, TICK_NS);
            ticks = 0;
        }
        if (bytes[i] & INDEX_BIT)
            flx_flux_add_index(flux, flux->count);
    }
    return flux;
}

const FlxContainer flx_container_fluxengine = {
    .name = "FluxEngine file",
    .probe = probe,
    .list = list,
    .unpack = unpack,
};
