/* HFE images, versions 1 and 3: one revolution of each track, as cells. */
#include "containers/hfe.h"

#include "containers/listing.h"
#include "containers/ticks.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

#define RATE_UNIT_NS (1000.0 / 36)

enum { HAS_OPCODES = 1, IS_CUT_SHORT = 2 }; /* a capture's variant */

extern const FlxContainer flx_container_hfe;

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    const FlxMatch first = flx_match_signature(name, bytes, size, HFE_SIGNATURE_1, ".hfe");
    const FlxMatch later = flx_match_signature(name, bytes, size, "HXCHFEV", ".hfe");
    return MAX(first, later);
}

static bool check_header(const FlxListing *listing, GError **error)
{
    const uint8_t *header = listing->bytes;
    if (listing->size < HFE_HEADER || probe("", header, listing->size) != FLX_MATCH_SIGNATURE)
        return flx_fail(listing->file->name, error, FLX_ERROR_CORRUPT,
                        "is truncated or is not an HFE image of version 1 or 3: it has no "
                        "such header.");
    if (memcmp(header, HFE_SIGNATURE_1, 8) != 0 && memcmp(header, HFE_SIGNATURE_3, 8) != 0)
        return flx_fail(listing->file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an HFE image of version %c; only 1 and 3 are read.",
                        g_ascii_isalnum(header[7]) ? header[7] : '?');
    if (header[HFE_REVISION] > 1)
        return flx_fail(listing->file->name, error, FLX_ERROR_UNSUPPORTED,
                        "is an HFE image of revision %u; only 0 and 1 are read.",
                        header[HFE_REVISION]);
    if (!flx_le16(header + HFE_RATE))
        return flx_fail(listing->file->name, error, FLX_ERROR_CORRUPT, "states a bit rate of 0.");
    return true;
}

static FlxStoredTrack find_track(const FlxListing *listing, const uint8_t *entry, uint32_t side)
{
    const size_t offset = (size_t)flx_le16(entry) * HFE_BLOCK + (size_t)side * HFE_SIDE_BYTES;
    const size_t left = listing->size - MIN(offset, listing->size);
    const size_t held = left / HFE_BLOCK * HFE_SIDE_BYTES + MIN(left % HFE_BLOCK, HFE_SIDE_BYTES);
    const size_t claimed = flx_le16(entry + 2) / 2U;
    FlxStoredTrack track = {.side = side, .offset = offset, .length = MIN(claimed, held)};
    if (held < claimed)
        track.variant |= IS_CUT_SHORT;
    if (memcmp(listing->bytes, HFE_SIGNATURE_3, 8) == 0)
        track.variant |= HAS_OPCODES;

    /* A track without a transition only holds the place of one that is absent. */
    for (size_t i = 0; i < track.length && !track.transitions; i++) {
        if (listing->bytes[offset + flx_hfe_byte_offset(i)])
            track.transitions = 8 * (uint64_t)track.length;
    }
    return track;
}

static bool list(const FlxSourceFile *file, FlxInput *input, GError **error)
{
    FlxListing listing = flx_listing_start(file, &flx_container_hfe, input);
    if (!check_header(&listing, error))
        return false;

    const size_t table = (size_t)flx_le16(listing.bytes + HFE_TABLE_BLOCK) * HFE_BLOCK;
    const uint32_t sides = listing.bytes[HFE_SIDES] > 1 ? 2 : 1;
    bool is_cut_short = false;
    for (uint32_t cylinder = 0; cylinder < listing.bytes[HFE_CYLINDERS]; cylinder++) {
        const size_t entry = table + (size_t)cylinder * HFE_TABLE_ENTRY;
        if (!flx_fits(listing.size, entry, HFE_TABLE_ENTRY))
            return flx_listing_finish(&listing, true, error);
        for (uint32_t side = 0; side < sides; side++) {
            FlxStoredTrack track = find_track(&listing, listing.bytes + entry, side);
            track.cylinder = cylinder;
            is_cut_short |= (track.variant & IS_CUT_SHORT) != 0;
            if (!flx_listing_add_track(&listing, track, error))
                return false;
        }
    }
    return flx_listing_finish(&listing, is_cut_short, error);
}

