#include "recovery/twins.h"

#include "model/build.h"
#include "recovery/geometry.h"

#include <math.h>

enum { MAX_TWINS = 64 };

/* One of the places at which a number stands. */
typedef struct {
    int32_t number;
    int32_t before; /* the number of the ID before it */
    double angle;
    int32_t spare; /* the number that it is recovered under */
} Twin;

static bool is_own(const FlxAddressMark *mark)
{
    return mark->valid && !mark->astray && !mark->foreign;
}

/* The IDs of the first whole revolution, if its flux is unbroken from one of a pair to the other.
 */
static guint find_twins(const FlxScan *scan, Twin twins[MAX_TWINS])
{
    const double turn = 0.97 * flx_geometry_turn(scan);
    const FlxAddressMark *firsts[FLX_RECORD_NUMBERS] = {NULL};
    Twin first_twins[FLX_RECORD_NUMBERS];
    bool listed[FLX_RECORD_NUMBERS] = {false};
    const FlxAddressMark *before = NULL;
    guint count = 0;
    for (guint i = 0; i < scan->marks->len && count + 2 <= MAX_TWINS; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        const uint8_t number = (uint8_t)mark->id.number;
        if (mark->cell > turn || (!scan->is_ring && flx_geometry_revolution(scan, mark->cell) > 0 &&
                                  g_array_index(scan->pulses, double, 0) <= 0))
            break;
        if (!is_own(mark))
            continue;
        const Twin twin = {number, before ? before->id.number : FLX_NONE,
                           flx_geometry_angle(scan, mark->cell), number};
        before = mark;
        if (!firsts[number]) {
            firsts[number] = mark;
            first_twins[number] = twin;
        } else if (!(flx_geometry_breaks(scan, firsts[number], mark) & FLX_BREAK_MIXED) &&
                   twin.before != first_twins[number].before &&
                   fabs(remainder(twin.angle - first_twins[number].angle, 1)) > 0.01) {
            if (!listed[number])
                twins[count++] = first_twins[number];
            listed[number] = true;
            twins[count] = twin;
            twins[count++].spare = FLX_NONE;
        }
    }
    return count;
}

static int32_t spare_for(const Twin *twins, guint count, const FlxAddressMark *mark, int32_t before,
                         double angle)
{
    int32_t spare = mark->id.number;
    double least = INFINITY;
    for (const Twin *twin = twins; twin < twins + count; twin++) {
        /* Drives sense the index at different places, and some captures have none. */
        const double unlike = fabs(remainder(twin->angle - angle, 1)) + (twin->before != before);
        if (twin->number == mark->id.number && unlike < least) {
            least = unlike;
            spare = twin->spare;
        }
    }
    return spare;
}

static void separate_in(FlxScan *scan, const Twin *twins, guint count)
{
    int32_t before = FLX_NONE;
    for (guint i = 0; i < scan->marks->len; i++) {
        FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!is_own(mark))
            continue;
        const int32_t number = mark->id.number;
        mark->id.number =
            spare_for(twins, count, mark, before, flx_geometry_angle(scan, mark->cell));
        before = number;
    }
    for (guint i = 0; i < scan->sectors->len; i++)
        flx_scan_sector(scan, i)->number = (uint8_t)flx_scan_sector(scan, i)->id->id.number;
}

bool flx_twins_separate(FlxTrackDecoder *decoder)
{
    const FlxScan *best = flx_decoder_scan(decoder, 0);
    Twin twins[MAX_TWINS];
    const guint count =
        best->framing->free_numbering && best->pulses->len ? find_twins(best, twins) : 0;
    int32_t spare = decoder->order.highest;
    for (guint i = 0, tried = 0; i < count; i++) {
        while (twins[i].spare == FLX_NONE && tried++ < FLX_RECORD_NUMBERS) {
            spare = (spare + 1) % FLX_RECORD_NUMBERS;
            if (!decoder->order.seen[spare]) {
                twins[i].spare = spare;
                decoder->twin_of[spare] = (int16_t)(1 + twins[i].number);
            }
        }
        twins[i].spare = twins[i].spare == FLX_NONE ? twins[i].number : twins[i].spare;
    }
    for (guint i = 0; i < decoder->usable->len && count; i++)
        separate_in(flx_decoder_scan(decoder, i), twins, count);
    return count > 0;
}

static int by_number(const void *a, const void *b)
{
    return (*(const FlxRecord *const *)a)->number - (*(const FlxRecord *const *)b)->number;
}

/* Adds a record that is in no track, under the first number of its kind that is free. */
static void insert(FlxTrack *track, FlxRecord *record, int32_t number, GPtrArray *findings)
{
    while (flx_track_find_record(track, number))
        number += FLX_RECORD_NUMBERS;
    for (guint i = 0; i < findings->len; i++) {
        FlxFinding *finding = findings->pdata[i];
        if (finding->place.record == record->number)
            finding->place.record = number;
    }
    record->number = number;
    record->track = track;
    g_ptr_array_add(track->records, record);
    g_ptr_array_sort(track->records, by_number);
    if (number >= FLX_RECORD_NUMBERS) {
        flx_findings_add(
            findings, FLX_SEVERITY_WARNING, "duplicate-sector", flx_place_of_record(record),
            "The track has number %d twice. This is the duplicate.", number % FLX_RECORD_NUMBERS);
    }
}

void flx_twins_renumber(FlxTrackDecoder *decoder)
{
    GPtrArray *records = decoder->track->records;
    for (int32_t spare = 0; spare < FLX_RECORD_NUMBERS; spare++) {
        guint index = 0;
        if (decoder->twin_of[spare] &&
            g_ptr_array_find(records, flx_track_find_record(decoder->track, spare), &index)) {
            insert(decoder->track, g_ptr_array_steal_index(records, index),
                   decoder->twin_of[spare] - 1 + FLX_RECORD_NUMBERS, decoder->findings);
        }
    }
}

void flx_twins_add_other_code(FlxTrackDecoder *decoder)
{
    g_autoptr(GPtrArray) scans = g_ptr_array_new();
    for (guint i = 0; i < decoder->usable->len; i++) {
        if (flx_decoder_scan(decoder, i)->other_code)
            g_ptr_array_add(scans, flx_decoder_scan(decoder, i)->other_code);
    }
    if (!scans->len)
        return;

    g_autoptr(GPtrArray) usable = g_ptr_array_new();
    FlxTrack *track = flx_track_new(decoder->track->number, decoder->track->side);
    FlxTrackDecoder other = {
        .track = track, .scans = scans, .usable = usable, .findings = flx_findings_new()};
    flx_decoder_prepare(&other);
    flx_decoder_recover(&other);
    flx_decoder_lay_out(&other);
    flx_decoder_report(&other);
    flx_twins_renumber(&other);
    while (track->records->len) {
        FlxRecord *record = g_ptr_array_steal_index(track->records, 0);
        insert(decoder->track, record, record->number, other.findings);
    }
    g_ptr_array_extend_and_steal(decoder->findings, other.findings);
    flx_track_free(track);
}
