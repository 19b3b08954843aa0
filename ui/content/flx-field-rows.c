#include "flx-field-rows.h"

/* In characters. */
enum {
    MAX_VALUE_WIDTH = 48,
    ARROW_WIDTH = 2,
    GUTTER = 2,
    X_STATUS = 1,
    X_NUMBER = FLX_STATUS_MARGIN,
    NUMBER_WIDTH = 8
};

static const FlxColumn *column_at(const FlxFieldRows *rows, int index)
{
    return rows->layout->columns->pdata[index];
}

static int count_columns(const FlxFieldRows *rows)
{
    return (int)rows->layout->columns->len;
}

static uint32_t record_in(const FlxFieldRows *rows, int row)
{
    return g_array_index(rows->order, uint32_t, (guint)row);
}

static const FlxPiece *piece_in(const FlxFieldRows *rows, int row)
{
    return &g_array_index(rows->file->pieces, FlxPiece, record_in(rows, row));
}

/* A cell has no room for the bytes of a field that is not valid: its tooltip has them. */
static char *shown_value(const FlxFieldRows *rows, const FlxColumn *column, uint32_t record,
                         FlxValueState *state)
{
    g_autofree char *value = flx_table_value(rows->disk, rows->file, column, record, state);
    if (*state == FLX_VALUE_INVALID)
        return g_strdup("invalid");
    if (g_utf8_strlen(value, -1) <= MAX_VALUE_WIDTH)
        return g_steal_pointer(&value);
    *g_utf8_offset_to_pointer(value, MAX_VALUE_WIDTH - 1) = '\0';
    return g_strconcat(value, "…", NULL);
}

static int measure(const FlxFieldRows *rows, const FlxColumn *column)
{
    glong width = g_utf8_strlen(column->name, -1) + ARROW_WIDTH;
    for (uint32_t record = 0; record < rows->file->pieces->len; record++) {
        FlxValueState state;
        g_autofree char *value = shown_value(rows, column, record, &state);
        width = MAX(width, g_utf8_strlen(value, -1));
    }
    return (int)width;
}

void flx_field_rows_clear(FlxFieldRows *rows)
{
    g_clear_pointer(&rows->order, g_array_unref);
    g_clear_pointer(&rows->starts, g_free);
}

void flx_field_rows_load(FlxFieldRows *rows, const FlxDisk *disk, const FlxFile *file,
                         const FlxFileLayout *layout)
{
    flx_field_rows_clear(rows);
    *rows = (FlxFieldRows){disk, file, layout && layout->columns->len ? layout : NULL,
                           .margin_width = X_NUMBER + NUMBER_WIDTH + 1};
    if (!rows->layout)
        return;
    rows->starts = g_new0(int, rows->layout->columns->len + 1);
    for (int i = 0; i < count_columns(rows); i++)
        rows->starts[i + 1] = rows->starts[i] + measure(rows, column_at(rows, i)) + GUTTER;
    flx_field_rows_sort(rows, FLX_SORT_BY_RECORD, false);
}

void flx_field_rows_sort(FlxFieldRows *rows, int by, bool descending)
{
    const uint32_t count = rows->file->pieces->len;
    rows->sorted_by = by;
    rows->descending = descending;
    g_clear_pointer(&rows->order, g_array_unref);
    if (by != FLX_SORT_BY_RECORD) {
        rows->order =
            flx_table_sort(rows->disk, rows->file,
                           by == FLX_SORT_BY_STATUS ? NULL : column_at(rows, by), descending);
        return;
    }
    rows->order = g_array_sized_new(FALSE, FALSE, sizeof(uint32_t), count);
    for (uint32_t i = 0; i < count; i++)
        g_array_append_vals(rows->order, &(uint32_t){descending ? count - 1 - i : i}, 1);
}

FlxTableShape flx_field_rows_shape(const FlxFieldRows *rows)
{
    if (!rows->layout)
        return (FlxTableShape){0, 1, 0, 1, true};
    return (FlxTableShape){(int)rows->order->len, 1, rows->margin_width,
                           rows->starts[count_columns(rows)], true};
}

FlxTablePosition flx_field_rows_find(const FlxFieldRows *rows, size_t offset)
{
    const FlxPiece *piece = flx_file_piece_at(rows->file, offset);
    FlxTablePosition cell = {0, 0};
    while (piece && piece_in(rows, cell.row) != piece)
        cell.row++;
    while (piece && cell.column + 1 < count_columns(rows) &&
           column_at(rows, cell.column + 1)->offset <= offset - piece->file_offset)
        cell.column++;
    return cell;
}

