#include "flx-palette.h"

FlxTheme flx_widget_theme(GtkWidget *widget)
{
    GdkRGBA text;
#if GTK_CHECK_VERSION(4, 10, 0)
    gtk_widget_get_color(widget, &text);
#else
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &text);
#endif
    return text.red + text.green + text.blue > 1.5F ? FLX_THEME_DARK : FLX_THEME_LIGHT;
}

GdkRGBA flx_rgba(FlxColor color)
{
    return (GdkRGBA){color.red, color.green, color.blue, color.alpha};
}
