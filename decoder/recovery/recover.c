/* The records that no capture settles alone: looking again where IDs are lost, combining reads,
 * and last, guessing. */
#include "model/build.h"
#include "recovery/blank.h"
#include "recovery/frame.h"
#include "recovery/size.h"
#include "recovery/spot.h"
#include "recovery/work.h"

#include <string.h>

/* Reads of one record that are combined. More would add nothing: what is left by then is on the
 * disk, not in the reading. */
enum { MAX_LOOKS = 48 };

/* What is gathered for one record number. */
typedef struct {
    GPtrArray *looks; /* FlxLook */
    const FlxScan *scan;
    const FlxSpot *spot; /* of the look that the others are merged into */
} Case;

static void find_open_cases(const FlxTrackWork *work, bool open[FLX_RECORD_NUMBERS])
{
    const FlxReading *confirmed[FLX_RECORD_NUMBERS] = {NULL};
    const bool only_read = work->usable->len == 1 && flx_work_scan(work, 0)->is_ring;
    memset(open, true, FLX_RECORD_NUMBERS);
    for (guint i = 0; i < work->usable->len; i++) {
        const FlxScan *scan = flx_work_scan(work, i);
        for (guint j = 0; j < scan->spots->len; j++) {
            const FlxSpot *spot = flx_scan_spot(scan, j);
            if (spot->beyond_doubt ||
                (confirmed[spot->number] && flx_reading_is_confirmed(spot->reading)))
                open[spot->number] = false;
            if (flx_reading_is_confirmed(spot->reading)) {
                confirmed[spot->number] = spot->reading;
                open[spot->number] &= !only_read;
            }
        }
    }
}

static void read_spot(const FlxTrackWork *work, FlxScan *scan, FlxSpot *spot)
{
    spot->unsure |= scan->misnumbered;
    if (!spot->size)
        spot->size = scan->size ? scan->size : work->size;
    if (!spot->size) {
        FlxTimingSummary timing = {0};
        if (flx_blankness(scan, spot, &timing) != FLX_BLANK_NO) {
            flx_spot_set_blank(scan, spot, &timing);
            return;
        }
        spot->size = flx_size_estimate(scan);
    }
    if (spot->mark && !spot->reading)
        flx_spot_slice(scan, spot);
}

static int worth_as_base(const FlxSpot *spot)
{
    return 8 * !spot->unsure + 4 * (spot->reading != NULL) + 2 * (spot->id != NULL) +
           (spot->mark != NULL);
}

/* A look that may be of another record, or of another size, is combined with none. */
static void add_look(Case *open, const FlxScan *scan, const FlxSpot *spot, FlxLook *look)
{
    if (!open->looks)
        open->looks = g_ptr_array_new_with_free_func((GDestroyNotify)flx_look_free);
    if (open->spot && open->spot->unsure && !spot->unsure) {
        g_ptr_array_set_size(open->looks, 0);
        open->spot = NULL;
    }
    if (open->spot &&
        (spot->unsure || spot->size != open->spot->size || open->looks->len >= MAX_LOOKS)) {
        flx_look_free(look);
        return;
    }
    g_ptr_array_add(open->looks, look);
    if (!open->spot || worth_as_base(spot) > worth_as_base(open->spot)) {
        open->scan = scan;
        open->spot = spot;
    }
}

static void gather(const FlxTrackWork *work, FlxScan *scan, const bool *open, Case *cases)
{
    /* Different passes tell more than further revolutions of one. */
    const uint32_t share = MAX(MAX_LOOKS / work->usable->len, 1);
    uint8_t taken[FLX_RECORD_NUMBERS] = {0};
    flx_order_add_spots(&work->order, scan, open);
    for (guint i = 0; i < scan->spots->len; i++) {
        FlxSpot *spot = flx_scan_spot(scan, i);
        if (!open[spot->number] || (spot->reading && taken[spot->number] >= share))
            continue;
        flx_scan_open(scan);
        read_spot(work, scan, spot);
        FlxLook *look =
            spot->beyond_doubt || taken[spot->number] >= share ? NULL : flx_spot_look(scan, spot);
        if (!look)
            continue;
        if (!spot->weighed)
            flx_spot_weigh(scan, spot, look);
        taken[spot->number]++;
        add_look(&cases[spot->number], scan, spot, look);
    }
    flx_scan_close(scan);
}

