/* The records that no capture settles alone: looking again where IDs are lost, combining reads,
 * and last, guessing. */
#include "model/build.h"
#include "recovery/blank.h"
#include "recovery/combine.h"
#include "recovery/frame.h"
#include "recovery/sector.h"
#include "recovery/size.h"
#include "recovery/track-decoder.h"
#include "recovery/vote.h"

/* Unpacked flux is large. Up to this many transitions of a track stay so between the steps. */
enum { MAX_OPEN_TRANSITIONS = 600000 };

typedef struct {
    FlxTrackDecoder *decoder;
    bool unsettled[FLX_RECORD_NUMBERS];
    FlxCombination *combinations[FLX_RECORD_NUMBERS];
} Recovery;

static void slice_sector(const FlxTrackDecoder *decoder, FlxScan *scan, FlxSector *sector)
{
    sector->unsure |= scan->misnumbered;
    if (!sector->size)
        sector->size = scan->size ? scan->size : decoder->size;
    if (!sector->size) {
        FlxTimingSummary timing = {0};
        if (flx_blankness(scan, sector, &timing) != FLX_BLANK_NO) {
            flx_sector_set_blank(scan, sector, &timing);
            return;
        }
        sector->size = flx_size_estimate(scan);
    }
    if (!sector->reading)
        flx_sector_slice(scan, sector);
}

static void gather(Recovery *recovery, FlxScan *scan)
{
    const FlxTrackDecoder *decoder = recovery->decoder;
    /* Different passes tell more than further revolutions of one. */
    const uint32_t share = MAX(FLX_MAX_COMBINED / decoder->usable->len, 1);
    uint8_t taken[FLX_RECORD_NUMBERS] = {0};
    flx_order_add_sectors(&decoder->order, scan, recovery->unsettled);
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        const int32_t number = sector->number;
        if (!recovery->unsettled[number] || (sector->reading && taken[number] >= share))
            continue;
        flx_scan_open(scan);
        slice_sector(decoder, scan, sector);
        if (taken[number] >= share || !flx_sector_is_captured(scan, sector) ||
            (sector->reading && sector->reading->status == FLX_STATUS_BLANK))
            continue;
        taken[number]++;
        if (!recovery->combinations[number])
            recovery->combinations[number] = flx_combination_new();
        flx_combination_add(recovery->combinations[number], scan, sector);
    }
}

static void gather_all(Recovery *recovery)
{
    const FlxTrackDecoder *decoder = recovery->decoder;
    uint64_t transitions = 0;
    flx_vote_find_unsettled(decoder, recovery->unsettled);
    for (guint i = 0; i < decoder->usable->len; i++) {
        FlxScan *scan = flx_decoder_scan(decoder, i);
        gather(recovery, scan);
        transitions += scan->pass->transitions;
        if (i && transitions > MAX_OPEN_TRANSITIONS)
            flx_scan_close(scan);
    }
    flx_vote_find_unsettled(decoder, recovery->unsettled);
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        FlxCombination **combination = &recovery->combinations[number];
        if (!recovery->unsettled[number])
            g_clear_pointer(combination, flx_combination_free);
        recovery->unsettled[number] = *combination && !flx_combination_average(*combination);
    }
}

static void weigh_all(const Recovery *recovery)
{
    for (guint i = 0; i < recovery->decoder->usable->len; i++) {
        FlxScan *scan = flx_decoder_scan(recovery->decoder, i);
        for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
            if (recovery->unsettled[number])
                flx_combination_take_flux(recovery->combinations[number], scan);
        }
        flx_scan_close(scan);
    }
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        if (recovery->unsettled[number])
            flx_combination_weigh(recovery->combinations[number]);
    }
}

/* Records that are still in doubt teach nothing. */
static FlxPrior *learn_prior(const Recovery *recovery)
{
    FlxPrior *prior = flx_prior_new();
    bool done[FLX_RECORD_NUMBERS];
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        const FlxCombination *combination = recovery->combinations[number];
        uint32_t size = 0;
        const uint8_t *bytes = combination ? flx_combination_settled(combination, &size) : NULL;
        if (bytes)
            flx_prior_learn(prior, bytes, size);
        done[number] = combination != NULL;
    }
    for (guint i = 0; i < recovery->decoder->usable->len; i++) {
        const FlxScan *scan = flx_decoder_scan(recovery->decoder, i);
        for (guint j = 0; j < scan->sectors->len; j++) {
            const FlxSector *sector = flx_scan_sector(scan, j);
            if (done[sector->number] || !flx_reading_is_confirmed(sector->reading))
                continue;
            flx_prior_learn(prior, flx_reading_payload(sector->reading), sector->size);
            done[sector->number] = true;
        }
    }
    return prior;
}

static void conclude_all(const Recovery *recovery)
{
    g_autoptr(FlxPrior) prior = NULL;
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        if (!recovery->unsettled[number])
            continue;
        prior = prior ? prior : learn_prior(recovery);
        FlxCombination *combination = recovery->combinations[number];
        uint32_t size = 0;
        const uint8_t *taught = flx_combination_settled(combination, &size);
        /* A wrong record would vouch for itself. */
        if (taught)
            flx_prior_forget(prior, taught, size);
        flx_combination_conclude(combination, prior);
        taught = flx_combination_settled(combination, &size);
        if (taught)
            flx_prior_learn(prior, taught, size);
    }
}

/* The sectors keep their pointers, which the records now own. */
static void hand_over(const FlxTrackDecoder *decoder, FlxScan *scan, const bool *blank)
{
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        if (!sector->reading)
            continue;
        if (blank[sector->number])
            sector->reading->status = FLX_STATUS_BLANK;
        if (decoder->size && !sector->reading->payload_size) {
            g_autoptr(FlxReading) sizeless = sector->reading;
            sector->reading = flx_frame_resize_blank(sizeless, decoder->size);
        }
        flx_record_add_reading(flx_track_ensure_record(decoder->track, sector->number, 0),
                               sector->reading);
    }
    scan->handed_over = true;
}

void flx_decoder_recover(FlxTrackDecoder *decoder)
{
    Recovery recovery = {.decoder = decoder};
    gather_all(&recovery);
    weigh_all(&recovery);
    conclude_all(&recovery);

    bool blank[FLX_RECORD_NUMBERS] = {false};
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        const FlxCombination *combination = recovery.combinations[number];
        blank[number] = combination && flx_combination_is_blank(combination);
    }
    flx_vote_find_blanks(decoder, blank);
    for (guint i = 0; i < decoder->scans->len; i++) {
        if (g_ptr_array_find(decoder->usable, decoder->scans->pdata[i], NULL))
            hand_over(decoder, decoder->scans->pdata[i], blank);
    }
    for (size_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        if (recovery.combinations[number])
            flx_combination_hand_over(recovery.combinations[number], decoder->track);
        flx_combination_free(recovery.combinations[number]);
    }
    if (decoder->usable->len && flx_decoder_scan(decoder, 0)->votes)
        flx_size_review(decoder->track);
}
