#include "formats/q1/q1-entry.h"

#include "formats/q1/q1-framing.h"
#include "model/bytes.h"

#include <string.h>

enum {
    PROTECTED = 0x8000,
    TRACK_CAPACITY = 12500, /* bytes at 500 kbit/s and 300 rpm: more than any Q1 wrote */
};

Q1Entry q1_entry_parse(const uint8_t *bytes)
{
    const uint16_t last = flx_le16(bytes + Q1_ENTRY_LAST_TRACK);
    Q1Entry entry = {
        .count = flx_le16(bytes + Q1_ENTRY_COUNT),
        .record_size = flx_le16(bytes + Q1_ENTRY_RECORD_SIZE),
        .per_track = bytes[Q1_ENTRY_PER_TRACK],
        .first_track = flx_le16(bytes + Q1_ENTRY_FIRST_TRACK),
        .last_track = last & ~PROTECTED,
        .is_protected = last & PROTECTED,
    };
    memcpy(entry.name, bytes + Q1_ENTRY_NAME, Q1_NAME_SIZE);
    return entry;
}

void q1_entry_pack(const Q1Entry *entry, uint8_t *bytes)
{
    memset(bytes, 0, Q1_ENTRY_SIZE);
    memcpy(bytes + Q1_ENTRY_NAME, entry->name, Q1_NAME_SIZE);
    flx_put_le16(bytes + Q1_ENTRY_COUNT, entry->count);
    flx_put_le16(bytes + Q1_ENTRY_RECORD_SIZE, entry->record_size);
    bytes[Q1_ENTRY_PER_TRACK] = (uint8_t)entry->per_track;
    flx_put_le16(bytes + Q1_ENTRY_FIRST_TRACK, (uint32_t)entry->first_track);
    flx_put_le16(bytes + Q1_ENTRY_LAST_TRACK,
                 (uint32_t)entry->last_track | (entry->is_protected ? PROTECTED : 0));
}

bool q1_entry_of_record(const FlxRecord *record, Q1Entry *entry)
{
    const uint8_t *payload = record ? flx_record_payload(record) : NULL;
    if (!payload || record->size != Q1_ENTRY_SIZE ||
        flx_reading_is_unread(record->best, record->best->payload_offset, Q1_ENTRY_UNUSED))
        return false;
    *entry = q1_entry_parse(payload);
    entry->record = record;
    return true;
}

bool q1_entry_is_head(const Q1Entry *entry)
{
    return entry->record_size == Q1_ENTRY_SIZE && entry->first_track == 0 && entry->per_track > 0;
}

const char *q1_entry_fault(const Q1Entry *entry)
{
    if (entry->record_size < Q1_MIN_RECORD_SIZE || entry->record_size > Q1_MAX_RECORD_SIZE)
        return "its record size is not between 8 and 511";
    if (!entry->per_track)
        return "it has no records to a track";
    if (entry->per_track * entry->record_size > TRACK_CAPACITY)
        return "it has more records to a track than would fit";
    if (!entry->first_track)
        return "it starts on the INDEX's own track";
    if (entry->last_track < entry->first_track)
        return "its last track comes before its first";
    return entry->last_track >= Q1_TRACK_LIMIT ? "its last track is beyond the disk" : NULL;
}

uint32_t q1_entry_capacity(const Q1Entry *entry)
{
    return entry->per_track * (uint32_t)(entry->last_track - entry->first_track + 1);
}

char *q1_entry_name(const FlxDisk *disk, const Q1Entry *entry)
{
    size_t length = Q1_NAME_SIZE;
    while (length && (entry->name[length - 1] == ' ' || !entry->name[length - 1]))
        length--;
    return flx_decode_name(disk, entry->name, length);
}
