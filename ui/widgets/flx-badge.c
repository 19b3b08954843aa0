#include "flx-badge.h"

#include "flx-widgets.h"

#include <math.h>

struct _FlxBadge {
    GtkWidget parent_instance;
    FlxLook look;
};

G_DEFINE_FINAL_TYPE(FlxBadge, flx_badge, GTK_TYPE_WIDGET)

FlxLook flx_look_of_status(FlxStatus status)
{
    return (FlxLook){
        {flx_status_color(status, FLX_THEME_LIGHT), flx_status_color(status, FLX_THEME_DARK)},
        flx_status_symbol(status),
        flx_status_name(status)};
}

FlxLook flx_look_of_severity(FlxSeverity severity)
{
    static const char *const symbols[] = {
        [FLX_SEVERITY_NOTE] = "i", [FLX_SEVERITY_WARNING] = "!", [FLX_SEVERITY_ERROR] = "✕"};
    return (FlxLook){{flx_severity_color(severity, FLX_THEME_LIGHT),
                      flx_severity_color(severity, FLX_THEME_DARK)},
                     symbols[severity],
                     flx_severity_name(severity)};
}

FlxLook flx_look_of_span(FlxSpanKind kind)
{
    return (FlxLook){{flx_span_color(kind, FLX_THEME_LIGHT), flx_span_color(kind, FLX_THEME_DARK)},
                     NULL,
                     flx_span_kind_name(kind)};
}

static void flx_badge_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const FlxLook *look = &FLX_BADGE(widget)->look;
    const FlxColor color = look->colors[flx_widget_theme(widget)];
    const float size = (float)gtk_widget_get_width(widget);
    graphene_rect_t area = GRAPHENE_RECT_INIT(0, 0, size, size);
    if (!look->symbol)
        graphene_rect_inset(&area, size / 4, size / 4);
    GskRoundedRect round;
    gsk_rounded_rect_init_from_rect(&round, &area, area.size.width / 2);
    gtk_snapshot_push_rounded_clip(snapshot, &round);
    flx_draw_rect(snapshot, area, color);
    gtk_snapshot_pop(snapshot);
    if (!look->symbol)
        return;

    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, look->symbol);
    PangoRectangle glyph;
    pango_layout_get_pixel_extents(layout, &glyph, NULL);
    flx_draw_layout(snapshot, roundf((size - (float)glyph.width) / 2) - (float)glyph.x,
                    roundf((size - (float)glyph.height) / 2) - (float)glyph.y, layout,
                    flx_color_on(color));
}

static void flx_badge_class_init(FlxBadgeClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    widget_class->snapshot = flx_badge_snapshot;
    gtk_widget_class_set_css_name(widget_class, "badge");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void flx_badge_init(FlxBadge *self)
{
    gtk_widget_set_halign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
    gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
}

GtkWidget *flx_badge_new(void)
{
    return g_object_new(FLX_TYPE_BADGE, NULL);
}

void flx_badge_set_look(FlxBadge *self, FlxLook look)
{
    self->look = look;
    gtk_widget_set_name(GTK_WIDGET(self), look.name);
    flx_widget_set_accessible_name(GTK_WIDGET(self), look.name);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
