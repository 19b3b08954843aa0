#include "flx-canvas.h"

#include "flx-cairo-painter.h"
#include "flx-drawing.h"
#include "flx-hover-card.h"
#include "flx-widgets.h"

#include <math.h>

#define DRAG_THRESHOLD 4
#define WHEEL_ZOOM 1.35
#define WHEEL_PAN 48
#define STEP_ZOOM 2.0
#define FIT_ZOOM 1e-9
/* The time in which a gliding zoom covers about two thirds of what is left. */
#define GLIDE_US 45000.0

struct _FlxCanvas {
    GtkWidget parent_instance;
    const FlxCanvasFuncs *funcs;
    void *owner;
    FlxPainter *painter;

    FlxPoint pointer;
    bool hovering;
    bool dragging;
    FlxDrag drag;
    double pinch; /* the scale of a pinch so far */

    double glide; /* the logarithm of the zoom that is still to come */
    bool glides_at_pointer;
    gint64 glide_time;
    guint glide_tick;
};

G_DEFINE_FINAL_TYPE(FlxCanvas, flx_canvas, GTK_TYPE_WIDGET)

FlxRect flx_canvas_get_area(FlxCanvas *self)
{
    return (FlxRect){0, 0, gtk_widget_get_width(GTK_WIDGET(self)),
                     gtk_widget_get_height(GTK_WIDGET(self))};
}

bool flx_canvas_get_pointer(FlxCanvas *self, FlxPoint *at)
{
    *at = self->pointer;
    return self->hovering && !self->dragging && !self->glide_tick;
}

bool flx_canvas_animates(FlxCanvas *self)
{
    gboolean enabled = FALSE;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-enable-animations", &enabled,
                 NULL);
    return enabled && gtk_widget_get_mapped(GTK_WIDGET(self));
}

void flx_paint_notice(FlxPainter *painter, FlxRect area, const char *text)
{
    flx_paint_label(painter, (FlxPoint){area.x + area.width / 2, area.y + area.height / 2},
                    FLX_ROLE_DIM_TEXT, FLX_TEXT_CENTERED, "%s", text);
}

static void flx_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FlxCanvas *self = FLX_CANVAS(widget);
    const FlxRect area = flx_canvas_get_area(self);
    if (area.width < 1 || area.height < 1)
        return;
    if (!self->painter) {
        self->painter = flx_cairo_painter_new(
            pango_context_get_font_description(gtk_widget_get_pango_context(widget)));
    }
    FlxPainter *painter = self->painter;
    flx_cairo_painter_begin(painter, (int)area.width, (int)area.height,
                            gtk_widget_get_scale_factor(widget), flx_widget_theme(widget));
    self->funcs->paint(self->owner, painter, area);

    FlxPoint at;
    g_autofree char *details =
        flx_canvas_get_pointer(self, &at) ? self->funcs->describe(self->owner, at) : NULL;
    if (details)
        flx_paint_hover_card(painter, area, at, details);
    if (gtk_widget_has_visible_focus(widget)) {
        flx_paint_frame(
            painter, area, 2,
            flx_color_with_alpha(flx_role_color(FLX_ROLE_SELECTION, painter->theme), 0.6));
    }

    /* As a texture, it would go through a slow conversion in GTK 4.8's software renderer. */
    cairo_surface_t *picture = flx_cairo_painter_end(painter);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)area.width, (float)area.height));
    cairo_set_source_surface(cr, picture, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(picture);
}

static gboolean on_glide(GtkWidget *widget, GdkFrameClock *clock, void *data G_GNUC_UNUSED)
{
    FlxCanvas *self = FLX_CANVAS(widget);
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    const double share = 1 - exp(-fmax((double)(now - self->glide_time), 1000) / GLIDE_US);
    const bool last = fabs(self->glide) < 0.02;
    const double step = last ? self->glide : self->glide * share;
    self->glide -= step;
    self->glide_time = now;
    self->funcs->zoom(self->owner, exp(step), self->glides_at_pointer ? &self->pointer : NULL);
    gtk_widget_queue_draw(widget);
    if (last)
        self->glide_tick = 0;
    return !last;
}

static void zoom(FlxCanvas *self, double factor, bool at_pointer)
{
    if (factor == FIT_ZOOM || !flx_canvas_animates(self)) {
        self->glide = 0;
        self->funcs->zoom(self->owner, factor, at_pointer ? &self->pointer : NULL);
        gtk_widget_queue_draw(GTK_WIDGET(self));
        return;
    }
    self->glide += log(factor);
    self->glides_at_pointer = at_pointer;
    if (!self->glide_tick) {
        self->glide_time = g_get_monotonic_time();
        self->glide_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_glide, NULL, NULL);
    }
}

