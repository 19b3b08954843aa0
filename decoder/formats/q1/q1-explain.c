#include "formats/q1/q1-explain.h"

#include "formats/q1/q1-entry.h"
#include "formats/q1/q1-files.h"
#include "formats/q1/q1-loader.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/plural.h"

static bool has_id(const FlxReading *reading)
{
    return reading->payload_offset > 0;
}

const FlxFraming *q1_framing_of(const FlxDisk *disk, const FlxReading *reading)
{
    return q1_framing_for(has_id(reading) ? reading->code : disk->code);
}

static void explain_sum(GArray *spans, const FlxReading *reading, uint32_t at, const char *name,
                        uint32_t computed)
{
    if (at >= reading->frame_size)
        return;
    const uint8_t stored = reading->frame[at];
    const bool is_spent = reading->method & FLX_METHOD_GUESS && at >= reading->payload_offset;
    if (stored == computed)
        flx_spans_add(spans, at, 1, FLX_SPAN_CHECKSUM, "%s %02X, %s", name, stored,
                      is_spent ? "made to fit" : "right");
    else
        flx_spans_add(spans, at, 1, FLX_SPAN_CHECKSUM, "%s %02X, but the bytes give %02X", name,
                      stored, computed);

    if (at + 1 >= reading->frame_size)
        return;
    const uint8_t trailer = reading->frame[at + 1];
    flx_spans_add(spans, at + 1, 1, FLX_SPAN_MARK, "Trailer %02X%s", trailer,
                  trailer == Q1_TRAILER ? "" : ", should be 10");
}

static void explain_id(GArray *spans, const FlxFraming *framing, const FlxReading *reading)
{
    const uint8_t *frame = reading->frame;
    const uint32_t sum_at = 1 + framing->id_fields;
    flx_spans_add(spans, 0, 1, FLX_SPAN_MARK, "ID mark %02X", frame[0]);
    flx_spans_add(spans, 1, sum_at - 3, FLX_SPAN_PADDING, "Zeros");
    flx_spans_add(spans, sum_at - 2, 1, FLX_SPAN_ID, "Track %u", frame[sum_at - 2]);
    flx_spans_add(spans, sum_at - 1, 1, FLX_SPAN_ID, "Record %u", frame[sum_at - 1]);
    explain_sum(spans, reading, sum_at, "ID sum",
                framing->check(framing->id_sync.byte, frame + 1, framing->id_fields));
    flx_spans_add(spans, sum_at + 2, 1, FLX_SPAN_MARK, "Data mark %02X", frame[sum_at + 2]);
}

static void explain_entry(GArray *spans, const FlxDisk *disk, const uint8_t *bytes, size_t base)
{
    const Q1Entry entry = q1_entry_parse(bytes);
    g_autofree char *name = q1_entry_name(disk, &entry);
    flx_spans_add(spans, base + Q1_ENTRY_CURRENT, 2, FLX_SPAN_FIELD, "Current record %u",
                  flx_le16(bytes + Q1_ENTRY_CURRENT));
    flx_spans_add(spans, base + Q1_ENTRY_NAME, Q1_NAME_SIZE, FLX_SPAN_ID, "Name %s", name);
    flx_spans_add(spans, base + Q1_ENTRY_COUNT, 2, FLX_SPAN_LENGTH, "Records in use %u",
                  entry.count);
    flx_spans_add(spans, base + Q1_ENTRY_RECORD_SIZE, 2, FLX_SPAN_LENGTH, "Record size %u",
                  entry.record_size);
    flx_spans_add(spans, base + Q1_ENTRY_PER_TRACK, 1, FLX_SPAN_LENGTH, "Records per track %u",
                  entry.per_track);
    flx_spans_add(spans, base + Q1_ENTRY_DRIVE, 1, FLX_SPAN_FIELD, "Drive %u",
                  bytes[Q1_ENTRY_DRIVE]);
    flx_spans_add(spans, base + Q1_ENTRY_FIRST_TRACK, 2, FLX_SPAN_FIELD, "First track %d",
                  entry.first_track);
    flx_spans_add(spans, base + Q1_ENTRY_LAST_TRACK, 2, FLX_SPAN_FIELD, "Last track %d%s",
                  entry.last_track, entry.is_protected ? ", protected" : "");
    flx_spans_add(spans, base + Q1_ENTRY_UNUSED, 2, FLX_SPAN_PADDING, "Unused");
    flx_spans_add(spans, base + Q1_ENTRY_PREVIOUS, 2, FLX_SPAN_FIELD, "Previous record %u",
                  flx_le16(bytes + Q1_ENTRY_PREVIOUS));
    flx_spans_add(spans, base + Q1_ENTRY_END, Q1_ENTRY_SIZE - Q1_ENTRY_END, FLX_SPAN_PADDING,
                  "Unused");
}

