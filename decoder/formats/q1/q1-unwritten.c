#include "formats/q1/q1-unwritten.h"

#include "formats/q1/q1-content.h"
#include "formats/q1/q1-framing.h"

#include <string.h>

enum { SPLICE_BYTES = 2 };

bool q1_looks_unwritten(const uint8_t *bytes, size_t size, bool counts_zeros)
{
    if (size < Q1_MIN_RECORD_SIZE)
        return false;
    const uint8_t *rest = bytes + SPLICE_BYTES;
    return (rest[0] == UINT8_MAX || (counts_zeros && !bytes[0] && !bytes[1] && !rest[0])) &&
           memcmp(rest, rest + 1, size - SPLICE_BYTES - 1) == 0;
}

static bool is_unwritten(const FlxRecord *record, bool counts_zeros)
{
    return record->status == FLX_STATUS_UNCHECKED &&
           q1_looks_unwritten(flx_record_payload(record), record->size, counts_zeros);
}

/* The records of a track that may be in use come before this number. Without an entry, those are
 * all up to the last with any content: a file may well have a record of FF within it. */
static int64_t end_of_use(const Q1Index *index, const FlxTrack *track)
{
    const Q1Entry *owner = q1_index_owner(index, track->number);
    if (owner)
        return owner->count - (int64_t)(track->number - owner->first_track) * owner->per_track;
    if (index->complete || (track->number == 0 && index->live))
        return track->number ? 0 : index->live;
    for (guint i = track->records->len; i-- > 0;) {
        const FlxRecord *record = track->records->pdata[i];
        if (flx_record_payload(record) && !q1_is_padding(record) && !is_unwritten(record, false))
            return record->number + 1;
    }
    return 0;
}

void q1_find_unwritten(FlxDisk *disk, const Q1Index *index)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side != index->side)
            continue;
        const int64_t end = end_of_use(index, track);
        const bool is_empty = !end && !index->complete && !q1_index_owner(index, track->number);
        for (guint j = 0; j < track->records->len; j++) {
            FlxRecord *record = track->records->pdata[j];
            if (record->number >= end && is_unwritten(record, is_empty))
                record->status = FLX_STATUS_BLANK;
        }
    }
}
