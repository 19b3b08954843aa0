#include "flx-byte-paint.h"

#include "flx-drawing.h"

#include <math.h>

enum { CORNER = 3 }; /* pixels */

typedef struct {
    const FlxByteScene *scene;
    GtkSnapshot *snapshot;
    PangoLayout *pango;
    FlxTheme theme;
    int line;
} Painter;

static FlxColor role(const Painter *painter, FlxRole which)
{
    return flx_role_color(which, painter->theme);
}

static graphene_rect_t cells(const Painter *painter, double column, double count)
{
    const graphene_size_t cell = painter->scene->cell;
    const float left = roundf((float)column * cell.width);
    return GRAPHENE_RECT_INIT(left, (float)painter->line * cell.height,
                              roundf((float)(column + count) * cell.width) - left, cell.height);
}

static void fill(const Painter *painter, graphene_rect_t area, FlxColor color, double alpha)
{
    flx_draw_rect(painter->snapshot, area, flx_color_with_alpha(color, alpha));
}

static void write_text(const Painter *painter, int column, const char *text, FlxColor color)
{
    const graphene_rect_t area = cells(painter, column, 1);
    int height = 0;
    pango_layout_set_text(painter->pango, text, -1);
    pango_layout_get_pixel_size(painter->pango, NULL, &height);
    flx_draw_layout(painter->snapshot, area.origin.x,
                    area.origin.y + floorf((area.size.height - (float)height) / 2), painter->pango,
                    color);
}

static void write_label(const Painter *painter, int column, const FlxSpan *span)
{
    const int room = painter->scene->layout->n_columns - column;
    const bool is_block = span->kind == FLX_SPAN_PAYLOAD || span->kind == FLX_SPAN_PADDING;
    if (room < 6)
        return;
    pango_layout_set_width(painter->pango,
                           ((int)cells(painter, 0, room).size.width + 2) * PANGO_SCALE);
    write_text(painter, column, span->label,
               is_block
                   ? role(painter, FLX_ROLE_DIM_TEXT)
                   : flx_color_legible(flx_span_color(span->kind, painter->theme), painter->theme));
    pango_layout_set_width(painter->pango, -1);
}

/* One of the two places where a run is drawn: as hex, or as characters. */
typedef struct {
    const FlxByteRun *run;
    int column;
    int pitch;
} Strip;

/* Hex digits sit in the middle of their cells. Empty when `bytes` are not in the strip. */
static graphene_rect_t area_of(const Painter *painter, Strip strip, FlxRange bytes)
{
    const FlxRange all = strip.run->bytes;
    const size_t from = MAX(bytes.offset, all.offset);
    const size_t to = MIN(bytes.offset + bytes.length, all.offset + all.length);
    if (from >= to)
        return GRAPHENE_RECT_INIT(0, 0, 0, 0);
    return cells(painter,
                 strip.column + (double)(from - all.offset) * strip.pitch - (strip.pitch > 1) * 0.5,
                 (double)(to - from) * strip.pitch);
}

static void underline(const Painter *painter, graphene_rect_t area, FlxStatus status, bool dashed)
{
    const FlxColor color =
        flx_color_legible(flx_status_color(status, painter->theme), painter->theme);
    const int dash = dashed ? 3 : (int)area.size.width;
    for (int x = 0; x < (int)area.size.width; x += dash + 3) {
        fill(painter,
             GRAPHENE_RECT_INIT(area.origin.x + (float)x, area.origin.y + area.size.height - 3,
                                (float)MIN(dash, (int)area.size.width - x), 1),
             color, 1);
    }
}

