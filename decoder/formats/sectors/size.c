#include "formats/sectors/size.h"

#include "formats/sectors/blank.h"
#include "formats/sectors/spot.h"

enum {
    TRAILER_VOTE = 1,
    CHECK_VOTE = 1 << 10, /* more than all of a track's trailers together */
    ENOUGH = 3,           /* records that agree */
    MAX_WEIGHED = 24,
};

static uint32_t room_in_slot(const FlxScan *scan)
{
    const double room = (scan->pitch - scan->gap) / FLX_CELLS_PER_BYTE;
    return scan->pitch > 0 ? (uint32_t)MIN(room, UINT16_MAX) : scan->framing->max_size;
}

static uint32_t largest_size(const FlxScan *scan)
{
    return CLAMP(room_in_slot(scan), scan->framing->min_size, scan->framing->max_size);
}

/* A formatter leaves gaps, but never so large that this size could be less. */
static bool fills_slot(const FlxScan *scan, uint32_t size)
{
    const double fixed_gap = 14;
    return scan->pitch <= 0 || size + fixed_gap >= 0.7 * room_in_slot(scan);
}

static bool is_zeros(const uint8_t *bytes, uint32_t size)
{
    uint32_t others = 0;
    for (uint32_t i = 0; i < size; i++)
        others += bytes[i] != 0 && bytes[i] != UINT8_MAX;
    return others <= 2 + size / 16;
}

/* A record that passes by chance does so in every revolution, so it votes again only for a
 * size larger than `voted_for`. */
static void count_votes(FlxScan *scan, FlxFieldKind kind, const uint8_t *bytes, uint32_t *voted_for)
{
    const uint32_t largest = largest_size(scan);
    for (kind.size = scan->framing->min_size; kind.size <= largest; kind.size++) {
        /* Zeros follow a trailer, up to the write splice. */
        if (!flx_field_has_trailer(kind, bytes) || bytes[flx_field_length(kind)] >> 4)
            continue;
        /* The splice that ends a blank record can look like a trailer. */
        if (!flx_field_passes(kind, bytes)) {
            scan->votes[kind.size] += is_zeros(bytes, kind.size) ? 0 : TRAILER_VOTE;
        } else if (kind.size > *voted_for) {
            scan->votes[kind.size] += CHECK_VOTE;
            *voted_for = kind.size;
        }
    }
}

/* Among equals the largest wins: a record may hold what looks like the end of a shorter one. */
static uint32_t favourite(const FlxScan *scan, const uint32_t *votes)
{
    uint32_t best = 0;
    for (uint32_t size = scan->framing->min_size; size <= scan->framing->max_size; size++) {
        if (votes[size] && votes[size] >= votes[best] &&
            (fills_slot(scan, size) || votes[size] >= ENOUGH * CHECK_VOTE))
            best = size;
    }
    return best;
}

static bool is_decided(const FlxScan *scan)
{
    const uint32_t size = favourite(scan, scan->votes);
    return scan->votes[size] >= ENOUGH * CHECK_VOTE && fills_slot(scan, size);
}

static void vote_by_slicing(FlxScan *scan, const FlxSpot *spot, uint32_t *voted_for)
{
    FlxFieldKind kind = flx_spot_kind(scan, spot);
    kind.size = largest_size(scan);
    uint8_t bytes[FLX_MAX_FIELD];
    flx_slice(scan->clock, flx_sighting_slicing(spot->mark, flx_field_length(kind) + 1), bytes,
              NULL);
    count_votes(scan, kind, bytes, &voted_for[spot->number]);
}

static void vote_by_weighing(FlxScan *scan, const FlxSpot *spot, uint32_t *voted_for)
{
    FlxSpot longest = *spot;
    longest.size = largest_size(scan) + 1;
    const FlxFieldKind kind = flx_spot_kind(scan, &longest);
    g_autoptr(FlxLook) look = flx_spot_look(scan, &longest);
    g_autoptr(FlxField) field = look ? flx_field_weigh(kind, &look, 1, NULL) : NULL;
    if (field && field->bytes)
        count_votes(scan, kind, field->bytes, &voted_for[spot->number]);
}

static uint32_t overridden_size(const FlxScan *scan)
{
    return CLAMP(scan->override.record_size, scan->framing->min_size, scan->framing->max_size);
}

void flx_size_vote(FlxScan *scan)
{
    if (scan->override.record_size) {
        scan->size = overridden_size(scan);
        return;
    }
    scan->votes = g_new0(uint32_t, scan->framing->max_size + 1);
    uint32_t voted_for[FLX_RECORD_NUMBERS] = {0};
    g_autoptr(GPtrArray) written = g_ptr_array_new();
    for (guint i = 0; i < scan->spots->len; i++) {
        FlxSpot *spot = flx_scan_spot(scan, i);
        FlxTimingSummary timing = {0};
        const FlxBlankness blankness = flx_blankness(scan, spot, &timing);
        if (blankness == FLX_BLANK_YES) {
            flx_spot_set_blank(scan, spot, &timing);
        } else {
            vote_by_slicing(scan, spot, voted_for);
            g_ptr_array_insert(written, blankness == FLX_BLANK_NO ? 0 : -1, spot);
            if (is_decided(scan))
                break;
        }
    }
    for (guint i = 0; i < MIN(written->len, MAX_WEIGHED); i++) {
        if (scan->votes[favourite(scan, scan->votes)] >= 2 * CHECK_VOTE)
            break;
        vote_by_weighing(scan, written->pdata[i], voted_for);
    }

    const uint32_t size = favourite(scan, scan->votes);
    scan->size = scan->votes[size] >= 2 * CHECK_VOTE ? size : 0;
}

uint32_t flx_size_choose(FlxScan *const *scans, size_t count)
{
    if (scans[0]->override.record_size)
        return overridden_size(scans[0]);
    const uint32_t sizes = scans[0]->framing->max_size + 1;
    g_autofree uint32_t *votes = g_new0(uint32_t, sizes);
    for (size_t i = 0; i < count; i++) {
        for (uint32_t size = 0; scans[i]->votes && size < sizes; size++)
            votes[size] += MIN(scans[i]->votes[size], 64 * CHECK_VOTE);
    }
    return favourite(scans[0], votes);
}

uint32_t flx_size_estimate(const FlxScan *scan)
{
    /* The Q1's formatter, the one that leaves sizes out of IDs, takes 13 bytes and 3 in 32. */
    const double size = ((double)room_in_slot(scan) - 13) * 32 / 35;
    return (uint32_t)CLAMP(size, scan->framing->min_size, scan->framing->max_size);
}
