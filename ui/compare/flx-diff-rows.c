#include "flx-diff-rows.h"

#include "flx-piece.h"

#include <string.h>

/* Positions are in characters. */
enum { PER_ROW = 8, OFFSET_WIDTH = 8, X_HEX = 1, X_TEXT = 26, SIDE_WIDTH = 36 };

typedef struct {
    const FlxDisk *disk;
    const FlxFile *file;
    const uint8_t *bytes;
    size_t size;
} Side;

struct FlxDiff {
    Side sides[2];
    size_t size;
    uint8_t *likeness; /* FlxLikeness, for each byte */
    GArray *rows;      /* size_t: the offset of each */
};

static Side side_of(const FlxComparison *comparison, const FlxPair *pair, int index)
{
    Side side = {comparison->disks[index], pair->files[index], NULL, 0};
    if (side.file)
        side.bytes = g_bytes_get_data(side.file->data, &side.size);
    else if (pair->records[index] && (side.bytes = flx_record_payload(pair->records[index])))
        side.size = pair->records[index]->size;
    return side;
}

static void mark(FlxDiff *diff, const GArray *ranges, FlxLikeness likeness)
{
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange range = g_array_index(ranges, FlxRange, i);
        if (range.offset < diff->size)
            memset(diff->likeness + range.offset, (int)likeness,
                   MIN(range.length, diff->size - range.offset));
    }
}

/* What is on one disk alone has no ranges of its own, but may still be unsound. */
static void mark_unsound(FlxDiff *diff, const FlxPair *pair, int index)
{
    g_autoptr(GArray) unsound = pair->files[index] ? flx_file_unsound_ranges(pair->files[index])
                                : pair->records[index]
                                    ? flx_record_unsound_ranges(pair->records[index])
                                    : NULL;
    if (unsound)
        mark(diff, unsound, FLX_LIKENESS_UNCERTAIN);
}

FlxDiff *flx_diff_new(const FlxComparison *comparison, const FlxPair *pair, bool only_unlike)
{
    FlxDiff *diff = g_new(FlxDiff, 1);
    *diff = (FlxDiff){{side_of(comparison, pair, 0), side_of(comparison, pair, 1)},
                      0,
                      NULL,
                      g_array_new(FALSE, FALSE, sizeof(size_t))};
    diff->size = MAX(diff->sides[0].size, diff->sides[1].size);
    diff->likeness = g_malloc0(diff->size + PER_ROW);
    mark(diff, pair->different, FLX_LIKENESS_DIFFERENT);
    mark(diff, pair->uncertain, FLX_LIKENESS_UNCERTAIN);
    if (pair->likeness >= FLX_LIKENESS_ONLY_FIRST)
        mark_unsound(diff, pair, pair->likeness == FLX_LIKENESS_ONLY_SECOND);

    static const uint8_t same[PER_ROW] = {FLX_LIKENESS_SAME};
    const bool filtered = only_unlike && (pair->different->len || pair->uncertain->len);
    for (size_t offset = 0; offset < diff->size; offset += PER_ROW) {
        if (!filtered || memcmp(diff->likeness + offset, same, PER_ROW) != 0)
            g_array_append_val(diff->rows, offset);
    }
    return diff;
}

void flx_diff_free(FlxDiff *diff)
{
    if (!diff)
        return;
    g_free(diff->likeness);
    g_array_unref(diff->rows);
    g_free(diff);
}

FlxTableShape flx_diff_shape(const FlxDiff *diff)
{
    return (FlxTableShape){(int)diff->rows->len, 2, OFFSET_WIDTH, SIDE_WIDTH, true};
}

static bool was_read(const Side *side, size_t offset)
{
    const FlxPiece *piece = side->file ? flx_file_piece_at(side->file, offset) : NULL;
    return offset < side->size && (!piece || flx_piece_worth(piece) != FLX_STATUS_MISSING);
}

static void paint_byte(const FlxDiff *diff, FlxTextPainter *painter, int index, size_t offset)
{
    const Side *side = &diff->sides[index];
    const Side *other = &diff->sides[!index];
    const int column = (int)(offset % PER_ROW);
    const double x = X_HEX + column * 3;
    if (!was_read(side, offset)) {
        if (offset < side->size)
            flx_text_painter_text(painter, x, flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT),
                                  "--");
        return;
    }

    const bool uncertain = diff->likeness[offset] == FLX_LIKENESS_UNCERTAIN;
    if (diff->likeness[offset] == FLX_LIKENESS_DIFFERENT ||
        (was_read(other, offset) && other->bytes[offset] != side->bytes[offset])) {
        const FlxColor color =
            flx_text_painter_status(painter, uncertain ? FLX_STATUS_GUESSED : FLX_STATUS_BAD);
        flx_text_painter_box(painter, x, 2, color);
        flx_text_painter_fill(painter, X_TEXT + column, 1, flx_color_with_alpha(color, 0.25));
    }
    if (uncertain)
        flx_text_painter_underline(painter, x, 2,
                                   flx_status_color(FLX_STATUS_GUESSED, painter->theme));
    const FlxColor text = flx_text_painter_role(painter, FLX_ROLE_TEXT);
    flx_text_painter_text(painter, x, text, "%02X", side->bytes[offset]);
    flx_text_painter_character(painter, X_TEXT + column, text, side->disk, side->bytes[offset]);
}

void flx_diff_paint(const FlxDiff *diff, FlxTextPainter *painter, FlxTablePosition position)
{
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    if (position.row == FLX_TABLE_EDGE) {
        if (position.column == FLX_TABLE_EDGE)
            return;
        g_autofree char *title = g_strconcat(position.column ? "Second: " : "First: ",
                                             diff->sides[position.column].disk->name, NULL);
        flx_text_painter_label(painter, X_HEX, SIDE_WIDTH - 2, dim, title);
        return;
    }
    const size_t start = g_array_index(diff->rows, size_t, (guint)position.row);
    if (position.column == FLX_TABLE_EDGE)
        flx_text_painter_text(painter, 1, dim, "%6.4zX", start);
    for (size_t i = 0; position.column != FLX_TABLE_EDGE && i < PER_ROW; i++)
        paint_byte(diff, painter, position.column, start + i);
}

FlxRange flx_diff_row_bytes(const FlxDiff *diff, int row)
{
    const size_t start = g_array_index(diff->rows, size_t, (guint)row);
    size_t first = start;
    size_t end = start + PER_ROW;
    while (first < end && diff->likeness[first] == FLX_LIKENESS_SAME)
        first++;
    while (first < end && diff->likeness[end - 1] == FLX_LIKENESS_SAME)
        end--;
    return first < end ? (FlxRange){first, end - first} : (FlxRange){start, PER_ROW};
}
