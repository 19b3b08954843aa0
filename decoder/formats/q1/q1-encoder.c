#include "formats/q1/q1-encoder.h"

#include "formats/q1/q1-framing.h"
#include "model/bytes.h"

#include <math.h>
#include <string.h>

/* In cells, as measured on Q1/Lite disks. */
enum {
    BYTE = 16,
    SYNC = 32,
    FORMATTED_GAP = 59, /* from the ID's last byte to the data's sync */
    WRITTEN_GAP = 71,   /* the drive starts writing a little later than the formatter did */
    PREAMBLE = 96,      /* from the splice before an ID to its sync */
    SPLICE = 6,         /* the commonest stray interval */
    CLOSING = 3 * BYTE, /* sum, trailer and a zero */
};

static uint32_t id_cells(FlxCode code)
{
    return SYNC + q1_framing_for(code)->id_fields * (uint32_t)BYTE + CLOSING;
}

/* The formatter leaves a fiftieth of the track over, in case the drive turns fast. */
static uint32_t pitch_of(const Q1Recording *recording, uint32_t count)
{
    return q1_cells_per_track(recording) / 50 * 49 / MAX(count, 1);
}

bool q1_track_fits(const Q1Recording *recording, uint32_t record_size, uint32_t count)
{
    return count <= Q1_MAX_RECORDS &&
           pitch_of(recording, count) >=
               id_cells(recording->code) + WRITTEN_GAP + SYNC + record_size * BYTE + CLOSING + SYNC;
}

/* Zeros up to cell `end`, in the phase of the sync that follows. A slip of one cell falls at their
 * start, where a real track has its splice. */
static void put_gap(FlxWriter *writer, uint32_t end)
{
    const uint32_t start = writer->cells->len;
    const bool is_fm = writer->code == FLX_CODE_FM;
    if (end <= start)
        return;
    uint8_t *cells = flx_bytes_grow(writer->cells, end - start, 0);
    for (uint32_t i = (end - start + !is_fm) % 2; i < end - start; i += 2)
        cells[i] = 1;
    if (is_fm || (start && cells[-1]))
        cells[0] = is_fm;
}

/* Drops transitions to make one long interval, about `back` cells before the end of a gap. */
static void put_splice(FlxWriter *writer, uint32_t back)
{
    uint8_t *cells = writer->cells->data + writer->cells->len - back;
    memset(cells + (cells[0] ? 1 : 2), 0, SPLICE - 1);
}

static void put_sync(FlxWriter *writer, const FlxSync *sync)
{
    flx_writer_put_cells(writer, sync->cells, sync->length);
}

static void put_field(FlxWriter *writer, const FlxSync *sync, const uint8_t *bytes, size_t size,
                      uint8_t sum_error)
{
    const uint32_t sum = q1_framing_for(writer->code)->check(sync->byte, bytes, size);
    const uint8_t closing[] = {(uint8_t)(sum + sum_error), Q1_TRAILER, 0};
    put_sync(writer, sync);
    flx_writer_put_bytes(writer, bytes, size);
    flx_writer_put_bytes(writer, closing, sizeof closing);
}

static uint8_t sum_error_of(const Q1RecordPlan *record)
{
    const uint8_t any = 0x55;
    if (record->state != Q1_RECORD_BAD_SUM)
        return 0;
    return record->sum_error ? record->sum_error : any;
}

static void put_record(FlxWriter *writer, const Q1TrackPlan *track, FlxSectorId id, bool splices)
{
    const FlxFraming *framing = q1_framing_for(writer->code);
    const Q1RecordPlan *record = &track->records[id.number];
    const uint32_t id_end = writer->cells->len + id_cells(writer->code);
    if (record->state == Q1_RECORD_ABSENT)
        return;
    if (record->state != Q1_RECORD_NO_ID) {
        uint8_t fields[FLX_MAX_ID_FIELDS];
        framing->make_id(&id, fields);
        put_field(writer, &framing->id_sync, fields, framing->id_fields, 0);
    }
    if (record->state == Q1_RECORD_NO_DATA)
        return;

    const bool is_blank = record->state == Q1_RECORD_BLANK;
    const uint32_t gap = is_blank ? FORMATTED_GAP : WRITTEN_GAP;
    /* Only MFM's mark slips by a cell against the zeros before it. */
    put_gap(writer, id_end + gap + (writer->code == FLX_CODE_FM));
    if (splices)
        put_splice(writer, gap - 2);
    if (is_blank) {
        put_sync(writer, &framing->data_syncs[0]);
        flx_writer_fill(writer, 0, track->record_size + CLOSING / BYTE);
    } else {
        put_field(writer, &framing->data_syncs[0], record->payload, track->record_size,
                  sum_error_of(record));
    }
}

static void rotate(GByteArray *cells, uint32_t later)
{
    g_autofree uint8_t *tail = g_memdup2(cells->data + cells->len - later, later);
    if (!later)
        return;
    memmove(cells->data + later, cells->data, cells->len - later);
    memcpy(cells->data, tail, later);
}

static uint32_t start_cell(const Q1Recording *recording, const Q1TrackPlan *track)
{
    const uint32_t total = q1_cells_per_track(recording);
    return (uint32_t)lround(track->start * total) % total;
}

/* One revolution from the index, in q1_cells_per_track() cells. */
static FlxWriter *encode_cells(const Q1Plan *plan, int32_t number, int32_t side)
{
    const Q1Recording *recording = &plan->recording;
    const Q1TrackPlan *track = q1_plan_track(plan, number, side);
    const uint32_t total = q1_cells_per_track(recording);
    FlxWriter *writer = flx_writer_new(recording->code);
    if (!track) {
        put_gap(writer, total & ~1U);
        flx_bytes_grow(writer->cells, total % 2, writer->code == FLX_CODE_FM);
        return writer;
    }

    const uint32_t pitch = pitch_of(recording, track->count);
    for (uint32_t slot = 0; slot < track->count; slot++) {
        const FlxSectorId id = {.track = number, .side = side, .number = track->order[slot]};
        /* Not every splice shows. */
        put_record(writer, track, id, recording->splices && (slot + (uint32_t)number) % 3 == 0);
        const uint32_t end = slot + 1 < track->count ? (slot + 1) * pitch : total;
        const bool has_room = writer->cells->len + PREAMBLE + 2 <= end;
        put_gap(writer, end);
        if (recording->splices && has_room && slot % 2)
            put_splice(writer, PREAMBLE);
    }
    g_assert(writer->cells->len == total);
    rotate(writer->cells, start_cell(recording, track));
    return writer;
}

FlxFlux *q1_encode_track(const Q1Plan *plan, int32_t number, int32_t side)
{
    g_autoptr(FlxWriter) writer = encode_cells(plan, number, side);
    return flx_writer_to_flux(writer, plan->recording.cell_ns);
}

double q1_encoded_position(const Q1Plan *plan, FlxPlace place, int32_t offset)
{
    const Q1Recording *recording = &plan->recording;
    const Q1TrackPlan *track = q1_plan_track(plan, place.track, place.side);
    const uint8_t *slot = memchr(track->order, place.record, track->count);
    g_assert(slot != NULL);
    const double cell = (double)start_cell(recording, track) +
                        (double)(slot - track->order) * pitch_of(recording, track->count) +
                        id_cells(recording->code) + WRITTEN_GAP + (recording->code == FLX_CODE_FM) +
                        SYNC + (double)offset * BYTE;
    return fmod(cell / q1_cells_per_track(recording) + 1, 1);
}
