/* Reading one frame from a stream, whole or damaged. */
#pragma once

#include "formats/quickdisk/qd-stream.h"

/* What the blocks so far say of the next. */
typedef struct {
    bool known;
    QdKind kind;
    uint32_t length;
    uint8_t flags[2]; /* it has one of these */
} QdExpected;

/* The frame of `size` bytes at a place, checked. */
FlxReading *qd_read_frame(const QdStream *stream, uint32_t at, uint32_t size, bool is_count);

/* As much of a block as lies before `limit`; it is bad. */
FlxReading *qd_read_cut_block(const QdStream *stream, uint32_t at, uint32_t limit);

/* The expected block, with the mark, flag and length that it must have had, if its CRC confirms
 * them. Otherwise NULL. */
FlxReading *qd_read_expected(const QdStream *stream, uint32_t at, const QdExpected *expected);

/* The expected block as it reads, although its start is lost; it is bad. */
FlxReading *qd_read_unmarked(const QdStream *stream, uint32_t at, const QdExpected *expected);

/* Whether what follows a frame shows that one ends here. */
bool qd_frame_ends_at(const QdStream *stream, uint32_t end);

/* A dropout throws out the count of cells, and so every byte after it. This looks for the frame's
 * true end and reads back from there to the damage. It moves `end` if it finds one. */
bool qd_resume_reading(const QdStream *stream, uint32_t at, FlxReading *reading, uint32_t *end);

/* Flags the bytes whose cells break the rules of MFM as doubtful, and those without flux as unread.
 */
void qd_doubt_flaws(const QdStream *stream, uint32_t at, FlxReading *reading);
