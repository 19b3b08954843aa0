#include "recovery/size.h"

#include "model/build.h"
#include "recovery/blank.h"
#include "recovery/geometry.h"
#include "recovery/sector.h"
#include "recovery/verdict.h"

enum {
    PASS_WORTH = 8, /* trailers: in noise a pass or two come by chance, at any size */
    LIKELY = 2,     /* records that pass at one size */
    BEYOND_CHANCE = 3,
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

/* Whether the next ID comes too soon for the track's pitch, as in another recording's records. */
static bool is_cramped(const FlxScan *scan, const FlxSector *sector)
{
    double to_next = 0;
    return flx_geometry_next_id(scan, sector->id->cell, &to_next) && to_next < 0.9 * scan->pitch;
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
        const bool passes = flx_field_passes(kind, bytes);
        /* The splice that ends a blank record can look like a trailer. */
        scan->votes[kind.size].trailers += passes || !is_zeros(bytes, kind.size);
        if (passes && kind.size > *voted_for) {
            scan->votes[kind.size].passes++;
            *voted_for = kind.size;
        }
    }
}

static uint64_t weight_of(FlxSizeVotes votes)
{
    const uint64_t pass_worth = votes.passes >= BEYOND_CHANCE ? UINT32_MAX : PASS_WORTH;
    return votes.passes * pass_worth + votes.trailers;
}

/* Among equals the largest wins: a record may hold what looks like the end of a shorter one. */
static uint32_t favourite(const FlxScan *scan, const FlxSizeVotes *votes)
{
    uint32_t best = 0;
    for (uint32_t size = scan->framing->min_size; size <= scan->framing->max_size; size++) {
        if (votes[size].trailers && weight_of(votes[size]) >= weight_of(votes[best]) &&
            (fills_slot(scan, size) || votes[size].passes >= BEYOND_CHANCE))
            best = size;
    }
    return best;
}

static bool is_decided(const FlxScan *scan)
{
    const uint32_t size = favourite(scan, scan->votes);
    return scan->votes[size].passes >= BEYOND_CHANCE && fills_slot(scan, size);
}

static uint32_t likely_size(const FlxScan *scan)
{
    const uint32_t size = favourite(scan, scan->votes);
    return scan->votes[size].passes >= LIKELY ? size : 0;
}

static void vote_by_slicing(FlxScan *scan, const FlxSector *sector, uint32_t *voted_for)
{
    FlxFieldKind kind = flx_sector_kind(scan, sector);
    kind.size = largest_size(scan);
    uint8_t bytes[FLX_MAX_FIELD];
    flx_slice(scan->clock, flx_mark_slicing(sector->mark, flx_field_length(kind) + 1), bytes, NULL);
    count_votes(scan, kind, bytes, &voted_for[sector->number]);
}

static void vote_by_weighing(FlxScan *scan, const FlxSector *sector, uint32_t *voted_for)
{
    FlxSector longest = *sector;
    longest.size = largest_size(scan) + 1;
    const FlxFieldKind kind = flx_sector_kind(scan, &longest);
    g_autoptr(FlxFieldRead) read = flx_sector_read(scan, &longest);
    g_autoptr(FlxField) field = read ? flx_field_weigh(kind, &read, 1) : NULL;
    if (field && field->bytes)
        count_votes(scan, kind, field->bytes, &voted_for[sector->number]);
}

static uint32_t overridden_size(const FlxScan *scan)
{
    return CLAMP(scan->override.record_size, scan->framing->min_size, scan->framing->max_size);
}

typedef struct {
    FlxSector *sector;
    FlxTimingSummary timing;
} Blank;

void flx_size_vote(FlxScan *scan)
{
    if (scan->override.record_size) {
        scan->size = overridden_size(scan);
        return;
    }
    scan->votes = g_new0(FlxSizeVotes, scan->framing->max_size + 1);
    uint32_t voted_for[FLX_RECORD_NUMBERS] = {0};
    g_autoptr(GPtrArray) written = g_ptr_array_new();
    g_autofree Blank *blanks = g_new(Blank, scan->sectors->len);
    guint n_blanks = 0;
    for (guint i = 0; i < scan->sectors->len; i++) {
        Blank tried = {flx_scan_sector(scan, i), {0}};
        if (is_cramped(scan, tried.sector))
            continue;
        const FlxBlankness blankness = flx_blankness(scan, tried.sector, &tried.timing);
        if (blankness == FLX_BLANK_YES) {
            blanks[n_blanks++] = tried;
            continue;
        }
        vote_by_slicing(scan, tried.sector, voted_for);
        g_ptr_array_insert(written, blankness == FLX_BLANK_NO ? 0 : -1, tried.sector);
        if (is_decided(scan))
            break;
    }
    for (guint i = 0; i < MIN(written->len, MAX_WEIGHED) && !likely_size(scan); i++)
        vote_by_weighing(scan, written->pdata[i], voted_for);

    scan->size = likely_size(scan);
    /* With a size they get a closer look later, since it is then known where a check would be. */
    for (guint i = 0; i < n_blanks && !scan->size; i++)
        flx_sector_set_blank(scan, blanks[i].sector, &blanks[i].timing);
}

uint32_t flx_size_choose(FlxScan *const *scans, size_t count)
{
    if (scans[0]->override.record_size)
        return overridden_size(scans[0]);
    const uint32_t sizes = scans[0]->framing->max_size + 1;
    g_autofree FlxSizeVotes *votes = g_new0(FlxSizeVotes, sizes);
    for (size_t i = 0; i < count; i++) {
        for (uint32_t size = 0; scans[i]->votes && size < sizes; size++) {
            votes[size].passes += scans[i]->votes[size].passes;
            votes[size].trailers += scans[i]->votes[size].trailers;
        }
    }
    return favourite(scans[0], votes);
}

uint32_t flx_size_estimate(const FlxScan *scan)
{
    /* The Q1's formatter, the one that leaves sizes out of IDs, takes 13 bytes and 3 in 32. */
    const double size = ((double)room_in_slot(scan) - 13) * 32 / 35;
    return (uint32_t)CLAMP(size, scan->framing->min_size, scan->framing->max_size);
}

void flx_size_review(const FlxTrack *track)
{
    const uint32_t failures_per_fluke = 4;
    uint32_t passed = 0;
    uint32_t failed = 0;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        passed += flx_reading_is_confirmed(record->best);
        failed += record->status == FLX_STATUS_BAD;
    }
    if (passed > BEYOND_CHANCE || failed <= failures_per_fluke * passed)
        return;
    for (guint i = 0; i < track->records->len; i++) {
        FlxRecord *record = track->records->pdata[i];
        if (record->status == FLX_STATUS_RECOVERED)
            flx_verdict_withdraw(record, FLX_PROOF_WHOLE);
    }
}
