#include "formats/quickdisk/qd-read.h"

#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

/* Bytes that a frame's end may be off by: under a gap, so as not to meet the next frame's sync. */
enum { MAX_SLIP = 128 };

FlxReading *qd_read_frame(const QdStream *stream, uint32_t at, uint32_t size, bool is_count)
{
    const FlxRange payload =
        is_count ? (FlxRange){QD_COUNT_AT, 1} : (FlxRange){QD_PAYLOAD_AT, size - QD_FRAMING_SIZE};
    FlxReading *reading = flx_reading_new(stream->capture, NULL, size, payload);
    qd_stream_read(stream, at, reading->frame, size);
    if (!stream->placeholders) {
        qd_reading_check(reading);
    } else if (memcmp(reading->frame + size - QD_CRC_SIZE, QD_PLACEHOLDER, QD_CRC_SIZE) != 0) {
        reading->status = FLX_STATUS_BAD;
        reading->trailer_lost = true;
    }
    return reading;
}

FlxReading *qd_read_cut_block(const QdStream *stream, uint32_t at, uint32_t limit)
{
    const uint32_t size = MAX((limit - at) / stream->step, QD_PAYLOAD_AT);
    FlxReading *reading = flx_reading_new(stream->capture, NULL, size,
                                          (FlxRange){QD_PAYLOAD_AT, size - QD_PAYLOAD_AT});
    qd_stream_read(stream, at, reading->frame, size);
    reading->status = FLX_STATUS_BAD;
    reading->trailer_lost = true;
    return reading;
}

FlxReading *qd_read_expected(const QdStream *stream, uint32_t at, const QdExpected *expected)
{
    const uint32_t size = expected->length + QD_FRAMING_SIZE;
    if (!expected->known || stream->placeholders || !qd_stream_holds(stream, at, size))
        return NULL;

    g_autoptr(FlxReading) reading = qd_read_frame(stream, at, size, false);
    reading->frame[0] = QD_MARK;
    flx_put_le16(reading->frame + QD_LENGTH_AT, expected->length);
    for (size_t i = 0; i < G_N_ELEMENTS(expected->flags); i++) {
        reading->frame[QD_FLAG_AT] = expected->flags[i];
        qd_reading_check(reading);
        if (reading->status == FLX_STATUS_GOOD) {
            reading->status = FLX_STATUS_RECOVERED;
            reading->method = FLX_METHOD_POSITION;
            flx_reading_add_doubt(reading, 0, QD_PAYLOAD_AT);
            return g_steal_pointer(&reading);
        }
    }
    return NULL;
}

FlxReading *qd_read_unmarked(const QdStream *stream, uint32_t at, const QdExpected *expected)
{
    FlxReading *reading = qd_read_frame(stream, at, expected->length + QD_FRAMING_SIZE, false);
    reading->status = FLX_STATUS_BAD;
    reading->method = FLX_METHOD_POSITION;
    flx_reading_add_doubt(reading, 0, QD_PAYLOAD_AT);
    qd_doubt_flaws(stream, at, reading);
    return reading;
}

bool qd_frame_ends_at(const QdStream *stream, uint32_t end)
{
    uint8_t bytes[QD_CRC_SIZE];
    if (stream->placeholders) {
        qd_stream_read(stream, end - QD_CRC_SIZE, bytes, QD_CRC_SIZE);
        return memcmp(bytes, QD_PLACEHOLDER, QD_CRC_SIZE) == 0;
    }
    QdRun run;
    return qd_stream_find_run(stream, end, end + 1, &run);
}

static bool find_true_end(const QdStream *stream, uint32_t at, uint32_t *end)
{
    const uint32_t reach = MAX_SLIP * stream->step;
    const uint32_t from = *end - MIN(reach, *end - at - QD_FRAMING_SIZE * stream->step);
    bool found = false;
    for (QdRun run = {.end = from};
         !found && qd_stream_find_run(stream, run.end, *end + reach, &run);) {
        found =
            run.end - run.start > 2 * stream->step && qd_stream_byte(stream, run.end) != QD_MARK;
        *end = found ? run.start : *end;
    }
    return found;
}

static void mark_silence(const QdStream *stream, uint32_t at, FlxReading *reading, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        if (qd_stream_silent(stream, at + i * stream->step))
            flx_reading_add_unread(reading, i, 1);
    }
}

bool qd_resume_reading(const QdStream *stream, uint32_t at, FlxReading *reading, uint32_t *end)
{
    const uint32_t size = reading->frame_size;
    const uint32_t step = stream->step;
    if (step == 1 || !find_true_end(stream, at, end))
        return false;

    uint32_t head = 0; /* the bytes at each end that are free of flaws */
    while (head < size && !qd_stream_flawed(stream, at + head * step))
        head++;
    uint32_t tail = 0;
    while (tail < MIN(size - QD_PAYLOAD_AT, (*end - at) / step) &&
           !qd_stream_flawed(stream, *end - (tail + 1) * step))
        tail++;

    qd_stream_read(stream, *end - tail * step, reading->frame + size - tail, tail);
    qd_reading_check(reading);
    reading->method |= FLX_METHOD_RESUMED;
    if (reading->status == FLX_STATUS_GOOD)
        reading->status = FLX_STATUS_RECOVERED;

    const uint32_t first = MAX(MIN(head, size - tail), 1) - 1;
    flx_reading_add_doubt(reading, first, MAX(head, size - tail) + 1 - first);
    if (reading->status == FLX_STATUS_BAD)
        mark_silence(stream, at, reading, size - tail);
    return true;
}

void qd_doubt_flaws(const QdStream *stream, uint32_t at, FlxReading *reading)
{
    /* Damage that begins or ends within a byte need not break a rule there. */
    for (uint32_t i = 1; i < reading->frame_size; i++) {
        if (qd_stream_flawed(stream, at + i * stream->step))
            flx_reading_add_doubt(reading, i - 1, 3);
    }
    mark_silence(stream, at, reading, reading->frame_size);
}