static FlxReading *reading_from(const Case *open, const FlxField *field)
{
    const FlxSpot *spot = open->spot;
    FlxReading *reading =
        spot->reading ? flx_reading_copy(spot->reading) : flx_frame_new(open->scan, spot);
    flx_frame_set_weighed(reading, flx_spot_kind(open->scan, spot), field);
    flx_frame_limit(reading, spot);
    return reading;
}

static FlxReading *guess_from(const Case *open, const FlxField *field, const FlxRival *rival)
{
    const FlxFieldKind kind = flx_spot_kind(open->scan, open->spot);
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

static void close_case(FlxTrack *track, int32_t number, const Case *open, const FlxPrior *prior)
{
    const FlxSpot *spot = open->spot;
    g_autoptr(FlxField) field =
        flx_field_weigh(flx_spot_kind(open->scan, spot), (FlxLook *const *)open->looks->pdata,
                        open->looks->len, prior);
    if (field->status == FLX_STATUS_MISSING ||
        (!spot->reading && field->status == FLX_STATUS_BAD && !flx_field_has_guess(field)))
        return;

    FlxRecord *record = flx_track_ensure_record(track, number, spot->size);
    const bool is_news = !spot->reading || field->status != spot->reading->status ||
                         memcmp(field->bytes, flx_reading_payload(spot->reading), spot->size) != 0;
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
static void find_blanks(const FlxTrackWork *work, bool blank[FLX_RECORD_NUMBERS])
{
    bool written[FLX_RECORD_NUMBERS] = {false};
    for (guint i = 0; i < work->usable->len; i++) {
        const FlxScan *scan = flx_work_scan(work, i);
        for (guint j = 0; j < scan->spots->len; j++) {
            const FlxSpot *spot = flx_scan_spot(scan, j);
            if (spot->reading && spot->reading->status == FLX_STATUS_BLANK)
                blank[spot->number] = true;
            else if (spot->reading && !spot->reading->trailer_lost)
                written[spot->number] = true;
        }
    }
    for (size_t i = 0; i < FLX_RECORD_NUMBERS; i++)
        blank[i] = blank[i] && !written[i];
}

/* The spots keep their pointers, which the records now own. */
static void hand_over(const FlxTrackWork *work, FlxScan *scan, const bool *blank)
{
    for (guint i = 0; i < scan->spots->len; i++) {
        FlxSpot *spot = flx_scan_spot(scan, i);
        if (!spot->reading)
            continue;
        if (blank[spot->number])
            spot->reading->status = FLX_STATUS_BLANK;
        if (work->size && !spot->reading->payload_size) {
            g_autoptr(FlxReading) sizeless = spot->reading;
            spot->reading = flx_frame_resize_blank(sizeless, work->size);
        }
        flx_record_add_reading(flx_track_ensure_record(work->track, spot->number, 0),
                               spot->reading);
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

void flx_work_recover(FlxTrackWork *work)
{
    bool open[FLX_RECORD_NUMBERS];
    bool blank[FLX_RECORD_NUMBERS] = {false};
    Case cases[FLX_RECORD_NUMBERS] = {0};
    find_open_cases(work, open);
    for (guint i = 0; i < work->usable->len; i++)
        gather(work, flx_work_scan(work, i), open, cases);

    find_open_cases(work, open);
    find_blanks(work, blank);
    for (guint i = 0; i < work->scans->len; i++) {
        if (g_ptr_array_find(work->usable, work->scans->pdata[i], NULL))
            hand_over(work, work->scans->pdata[i], blank);
    }
    g_autoptr(FlxPrior) prior = NULL;
    for (int32_t number = 0; number < FLX_RECORD_NUMBERS; number++) {
        if (cases[number].spot && open[number]) {
            prior = prior ? prior : learn_prior(work->track, open);
            close_case(work->track, number, &cases[number], prior);
        }
        g_clear_pointer(&cases[number].looks, g_ptr_array_unref);
    }
    if (work->usable->len && flx_work_scan(work, 0)->votes)
        flx_size_review(work->track);
}
