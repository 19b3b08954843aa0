/* SuperCard Pro images: a table of tracks, each of several revolutions of 16-bit intervals. */
#include "containers/scp.h"

#include "containers/listing.h"
#include "containers/ticks.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

extern const FlxContainer flx_container_scp;

uint32_t flx_scp_checksum(const uint8_t *bytes, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = SCP_TABLE; i < size; i++)
        sum += bytes[i];
    return sum;
}

/* Three letters alone would also match a text that starts with them. */
static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    const bool is_text = size > SCP_HEADS && bytes[SCP_HEADS] >= '\t';
    return flx_match_signature(name, bytes, is_text ? 0 : size, SCP_SIGNATURE, ".scp");
}

/* The part of a revolution that the file really holds. */
typedef struct {
    const uint8_t *words;
    uint32_t count;
    uint32_t ticks;
    bool is_whole;
} Turn;

static Turn find_turn(const uint8_t *bytes, size_t size, size_t track, uint32_t number)
{
    const size_t entry = track + SCP_TRACK_HEADER + (size_t)number * SCP_TURN_SIZE;
    if (!flx_fits(size, entry, SCP_TURN_SIZE))
        return (Turn){0};
    const uint64_t start = MIN(size, (uint64_t)track + flx_le32(bytes + entry + SCP_TURN_OFFSET));
    const uint32_t claimed = flx_le32(bytes + entry + SCP_TURN_WORDS);
    const uint32_t count = (uint32_t)MIN(claimed, (size - start) / 2);
    return (Turn){bytes + start, count, flx_le32(bytes + entry + SCP_TURN_TICKS), count == claimed};
}

/* Fills in where each slot's track lies, or 0. A short table ends at the first track. */
static bool read_table(const FlxListing *listing, size_t tracks[SCP_SLOTS])
{
    bool is_whole = true;
    size_t end = listing->size;
    for (size_t slot = 0; slot < SCP_SLOTS && flx_fits(end, SCP_TABLE + 4 * slot, 4); slot++) {
        const size_t offset = flx_le32(listing->bytes + SCP_TABLE + 4 * slot);
        if (flx_fits(listing->size, offset, SCP_TRACK_HEADER) &&
            memcmp(listing->bytes + offset, SCP_TRACK_SIGNATURE, 3) == 0) {
            tracks[slot] = offset;
            end = MIN(end, offset);
        } else if (offset) {
            is_whole = false;
        }
    }
    return is_whole && listing->size > SCP_TABLE;
}

/* Old single-sided files use every slot, where later ones skip the other side's. A two-sided file
 * with a wrong header looks the same until its IDs are read, unless it has too many tracks. */
static bool has_consecutive_slots(const FlxListing *listing, const size_t tracks[SCP_SLOTS])
{
    bool is_used[2] = {false, false};
    for (size_t slot = 0; slot < SCP_SLOTS; slot++) {
        if (tracks[slot] && slot >= SCP_SLOTS / 2)
            return false;
        is_used[slot % 2] |= tracks[slot] != 0;
    }
    return listing->bytes[SCP_HEADS] && is_used[0] && is_used[1];
}

static bool check_header(const FlxListing *listing, GError **error)
{
    if (listing->size < SCP_TABLE || memcmp(listing->bytes, SCP_SIGNATURE, 3) != 0)
        return flx_fail(listing->file->name, error, FLX_ERROR_CORRUPT,
                        "is truncated or is not an SCP image: it has no SCP header.");
    const uint8_t bits = listing->bytes[SCP_SAMPLE_BITS];
    if (bits && bits != 16)
        return flx_fail(listing->file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an SCP image with %u-bit samples; only 16-bit ones are read.", bits);
    return true;
}

static void check_checksum(const FlxListing *listing)
{
    const uint32_t stored = flx_le32(listing->bytes + SCP_CHECKSUM);
    if (!stored && listing->bytes[SCP_FLAGS] & SCP_FLAG_WRITABLE)
        return;
    const uint32_t computed = flx_scp_checksum(listing->bytes, listing->size);
    if (stored != computed)
        flx_listing_warn(listing, "container-checksum",
                         "has the checksum %08X, but adds up to %08X. Some tools write it wrongly; "
                         "each record's own checksum still decides.",
                         stored, computed);
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    FlxListing listing = flx_listing_start(file, &flx_container_scp, input);
    if (!check_header(&listing, error))
        return false;

    size_t tracks[SCP_SLOTS] = {0};
    bool is_whole = read_table(&listing, tracks);
    const bool is_consecutive = has_consecutive_slots(&listing, tracks);
    for (uint32_t slot = 0; slot < SCP_SLOTS; slot++) {
        FlxStoredTrack track = {
            .cylinder = is_consecutive ? slot : slot / 2,
            .side = is_consecutive ? listing.bytes[SCP_HEADS] == 2 : slot % 2,
            .offset = tracks[slot],
            .is_slot = is_consecutive,
        };
        for (uint32_t i = 0; track.offset && i < listing.bytes[SCP_REVOLUTIONS]; i++) {
            const Turn turn = find_turn(listing.bytes, listing.size, track.offset, i);
            track.transitions += turn.count;
            is_whole &= turn.is_whole;
        }
        track.length = (size_t)track.transitions;
        if (!flx_listing_add_track(&listing, track, error))
            return false;
    }
    if (is_whole)
        check_checksum(&listing);
    return flx_listing_finish(&listing, !is_whole, error);
}

static bool starts_at_index(const uint8_t *bytes, size_t size, size_t track)
{
    if (bytes[SCP_FLAGS] & SCP_FLAG_INDEX_ALIGNED)
        return true;
    return bytes[SCP_REVOLUTIONS] > 1 && flx_is_same_period(find_turn(bytes, size, track, 0).ticks,
                                                            find_turn(bytes, size, track, 1).ticks);
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    const uint32_t tick_ns = SCP_TICK_NS * (bytes[SCP_RESOLUTION] + 1U);
    FlxFlux *flux = flx_flux_new((uint32_t)capture->length, tick_ns);
    if (starts_at_index(bytes, size, capture->offset))
        flx_flux_add_index(flux, 0);

    uint64_t ticks = 0;
    uint32_t count = 0;
    for (uint32_t number = 0; number < bytes[SCP_REVOLUTIONS]; number++) {
        const Turn turn = find_turn(bytes, size, capture->offset, number);
        for (size_t i = 0; i < turn.count; i++) {
            const uint16_t word = flx_be16(turn.words + 2 * i);
            ticks += word ? word : SCP_OVERFLOW_TICKS;
            if (word) {
                flux->intervals[count++] = (uint32_t)MIN(ticks * tick_ns, UINT32_MAX);
                ticks = 0;
            }
        }
        if (!turn.is_whole)
            flx_flux_warn(flux, "The file is truncated in revolution %u.", number + 1);
        else if (turn.count)
            flx_flux_add_index(flux, count);
    }
    flux->count = count;
    return flux;
}

const FlxContainer flx_container_scp = {
    .name = "SCP image",
    .probe = probe,
    .list = list,
    .unpack = unpack,
};
