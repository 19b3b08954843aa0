#include "formats/quickdisk/quickdisk.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"
#include "model/bytes.h"

static const char *describe_flag(uint8_t flag)
{
    static const char *const meanings[] = {
        [0] = "header",
        [QD_FLAG_MULTI] = "header of a multi-block file",
        [QD_FLAG_DATA] = "data",
        [QD_FLAG_BODY] = "body",
        [QD_FLAG_DATA | QD_FLAG_MULTI] = "part of a multi-block file",
        [QD_FLAG_BODY | QD_FLAG_MULTI] = "last part of a multi-block file",
    };
    return flag < G_N_ELEMENTS(meanings) && meanings[flag] ? meanings[flag] : "not known";
}

static void explain_framing(const FlxReading *reading, GArray *spans)
{
    const uint8_t *frame = reading->frame;
    flx_spans_add(spans, 0, 1, FLX_SPAN_MARK, "Mark %02X", frame[0]);
    if (reading->payload_offset == QD_PAYLOAD_AT) {
        flx_spans_add(spans, QD_FLAG_AT, 1, FLX_SPAN_ID, "Flag %02X: %s", frame[QD_FLAG_AT],
                      describe_flag(frame[QD_FLAG_AT]));
        flx_spans_add(spans, QD_LENGTH_AT, 2, FLX_SPAN_LENGTH, "Length %u",
                      flx_le16(frame + QD_LENGTH_AT));
    }

    const size_t crc_at = reading->payload_offset + reading->payload_size;
    if (reading->n_checks)
        flx_spans_add_check(spans, crc_at, &reading->checks[0]);
    else
        flx_spans_add(spans, crc_at, QD_CRC_SIZE, FLX_SPAN_PADDING, "Placeholder for the CRC");
}

static void explain_data(const FlxRecord *record, const FlxReading *reading, GArray *spans)
{
    const size_t start = reading->payload_offset;
    if (!mz_file_explain_piece(record, reading, spans)) {
        flx_spans_add(spans, start, reading->payload_size, FLX_SPAN_PAYLOAD, "Data");
        return;
    }

    const FlxPiece *piece = flx_file_piece_of(record->file, record);
    const size_t used = piece->record_offset + piece->length;
    flx_spans_add(spans, start + used, reading->payload_size - used, FLX_SPAN_PADDING,
                  "Past the end of the file");
    if (piece->record_offset != QD_PART_NUMBER_SIZE)
        return;
    const uint16_t number = flx_le16(flx_reading_payload(reading));
    if (number == QD_LAST_PART)
        flx_spans_add(spans, start, QD_PART_NUMBER_SIZE, FLX_SPAN_ID, "Last part");
    else
        flx_spans_add(spans, start, QD_PART_NUMBER_SIZE, FLX_SPAN_ID, "Part %u", number);
}

/* What the CRC should be is known only if all was read. */
static void withhold_unread(const FlxReading *reading, GArray *spans)
{
    for (guint i = 0; i < spans->len; i++) {
        FlxSpan *span = &g_array_index(spans, FlxSpan, i);
        const bool is_unread = flx_reading_is_unread(reading, span->offset, span->length);
        const bool is_sum = span->kind == FLX_SPAN_CHECKSUM;
        if (span->kind == FLX_SPAN_PAYLOAD ||
            !(is_unread || (is_sum && flx_reading_is_unread(reading, 0, span->offset))))
            continue;
        g_free(span->label);
        span->label = is_unread ? g_strdup(is_sum ? "CRC, not read" : "Not read")
                                : g_strdup_printf("CRC %04X", reading->checks[0].stored);
    }
}

void qd_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                        GArray *spans)
{
    if (reading->payload_offset)
        explain_framing(reading, spans);

    const QdKind kind = qd_record_kind(record);
    if (kind == QD_KIND_COUNT && reading->payload_size) {
        flx_spans_add(spans, reading->payload_offset, 1, FLX_SPAN_LENGTH, "Block count %u",
                      *flx_reading_payload(reading));
    } else if (kind == QD_KIND_HEADER && reading->payload_size == MZ_DISK_HEADER_SIZE) {
        mz_header_explain(disk, &mz_layout_quickdisk, reading->frame, reading->payload_offset,
                          spans);
    } else {
        explain_data(record, reading, spans);
    }
    withhold_unread(reading, spans);
}