static void explain_block(GArray *spans, const uint8_t *record, const Q1Block *block, size_t base)
{
    const size_t header = block->offset - Q1_BLOCK_HEADER_SIZE;
    flx_spans_add(spans, base + header, 1, FLX_SPAN_MARK, "Block separator %02X", record[header]);
    flx_spans_add(spans, base + header + 1, 2, FLX_SPAN_ADDRESS, "Load address %04X",
                  block->address);
    flx_spans_add(spans, base + header + 3, 1, FLX_SPAN_LENGTH, "Length %u%s", record[header + 3],
                  block->overruns ? ", past the record's end" : "");

    const size_t start = base + block->offset;
    FlxSpan *bytes =
        block->address == Q1_ENTRY_VECTOR && block->length == 2
            ? flx_spans_add(spans, start, 2, FLX_SPAN_ADDRESS, "Entry point %04X",
                            flx_le16(record + block->offset))
            : flx_spans_add(spans, start, block->length, FLX_SPAN_PAYLOAD, "%u byte%s at %04X",
                            block->length, flx_plural(block->length), block->address);
    bytes->address = (int32_t)block->address;
}

static void explain_blocks(GArray *spans, const uint8_t *record, size_t base)
{
    Q1Block block = {0};
    while (q1_next_block(record, &block))
        explain_block(spans, record, &block, base);
    const uint32_t end = block.offset + block.length;
    flx_spans_add(spans, base + end, Q1_PROGRAM_RECORD_SIZE - end, FLX_SPAN_PADDING, "Not loaded");
}

static void explain_payload(GArray *spans, const FlxDisk *disk, const FlxRecord *record,
                            const FlxReading *reading)
{
    const uint8_t *payload = flx_reading_payload(reading);
    const size_t base = reading->payload_offset;
    const uint32_t size = reading->payload_size;
    const FlxFile *file = record->file;
    if (reading->status == FLX_STATUS_BLANK) {
        flx_spans_add(spans, base, reading->frame_size - base, FLX_SPAN_PADDING, "Never written");
    } else if (record->role == q1_role_index && size == Q1_ENTRY_SIZE) {
        explain_entry(spans, disk, payload, base);
    } else if (file && file->program && size == Q1_PROGRAM_RECORD_SIZE) {
        explain_blocks(spans, payload, base);
    } else if (file && file->line_length && flx_file_piece_of(file, record)) {
        flx_spans_add(spans, base, size, FLX_SPAN_PAYLOAD, "Line %zu",
                      flx_file_piece_of(file, record)->file_offset / file->line_length + 1);
    } else {
        flx_spans_add(spans, base, size, FLX_SPAN_PAYLOAD, "Data, %u bytes", size);
    }
}

void q1_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                        GArray *spans)
{
    const FlxFraming *framing = q1_framing_of(disk, reading);
    if (has_id(reading))
        explain_id(spans, framing, reading);
    explain_payload(spans, disk, record, reading);
    if (reading->status != FLX_STATUS_BLANK) {
        explain_sum(spans, reading, reading->payload_offset + reading->payload_size, "Sum",
                    framing->check(framing->data_syncs[0].byte, flx_reading_payload(reading),
                                   reading->payload_size));
    }
}

void q1_explain_file(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file, GArray *spans)
{
    const uint8_t *data = g_bytes_get_data(file->data, NULL);
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (file->program && piece->length == Q1_PROGRAM_RECORD_SIZE) {
            explain_blocks(spans, data + piece->file_offset, piece->file_offset);
        } else {
            flx_spans_add(spans, piece->file_offset, piece->length, FLX_SPAN_PAYLOAD, "%s %u",
                          file->line_length ? "Line" : "File record",
                          file->line_length ? i + 1 : i);
        }
    }
}