static void paint_marks(const Painter *painter, Strip strip)
{
    const uint8_t *marks = painter->scene->content->marks;
    const size_t end = strip.run->bytes.offset + strip.run->bytes.length;
    for (size_t at = strip.run->bytes.offset; at < end; at++) {
        const graphene_rect_t area = area_of(painter, strip, (FlxRange){at, 1});
        if (marks[at] & FLX_BYTE_SECOND_LANE && strip.pitch > 1)
            fill(painter, area, role(painter, FLX_ROLE_DIM_TEXT), 0.1);
        if (marks[at] & (FLX_BYTE_DOUBTFUL | FLX_BYTE_CHANGED)) {
            const FlxColor color = marks[at] & FLX_BYTE_CHANGED
                                       ? flx_status_color(FLX_STATUS_EDITED, painter->theme)
                                       : role(painter, FLX_ROLE_DOUBT);
            fill(painter, area, color, 0.3);
            flx_draw_outline(painter->snapshot, area, CORNER,
                             flx_color_legible(color, painter->theme));
        }
        if (marks[at] & FLX_BYTE_UNREAD)
            fill(painter, area, role(painter, FLX_ROLE_DIM_TEXT), 0.22);
        if (marks[at] & FLX_BYTE_UNSOUND)
            underline(painter, area, FLX_STATUS_BAD, true);
        else if (marks[at] & FLX_BYTE_EDITED)
            underline(painter, area, FLX_STATUS_EDITED, false);
    }
}

static void paint_backdrop(const Painter *painter, Strip strip)
{
    const FlxByteScene *scene = painter->scene;
    const FlxSpan *span = strip.run->span;
    if (span && span->kind != FLX_SPAN_PAYLOAD && span->kind != FLX_SPAN_PADDING) {
        graphene_rect_t area = area_of(painter, strip, strip.run->bytes);
        graphene_rect_inset(&area, 0, 1);
        fill(painter, area, flx_span_color(span->kind, painter->theme), 0.22);
    }
    paint_marks(painter, strip);
    fill(painter, area_of(painter, strip, scene->selected), role(painter, FLX_ROLE_SELECTION), 0.3);
    const graphene_rect_t cursor = area_of(painter, strip, (FlxRange){scene->cursor, 1});
    const FlxTyping typing = strip.pitch > 1 ? FLX_TYPING_HEX : FLX_TYPING_TEXT;
    if (scene->shows_cursor && cursor.size.width > 0 &&
        (!scene->typing || scene->typing == typing || strip.run->is_field))
        flx_draw_outline(painter->snapshot, cursor, CORNER, role(painter, FLX_ROLE_TEXT));
}

static FlxColor ink(const Painter *painter, const FlxByteRun *run)
{
    const bool padding = run->span && run->span->kind == FLX_SPAN_PADDING;
    return role(painter, padding ? FLX_ROLE_DIM_TEXT : FLX_ROLE_TEXT);
}

static void paint_hex(const Painter *painter, const FlxByteRun *run)
{
    paint_backdrop(painter, (Strip){run, run->column, painter->scene->layout->pitch});
    g_autofree char *text = flx_byte_content_hex(painter->scene->content, run->bytes);
    write_text(painter, run->column, text, ink(painter, run));
}

static void paint_characters(const Painter *painter, const FlxByteRun *run, int column)
{
    const FlxByteContent *content = painter->scene->content;
    paint_backdrop(painter, (Strip){run, column, 1});
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < run->bytes.length; i++) {
        const size_t at = run->bytes.offset + i;
        const gunichar character = flx_byte_content_character(content, at);
        /* Beyond Latin-1, a glyph may come from a font of another width and upset the grid. */
        if (character > UINT8_MAX) {
            char alone[8] = {0};
            g_unichar_to_utf8(character, alone);
            write_text(painter, column + (int)i, alone, ink(painter, run));
        }
        g_string_append_unichar(text, character > UINT8_MAX ? ' ' : character);
    }
    write_text(painter, column, text->str, ink(painter, run));
}

static void paint_line_status(const Painter *painter, FlxRange bytes)
{
    const FlxByteScene *scene = painter->scene;
    guint marks = 0;
    for (size_t i = 0; i < bytes.length; i++)
        marks |= scene->content->marks[bytes.offset + i];
    if (marks & (FLX_BYTE_UNSOUND | FLX_BYTE_EDITED)) {
        const FlxStatus status = marks & FLX_BYTE_UNSOUND ? FLX_STATUS_BAD : FLX_STATUS_EDITED;
        const FlxColor color = flx_status_color(status, painter->theme);
        fill(painter, cells(painter, -2, scene->layout->n_columns + 4), color, 0.07);
        write_text(painter, 0, flx_status_symbol(status), flx_color_legible(color, painter->theme));
    }
    if (bytes.offset < scene->current.offset + scene->current.length &&
        scene->current.offset < bytes.offset + bytes.length)
        fill(painter, cells(painter, -0.8, 0.4), role(painter, FLX_ROLE_SELECTION), 0.8);
}

