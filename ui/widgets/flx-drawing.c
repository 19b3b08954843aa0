#include "flx-drawing.h"

/* GTK 4.10 deprecates this way to ask, and its own is not in 4.8. */
G_GNUC_BEGIN_IGNORE_DEPRECATIONS

static GdkRGBA text_color(GtkWidget *widget)
{
    GdkRGBA color;
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &color);
    return color;
}

G_GNUC_END_IGNORE_DEPRECATIONS

FlxTheme flx_widget_theme(GtkWidget *widget)
{
    const GdkRGBA text = text_color(widget);
    /* An inactive or insensitive widget's text is mid-grey in either theme, and tells nothing. */
    static FlxTheme theme = FLX_THEME_LIGHT;
    const float brightness = (text.red + text.green + text.blue) / 3;
    if (brightness < 0.4F || brightness > 0.7F)
        theme = brightness > 0.5F ? FLX_THEME_DARK : FLX_THEME_LIGHT;
    return theme;
}

static GdkRGBA rgba_of(FlxColor color)
{
    return (GdkRGBA){color.red, color.green, color.blue, color.alpha};
}

void flx_draw_rect(GtkSnapshot *snapshot, graphene_rect_t area, FlxColor color)
{
    const GdkRGBA rgba = rgba_of(color);
    gtk_snapshot_append_color(snapshot, &rgba, &area);
}

void flx_draw_outline(GtkSnapshot *snapshot, graphene_rect_t area, float radius, FlxColor color)
{
    const GdkRGBA rgba = rgba_of(color);
    GskRoundedRect rounded;
    gsk_rounded_rect_init_from_rect(&rounded, &area, radius);
    gtk_snapshot_append_border(snapshot, &rounded, (float[]){1, 1, 1, 1},
                               (GdkRGBA[]){rgba, rgba, rgba, rgba});
}

void flx_draw_layout(GtkSnapshot *snapshot, float x, float y, PangoLayout *layout, FlxColor color)
{
    const GdkRGBA rgba = rgba_of(color);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(x, y));
    gtk_snapshot_append_layout(snapshot, layout, &rgba);
    gtk_snapshot_restore(snapshot);
}

graphene_size_t flx_measure_cell(PangoLayout *layout)
{
    enum { LEADING = 3 }; /* pixels */
    static const char sample[] = "0123456789ABCDEF";
    int width = 0;
    int height = 0;
    pango_layout_set_text(layout, sample, -1);
    pango_layout_get_size(layout, &width, &height);
    return GRAPHENE_SIZE_INIT((float)width / PANGO_SCALE / (sizeof sample - 1),
                              (float)(PANGO_PIXELS_CEIL(height) + LEADING));
}
