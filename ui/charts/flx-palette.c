#include "flx-palette.h"

FlxTheme flx_widget_theme(GtkWidget *widget)
{
    GdkRGBA text;
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS /* in GTK 4.10, whose way to ask is not in 4.8 */
        gtk_style_context_get_color(gtk_widget_get_style_context(widget), &text);
    G_GNUC_END_IGNORE_DEPRECATIONS
    /* An inactive or insensitive widget's text is mid-grey in either theme, and tells nothing. */
    static FlxTheme theme = FLX_THEME_LIGHT;
    const float brightness = (text.red + text.green + text.blue) / 3;
    if (brightness < 0.4F || brightness > 0.7F)
        theme = brightness > 0.5F ? FLX_THEME_DARK : FLX_THEME_LIGHT;
    return theme;
}

GdkRGBA flx_rgba(FlxColor color)
{
    return (GdkRGBA){color.red, color.green, color.blue, color.alpha};
}
