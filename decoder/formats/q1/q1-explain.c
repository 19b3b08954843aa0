#include "formats/q1/q1-explain.h"

#include "formats/content/file-bytes.h"
#include "formats/q1/content/library.h"
#include "formats/q1/content/pl1-code.h"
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
    const bool is_vector =
        block->length == 2 && (block->address == Q1_ENTRY_VECTOR || block->address == PL1_COUNTER);
    const unsigned word = is_vector ? flx_le16(record + block->offset) : 0;
    FlxSpan *bytes =
        is_vector
            ? flx_spans_add(spans, start, 2, FLX_SPAN_ADDRESS, "%s %04X%s",
                            block->address == PL1_COUNTER ? "Start of pseudo-code" : "Entry point",
                            word, word == PL1_INTERPRETER ? ", the PL/1 interpreter" : "")
            : flx_spans_add(spans, start, block->length, FLX_SPAN_PAYLOAD, "%u byte%s at %04X",
                            block->length, flx_plural(block->length), block->address);
    bytes->address = (int32_t)block->address;
}

static void explain_blocks(GArray *spans, const uint8_t *record, const uint8_t *states, size_t base)
{
    Q1Block block = {0};
    while (q1_next_read_block(record, states, &block))
        explain_block(spans, record, &block, base);
    const uint32_t end = block.offset + block.length;
    const bool is_lost = end + Q1_BLOCK_HEADER_SIZE <= Q1_PROGRAM_RECORD_SIZE &&
                         (record[end] || states[end] == FLX_STATE_UNREAD);
    flx_spans_add(spans, base + end, Q1_PROGRAM_RECORD_SIZE - end,
                  is_lost ? FLX_SPAN_PAYLOAD : FLX_SPAN_PADDING,
                  is_lost ? "Blocks unknown: a header was not read" : "Not loaded");
}

/* Labels record `index` of a file, whose bytes lie at `base`. False if its data has no parts. */
static bool explain_content(GArray *spans, const FlxDisk *disk, const FlxFile *file, size_t index,
                            const uint8_t *bytes, const uint8_t *states, size_t base)
{
    const bool is_library = flx_file_routines(disk, file);
    const FlxFileLayout *layout = flx_file_layout(disk, file);
    const uint32_t size = g_array_index(file->pieces, FlxPiece, index).length;
    if (is_library && index < Q1_DIRECTORY_RECORDS)
        q1_library_explain(disk, bytes, base, spans);
    else if (is_library || (file->program && size == Q1_PROGRAM_RECORD_SIZE))
        explain_blocks(spans, bytes, states, base);
    else if (layout)
        flx_layout_explain(disk, layout, bytes, states, base, spans);
    else if (file->line_length)
        flx_spans_add(spans, base, size, FLX_SPAN_PAYLOAD, "Line %zu", index + 1);
    else
        return false;
    return true;
}

static void explain_payload(GArray *spans, const FlxDisk *disk, const FlxRecord *record,
                            const FlxReading *reading)
{
    const uint8_t *payload = flx_reading_payload(reading);
    const size_t base = reading->payload_offset;
    const uint32_t size = reading->payload_size;
    const FlxFile *file = record->file;
    const FlxPiece *piece = file ? flx_file_piece_of(file, record) : NULL;
    const size_t index = piece ? (size_t)(piece - &g_array_index(file->pieces, FlxPiece, 0)) : 0;
    g_autofree uint8_t *states = flx_reading_byte_states(reading);
    if (reading->status == FLX_STATUS_BLANK)
        flx_spans_add(spans, base, reading->frame_size - base, FLX_SPAN_PADDING, "Never written");
    else if (record->role == q1_role_index && size == Q1_ENTRY_SIZE)
        explain_entry(spans, disk, payload, base);
    else if (!piece || piece->length != size ||
             !explain_content(spans, disk, file, index, payload, states, base))
        flx_spans_add(spans, base, size, FLX_SPAN_PAYLOAD, "Data, %u bytes", size);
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

void q1_explain_file(const FlxDisk *disk, const FlxFile *file, GArray *spans)
{
    const uint8_t *data = g_bytes_get_data(file->data, NULL);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        const size_t at = piece->file_offset;
        const bool has_parts = flx_piece_bytes(piece) || file->line_length;
        if (!has_parts || !explain_content(spans, disk, file, i, data + at, states + at, at))
            flx_spans_add(spans, at, piece->length, FLX_SPAN_PAYLOAD, "File record %u", i);
    }
}