typedef struct {
    const uint8_t *bytes;
    size_t length;
    size_t at;
    double cell_ns;
    double silence_ns; /* since the last transition */
    uint32_t index;    /* how many intervals precede the index */
    FlxFlux *flux;
} Cells;

/* With the first cell in the top bit. An operand may be cut off at the track's end. */
static uint8_t take_byte(Cells *cells)
{
    static const uint8_t reversed[16] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    if (cells->at == cells->length)
        return 0;
    const uint8_t byte = cells->bytes[flx_hfe_byte_offset(cells->at++)];
    return (uint8_t)(reversed[byte & 15] << 4 | reversed[byte >> 4]);
}

static void add_cells(Cells *cells, uint8_t byte, uint32_t count)
{
    FlxFlux *flux = cells->flux;
    double silence_ns = cells->silence_ns;
    while (count-- > 0) {
        silence_ns += cells->cell_ns;
        if (byte >> count & 1) {
            flux->intervals[flux->count++] = flx_ticks_to_ns(1, silence_ns);
            silence_ns = 0;
        }
    }
    cells->silence_ns = silence_ns;
}

static void run_opcode(Cells *cells, uint8_t opcode)
{
    if (opcode == HFE_OP_INDEX) {
        cells->index = cells->flux->count;
    } else if (opcode == HFE_OP_RATE) {
        const uint8_t units = take_byte(cells);
        if (units)
            cells->cell_ns = units * RATE_UNIT_NS;
    } else if (opcode == HFE_OP_SKIP) {
        const uint8_t skipped = take_byte(cells);
        if (cells->at < cells->length)
            add_cells(cells, take_byte(cells), 8U - MIN(skipped, 8U));
    } else if (opcode == HFE_OP_WEAK) {
        add_cells(cells, 0, 8); /* They hold no data, so none is made up. */
    } else if (opcode != HFE_OP_NOTHING) {
        flx_flux_warn(cells->flux, "The track has an unknown opcode, %02X.", opcode);
    }
}

/* The track is a ring: it starts at its index, and its last cells go to its first interval. */
static void close_ring(const Cells *cells)
{
    FlxFlux *flux = cells->flux;
    flux->intervals[0] = flx_ticks_to_ns(1, flux->intervals[0] + cells->silence_ns);
    const size_t before = cells->index * sizeof *flux->intervals;
    const size_t after = flux->count * sizeof *flux->intervals - before;
    if (before) {
        g_autofree uint32_t *start = g_memdup2(flux->intervals, before);
        memmove(flux->intervals, flux->intervals + cells->index, after);
        memcpy(flux->intervals + flux->count - cells->index, start, before);
    }
    flx_flux_add_index(flux, 0);
    flx_flux_add_index(flux, flux->count);
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const uint8_t *image = g_bytes_get_data(capture->file->bytes, NULL);
    const double cell_ns = HFE_CELL_NS_AT_UNIT_RATE / flx_le16(image + HFE_RATE);
    Cells cells = {
        .bytes = image + capture->offset,
        .length = capture->length,
        .cell_ns = cell_ns,
        .flux = flx_flux_new(8 * (uint32_t)capture->length, cell_ns),
    };
    while (cells.at < cells.length) {
        const uint8_t byte = take_byte(&cells);
        if (capture->variant & HAS_OPCODES && byte >= HFE_OP_NOTHING)
            run_opcode(&cells, byte);
        else
            add_cells(&cells, byte, 8);
    }

    if (capture->variant & IS_CUT_SHORT) {
        flx_flux_warn(cells.flux, "The file is truncated in this track.");
        flx_flux_add_index(cells.flux, cells.index);
    } else if (cells.flux->count) {
        close_ring(&cells);
    }
    return cells.flux;
}

const FlxContainer flx_container_hfe = {
    .name = "HFE image",
    .probe = probe,
    .list = list,
    .unpack = unpack,
};
