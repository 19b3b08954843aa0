/* Ids are made from what they name, so pictures that share an HTML page may repeat them safely. */
#include "charts/drawing.h"

#include <math.h>
#include <string.h>

typedef struct {
    FlxPainter painter;
    GString *out;
    GHashTable *defined; /* ids */
    char *open_fill;     /* the attributes of the path that fills are being added to, or NULL */
} Svg;

/* To a tenth, with a point in any locale. */
static void put_number(GString *out, double value)
{
    const long long tenths = llround(value * 10);
    g_string_append_printf(out, "%s%lld", tenths < 0 ? "-" : "", llabs(tenths) / 10);
    if (tenths % 10)
        g_string_append_printf(out, ".%lld", llabs(tenths) % 10);
}

static void put_attribute(GString *out, const char *name, double value)
{
    g_string_append_printf(out, " %s=\"", name);
    put_number(out, value);
    g_string_append_c(out, '"');
}

static void put_color(GString *out, const char *name, FlxColor color)
{
    g_string_append_printf(out, " %s=\"#%06x\"", name, flx_color_rgb(color));
    if (color.alpha < 0.995F)
        g_string_append_printf(out, " %s-opacity=\".%02ld\"", name, lroundf(color.alpha * 100));
}

static void put_points(GString *out, const FlxPoint *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_string_append_c(out, i ? ' ' : 'M');
        put_number(out, points[i].x);
        g_string_append_c(out, ',');
        put_number(out, points[i].y);
    }
}

static void put_text(GString *out, const char *text)
{
    g_autofree char *printable = flx_printable(text);
    g_autofree char *escaped = g_markup_escape_text(printable, -1);
    for (const char *at = escaped; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const bool barred_from_xml = character == 0xfffe || character == 0xffff;
        g_string_append_unichar(out, barred_from_xml ? 0xfffd : character);
    }
}

/* Ends any open path, so that another element can follow. */
static GString *next_element(FlxPainter *painter)
{
    Svg *svg = (Svg *)painter;
    if (svg->open_fill)
        g_string_append(svg->out, "\"/>\n");
    g_clear_pointer(&svg->open_fill, g_free);
    return svg->out;
}

static void put_pattern(Svg *svg, GString *attributes, FlxColor color, FlxPattern pattern)
{
    char *id = g_strdup_printf("flx-pattern-%d-%06x", pattern, flx_color_rgb(color));
    g_string_append_printf(attributes, " fill=\"url(#%s)\"", id);
    if (!g_hash_table_add(svg->defined, id))
        return;
    g_string_append_printf(
        next_element(&svg->painter),
        "<pattern id=\"%s\" width=\"%d\" height=\"%d\" patternUnits=\"userSpaceOnUse\">"
        "<path fill=\"#%06x\" d=\"%s\"/></pattern>\n",
        id, FLX_PATTERN_SIZE, FLX_PATTERN_SIZE, flx_color_rgb(color),
        pattern == FLX_PATTERN_STRIPES ? "M0,0H2L0,2ZM6,0V2L2,6H0Z" : "M0,0H1V1H0ZM3,3H4V4H3Z");
}

/* Opaque fills of one colour share a path, which keeps a map of thousands of records small. */
static void fill(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                 FlxPattern pattern)
{
    Svg *svg = (Svg *)painter;
    g_autoptr(GString) attributes = g_string_new(NULL);
    if (pattern == FLX_PATTERN_SOLID)
        put_color(attributes, "fill", color);
    else
        put_pattern(svg, attributes, color, pattern);
    if (color.alpha < 1 || g_strcmp0(svg->open_fill, attributes->str) != 0) {
        g_string_append_printf(next_element(painter), "<path%s d=\"", attributes->str);
        svg->open_fill = g_strdup(attributes->str);
    }
    put_points(svg->out, points, count);
    g_string_append_c(svg->out, 'Z');
}

