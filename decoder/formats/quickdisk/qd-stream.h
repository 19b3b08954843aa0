/* A spiral's content, as the bytes of an image or as the cells of a capture. A place in it counts
 * bytes or cells accordingly: frames in flux begin at any cell. */
#pragma once

#include "formats/quickdisk/qd-frame.h"

/* Cells without a transition. Fewer may be a pulse or two that were too weak to count. */
enum { QD_MIN_SILENCE = 12 };

typedef struct {
    const FlxCapture *capture;
    const uint8_t *units;
    uint32_t count;
    uint32_t step;     /* units to the byte: 1, or FLX_CELLS_PER_BYTE */
    bool placeholders; /* it has text where the CRCs belong */
} QdStream;

/* Sync bytes in a row. */
typedef struct {
    uint32_t start;
    uint32_t end; /* where the mark is, if a frame follows */
} QdRun;

/* Whether `size` bytes at a place lie within the stream. */
bool qd_stream_holds(const QdStream *stream, uint32_t at, uint32_t size);

/* Past the stream's end, bytes are zero. */
uint8_t qd_stream_byte(const QdStream *stream, uint32_t at);
void qd_stream_read(const QdStream *stream, uint32_t at, uint8_t *bytes, uint32_t size);

/* Whether the cells of the byte here break the rules of MFM. Never so for an image. */
bool qd_stream_flawed(const QdStream *stream, uint32_t at);

/* Whether the byte here lies past the stream's end, or wholly or partly in a silence. */
bool qd_stream_silent(const QdStream *stream, uint32_t at);

/* The first run of two or more sync bytes that starts from `from` up to `limit`. */
bool qd_stream_find_run(const QdStream *stream, uint32_t from, uint32_t limit, QdRun *run);

/* Whether the format pattern starts here. */
bool qd_stream_has_pattern(const QdStream *stream, uint32_t at);

/* The stretch from the first to the last sight of the format pattern between two places. */
FlxRange qd_stream_find_pattern(const QdStream *stream, uint32_t from, uint32_t limit);
