#include "flx-map-view.h"

#include "findings/flx-diagnoses.h"
#include "flx-drawing.h"
#include "flx-widgets.h"

#define KEY_PAN 60
#define PAGE_ROWS 10

struct _FlxMapView {
    FlxChart chart;
    GtkToggleButton *rows;
    GtkDropDown *coloring;
    FlxMap *map;
    double zoom;    /* of the map before this one */
    FlxBand sought; /* the band that the job looks for */
    FlxBand lit;    /* the band that is on the map */
    bool clicking;
};

G_DEFINE_FINAL_TYPE(FlxMapView, flx_map_view, FLX_TYPE_CHART)

static FlxMapLayout layout_of(const FlxMapView *self)
{
    return gtk_toggle_button_get_active(self->rows) ? FLX_MAP_ROWS : FLX_MAP_SURFACE;
}

static void *make_band(const FlxChartSubject *subject, GCancellable *cancellable, GError **error)
{
    return flx_band_map_new(subject->disk, subject->band.from_ns, subject->band.to_ns, cancellable,
                            error);
}

static void take_band(void *owner, void *band, const GError *error G_GNUC_UNUSED)
{
    FlxMapView *self = owner;
    self->lit = self->sought;
    flx_map_set_band(self->map, band);
    flx_chart_refresh(&self->chart, 0);
}

/* While a band is dragged, each search is let finish before the next starts: the map keeps up as
 * well as it can, rather than showing nothing until the pointer rests. */
static void follow_band(FlxMapView *self)
{
    static const FlxChartJobFuncs funcs = {make_band, take_band, (GDestroyNotify)flx_band_map_free};
    FlxChart *chart = &self->chart;
    const FlxChartSubject subject = {flx_selection_get_disk(chart->selection),
                                     .band = flx_selection_get_band(chart->selection)};
    if (subject.band.to_ns <= subject.band.from_ns) {
        flx_chart_job_cancel(&chart->job);
        if (self->lit.to_ns > 0)
            flx_map_set_band(self->map, NULL);
        self->lit = (FlxBand){0};
    } else if (!chart->job && (subject.band.from_ns != self->lit.from_ns ||
                               subject.band.to_ns != self->lit.to_ns)) {
        self->sought = subject.band;
        flx_chart_job_start(&chart->job, &funcs, subject, self);
    }
}

static void forget(FlxChart *chart)
{
    FlxMapView *self = FLX_MAP_VIEW(chart);
    if (self->map)
        self->zoom = flx_map_get_zoom(self->map);
    g_clear_pointer(&self->map, flx_map_free);
    self->lit = (FlxBand){0};
}

static void follow(FlxChart *chart, guint what)
{
    FlxMapView *self = FLX_MAP_VIEW(chart);
    const FlxDisk *disk = flx_selection_get_disk(chart->selection);
    const FlxMapHit hit = {.track = flx_selection_get_track(chart->selection),
                           .record = flx_selection_get_record(chart->selection)};
    const bool fresh = !self->map;
    if (fresh) {
        self->map = flx_map_new(disk, layout_of(self), gtk_drop_down_get_selected(self->coloring));
        flx_map_set_area(self->map, flx_canvas_get_area(chart->canvas));
        gtk_button_set_label(GTK_BUTTON(self->rows),
                             disk->medium->shape == FLX_SHAPE_TRACKS ? "Tracks" : "Rows");
    }
    flx_map_set_diagnoses(self->map, flx_diagnoses_get(flx_diagnoses_of(chart->selection)));
    flx_map_set_selection(self->map, flx_selection_get_file(chart->selection), hit.track,
                          hit.record);

    /* A selection outlives its disk only when that is decoded again, as after a repair. */
    if (fresh && hit.track && self->zoom > 1)
        flx_map_zoom(self->map, self->zoom, NULL);
    if (what & (FLX_CHANGED_TRACK | FLX_CHANGED_RECORD)) {
        g_autofree char *description =
            hit.track ? flx_map_describe(self->map, hit) : flx_disk_summary(disk);
        flx_widget_set_accessible_description(GTK_WIDGET(chart->canvas), description);
        if (hit.record && !self->clicking)
            flx_map_reveal(self->map);
    }
    follow_band(self);
}

static void paint(void *owner, FlxPainter *painter, FlxRect area)
{
    FlxMapView *self = owner;
    FlxPoint pointer;
    if (!self->map)
        return;
    flx_map_set_area(self->map, area);
    flx_map_paint(self->map, painter);
    if (self->chart.job) {
        flx_paint_label(painter, (FlxPoint){area.width - 10, area.height - 12}, FLX_ROLE_BAND,
                        FLX_TEXT_RIGHT, "Finding the band…");
    }
    if (flx_canvas_get_pointer(self->chart.canvas, &pointer))
        flx_map_paint_hover(self->map, painter, flx_map_hit(self->map, pointer));
}

static char *describe(void *owner, FlxPoint at)
{
    const FlxMapView *self = owner;
    return self->map ? flx_map_describe_at(self->map, at) : NULL;
}

