#include "formats/quickdisk/qd-scan.h"

#include "formats/quickdisk/qd-read.h"
#include "model/build.h"
#include "model/bytes.h"

enum {
    MAX_SIGHTINGS = 4096,
    EFFORT = 16,         /* how many times over a stream's bytes may be tried as frames */
    MIN_RUN = 3,         /* sync bytes that data is unlikely to hold in a row */
    MIN_GAP = 32,        /* bytes between one frame's sync and the next one's */
    GAP_TOLERANCE = 150, /* bytes; less than the least that a block takes with its gap */
};

typedef struct {
    const QdStream *stream;
    GArray *sightings;
    uint32_t at;    /* the end of the last frame */
    int32_t owed;   /* blocks that the count promises and that have not been seen */
    bool begun;     /* a sound frame has been seen */
    int64_t budget; /* bytes that may yet be tried */
} Scanner;

bool qd_sighting_has_header(const QdSighting *sighting)
{
    return sighting->kind == QD_KIND_HEADER &&
           sighting->reading->payload_size == MZ_DISK_HEADER_SIZE;
}

int32_t qd_sighting_next_length(const QdSighting *sighting)
{
    if (sighting->kind != QD_KIND_HEADER && sighting->kind != QD_KIND_DATA)
        return FLX_NONE;
    if (qd_reading_wants_more(sighting->reading))
        return QD_PART_BLOCK_SIZE;
    if (qd_sighting_has_header(sighting) && flx_status_is_sound(sighting->reading->status))
        return qd_reading_header(sighting->reading).size;
    return FLX_NONE;
}

static const QdSighting *last_sighting(const Scanner *scanner)
{
    const GArray *all = scanner->sightings;
    return all->len ? &g_array_index(all, QdSighting, all->len - 1) : NULL;
}

static QdExpected expect(const Scanner *scanner)
{
    enum { PART = QD_FLAG_DATA | QD_FLAG_MULTI };
    const QdSighting *last = last_sighting(scanner);
    const int32_t length = last ? qd_sighting_next_length(last) : FLX_NONE;
    if (length != FLX_NONE && qd_reading_wants_more(last->reading))
        return (QdExpected){true, QD_KIND_DATA, (uint32_t)length, {PART, PART | QD_FLAG_LAST}};
    if (length != FLX_NONE)
        return (QdExpected){true, QD_KIND_DATA, (uint32_t)length, {QD_FLAG_BODY, QD_FLAG_BODY}};
    if (last && last->kind == QD_KIND_HEADER)
        return (QdExpected){.kind = QD_KIND_DATA};
    return (QdExpected){true, QD_KIND_HEADER, MZ_DISK_HEADER_SIZE, {0, QD_FLAG_MULTI}};
}

static void add_pattern(Scanner *scanner, uint32_t limit)
{
    const FlxRange found = qd_stream_find_pattern(scanner->stream, scanner->at, limit);
    const QdSighting sighting = {.kind = QD_KIND_PATTERN,
                                 .start = (uint32_t)found.offset,
                                 .end = (uint32_t)(found.offset + found.length)};
    if (found.length && last_sighting(scanner))
        g_array_append_val(scanner->sightings, sighting);
}

static void add(Scanner *scanner, QdKind kind, FlxReading *reading, uint32_t start, uint32_t end)
{
    const bool sound = flx_status_is_sound(reading->status);
    if (kind == QD_KIND_COUNT) {
        if (sound && !scanner->begun) /* what went before was noise in the lead-in */
            g_array_set_size(scanner->sightings, 0);
        add_pattern(scanner, start);
        scanner->owed = sound ? reading->frame[QD_COUNT_AT] : 0;
    } else {
        scanner->owed--;
    }
    scanner->begun |= sound;
    const QdSighting sighting = {.kind = kind, .reading = reading, .start = start, .end = end};
    g_array_append_val(scanner->sightings, sighting);
    scanner->at = end;
}

static uint32_t end_of(const Scanner *scanner, uint32_t at, uint32_t length)
{
    return at + (length + QD_FRAMING_SIZE) * scanner->stream->step;
}

static uint32_t stated_length(const Scanner *scanner, uint32_t at)
{
    uint8_t prefix[QD_PAYLOAD_AT];
    qd_stream_read(scanner->stream, at, prefix, sizeof prefix);
    return flx_le16(prefix + QD_LENGTH_AT);
}

static uint8_t stated_flag(const Scanner *scanner, uint32_t at)
{
    return qd_stream_byte(scanner->stream, at + QD_FLAG_AT * scanner->stream->step);
}

