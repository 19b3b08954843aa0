#include "formats/quickdisk/qd-frame.h"

#include "model/build.h"
#include "model/bytes.h"

static const char *const roles[] = {
    [QD_KIND_DATA] = NULL,
    [QD_KIND_HEADER] = "file header",
    [QD_KIND_COUNT] = "block count",
    [QD_KIND_PATTERN] = "format pattern",
};

/* CRC-16/ARC. Its polynomial, A001, has so few terms that a byte's effect is its parity and two
 * shifts of itself. */
uint16_t qd_crc(uint16_t crc, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const unsigned low = (crc ^ bytes[i]) & 0xffU;
        crc = (uint16_t)(crc >> 8 ^ low << 6 ^ low << 7 ^ (__builtin_parity(low) ? 0xc001U : 0));
    }
    return crc;
}

void qd_reading_check(FlxReading *reading)
{
    const uint32_t covered = reading->frame_size - QD_CRC_SIZE;
    reading->n_checks = 0;
    flx_reading_add_check(reading, (FlxCheck){"CRC", flx_le16(reading->frame + covered),
                                              qd_crc(0, reading->frame, covered), 16});
}

bool qd_reading_is_multi(const FlxReading *reading)
{
    if (!flx_status_is_sound(reading->status) && reading->payload_size != MZ_DISK_HEADER_SIZE)
        return reading->payload_size == QD_PART_BLOCK_SIZE &&
               reading->frame[QD_FLAG_AT] != QD_FLAG_BODY;
    return reading->frame[QD_FLAG_AT] & QD_FLAG_MULTI;
}

bool qd_reading_wants_more(const FlxReading *reading)
{
    const uint8_t flag = reading->frame[QD_FLAG_AT];
    const bool is_last = flx_status_is_sound(reading->status)
                             ? flag & QD_FLAG_LAST
                             : flag == (QD_FLAG_BODY | QD_FLAG_MULTI);
    return qd_reading_is_multi(reading) && !is_last;
}

MzHeader qd_reading_header(const FlxReading *reading)
{
    return mz_header_unpack(&mz_layout_quickdisk, flx_reading_payload(reading));
}

void qd_record_set_kind(FlxRecord *record, QdKind kind)
{
    record->role = roles[kind];
}

QdKind qd_record_kind(const FlxRecord *record)
{
    for (QdKind kind = QD_KIND_HEADER; kind <= QD_KIND_PATTERN; kind++) {
        if (record->role == roles[kind])
            return kind;
    }
    return QD_KIND_DATA;
}

const FlxReading *qd_record_framed(const FlxRecord *record)
{
    const FlxReading *best = record->best;
    if (!best || best->status != FLX_STATUS_EDITED ||
        (best->n_checks && !qd_crc(0, best->frame, best->frame_size)))
        return best;

    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (reading != best && flx_status_is_sound(reading->status))
            return reading;
    }
    return NULL;
}

const uint8_t *qd_record_header(const FlxRecord *record)
{
    const bool whole =
        qd_record_kind(record) == QD_KIND_HEADER && record->size == MZ_DISK_HEADER_SIZE;
    return whole ? flx_record_payload(record) : NULL;
}

int32_t qd_track_count(const FlxTrack *track)
{
    const FlxRecord *record = flx_track_find_record(track, 0);
    const uint8_t *count = record && record->size ? flx_record_payload(record) : NULL;
    return count && flx_status_is_sound(record->status) ? *count : FLX_NONE;
}