FlxRange flx_field_rows_bytes(const FlxFieldRows *rows, FlxTablePosition cell)
{
    const FlxColumn *column = column_at(rows, cell.column);
    return (FlxRange){piece_in(rows, cell.row)->file_offset + column->offset, column->size};
}

int flx_field_rows_column_at(const FlxFieldRows *rows, double x)
{
    int column = 0;
    while (column + 1 < count_columns(rows) && rows->starts[column + 1] <= x)
        column++;
    return column;
}

static const char *arrow_for(const FlxFieldRows *rows, int by)
{
    return rows->sorted_by != by ? "" : rows->descending ? " ▼" : " ▲";
}

/* Numbers stand at the right of their room. */
static void paint_aligned(FlxTextPainter *painter, int x, int width, bool at_right, FlxColor color,
                          const char *text)
{
    flx_text_painter_text(painter, at_right ? x + width - (int)g_utf8_strlen(text, -1) : x, color,
                          "%s", text);
}

void flx_field_rows_paint_margin(const FlxFieldRows *rows, FlxTextPainter *painter, int row)
{
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    g_autofree char *number = row == FLX_TABLE_EDGE
                                  ? g_strconcat("Record", arrow_for(rows, FLX_SORT_BY_RECORD), NULL)
                                  : g_strdup_printf("%u", record_in(rows, row));
    paint_aligned(painter, X_NUMBER, NUMBER_WIDTH, true, dim, number);
    if (row != FLX_TABLE_EDGE)
        flx_text_painter_symbol(painter, X_STATUS,
                                flx_table_status(rows->file, record_in(rows, row)));
    else
        flx_text_painter_text(painter, X_STATUS - 1, dim, "%s",
                              arrow_for(rows, FLX_SORT_BY_STATUS));
}

void flx_field_rows_paint_cell(const FlxFieldRows *rows, FlxTextPainter *painter,
                               FlxTablePosition cell, bool is_current)
{
    const FlxColumn *column = column_at(rows, cell.column);
    const int x = rows->starts[cell.column] + GUTTER / 2;
    const int width = rows->starts[cell.column + 1] - rows->starts[cell.column] - GUTTER;
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    const FlxColor plain = flx_text_painter_role(painter, FLX_ROLE_TEXT);
    if (cell.row == FLX_TABLE_EDGE) {
        g_autofree char *title = g_strconcat(column->name, arrow_for(rows, cell.column), NULL);
        paint_aligned(painter, x, width, column->is_number,
                      rows->sorted_by == cell.column ? plain : dim, title);
        return;
    }

    FlxValueState state;
    const FlxStatus status = flx_table_status(rows->file, record_in(rows, cell.row));
    g_autofree char *value = shown_value(rows, column, record_in(rows, cell.row), &state);
    if (!flx_status_is_sound(status))
        flx_text_painter_fill(painter, x, width,
                              flx_color_with_alpha(flx_status_color(status, painter->theme), 0.16));
    if (is_current)
        flx_text_painter_box(painter, x, width, flx_text_painter_role(painter, FLX_ROLE_SELECTION));
    paint_aligned(painter, x, width, column->is_number,
                  state == FLX_VALUE_INVALID ? flx_text_painter_status(painter, FLX_STATUS_BAD)
                  : state == FLX_VALUE_UNREAD || column->is_undeclared ? dim
                                                                       : plain,
                  value);
}

char *flx_field_rows_value(const FlxFieldRows *rows, FlxTablePosition cell)
{
    return flx_table_value(rows->disk, rows->file, column_at(rows, cell.column),
                           record_in(rows, cell.row), NULL);
}

char *flx_field_rows_describe(const FlxFieldRows *rows, FlxTablePosition cell)
{
    const FlxColumn *column = column_at(rows, cell.column);
    const FlxRecord *record = piece_in(rows, cell.row)->record;
    g_autofree char *value = flx_field_rows_value(rows, cell);
    g_autofree char *place = record ? flx_place_describe(rows->disk, flx_place_of_record(record))
                                    : g_strdup("Place unknown");
    return g_strdup_printf(
        "%s %s\n%s\n%s: %s", column->name, column->type, *g_strchug(value) ? value : "Empty", place,
        flx_status_name(flx_table_status(rows->file, record_in(rows, cell.row))));
}
