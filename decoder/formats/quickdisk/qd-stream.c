#include "formats/quickdisk/qd-stream.h"

#include "model/bytes.h"

/* Enough bytes of the format pattern not to be chance. */
enum { PATTERN_SAMPLE = 16 };

bool qd_stream_holds(const QdStream *stream, uint32_t at, uint32_t size)
{
    return flx_fits(stream->count, at, (uint64_t)size * stream->step);
}

uint8_t qd_stream_byte(const QdStream *stream, uint32_t at)
{
    if (!qd_stream_holds(stream, at, 1))
        return 0;
    if (stream->step == 1)
        return stream->units[at];

    unsigned byte = 0; /* lowest bit first, each after its clock cell */
    for (unsigned bit = 0; bit < 8; bit++)
        byte |= (unsigned)stream->units[at + 2 * bit + 1] << bit;
    return (uint8_t)byte;
}

void qd_stream_read(const QdStream *stream, uint32_t at, uint8_t *bytes, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = qd_stream_byte(stream, at + i * stream->step);
}

bool qd_stream_flawed(const QdStream *stream, uint32_t at)
{
    if (stream->step == 1 || !at || !qd_stream_holds(stream, at, 1))
        return false;
    for (uint32_t clock = at; clock < at + stream->step; clock += 2) {
        const bool wanted = !stream->units[clock - 1] && !stream->units[clock + 1];
        if (stream->units[clock] != wanted)
            return true;
    }
    return false;
}

bool qd_stream_silent(const QdStream *stream, uint32_t at)
{
    if (!qd_stream_holds(stream, at, 1))
        return true;
    if (stream->step == 1)
        return false;

    /* The window is so wide that a silence in it covers at least one of the byte's bits. */
    const uint32_t reach = QD_MIN_SILENCE - 2;
    const uint32_t end = MIN(at + stream->step + reach, stream->count);
    uint32_t empty = 0;
    for (uint32_t cell = at - MIN(at, reach); cell < end && empty < QD_MIN_SILENCE; cell++)
        empty = stream->units[cell] ? 0 : empty + 1;
    return empty == QD_MIN_SILENCE;
}

static bool is_sync(const QdStream *stream, uint32_t at)
{
    if (stream->step == 1)
        return qd_stream_byte(stream, at) == QD_SYNC;

    /* All of its cells but the first, which depends on the byte before. */
    static const uint8_t cells[] = {0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0};
    if (!qd_stream_holds(stream, at, 1))
        return false;
    for (size_t i = 0; i < sizeof cells; i++) {
        if (stream->units[at + 1 + i] != cells[i])
            return false;
    }
    return true;
}

bool qd_stream_find_run(const QdStream *stream, uint32_t from, uint32_t limit, QdRun *run)
{
    for (uint32_t at = from; at < MIN(limit, stream->count); at++) {
        if (!is_sync(stream, at) || !is_sync(stream, at + stream->step))
            continue;
        *run = (QdRun){at, at};
        while (is_sync(stream, run->end))
            run->end += stream->step;
        return true;
    }
    return false;
}

bool qd_stream_has_pattern(const QdStream *stream, uint32_t at)
{
    uint8_t wanted = qd_stream_byte(stream, at);
    if (wanted != QD_FORMAT_BYTE && wanted != (uint8_t)~QD_FORMAT_BYTE)
        return false;
    for (uint32_t i = 1; i < PATTERN_SAMPLE; i++) {
        wanted = (uint8_t)~wanted;
        if (qd_stream_byte(stream, at + i * stream->step) != wanted)
            return false;
    }
    return true;
}

FlxRange qd_stream_find_pattern(const QdStream *stream, uint32_t from, uint32_t limit)
{
    uint32_t first = from;
    while (first < limit && !qd_stream_has_pattern(stream, first))
        first++;
    if (first >= limit)
        return (FlxRange){0, 0};

    uint32_t last = limit - 1;
    while (!qd_stream_has_pattern(stream, last))
        last--;
    return (FlxRange){first, last + PATTERN_SAMPLE * stream->step - first};
}
