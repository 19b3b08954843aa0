/* The records that no capture settles alone: looking again where IDs are lost, combining reads,
 * and last, guessing. */
#include "model/build.h"
#include "recovery/blank.h"
#include "recovery/frame.h"
#include "recovery/sector.h"
#include "recovery/size.h"
#include "recovery/track-decoder.h"

#include <string.h>

/* Reads of one record that are combined. More would add nothing: what is left by then is on the
 * disk, not in the reading. */
enum { MAX_READS = 48 };

/* What is gathered for one record number. */
typedef struct {
    GPtrArray *reads; /* FlxFieldRead */
    const FlxScan *scan;
    const FlxSector *sector; /* of the read that the others are merged into */
} Combination;

static void find_unsettled(const FlxTrackDecoder *decoder, bool open[FLX_RECORD_NUMBERS])
{
    const FlxReading *confirmed[FLX_RECORD_NUMBERS] = {NULL};
    const bool only_read = decoder->usable->len == 1 && flx_decoder_scan(decoder, 0)->is_ring;
    memset(open, true, FLX_RECORD_NUMBERS);
    for (guint i = 0; i < decoder->usable->len; i++) {
        const FlxScan *scan = flx_decoder_scan(decoder, i);
        for (guint j = 0; j < scan->sectors->len; j++) {
            const FlxSector *sector = flx_scan_sector(scan, j);
            if (sector->beyond_doubt ||
                (confirmed[sector->number] && flx_reading_is_confirmed(sector->reading)))
                open[sector->number] = false;
            if (flx_reading_is_confirmed(sector->reading)) {
                confirmed[sector->number] = sector->reading;
                open[sector->number] &= !only_read;
            }
        }
    }
}

static void read_sector(const FlxTrackDecoder *decoder, FlxScan *scan, FlxSector *sector)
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
    if (sector->mark && !sector->reading)
        flx_sector_slice(scan, sector);
}

static int worth_as_base(const FlxSector *sector)
{
    return 8 * !sector->unsure + 4 * (sector->reading != NULL) + 2 * (sector->id != NULL) +
           (sector->mark != NULL);
}

/* A read that may be of another record, or of another size, is combined with none. */
static void add_read(Combination *open, const FlxScan *scan, const FlxSector *sector,
                     FlxFieldRead *read)
{
    if (!open->reads)
        open->reads = g_ptr_array_new_with_free_func((GDestroyNotify)flx_field_read_free);
    if (open->sector && open->sector->unsure && !sector->unsure) {
        g_ptr_array_set_size(open->reads, 0);
        open->sector = NULL;
    }
    if (open->sector &&
        (sector->unsure || sector->size != open->sector->size || open->reads->len >= MAX_READS)) {
        flx_field_read_free(read);
        return;
    }
    g_ptr_array_add(open->reads, read);
    if (!open->sector || worth_as_base(sector) > worth_as_base(open->sector)) {
        open->scan = scan;
        open->sector = sector;
    }
}

static void gather(const FlxTrackDecoder *decoder, FlxScan *scan, const bool *open,
                   Combination *combinations)
{
    /* Different passes tell more than further revolutions of one. */
    const uint32_t share = MAX(MAX_READS / decoder->usable->len, 1);
    uint8_t taken[FLX_RECORD_NUMBERS] = {0};
    flx_order_add_sectors(&decoder->order, scan, open);
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        if (!open[sector->number] || (sector->reading && taken[sector->number] >= share))
            continue;
        flx_scan_open(scan);
        read_sector(decoder, scan, sector);
        FlxFieldRead *read = sector->beyond_doubt || taken[sector->number] >= share
                                 ? NULL
                                 : flx_sector_read(scan, sector);
        if (!read)
            continue;
        if (!sector->weighed)
            flx_sector_weigh(scan, sector, read);
        taken[sector->number]++;
        add_read(&combinations[sector->number], scan, sector, read);
    }
    flx_scan_close(scan);
}

static FlxReading *reading_from(const Combination *open, const FlxField *field)
{
    const FlxSector *sector = open->sector;
    FlxReading *reading =
        sector->reading ? flx_reading_copy(sector->reading) : flx_frame_new(open->scan, sector);
    flx_frame_set_weighed(reading, flx_sector_kind(open->scan, sector), field);
    flx_frame_limit(reading, sector);
    return reading;
}

