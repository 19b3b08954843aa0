#include "charts/drawing.h"

#include <math.h>
#include <string.h>

bool flx_rect_contains(FlxRect rect, FlxPoint point)
{
    return point.x >= rect.x && point.x < rect.x + rect.width && point.y >= rect.y &&
           point.y < rect.y + rect.height;
}

void flx_paint_pattern(FlxPainter *painter, FlxRect rect, FlxColor color, FlxPattern pattern)
{
    const double right = rect.x + rect.width;
    const double bottom = rect.y + rect.height;
    const FlxPoint corners[] = {
        {rect.x, rect.y}, {right, rect.y}, {right, bottom}, {rect.x, bottom}};
    painter->fill(painter, corners, G_N_ELEMENTS(corners), color, pattern);
}

void flx_paint_rect(FlxPainter *painter, FlxRect rect, FlxColor color)
{
    g_return_if_fail(painter != NULL);
    if (rect.width > 0 && rect.height > 0)
        flx_paint_pattern(painter, rect, color, FLX_PATTERN_SOLID);
}

void flx_paint_rule(FlxPainter *painter, double x, double top, double bottom, FlxColor color,
                    bool dashed)
{
    const int height = (int)(bottom - top);
    const int dash = dashed ? 3 : height;
    for (int y = 0; y < height; y += 2 * dash)
        flx_paint_rect(painter, (FlxRect){floor(x), round(top) + y, 1, MIN(dash, height - y)},
                       color);
}

void flx_paint_label(FlxPainter *painter, FlxPoint at, FlxRole role, FlxTextStyle style,
                     const char *format, ...)
{
    g_return_if_fail(painter != NULL && format != NULL);

    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const FlxColor color = flx_color_legible(flx_role_color(role, painter->theme), painter->theme);
    painter->text(painter, at, text, color, style);
}

double flx_paint_key(FlxPainter *painter, FlxPoint at, FlxColor color, const char *name)
{
    g_return_val_if_fail(painter != NULL && name != NULL, at.x);

    flx_paint_rect(painter, (FlxRect){round(at.x), round(at.y) - 4, 8, 8}, color);
    flx_paint_label(painter, (FlxPoint){at.x + 12, at.y}, FLX_ROLE_DIM_TEXT, FLX_TEXT_PLAIN, "%s",
                    name);
    return at.x + 22 + painter->measure(painter, name, FLX_TEXT_PLAIN);
}

double flx_tick_step(double least)
{
    g_return_val_if_fail(least > 0, 1);

    const double decade = pow(10, floor(log10(least)));
    const double factor = least / decade;
    return decade * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

void flx_paint_time_axis(FlxPainter *painter, FlxRect area, double from_ns, double to_ns)
{
    g_return_if_fail(painter != NULL && to_ns > from_ns && area.width > 0);

    const bool long_times = to_ns >= 1e6;
    const double unit_ns = long_times ? 1e6 : 1e3;
    const char *unit = long_times ? "ms" : "µs";
    const double ns_per_pixel = (to_ns - from_ns) / area.width;
    const double step = flx_tick_step(ns_per_pixel * (long_times ? 64 : 32));
    const int decimals = (int)fmax(0, ceil(log10(unit_ns / step) - 1e-9));
    const double right = area.x + area.width;
    const double unit_left = right - painter->measure(painter, unit, FLX_TEXT_PLAIN);
    const double middle = area.y + 11;
    const FlxColor ink = flx_role_color(FLX_ROLE_DIM_TEXT, painter->theme);

    flx_paint_rect(painter, (FlxRect){area.x, area.y, area.width, 1}, ink);
    painter->text(painter, (FlxPoint){right, middle}, unit, ink, FLX_TEXT_RIGHT);
    for (int64_t tick = (int64_t)ceil(from_ns / step); (double)tick * step < to_ns; tick++) {
        const double x = area.x + ((double)tick * step - from_ns) / ns_per_pixel;
        g_autofree char *number = g_strdup_printf("%.*f", decimals, (double)tick * step / unit_ns);
        flx_paint_rule(painter, x, area.y, area.y + 4, ink, false);
        if (x + painter->measure(painter, number, FLX_TEXT_PLAIN) / 2 + 4 < unit_left)
            painter->text(painter, (FlxPoint){x, middle}, number, ink, FLX_TEXT_CENTERED);
    }
}

char *flx_count_text(uint64_t count)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" G_GUINT64_FORMAT, count);
    for (gssize at = (gssize)text->len - 3; at > 0; at -= 3)
        g_string_insert_c(text, at, ',');
    return g_string_free(text, FALSE);
}

char *flx_paint_shorten(FlxPainter *painter, const char *text, FlxTextStyle style, double width)
{
    const glong longest = 160; /* characters; bounds the search, whatever a disk holds */
    g_autofree char *whole = flx_printable(text);
    char *shown = g_strdup(whole);
    glong length = MIN(g_utf8_strlen(whole, -1), longest);
    while (length > 0 && painter->measure(painter, shown, style) > width) {
        const int size = (int)(g_utf8_offset_to_pointer(whole, --length) - whole);
        g_free(shown);
        shown = g_strdup_printf("%.*s…", size, whole);
    }
    return shown;
}

FlxRect flx_paint_page(FlxPainter *painter, double width, double height, const char *title)
{
    const double margin = 12;
    const double top = margin + FLX_LINE_HEIGHT + 4;
    g_autofree char *shown = flx_paint_shorten(painter, title, FLX_TEXT_BOLD, width - 3 * margin);
    flx_paint_rect(painter, (FlxRect){0, 0, width, height},
                   flx_role_color(FLX_ROLE_BACKGROUND, painter->theme));
    flx_paint_label(painter, (FlxPoint){margin + 6, margin + FLX_LINE_HEIGHT / 2.0}, FLX_ROLE_TEXT,
                    FLX_TEXT_BOLD, "%s", shown);
    return (FlxRect){margin, top, width - 2 * margin, height - top - margin};
}
