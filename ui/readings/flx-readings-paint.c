#include "flx-readings-paint.h"

#include "flx-reading-words.h"
#include "flx-words.h"

/* Where the margin's fields start, in characters. */
enum {
    X_SYMBOL = 1,
    X_CAPTURE = 3,
    X_REVOLUTION = 21,
    X_METHOD = 25,
    X_SUM = 34,
    X_MARGIN = 46,
    MARGIN_WIDTH = 53,
};

static int offset_at(const FlxAlignment *alignment, int column)
{
    return g_array_index(alignment->columns, int, (guint)column);
}

static bool has_gaps(const FlxAlignment *alignment)
{
    return alignment->columns == alignment->disputed;
}

FlxTableShape flx_readings_shape(const FlxAlignment *alignment)
{
    /* With gaps, every column needs room for its offset. */
    return (FlxTableShape){(int)alignment->rows->len, (int)alignment->columns->len, MARGIN_WIDTH,
                           has_gaps(alignment) ? 5 : 3, true};
}

/* The weightiest of the things that a reading took. */
static const char *method_word(FlxMethod method)
{
    static const struct {
        FlxMethod method;
        const char *word;
    } words[] = {
        {FLX_METHOD_EDIT, "edit"},         {FLX_METHOD_GUESS, "guess"},
        {FLX_METHOD_COMBINED, "combined"}, {FLX_METHOD_RESUMED, "resumed"},
        {FLX_METHOD_POSITION, "position"}, {FLX_METHOD_SEAM, "seam"},
        {FLX_METHOD_TRELLIS, "weighed"},   {FLX_METHOD_REALIGNED, "realigned"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (method & words[i].method)
            return words[i].word;
    }
    return "direct";
}

static void paint_titles(FlxTextPainter *painter)
{
    static const struct {
        int x;
        const char *title;
    } titles[] = {{X_CAPTURE, "Capture"},
                  {X_REVOLUTION, "Rev"},
                  {X_METHOD, "Method"},
                  {X_SUM, "Checksum"},
                  {X_MARGIN, "Margin"}};
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++)
        flx_text_painter_label(painter, titles[i].x, 12,
                               flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT), titles[i].title);
}

static void paint_origin(FlxTextPainter *painter, const FlxAlignmentRow *row)
{
    const FlxReading *reading = row->reading;
    const FlxColor text =
        flx_text_painter_role(painter, row->count ? FLX_ROLE_TEXT : FLX_ROLE_DIM_TEXT);
    const int x = X_CAPTURE + (row->count ? 0 : 2);
    const bool is_edit = reading->method & FLX_METHOD_EDIT;
    const bool is_one_read = flx_reading_is_one_read(reading);
    flx_text_painter_label(painter, x, X_REVOLUTION - x - 1, text,
                           is_one_read ? reading->capture->name
                           : is_edit   ? "Your edit"
                                       : "Several reads");
    if (is_one_read && reading->capture->has_flux)
        flx_text_painter_text(painter, X_REVOLUTION, text, "%2u", reading->revolution);
    flx_text_painter_label(painter, X_METHOD, X_SUM - X_METHOD - 1, text,
                           method_word(reading->method));
    if (!is_edit && reading->cell_ns > 0)
        flx_text_painter_text(painter, X_MARGIN, text, "%4.0f%%", reading->margin * 100);
}

static void paint_facts(const FlxAlignment *alignment, FlxTextPainter *painter, int index)
{
    const FlxAlignmentRow *row = flx_alignment_row(alignment, index);
    const FlxColor text = flx_text_painter_role(painter, FLX_ROLE_TEXT);
    flx_text_painter_symbol(painter, X_SYMBOL, flx_reading_worth(alignment->record, row->reading));
    if (row->count > 1) {
        g_autofree char *title = g_strdup_printf("%u readings agree", row->count);
        flx_text_painter_text(painter, X_CAPTURE, text,
                              flx_alignment_is_unfolded(alignment, index) ? "▾" : "▸");
        flx_text_painter_label(painter, X_CAPTURE + 2, X_SUM - X_CAPTURE - 3, text, title);
    } else {
        paint_origin(painter, row);
    }
    const FlxCheck *check = flx_reading_check(row->reading);
    if (check) {
        g_autofree char *sum = flx_check_text(alignment->record, row->reading, check);
        flx_text_painter_text(painter, X_SUM,
                              flx_reading_passes(alignment->record, row->reading)
                                  ? text
                                  : flx_text_painter_status(painter, FLX_STATUS_BAD),
                              "%s", sum);
    }
}