static FlxReading *guess_from(const Combination *open, const FlxField *field, const FlxRival *rival)
{
    const FlxFieldKind kind = flx_sector_kind(open->scan, open->sector);
    const uint32_t length = flx_field_length(kind);
    g_autofree uint8_t *bytes = g_memdup2(field->bytes, length);
    g_autofree uint8_t *doubt = g_memdup2(field->doubt, length);
    for (uint32_t i = 0; i < kind.size + kind.framing->check_size; i++) {
        doubt[i] |= bytes[i] != rival->bytes[i];
        bytes[i] = rival->bytes[i];
    }
    FlxField guess = *field;
    guess.bytes = bytes;
    guess.doubt = doubt;
    guess.status = FLX_STATUS_GUESSED;
    guess.method |= FLX_METHOD_GUESS;
    return reading_from(open, &guess);
}

static void combine(FlxTrack *track, int32_t number, const Combination *open, const FlxPrior *prior)
{
    const FlxSector *sector = open->sector;
    g_autoptr(FlxField) field =
        flx_field_weigh(flx_sector_kind(open->scan, sector),
                        (FlxFieldRead *const *)open->reads->pdata, open->reads->len, prior);
    if (field->status == FLX_STATUS_MISSING ||
        (!sector->reading && field->status == FLX_STATUS_BAD && !flx_field_has_guess(field)))
        return;

    FlxRecord *record = flx_track_ensure_record(track, number, sector->size);
    const bool is_news =
        !sector->reading || field->status != sector->reading->status ||
        memcmp(field->bytes, flx_reading_payload(sector->reading), sector->size) != 0;
    if (field->method & FLX_METHOD_COMBINED || is_news)
        flx_record_add_joint_reading(record, reading_from(open, field));
    if (flx_status_is_sound(record->status))
        return;
    for (uint32_t i = 0; i < field->rivals->count; i++)
        g_ptr_array_add(record->candidates, guess_from(open, field, &field->rivals->list[i]));
    if (flx_field_has_guess(field))
        flx_record_add_joint_reading(record, flx_reading_copy(record->candidates->pdata[0]));
}

/* Flaws make a blank record look written, but never give it a trailer. */
static void find_blanks(const FlxTrackDecoder *decoder, bool blank[FLX_RECORD_NUMBERS])
{
    bool written[FLX_RECORD_NUMBERS] = {false};
    for (guint i = 0; i < decoder->usable->len; i++) {
        const FlxScan *scan = flx_decoder_scan(decoder, i);
        for (guint j = 0; j < scan->sectors->len; j++) {
            const FlxSector *sector = flx_scan_sector(scan, j);
            if (sector->reading && sector->reading->status == FLX_STATUS_BLANK)
                blank[sector->number] = true;
            else if (sector->reading && !sector->reading->trailer_lost)
                written[sector->number] = true;
        }
    }
    for (size_t i = 0; i < FLX_RECORD_NUMBERS; i++)
        blank[i] = blank[i] && !written[i];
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

/* Records that are still open teach nothing: a wrong one would vouch for itself. */
static FlxPrior *learn_prior(const FlxTrack *track, const bool *open)
{
    FlxPrior *prior = flx_prior_new();
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (!open[record->number] && flx_reading_is_confirmed(record->best))
            flx_prior_learn(prior, flx_record_payload(record), record->size);
    }
    return prior;
}

void flx_decoder_recover(FlxTrackDecoder *decoder)
{
    bool open[FLX_RECORD_NUMBERS];
    bool blank[FLX_RECORD_NUMBERS] = {false};
    Combination combinations[FLX_RECORD_NUMBERS] = {0};
    find_unsettled(decoder, open);
    for (guint i = 0; i < decoder->usable->len; i++)
        gather(decoder, flx_decoder_scan(decoder, i), open, combinations);

    find_unsettled(decoder, open);
    find_blanks(decoder, blank);
    for (guint i = 0; i < decoder->scans->len; i++) {
        if (g_ptr_array_find(decoder->usable, decoder->scans->pdata[i], NULL))
            hand_over(decoder, decoder->scans->pdata[i], blank);
    }
    g_autoptr(FlxPrior) prior = NULL;
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        if (combinations[number].sector && open[number]) {
            prior = prior ? prior : learn_prior(decoder->track, open);
            combine(decoder->track, number, &combinations[number], prior);
        }
        g_clear_pointer(&combinations[number].reads, g_ptr_array_unref);
    }
    if (decoder->usable->len && flx_decoder_scan(decoder, 0)->votes)
        flx_size_review(decoder->track);
}