static void on_motion(FlxCanvas *self, double x, double y)
{
    if (x == self->pointer.x && y == self->pointer.y)
        return;
    self->pointer = (FlxPoint){x, y};
    self->hovering = true;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(FlxCanvas *self)
{
    self->hovering = false;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_released(FlxCanvas *self, int presses, double x, double y)
{
    if (!self->dragging)
        self->funcs->click(self->owner, (FlxPoint){x, y}, presses);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_begin(FlxCanvas *self, double x, double y)
{
    self->drag = (FlxDrag){{x, y}, {x, y}, {x, y}};
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_drag_update(FlxCanvas *self, double dx, double dy, GtkGesture *gesture)
{
    if (!self->dragging && hypot(dx, dy) < DRAG_THRESHOLD)
        return;
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    FlxDrag *drag = &self->drag;
    self->dragging = true;
    drag->last = drag->at;
    drag->at = (FlxPoint){drag->start.x + dx, drag->start.y + dy};
    if (gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) == GDK_BUTTON_PRIMARY)
        self->funcs->drag(self->owner, *drag);
    else if (self->funcs->pan)
        self->funcs->pan(self->owner, drag->at.x - drag->last.x, drag->at.y - drag->last.y);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_end(FlxCanvas *self)
{
    self->dragging = false;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean on_scroll(FlxCanvas *self, double dx, double dy, GtkEventController *controller)
{
    if (gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller)) ==
        GDK_SCROLL_UNIT_SURFACE) {
        dx /= WHEEL_PAN;
        dy /= WHEEL_PAN;
    }
    if (gtk_event_controller_get_current_event_state(controller) & GDK_SHIFT_MASK)
        self->funcs->pan(self->owner, -(dx + dy) * WHEEL_PAN, 0);
    else if (fabs(dx) > fabs(dy))
        self->funcs->pan(self->owner, -dx * WHEEL_PAN, 0);
    else
        zoom(self, pow(WHEEL_ZOOM, -dy), true);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    return TRUE;
}

static void on_pinch_begin(FlxCanvas *self)
{
    self->pinch = 1;
}

static void on_pinch(FlxCanvas *self, double scale, GtkGesture *gesture)
{
    FlxPoint middle;
    if (scale <= 0 || !gtk_gesture_get_bounding_box_center(gesture, &middle.x, &middle.y))
        return;
    self->funcs->zoom(self->owner, scale / self->pinch, &middle);
    self->pinch = scale;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void zoom_in(FlxCanvas *self)
{
    zoom(self, STEP_ZOOM, false);
}

static void zoom_out(FlxCanvas *self)
{
    zoom(self, 1 / STEP_ZOOM, false);
}

static void zoom_to_fit(FlxCanvas *self)
{
    zoom(self, FIT_ZOOM, false);
}

static gboolean on_key(FlxCanvas *self, guint key, guint code G_GNUC_UNUSED,
                       GdkModifierType modifiers)
{
    const bool zooms = self->funcs->zoom != NULL;
    if (modifiers & GDK_ALT_MASK)
        return FALSE;
    if (zooms && (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add))
        zoom_in(self);
    else if (zooms && (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract))
        zoom_out(self);
    else if (zooms && (key == GDK_KEY_0 || key == GDK_KEY_KP_0))
        zoom_to_fit(self);
    else if (!self->funcs->key(self->owner, key, modifiers))
        return FALSE;
    on_leave(self);
    return TRUE;
}

static void *add_controller(FlxCanvas *self, void *controller, const char *signal,
                            GCallback callback)
{
    g_signal_connect_swapped(controller, signal, callback, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

static void flx_canvas_finalize(GObject *object)
{
    g_clear_pointer(&FLX_CANVAS(object)->painter, flx_cairo_painter_free);
    G_OBJECT_CLASS(flx_canvas_parent_class)->finalize(object);
}

static void flx_canvas_class_init(FlxCanvasClass *klass)
{
    flx_cairo_painter_keep_memory();
    G_OBJECT_CLASS(klass)->finalize = flx_canvas_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = flx_canvas_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void flx_canvas_init(FlxCanvas *self)
{
    g_object_set(self, "focusable", TRUE, "hexpand", TRUE, "vexpand", TRUE, "width-request", 160,
                 "height-request", 100, NULL);
    g_signal_connect(self, "state-flags-changed", G_CALLBACK(gtk_widget_queue_draw), NULL);

    void *motion =
        add_controller(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    void *drag =
        add_controller(self, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_drag_begin));
    gtk_gesture_single_set_button(drag, 0);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    add_controller(self, gtk_gesture_click_new(), "released", G_CALLBACK(on_released));
    add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}

GtkWidget *flx_canvas_new(const char *name, const FlxCanvasFuncs *funcs, void *owner)
{
    FlxCanvas *self = g_object_new(FLX_TYPE_CANVAS, NULL);
    self->funcs = funcs;
    self->owner = owner;
    flx_widget_set_accessible_name(GTK_WIDGET(self), name);
    if (funcs->zoom) {
        add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES),
                       "scroll", G_CALLBACK(on_scroll));
        void *pinch =
            add_controller(self, gtk_gesture_zoom_new(), "begin", G_CALLBACK(on_pinch_begin));
        g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), self);
    }
    return GTK_WIDGET(self);
}

void flx_canvas_add_zoom_buttons(FlxCanvas *self, GtkWidget *toolbar)
{
    static const struct {
        const char *icon;
        const char *tooltip;
        void (*act)(FlxCanvas *self);
    } buttons[] = {
        {"zoom-out-symbolic", "Zoom out (−)", zoom_out},
        {"zoom-in-symbolic", "Zoom in (+)", zoom_in},
        {"zoom-fit-best-symbolic", "Show all (0)", zoom_to_fit},
    };
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
        GtkWidget *button = flx_icon_button_new(buttons[i].icon, buttons[i].tooltip);
        g_signal_connect_object(button, "clicked", G_CALLBACK(buttons[i].act), self,
                                G_CONNECT_SWAPPED);
        gtk_box_append(GTK_BOX(box), button);
    }
    gtk_box_append(GTK_BOX(toolbar), box);
}
