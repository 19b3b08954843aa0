/* Finding the frames of a stream. */
#pragma once

#include "formats/quickdisk/qd-stream.h"

typedef struct {
    QdKind kind;
    FlxReading *reading; /* NULL for the format pattern */
    uint32_t start;      /* places in the stream */
    uint32_t end;
    double position; /* as a record has them; left for the caller to fill in */
    double sweep;
} QdSighting;

/* The QdSightings in order; the array owns their readings. A stream with more broken frames than
 * any disk could hold is given up on, with a finding unless `findings` is NULL. */
GArray *qd_scan(const QdStream *stream, GPtrArray *findings);

/* Whether it is a header block of the full size. */
bool qd_sighting_has_header(const QdSighting *sighting);

/* What data must follow: its length, or FLX_NONE where the sighting does not say for sure. */
int32_t qd_sighting_next_length(const QdSighting *sighting);
