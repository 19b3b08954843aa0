#include "flx-text-painter.h"

#include "flx-words.h"

#include <math.h>

enum { MAX_LAYOUTS = 2000 };

static PangoLayout *new_layout(const FlxTextPainter *painter, const char *text, bool monospace)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(painter->widget, text);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(0.9));
    if (monospace)
        pango_attr_list_insert(attributes, pango_attr_family_new("monospace"));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_auto_dir(layout, FALSE);
    return layout;
}

void flx_text_painter_prepare(FlxTextPainter *painter, GtkWidget *widget)
{
    flx_text_painter_clear(painter);
    painter->widget = widget;
    painter->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    g_autoptr(PangoLayout) sample = new_layout(painter, NULL, true);
    painter->cell = flx_measure_cell(sample);
}

void flx_text_painter_clear(FlxTextPainter *painter)
{
    g_clear_pointer(&painter->layouts, g_hash_table_unref);
}

FlxColor flx_text_painter_role(const FlxTextPainter *painter, FlxRole role)
{
    return flx_role_color(role, painter->theme);
}

FlxColor flx_text_painter_status(const FlxTextPainter *painter, FlxStatus status)
{
    return flx_color_legible(flx_status_color(status, painter->theme), painter->theme);
}

/* `width` is 0 for monospaced text, which is never shortened. */
static void put(FlxTextPainter *painter, double x, double width, FlxColor color, const char *text)
{
    char *key = g_strdup_printf("%d %s", (int)width, text);
    PangoLayout *layout = g_hash_table_lookup(painter->layouts, key);
    if (layout) {
        g_free(key);
    } else {
        if (g_hash_table_size(painter->layouts) > MAX_LAYOUTS)
            g_hash_table_remove_all(painter->layouts);
        g_autofree char *shown = flx_printable(text);
        layout = new_layout(painter, shown, width == 0);
        if (width > 0) {
            pango_layout_set_width(layout, pango_units_from_double(width * painter->cell.width));
            pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_MIDDLE);
        }
        g_hash_table_insert(painter->layouts, key, layout);
    }

    const float baseline = roundf(painter->cell.height * 0.74F);
    flx_draw_layout(painter->snapshot, roundf((float)x * painter->cell.width),
                    baseline - (float)PANGO_PIXELS(pango_layout_get_baseline(layout)), layout,
                    color);
}

void flx_text_painter_text(FlxTextPainter *painter, double x, FlxColor color, const char *format,
                           ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    put(painter, x, 0, color, text);
}

void flx_text_painter_label(FlxTextPainter *painter, double x, double width, FlxColor color,
                            const char *text)
{
    put(painter, x, width, color, text);
}

void flx_text_painter_character(FlxTextPainter *painter, double x, FlxColor color,
                                const FlxDisk *disk, uint8_t byte)
{
    char text[8] = {0};
    g_unichar_to_utf8(flx_shown_character(disk, byte), text);
    put(painter, x, 0,
        flx_disk_character(disk, byte) ? color : flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT),
        text);
}

void flx_text_painter_symbol(FlxTextPainter *painter, double x, FlxStatus status)
{
    put(painter, x, 0, flx_text_painter_status(painter, status), flx_status_symbol(status));
}

/* Marks stand a little proud of the characters. */
static graphene_rect_t bounds(const FlxTextPainter *painter, double x, double width)
{
    const float overhang = width > 1 ? 2 : 0;
    return GRAPHENE_RECT_INIT(roundf((float)x * painter->cell.width) - overhang, 1,
                              roundf((float)width * painter->cell.width) + 2 * overhang,
                              painter->cell.height - 2);
}

void flx_text_painter_fill(FlxTextPainter *painter, double x, double width, FlxColor color)
{
    flx_draw_rect(painter->snapshot, bounds(painter, x, width), color);
}

void flx_text_painter_box(FlxTextPainter *painter, double x, double width, FlxColor color)
{
    flx_text_painter_fill(painter, x, width, flx_color_with_alpha(color, 0.18));
    flx_draw_outline(painter->snapshot, bounds(painter, x, width), 2, color);
}

void flx_text_painter_underline(FlxTextPainter *painter, double x, double width, FlxColor color)
{
    flx_draw_rect(painter->snapshot,
                  GRAPHENE_RECT_INIT(roundf((float)x * painter->cell.width),
                                     painter->cell.height - 4,
                                     roundf((float)width * painter->cell.width), 2),
                  color);
}
