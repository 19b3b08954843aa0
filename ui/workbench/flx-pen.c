#include "flx-pen.h"

#include "flx-words.h"

#include <math.h>

enum { MAX_LAYOUTS = 2000 };

static PangoLayout *new_layout(const FlxPen *pen, const char *text, bool monospace)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(pen->widget, text);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(0.9));
    if (monospace)
        pango_attr_list_insert(attributes, pango_attr_family_new("monospace"));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_auto_dir(layout, FALSE);
    return layout;
}

void flx_pen_prepare(FlxPen *pen, GtkWidget *widget)
{
    flx_pen_clear(pen);
    pen->widget = widget;
    pen->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    g_autoptr(PangoLayout) sample = new_layout(pen, NULL, true);
    pen->cell = flx_measure_cell(sample);
}

void flx_pen_clear(FlxPen *pen)
{
    g_clear_pointer(&pen->layouts, g_hash_table_unref);
}

FlxColor flx_pen_role(const FlxPen *pen, FlxRole role)
{
    return flx_role_color(role, pen->theme);
}

FlxColor flx_pen_status(const FlxPen *pen, FlxStatus status)
{
    return flx_color_legible(flx_status_color(status, pen->theme), pen->theme);
}

/* `width` is 0 for monospaced text, which is never shortened. */
static void put(FlxPen *pen, double x, double width, FlxColor color, const char *text)
{
    char *key = g_strdup_printf("%d %s", (int)width, text);
    PangoLayout *layout = g_hash_table_lookup(pen->layouts, key);
    if (layout) {
        g_free(key);
    } else {
        if (g_hash_table_size(pen->layouts) > MAX_LAYOUTS)
            g_hash_table_remove_all(pen->layouts);
        g_autofree char *shown = flx_printable(text);
        layout = new_layout(pen, shown, width == 0);
        if (width > 0) {
            pango_layout_set_width(layout, pango_units_from_double(width * pen->cell.width));
            pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_MIDDLE);
        }
        g_hash_table_insert(pen->layouts, key, layout);
    }

    const float baseline = roundf(pen->cell.height * 0.74F);
    flx_draw_layout(pen->snapshot, roundf((float)x * pen->cell.width),
                    baseline - (float)PANGO_PIXELS(pango_layout_get_baseline(layout)), layout,
                    color);
}

void flx_pen_text(FlxPen *pen, double x, FlxColor color, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    put(pen, x, 0, color, text);
}

void flx_pen_label(FlxPen *pen, double x, double width, FlxColor color, const char *text)
{
    put(pen, x, width, color, text);
}

void flx_pen_character(FlxPen *pen, double x, FlxColor color, const FlxDisk *disk, uint8_t byte)
{
    char text[8] = {0};
    g_unichar_to_utf8(flx_shown_character(disk, byte), text);
    put(pen, x, 0, flx_disk_character(disk, byte) ? color : flx_pen_role(pen, FLX_ROLE_DIM_TEXT),
        text);
}

void flx_pen_symbol(FlxPen *pen, double x, FlxStatus status)
{
    put(pen, x, 0, flx_pen_status(pen, status), flx_status_symbol(status));
}

/* Marks stand a little proud of the characters. */
static graphene_rect_t bounds(const FlxPen *pen, double x, double width)
{
    const float overhang = width > 1 ? 2 : 0;
    return GRAPHENE_RECT_INIT(roundf((float)x * pen->cell.width) - overhang, 1,
                              roundf((float)width * pen->cell.width) + 2 * overhang,
                              pen->cell.height - 2);
}

void flx_pen_fill(FlxPen *pen, double x, double width, FlxColor color)
{
    flx_draw_rect(pen->snapshot, bounds(pen, x, width), color);
}

void flx_pen_box(FlxPen *pen, double x, double width, FlxColor color)
{
    flx_pen_fill(pen, x, width, flx_color_with_alpha(color, 0.18));
    flx_draw_outline(pen->snapshot, bounds(pen, x, width), 2, color);
}

void flx_pen_underline(FlxPen *pen, double x, double width, FlxColor color)
{
    flx_draw_rect(pen->snapshot,
                  GRAPHENE_RECT_INIT(roundf((float)x * pen->cell.width), pen->cell.height - 4,
                                     roundf((float)width * pen->cell.width), 2),
                  color);
}