static void stroke(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                   double width)
{
    GString *out = next_element(painter);
    g_string_append(out, "<path fill=\"none\"");
    put_color(out, "stroke", color);
    put_attribute(out, "stroke-width", width);
    g_string_append(out, " d=\"");
    put_points(out, points, count);
    g_string_append(out, "\"/>\n");
}

static void dot(FlxPainter *painter, FlxPoint centre, double radius, FlxColor color)
{
    GString *out = next_element(painter);
    g_string_append(out, "<circle");
    put_attribute(out, "cx", centre.x);
    put_attribute(out, "cy", centre.y);
    put_attribute(out, "r", radius);
    put_color(out, "fill", color);
    g_string_append(out, "/>\n");
}

static double font_size(FlxTextStyle style)
{
    return style & FLX_TEXT_SMALL ? FLX_SMALL_TEXT_SIZE : FLX_TEXT_SIZE;
}

static void write_text(FlxPainter *painter, FlxPoint at, const char *text, FlxColor color,
                       FlxTextStyle style)
{
    const double middle_to_baseline = 0.35; /* em */
    GString *out = next_element(painter);
    g_string_append(out, "<text");
    put_attribute(out, "x", at.x);
    put_attribute(out, "y", at.y + middle_to_baseline * font_size(style));
    put_attribute(out, "font-size", font_size(style));
    put_color(out, "fill", color);
    if (style & (FLX_TEXT_CENTERED | FLX_TEXT_RIGHT))
        g_string_append_printf(out, " text-anchor=\"%s\"",
                               style & FLX_TEXT_RIGHT ? "end" : "middle");
    if (style & FLX_TEXT_BOLD)
        g_string_append(out, " font-weight=\"bold\"");
    if (style & FLX_TEXT_MONO)
        g_string_append(out, " font-family=\"monospace\"");
    g_string_append_c(out, '>');
    put_text(out, text);
    g_string_append(out, "</text>\n");
}

/* The viewer picks the font, so this errs on the wide side. */
static double measure(FlxPainter *painter G_GNUC_UNUSED, const char *text, FlxTextStyle style)
{
    const double advance = style & FLX_TEXT_BOLD ? 0.66 : 0.6; /* em */
    return (double)g_utf8_strlen(text, -1) * advance * font_size(style);
}

static void clip(FlxPainter *painter, const FlxRect *area)
{
    GString *out = next_element(painter);
    if (!area) {
        g_string_append(out, "</g>\n");
        return;
    }
    const long box[] = {lround(area->x), lround(area->y), lround(area->width),
                        lround(area->height)};
    char *id = g_strdup_printf("flx-clip-%ld-%ld-%ld-%ld", box[0], box[1], box[2], box[3]);
    if (g_hash_table_add(((Svg *)painter)->defined, id)) {
        g_string_append_printf(out,
                               "<clipPath id=\"%s\"><rect x=\"%ld\" y=\"%ld\" width=\"%ld\" "
                               "height=\"%ld\"/></clipPath>\n",
                               id, box[0], box[1], box[2], box[3]);
    }
    g_string_append_printf(out, "<g clip-path=\"url(#%s)\">\n", id);
}

FlxPainter *flx_svg_start(int width, int height, FlxTheme theme, const char *title)
{
    Svg *svg = g_new0(Svg, 1);
    svg->painter = (FlxPainter){theme, 1, fill, stroke, dot, write_text, measure, clip, NULL};
    svg->defined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    svg->out = g_string_new(NULL);
    g_string_printf(svg->out,
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                    "viewBox=\"0 0 %d %d\" role=\"img\" font-family=\"sans-serif\" "
                    "stroke-linejoin=\"round\">\n<title>",
                    width, height, width, height);
    put_text(svg->out, title);
    g_string_append(svg->out, "</title>\n");
    return &svg->painter;
}

char *flx_svg_finish(FlxPainter *painter)
{
    GString *out = next_element(painter);
    g_string_append(out, "</svg>\n");
    g_hash_table_unref(((Svg *)painter)->defined);
    g_free(painter);
    return g_string_free(out, FALSE);
}
