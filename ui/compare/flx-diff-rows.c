#include "flx-diff-rows.h"

#include <string.h>

typedef struct {
    const uint8_t *bytes; /* may be NULL when all are absent */
    size_t size;
    uint8_t *states; /* FlxDiffState */
    size_t next;
} Side;

/* Takes the ranges. */
static void mark(const Side *side, GArray *ranges, FlxDiffState state)
{
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange range = g_array_index(ranges, FlxRange, i);
        if (range.offset < side->size)
            memset(side->states + range.offset, (int)state,
                   MIN(range.length, side->size - range.offset));
    }
    g_array_unref(ranges);
}

static Side side_of_bytes(const uint8_t *bytes, size_t size)
{
    const FlxDiffState state = bytes ? FLX_DIFF_SOUND : FLX_DIFF_ABSENT;
    return (Side){bytes, size, memset(g_malloc(size + 1), (int)state, size), 0};
}

static Side side_of_file(const FlxFile *file)
{
    const Side side =
        side_of_bytes(g_bytes_get_data(file->data, NULL), g_bytes_get_size(file->data));
    mark(&side, flx_file_unsound_ranges(file), FLX_DIFF_UNSOUND);
    mark(&side, flx_file_unread_ranges(file), FLX_DIFF_UNREAD);
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (!flx_piece_bytes(piece))
            memset(side.states + piece->file_offset, FLX_DIFF_ABSENT, piece->length);
    }
    return side;
}

/* `unsound` is flx_record_unsound_ranges(), or a function that gives fewer. */
static Side side_of_record(const FlxRecord *record, GArray *(*unsound)(const FlxRecord *))
{
    const bool is_written = record && record->status != FLX_STATUS_BLANK;
    const Side side = side_of_bytes(is_written ? flx_record_payload(record) : NULL,
                                    is_written ? record->size : 0);
    if (is_written && side.bytes) {
        mark(&side, unsound(record), FLX_DIFF_UNSOUND);
        mark(&side, flx_record_unread_ranges(record), FLX_DIFF_UNREAD);
    }
    return side;
}

static FlxDiffByte take_byte(Side *side, size_t end)
{
    const size_t offset = side->next;
    if (offset >= end)
        return (FlxDiffByte){offset, FLX_DIFF_GAP, 0};
    side->next++;
    return (FlxDiffByte){offset, side->states[offset], side->bytes ? side->bytes[offset] : 0};
}

typedef struct {
    Side sides[2];
    GArray *rows;
    size_t count;
    bool is_lone; /* one side is not there at all, so the other differs from nothing */
} Builder;

static FlxLikeness liken(const Builder *builder, const FlxDiffByte bytes[2])
{
    for (int i = 0; i < 2; i++) {
        if (bytes[i].state != FLX_DIFF_GAP && bytes[i].state != FLX_DIFF_SOUND)
            return FLX_LIKENESS_UNCERTAIN;
    }
    const bool is_equal = bytes[0].state == bytes[1].state && bytes[0].value == bytes[1].value;
    return is_equal || builder->is_lone ? FLX_LIKENESS_SAME : FLX_LIKENESS_DIFFERENT;
}

/* Goes on in step until each side has reached its end. */
static void add_until(Builder *builder, size_t first_end, size_t second_end)
{
    while (builder->sides[0].next < first_end || builder->sides[1].next < second_end) {
        const size_t column = builder->count % FLX_DIFF_PER_ROW;
        g_array_set_size(builder->rows, (guint)(builder->count++ / FLX_DIFF_PER_ROW + 1));
        FlxDiffRow *row = &g_array_index(builder->rows, FlxDiffRow, builder->rows->len - 1);
        row->bytes[column][0] = take_byte(&builder->sides[0], first_end);
        row->bytes[column][1] = take_byte(&builder->sides[1], second_end);
        row->likeness[column] = (uint8_t)liken(builder, row->bytes[column]);
    }
}

/* Takes the sides. */
static GArray *line_up(Side first, Side second, const GArray *changes, bool is_lone)
{
    Builder builder = {{first, second}, g_array_new(FALSE, TRUE, sizeof(FlxDiffRow)), 0, is_lone};
    for (guint i = 0; changes && i < changes->len; i++) {
        const FlxDifference change = g_array_index(changes, FlxDifference, i);
        add_until(&builder, change.first.offset + change.first.length,
                  change.second.offset + change.second.length);
    }
    add_until(&builder, first.size, second.size);
    g_free(first.states);
    g_free(second.states);
    return builder.rows;
}

static Side side_of_pair(const FlxPair *pair, int index)
{
    return pair->files[index] ? side_of_file(pair->files[index])
                              : side_of_record(pair->records[index], flx_record_unsound_ranges);
}

GArray *flx_diff_rows_of_pair(const FlxPair *pair)
{
    return line_up(side_of_pair(pair, 0), side_of_pair(pair, 1), pair->changes,
                   pair->likeness >= FLX_LIKENESS_ONLY_FIRST);
}

GArray *flx_diff_rows_of_twin(const FlxRecordTwin *twin)
{
    return line_up(side_of_record(twin->record, flx_record_doubtful_ranges),
                   side_of_bytes(g_bytes_get_data(twin->data, NULL), twin->record->size), NULL,
                   false);
}

void flx_diff_rows_keep_unlike(GArray *rows)
{
    static const uint8_t same[FLX_DIFF_PER_ROW] = {FLX_LIKENESS_SAME};
    guint kept = 0;
    for (guint i = 0; i < rows->len; i++) {
        if (memcmp(g_array_index(rows, FlxDiffRow, i).likeness, same, sizeof same) != 0)
            g_array_index(rows, FlxDiffRow, kept++) = g_array_index(rows, FlxDiffRow, i);
    }
    if (kept)
        g_array_set_size(rows, kept);
}

static FlxRange span_bytes(const FlxDiffRow *row, bool only_unlike)
{
    FlxRange range = {row->bytes[0][0].offset, 0};
    for (size_t i = 0; i < FLX_DIFF_PER_ROW; i++) {
        const FlxDiffByte byte = row->bytes[i][0];
        if (byte.state == FLX_DIFF_GAP || (only_unlike && row->likeness[i] == FLX_LIKENESS_SAME))
            continue;
        range.offset = range.length ? range.offset : byte.offset;
        range.length = byte.offset + 1 - range.offset;
    }
    return range;
}

FlxRange flx_diff_row_bytes(const FlxDiffRow *row)
{
    const FlxRange unlike = span_bytes(row, true);
    return unlike.length ? unlike : span_bytes(row, false);
}
