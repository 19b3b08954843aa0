/* The surface that a chart is painted on. It turns the pointer, the wheel, pinches and the zoom
 * keys into a few plain calls, and shows details of what is under the pointer. */
#pragma once

#include <fluxlens/paint.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef struct {
    FlxPoint start;
    FlxPoint last; /* at the call before */
    FlxPoint at;
} FlxDrag;

/* Each is given the canvas's owner. `zoom` and `pan` are NULL for a chart that does neither. */
typedef struct {
    void (*paint)(void *owner, FlxPainter *painter, FlxRect area);
    char *(*describe)(void *owner, FlxPoint at); /* lines, the first a heading; or NULL */
    void (*click)(void *owner, FlxPoint at, int presses);
    void (*drag)(void *owner, FlxDrag drag); /* with the primary button; the middle one pans */
    bool (*key)(void *owner, guint key, GdkModifierType modifiers);
    void (*zoom)(void *owner, double factor, const FlxPoint *fixed); /* NULL: at the selection */
    void (*pan)(void *owner, double dx, double dy);
} FlxCanvasFuncs;

#define FLX_TYPE_CANVAS (flx_canvas_get_type())
G_DECLARE_FINAL_TYPE(FlxCanvas, flx_canvas, FLX, CANVAS, GtkWidget)

/* `funcs` must be static. `name` is the accessible name. */
GtkWidget *flx_canvas_new(const char *name, const FlxCanvasFuncs *funcs, void *owner);

FlxRect flx_canvas_get_area(FlxCanvas *self);

/* False when the pointer is elsewhere, or busy dragging. */
bool flx_canvas_get_pointer(FlxCanvas *self, FlxPoint *at);

/* Buttons that zoom out, in and to fit, for a toolbar. */
void flx_canvas_add_zoom_buttons(FlxCanvas *self, GtkWidget *toolbar);

/* Whether the user wants things to glide rather than jump. */
bool flx_canvas_animates(FlxCanvas *self);

/* A line in the middle of a chart that has nothing else to show. */
void flx_paint_notice(FlxPainter *painter, FlxRect area, const char *text);

G_END_DECLS