static void paint_gutter(const Painter *painter, const FlxByteRun *run)
{
    const FlxByteLayout *layout = painter->scene->layout;
    const FlxRange payload = painter->scene->content->payload;
    char text[32] = "";
    if (run->bytes.offset - payload.offset < payload.length)
        g_snprintf(text, sizeof text, "%0*zX", layout->offset_digits,
                   run->bytes.offset - payload.offset);
    write_text(painter, 2, text, role(painter, FLX_ROLE_DIM_TEXT));

    if (run->span && run->span->address != FLX_NONE) {
        g_snprintf(text, sizeof text, "%04zX",
                   (size_t)run->span->address + run->bytes.offset - run->span->offset);
        write_text(
            painter, layout->address_column, text,
            flx_color_legible(flx_span_color(FLX_SPAN_ADDRESS, painter->theme), painter->theme));
    }
}

static void paint_run(const Painter *painter, const FlxByteRun *run)
{
    const FlxByteLayout *layout = painter->scene->layout;
    paint_hex(painter, run);
    if (run->is_field) {
        write_label(painter, run->column + (int)run->bytes.length * layout->pitch, run->span);
        return;
    }
    const int text_column = flx_byte_layout_text_column(layout, run);
    paint_characters(painter, run, text_column);
    if (layout->style == FLX_BYTES_LABELLED && run->span &&
        run->span->offset == run->bytes.offset) {
        /* A label that would be cut short moves left, as far as the characters let it. */
        const int fitting = layout->n_columns - (int)g_utf8_strlen(run->span->label, -1);
        write_label(painter,
                    CLAMP(fitting, text_column + (int)run->bytes.length + 1, layout->label_column),
                    run->span);
    }
}

void flx_byte_paint(const FlxByteScene *scene, GtkWidget *widget, GtkSnapshot *snapshot,
                    int first_line, int end_line)
{
    g_autoptr(PangoLayout) pango = gtk_widget_create_pango_layout(widget, NULL);
    pango_layout_set_ellipsize(pango, PANGO_ELLIPSIZE_END);
    Painter painter = {scene, snapshot, pango, flx_widget_theme(widget), first_line};
    const FlxByteRun *runs = &g_array_index(scene->layout->runs, FlxByteRun, 0);
    for (; painter.line < MIN(end_line, scene->layout->n_lines); painter.line++) {
        const FlxByteRun *first = runs + flx_byte_layout_first_run(scene->layout, painter.line);
        const FlxByteRun *last =
            runs + flx_byte_layout_first_run(scene->layout, painter.line + 1) - 1;
        paint_line_status(&painter,
                          (FlxRange){first->bytes.offset, last->bytes.offset + last->bytes.length -
                                                              first->bytes.offset});
        paint_gutter(&painter, first);
        for (const FlxByteRun *run = first; run <= last; run++)
            paint_run(&painter, run);
    }
}

char *flx_byte_legend(guint marks)
{
    const struct {
        FlxByteMark mark;
        const char *sign;
        const char *meaning;
    } entries[] = {
        {FLX_BYTE_UNSOUND, flx_status_symbol(FLX_STATUS_BAD), "unsound"},
        {FLX_BYTE_DOUBTFUL, "□", "doubtful"},
        {FLX_BYTE_UNREAD, "??", "unread"},
        {FLX_BYTE_EDITED, flx_status_symbol(FLX_STATUS_EDITED), "edited"},
        {FLX_BYTE_CHANGED, "□", "changed"},
        {FLX_BYTE_SECOND_LANE, "▒", "track 2"},
    };
    GString *markup = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++) {
        if (marks & entries[i].mark) {
            g_string_append_printf(markup, "%s<b>%s</b> %s", markup->len ? "    " : "",
                                   entries[i].sign, entries[i].meaning);
        }
    }
    return g_string_free(markup, FALSE);
}
