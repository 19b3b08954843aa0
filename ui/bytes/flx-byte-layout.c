#include "flx-byte-layout.h"

enum {
    HEX_PITCH = 3,
    GUTTER = 2,         /* columns, between parts of a line and for the symbol that starts it */
    LONGEST_FIELD = 12, /* bytes; a longer one is laid out in rows */
    LONGEST_FILLER = 4,
    WIDE_LABEL_ROOM = 20,
};

/* Where the next run goes. */
typedef struct {
    FlxByteLayout *layout;
    int row_bytes;
    int line;
    int column;
    bool among_fields;
} Cursor;

static int count_digits(size_t number, size_t base)
{
    return number < base ? 1 : 1 + count_digits(number / base, base);
}

static void break_line(Cursor *cursor)
{
    cursor->line += cursor->column > cursor->layout->first_column;
    cursor->column = cursor->layout->first_column;
}

static void put_field(Cursor *cursor, const FlxSpan *span)
{
    const int width = (int)span->length * HEX_PITCH + (int)g_utf8_strlen(span->label, -1);
    if (!cursor->among_fields || cursor->column + width > cursor->layout->n_columns)
        break_line(cursor);
    const FlxByteRun run = {{span->offset, span->length}, span, cursor->line, cursor->column, true};
    g_array_append_val(cursor->layout->runs, run);
    cursor->column += width + GUTTER;
    cursor->among_fields = true;
}

static void put_rows(Cursor *cursor, FlxRange bytes, const FlxSpan *span)
{
    if (cursor->layout->style == FLX_BYTES_LABELLED)
        break_line(cursor);
    cursor->among_fields = false;
    while (bytes.length) {
        const int room =
            cursor->row_bytes - (cursor->column - cursor->layout->first_column) / HEX_PITCH;
        const size_t length = MIN(bytes.length, (size_t)room);
        const FlxByteRun run = {{bytes.offset, length}, span, cursor->line, cursor->column, false};
        g_array_append_val(cursor->layout->runs, run);
        cursor->column += (int)length * HEX_PITCH;
        if (length == (size_t)room)
            break_line(cursor);
        bytes = (FlxRange){bytes.offset + length, bytes.length - length};
    }
}

static bool is_field(const FlxSpan *span)
{
    if (span->kind == FLX_SPAN_PADDING)
        return span->length <= LONGEST_FILLER;
    return span->length <= LONGEST_FIELD && span->kind != FLX_SPAN_PAYLOAD;
}

/* Sets the columns, and gives the number of bytes that fit in a row. */
static int plan_hex(FlxByteLayout *layout, const FlxByteContent *content)
{
    int highest = FLX_NONE;
    for (guint i = 0; i < content->spans->len; i++)
        highest = MAX(highest, g_array_index(content->spans, FlxSpan, i).address);

    layout->pitch = HEX_PITCH;
    layout->offset_digits = MAX(4, count_digits(content->size, 16));
    layout->first_column = GUTTER + layout->offset_digits + GUTTER;
    if (highest != FLX_NONE) {
        layout->address_column = layout->first_column;
        layout->first_column += MAX(4, count_digits((size_t)highest, 16)) + GUTTER;
    }
    const int room = layout->n_columns - layout->first_column - 1;
    const int each = HEX_PITCH + 1;
    const int row_bytes = room >= 32 * each + WIDE_LABEL_ROOM ? 32 : room >= 16 * each ? 16 : 8;
    layout->text_column = layout->first_column + row_bytes * HEX_PITCH + 1;
    layout->label_column = layout->text_column + row_bytes + GUTTER;
    return row_bytes;
}

static void lay_out_hex(FlxByteLayout *layout, const FlxByteContent *content)
{
    Cursor cursor = {.layout = layout, .row_bytes = plan_hex(layout, content)};
    cursor.column = layout->first_column;
    const size_t edges[] = {content->payload.offset,
                            content->payload.offset + content->payload.length};
    guint next = 0;
    for (size_t at = 0; at < content->size;) {
        const FlxSpan *ahead =
            next < content->spans->len ? &g_array_index(content->spans, FlxSpan, next) : NULL;
        const FlxSpan *span = ahead && ahead->offset == at ? ahead : NULL;
        size_t end = span ? at + span->length : ahead ? ahead->offset : content->size;
        for (size_t i = 0; i < G_N_ELEMENTS(edges); i++) {
            if (at == edges[i])
                break_line(&cursor);
            else if (!span && at < edges[i])
                end = MIN(end, edges[i]);
        }
        if (span && layout->style == FLX_BYTES_LABELLED && is_field(span))
            put_field(&cursor, span);
        else
            put_rows(&cursor, (FlxRange){at, end - at}, span);
        next += span != NULL;
        at = end;
    }
}

static const FlxByteRun *run_of(const FlxByteLayout *layout, guint index)
{
    return &g_array_index(layout->runs, FlxByteRun, index);
}

FlxByteLayout *flx_byte_layout_new(const FlxByteContent *content, FlxByteStyle style, int n_columns)
{
    FlxByteLayout *layout = g_new(FlxByteLayout, 1);
    *layout = (FlxByteLayout){.style = style,
                              .runs = g_array_new(FALSE, FALSE, sizeof(FlxByteRun)),
                              .n_columns = n_columns};
    lay_out_hex(layout, content);
    layout->n_lines = run_of(layout, layout->runs->len - 1)->line + 1;
    return layout;
}

void flx_byte_layout_free(FlxByteLayout *layout)
{
    g_array_unref(layout->runs);
    g_free(layout);
}

/* The index of the first run that lies on `line` or later, and ends after `offset`. */
static guint search(const FlxByteLayout *layout, int line, size_t offset)
{
    guint low = 0;
    guint high = layout->runs->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        const FlxByteRun *run = run_of(layout, middle);
        if (run->line < line || run->bytes.offset + run->bytes.length <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const FlxByteRun *flx_byte_layout_run_at(const FlxByteLayout *layout, size_t offset)
{
    const guint index = search(layout, 0, offset);
    return run_of(layout, MIN(index, layout->runs->len - 1));
}

guint flx_byte_layout_first_run(const FlxByteLayout *layout, int line)
{
    return search(layout, line, 0);
}

int flx_byte_layout_column_of(const FlxByteLayout *layout, size_t offset)
{
    const FlxByteRun *run = flx_byte_layout_run_at(layout, offset);
    return run->column + (int)(offset - MIN(offset, run->bytes.offset)) * layout->pitch;
}

int flx_byte_layout_text_column(const FlxByteLayout *layout, const FlxByteRun *run)
{
    return layout->text_column + (run->column - layout->first_column) / HEX_PITCH;
}

size_t flx_byte_layout_offset_at(const FlxByteLayout *layout, int line, int column)
{
    column = line < 0 ? 0 : line >= layout->n_lines ? G_MAXINT16 : column;
    line = CLAMP(line, 0, layout->n_lines - 1);
    guint index = flx_byte_layout_first_run(layout, line);
    if (layout->text_column && !run_of(layout, index)->is_field && column >= layout->text_column)
        column = layout->first_column + (column - layout->text_column) * HEX_PITCH;
    while (index + 1 < layout->runs->len && run_of(layout, index + 1)->line == line &&
           run_of(layout, index + 1)->column <= column)
        index++;

    const FlxByteRun *run = run_of(layout, index);
    const size_t within = (size_t)(MAX(0, column - run->column) / layout->pitch);
    return run->bytes.offset + MIN(within, run->bytes.length - 1);
}