static bool states_header(const Scanner *scanner, uint32_t at)
{
    return !(stated_flag(scanner, at) & QD_FLAG_DATA) &&
           stated_length(scanner, at) == MZ_DISK_HEADER_SIZE;
}

static FlxReading *read_if_sound(Scanner *scanner, uint32_t at, uint32_t size, bool is_count)
{
    if (scanner->budget <= 0 || !qd_stream_holds(scanner->stream, at, size))
        return NULL;
    scanner->budget -= size;
    g_autoptr(FlxReading) reading = qd_read_frame(scanner->stream, at, size, is_count);
    return flx_status_is_sound(reading->status) ? g_steal_pointer(&reading) : NULL;
}

/* An image holds the spiral once, but a capture may run over it again and again. */
static bool may_be_count(const Scanner *scanner)
{
    return !scanner->begun || scanner->stream->step > 1;
}

static FlxReading *read_sound(Scanner *scanner, uint32_t at)
{
    FlxReading *block =
        read_if_sound(scanner, at, stated_length(scanner, at) + QD_FRAMING_SIZE, false);
    if (block || !may_be_count(scanner))
        return block;
    return read_if_sound(scanner, at, QD_COUNT_FRAME_SIZE, true);
}

static bool follows_gap(const QdStream *stream, uint32_t at, uint32_t zeros)
{
    for (uint32_t i = 1; i <= zeros; i++) {
        if (at < i * stream->step || qd_stream_byte(stream, at - i * stream->step))
            return false;
    }
    return true;
}

/* Data may hold sync bytes and a mark by chance, so a frame needs a proper preamble or a sound
 * CRC. Some protected disks use another mark: that takes both. */
static bool leads_frame(Scanner *scanner, QdRun run)
{
    const QdStream *stream = scanner->stream;
    const uint8_t mark = qd_stream_byte(stream, run.end);
    const bool after_gap = follows_gap(stream, run.start, stream->placeholders ? 1 : 2);
    if (mark == QD_MARK && qd_stream_has_pattern(stream, run.end + stream->step))
        return false;
    if (mark == QD_MARK && (after_gap || run.end - run.start >= MIN_RUN * stream->step))
        return true;
    if (mark != QD_MARK && (!mark || !after_gap))
        return false;
    g_autoptr(FlxReading) reading = read_sound(scanner, run.end);
    return reading != NULL;
}

/* With none left, the run is empty and at the stream's end. */
static QdRun next_preamble(Scanner *scanner, uint32_t from)
{
    const QdStream *stream = scanner->stream;
    for (QdRun run = {.end = from}; qd_stream_find_run(stream, run.end, stream->count, &run);) {
        if (leads_frame(scanner, run))
            return run;
    }
    return (QdRun){stream->count, stream->count};
}

/* Sync that follows a frame, rather than leading to the next one. */
static bool is_trailer(const QdStream *stream, QdRun run, QdRun next)
{
    const bool clear = next.start == stream->count || run.end + MIN_GAP * stream->step < next.start;
    return clear && run.end - run.start >= MIN_RUN * stream->step &&
           !follows_gap(stream, run.start, QD_CRC_SIZE);
}

/* Looks before the next preamble for the end of an expected block whose own has been lost. Without
 * its CRC to confirm it, it must be owed, and lie too near to be any later block. */
static bool take_unmarked(Scanner *scanner, QdRun next)
{
    const QdStream *stream = scanner->stream;
    const QdSighting *last = last_sighting(scanner);
    const QdExpected expected = expect(scanner);
    if (!last || !expected.known || stream->placeholders)
        return false;

    const uint32_t earliest = end_of(scanner, scanner->at, expected.length);
    const uint32_t gap = last->kind == QD_KIND_COUNT ? QD_COUNT_GAP : QD_BLOCK_GAP;
    const uint32_t limit = MIN(earliest + 2 * gap * stream->step, next.start);
    const bool owed = scanner->owed > 0 || expected.kind == QD_KIND_DATA;
    for (QdRun run = {.end = earliest}; qd_stream_find_run(stream, run.end, limit, &run);) {
        if (!is_trailer(stream, run, next))
            continue;
        const uint32_t actual_gap = (run.start - earliest) / stream->step;
        const uint32_t start = scanner->at + run.start - earliest;
        scanner->budget -= expected.length;
        FlxReading *reading = qd_read_expected(stream, start, &expected);
        if (!reading && owed && actual_gap + GAP_TOLERANCE > gap &&
            actual_gap < gap + GAP_TOLERANCE)
            reading = qd_read_unmarked(stream, start, &expected);
        if (reading) {
            add(scanner, expected.kind, reading, start, run.start);
            return true;
        }
    }
    return false;
}