static void select_hit(FlxMapView *self, FlxMapHit hit)
{
    if (hit.record)
        flx_selection_select_record(self->chart.selection, hit.record);
    else if (hit.track)
        flx_selection_select_track(self->chart.selection, hit.track);
}

static void zoom(void *owner, double factor, const FlxPoint *fixed)
{
    const FlxMapView *self = owner;
    if (self->map)
        flx_map_zoom(self->map, factor, fixed);
}

static void pan(void *owner, double dx, double dy)
{
    const FlxMapView *self = owner;
    if (self->map)
        flx_map_pan(self->map, dx, dy);
}

static void drag(void *owner, FlxDrag motion)
{
    pan(owner, motion.at.x - motion.last.x, motion.at.y - motion.last.y);
}

/* What is clicked on the map stays under the pointer; what the legend leads to is brought into
 * view. */
static void click(void *owner, FlxPoint at, int presses)
{
    FlxMapView *self = owner;
    if (!self->map)
        return;
    const FlxMapHit hit = flx_map_hit(self->map, at);
    if (presses == 2 && hit.track && !hit.in_legend) {
        flx_map_zoom(self->map, 4, NULL);
        return;
    }
    self->clicking = !hit.in_legend;
    select_hit(self, hit);
    self->clicking = false;
}

static bool key(void *owner, guint pressed, GdkModifierType modifiers)
{
    FlxMapView *self = owner;
    const int along = (pressed == GDK_KEY_Right) - (pressed == GDK_KEY_Left);
    const int across = (pressed == GDK_KEY_Down) - (pressed == GDK_KEY_Up) +
                       PAGE_ROWS * ((pressed == GDK_KEY_Page_Down) - (pressed == GDK_KEY_Page_Up));
    if (!self->map || !(along || across))
        return false;
    if (modifiers & GDK_SHIFT_MASK)
        flx_map_pan(self->map, -along * KEY_PAN, -across * KEY_PAN);
    else
        select_hit(self, flx_map_step(self->map, along, across));
    return true;
}

static void on_layout(FlxMapView *self)
{
    if (self->map)
        flx_map_set_layout(self->map, layout_of(self));
    flx_chart_refresh(&self->chart, 0);
}

static void on_coloring(FlxMapView *self)
{
    if (self->map)
        flx_map_set_coloring(self->map, gtk_drop_down_get_selected(self->coloring));
    flx_chart_refresh(&self->chart, 0);
}

static void flx_map_view_class_init(FlxMapViewClass *klass)
{
    FlxChartClass *chart = &klass->parent_class;
    chart->name = "Map of the medium";
    chart->canvas = (FlxCanvasFuncs){paint, describe, click, drag, key, zoom, pan};
    chart->forget = forget;
    chart->follow = follow;
}

static void flx_map_view_init(FlxMapView *self)
{
    static const char *const colorings[] = {[FLX_MAP_BY_STATUS] = "By status",
                                            [FLX_MAP_BY_FILE] = "By file",
                                            [FLX_MAP_BY_MARGIN] = "By timing margin",
                                            NULL};
    self->rows = flx_chart_add_switch(&self->chart, "Surface", "Tracks", G_CALLBACK(on_layout));
    self->coloring = flx_chart_add_menu(&self->chart, "What the colours show", colorings,
                                        G_CALLBACK(on_coloring));
}

static void on_diagnosed(FlxChart *chart)
{
    flx_chart_refresh(chart, 0);
}

GtkWidget *flx_map_view_new(FlxSelection *selection)
{
    FlxChart *chart = flx_chart_new(FLX_TYPE_MAP_VIEW, selection);
    g_signal_connect_object(flx_diagnoses_of(selection), "changed", G_CALLBACK(on_diagnosed), chart,
                            G_CONNECT_SWAPPED);
    flx_canvas_add_zoom_buttons(chart->canvas, chart->toolbar);
    gtk_box_append(GTK_BOX(chart->toolbar), flx_picture_button_new(FLX_PICTURE_MAP));
    return GTK_WIDGET(chart);
}

void flx_map_view_set_look(FlxMapView *self, FlxMapLayout layout, FlxMapColoring coloring)
{
    GtkWidget *rows = GTK_WIDGET(self->rows);
    gtk_toggle_button_set_active(
        GTK_TOGGLE_BUTTON(layout == FLX_MAP_ROWS ? rows : gtk_widget_get_prev_sibling(rows)), TRUE);
    if (coloring <= FLX_MAP_BY_MARGIN)
        gtk_drop_down_set_selected(self->coloring, coloring);
}

FlxPicture flx_map_view_get_picture(FlxMapView *self)
{
    const FlxSelection *selection = self->chart.selection;
    return (FlxPicture){
        .kind = FLX_PICTURE_MAP,
        .subject = {flx_selection_get_disk(selection), .band = flx_selection_get_band(selection)},
        .theme = flx_widget_theme(GTK_WIDGET(self)),
        .layout = layout_of(self),
        .coloring = gtk_drop_down_get_selected(self->coloring),
    };
}

const FlxMap *flx_map_view_get_map(FlxMapView *self)
{
    return self->map;
}