bool flx_readings_is_on_arrow(const FlxAlignment *alignment, int row, double x)
{
    return flx_alignment_row(alignment, row)->count > 1 && x >= X_CAPTURE - 0.5 &&
           x < X_CAPTURE + 2;
}

static void paint_offset(const FlxAlignment *alignment, FlxTextPainter *painter, int offset)
{
    if (!has_gaps(alignment) && flx_offsets_contain(alignment->disputed, offset))
        flx_text_painter_underline(painter, 1, 2, flx_text_painter_status(painter, FLX_STATUS_BAD));
    if (has_gaps(alignment) || (offset >= 0 && offset % 4 == 0))
        flx_text_painter_text(painter, 1, flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT),
                              offset < 0 ? "−%X" : "%02X", (unsigned)ABS(offset));
}

static void paint_byte(const FlxAlignment *alignment, FlxTextPainter *painter, int row, int offset)
{
    const FlxReading *reading = flx_alignment_row(alignment, row)->reading;
    const int byte = flx_reading_byte(reading, offset);
    const int best = flx_reading_byte(flx_alignment_row(alignment, 0)->reading, offset);
    if (byte == FLX_NONE)
        return;
    const bool differs = best >= 0 && byte >= 0 && byte != best;
    const bool in_payload = offset >= 0 && offset < (int)reading->payload_size;
    if (differs)
        flx_text_painter_box(painter, 1, 2, flx_text_painter_status(painter, FLX_STATUS_BAD));
    if (byte != FLX_UNREAD && flx_reading_doubts(reading, offset))
        flx_text_painter_underline(painter, 1, 2, flx_text_painter_role(painter, FLX_ROLE_DOUBT));
    flx_text_painter_text(painter, 1,
                          flx_text_painter_role(painter, (in_payload && byte >= 0) || differs
                                                             ? FLX_ROLE_TEXT
                                                             : FLX_ROLE_DIM_TEXT),
                          "%s", flx_hex_of(byte).text);
}

void flx_readings_paint(const FlxAlignment *alignment, FlxTextPainter *painter,
                        FlxTablePosition position, FlxTablePosition cursor)
{
    if (position.column == FLX_TABLE_EDGE) {
        if (position.row == FLX_TABLE_EDGE)
            paint_titles(painter);
        else
            paint_facts(alignment, painter, position.row);
        return;
    }
    if (position.column == cursor.column)
        flx_text_painter_fill(
            painter, 1, 2,
            flx_color_with_alpha(flx_text_painter_role(painter, FLX_ROLE_SELECTION),
                                 position.row == cursor.row ? 0.4 : 0.14));
    if (position.row == FLX_TABLE_EDGE)
        paint_offset(alignment, painter, offset_at(alignment, position.column));
    else
        paint_byte(alignment, painter, position.row, offset_at(alignment, position.column));
}

static void append_byte(GString *text, const FlxAlignment *alignment, const FlxReading *reading,
                        int offset)
{
    const int byte = flx_reading_byte(reading, offset);
    if (byte == FLX_NONE)
        return;
    if (byte == FLX_UNREAD) {
        g_string_append_printf(text, "\nOffset %s%02X: unread", offset < 0 ? "−" : "",
                               (unsigned)ABS(offset));
        return;
    }
    guint agreeing = 0;
    for (guint i = 0; i < alignment->record->readings->len; i++)
        agreeing += flx_reading_byte(alignment->record->readings->pdata[i], offset) == byte;
    g_string_append_printf(text, "\nOffset %s%02X: %02X%s, as in %u of %u", offset < 0 ? "−" : "",
                           (unsigned)ABS(offset), (unsigned)byte,
                           flx_reading_doubts(reading, offset) ? " (doubtful)" : "", agreeing,
                           alignment->record->readings->len);
}

char *flx_readings_describe(const FlxAlignment *alignment, FlxTablePosition position)
{
    const FlxAlignmentRow *row = flx_alignment_row(alignment, position.row);
    const FlxReading *reading = row->reading;
    g_autofree char *origin = flx_reading_origin(reading);
    g_autofree char *method = flx_method_describe(reading->method);
    GString *text = g_string_new(NULL);
    if (row->count > 1)
        g_string_printf(text, "%u readings agree; Enter lists them\n", row->count);
    g_string_append_printf(text, "From %s%s\n%s", origin,
                           reading == alignment->record->best ? " (in use)" : "",
                           flx_status_name(flx_reading_worth(alignment->record, reading)));
    flx_append_fact(text, "%s", method);
    flx_append_checks(text, alignment->record, reading);
    if (position.column != FLX_TABLE_EDGE)
        append_byte(text, alignment, reading, offset_at(alignment, position.column));
    return g_string_free(text, FALSE);
}