/* The length field of a broken block may be what is broken. */
static uint32_t likeliest_length(const Scanner *scanner, uint32_t at, const QdExpected *expected)
{
    const uint32_t stated = stated_length(scanner, at);
    if (!expected->known || qd_frame_ends_at(scanner->stream, end_of(scanner, at, stated)))
        return stated;
    if (qd_frame_ends_at(scanner->stream, end_of(scanner, at, expected->length)))
        return expected->length;

    /* Where a block has been lost, this one is not of the expected kind. */
    const bool other_kind = expected->kind == QD_KIND_HEADER
                                ? stated_flag(scanner, at) == QD_FLAG_BODY
                                : states_header(scanner, at);
    return other_kind ? stated : expected->length;
}

static void take_broken_block(Scanner *scanner, uint32_t at, const QdExpected *expected)
{
    const QdStream *stream = scanner->stream;
    const uint32_t length = likeliest_length(scanner, at, expected);
    QdKind kind = states_header(scanner, at) ? QD_KIND_HEADER : QD_KIND_DATA;
    if (expected->known && length == expected->length)
        kind = expected->kind;

    uint32_t end = end_of(scanner, at, length);
    FlxReading *reading = qd_read_frame(stream, at, length + QD_FRAMING_SIZE, false);
    reading->status = FLX_STATUS_BAD;
    if (qd_frame_ends_at(stream, end) || !qd_resume_reading(stream, at, reading, &end)) {
        if (!qd_frame_ends_at(stream, end)) {
            const uint32_t limit = next_preamble(scanner, at + stream->step).start;
            if (limit < end) {
                flx_reading_free(reading);
                reading = qd_read_cut_block(stream, at, limit);
                end = limit;
            }
            reading->trailer_lost = true;
        }
        qd_doubt_flaws(stream, at, reading);
    }
    add(scanner, kind, reading, at, end);
}

static bool is_broken_count(const Scanner *scanner, uint32_t at)
{
    const QdStream *stream = scanner->stream;
    const uint32_t end = at + QD_COUNT_FRAME_SIZE * stream->step;
    if (states_header(scanner, at))
        return false;
    if (last_sighting(scanner))
        return stream->step > 1 && qd_frame_ends_at(stream, end) &&
               follows_gap(stream, end + MIN_GAP * stream->step, 8);
    return qd_frame_ends_at(stream, end) || stated_flag(scanner, at) != QD_FLAG_BODY;
}

static void take_marked(Scanner *scanner, uint32_t at)
{
    const QdStream *stream = scanner->stream;
    const QdExpected expected = expect(scanner);
    FlxReading *reading = read_sound(scanner, at);
    QdKind kind = states_header(scanner, at) ? QD_KIND_HEADER : QD_KIND_DATA;
    if (!reading && (reading = qd_read_expected(stream, at, &expected)))
        kind = expected.kind;
    if (!reading && is_broken_count(scanner, at)) {
        reading = qd_read_frame(stream, at, QD_COUNT_FRAME_SIZE, true);
        reading->status = FLX_STATUS_BAD;
        qd_doubt_flaws(stream, at, reading);
    }

    if (reading) {
        add(scanner, reading->payload_offset == QD_COUNT_AT ? QD_KIND_COUNT : kind, reading, at,
            at + reading->frame_size * stream->step);
    } else {
        scanner->budget -= expected.length + stated_length(scanner, at);
        take_broken_block(scanner, at, &expected);
    }
}

static void clear_sighting(void *sighting)
{
    flx_reading_free(((QdSighting *)sighting)->reading);
}

GArray *qd_scan(const QdStream *stream, GPtrArray *findings)
{
    Scanner scanner = {
        .stream = stream,
        .sightings = g_array_new(FALSE, FALSE, sizeof(QdSighting)),
        .budget = (int64_t)EFFORT * MAX(stream->count / stream->step, QD_SPIRAL_SIZE * 8),
    };
    g_array_set_clear_func(scanner.sightings, clear_sighting);

    while (scanner.budget > 0 && scanner.sightings->len < MAX_SIGHTINGS) {
        const QdRun next = next_preamble(&scanner, scanner.at);
        if (take_unmarked(&scanner, next))
            continue;
        if (next.end >= stream->count && scanner.budget > 0) {
            add_pattern(&scanner, stream->count);
            return scanner.sightings;
        }
        if (scanner.budget > 0)
            take_marked(&scanner, next.end);
    }
    if (findings) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "too-many-frames", flx_place_of_disk(),
                         "“%s” has far more frames, or things like frames, than a Quick Disk can "
                         "hold. The rest of it was not read.",
                         stream->capture->name);
    }
    return scanner.sightings;
}
