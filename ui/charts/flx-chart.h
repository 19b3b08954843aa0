/* What the chart views have in common: a toolbar above a canvas, a selection that they follow
 * only while they are on the screen, and one job at a time. */
#pragma once

#include "flx-canvas.h"
#include "flx-chart-job.h"

G_BEGIN_DECLS

#define FLX_TYPE_CHART (flx_chart_get_type())
GType flx_chart_get_type(void);
#define FLX_CHART(object) G_TYPE_CHECK_INSTANCE_CAST(object, FLX_TYPE_CHART, FlxChart)

typedef struct {
    GtkWidget parent_instance;
    FlxSelection *selection;
    GtkWidget *toolbar;
    FlxCanvas *canvas;
    FlxJob *job;

    /*< private >*/
    guint pending; /* FlxChange */
} FlxChart;

typedef struct {
    GtkWidgetClass parent_class;
    const char *name; /* the canvas's accessible name */
    FlxCanvasFuncs canvas;

    /* Lets go of all that points into the disk. Called at once, on the screen or not. */
    void (*forget)(FlxChart *self);

    /* Catches up with the selection, which has a disk. `what` is FlxChange flags; it may be 0. */
    void (*follow)(FlxChart *self, guint what);
} FlxChartClass;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxChart, g_object_unref)

/* Makes a view of a type derived from FlxChart, with an empty toolbar. */
void *flx_chart_new(GType type, FlxSelection *selection);

/* Has `follow` called, now or when the view is next shown. */
void flx_chart_refresh(FlxChart *self, guint what);

/* Adds a drop-down to the toolbar. `chosen` is called with the view when its choice changes. */
GtkDropDown *flx_chart_add_menu(FlxChart *self, const char *name, const char *const *choices,
                                GCallback chosen);

/* Lets a drop-down cut a long choice short, rather than widen the window. */
void flx_chart_menu_shorten(GtkDropDown *menu);

/* Adds a pair of linked buttons, the first pressed, and gives the second. */
GtkToggleButton *flx_chart_add_switch(FlxChart *self, const char *first, const char *second,
                                      GCallback toggled);

G_END_DECLS
