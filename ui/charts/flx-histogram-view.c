#include "flx-histogram-view.h"

#include "flx-drawing.h"
#include "flx-widgets.h"

#include <math.h>

typedef enum { SCOPE_DISK, SCOPE_TRACK, SCOPE_RECORD, SCOPE_READING } Scope;

struct _FlxHistogramView {
    FlxChart chart;
    GtkDropDown *scope;
    GtkToggleButton *linear;
    GtkWidget *clear;

    FlxChartSubject subject; /* the latest that was asked for */
    bool counted;
    FlxHistogram *of_disk; /* kept, as it takes the longest */
    FlxHistogram *of_part;
    char *trouble;
};

G_DEFINE_FINAL_TYPE(FlxHistogramView, flx_histogram_view, FLX_TYPE_CHART)

const FlxHistogram *flx_histogram_view_get_histogram(FlxHistogramView *self)
{
    return self->subject.track ? self->of_part : self->of_disk;
}

/* Where nothing so narrow is selected, the next wider scope stands in. */
static FlxChartSubject subject_of(const FlxHistogramView *self)
{
    const FlxSelection *selection = self->chart.selection;
    const Scope scope = gtk_drop_down_get_selected(self->scope);
    return (FlxChartSubject){
        .disk = flx_selection_get_disk(selection),
        .track = scope >= SCOPE_TRACK ? flx_selection_get_track(selection) : NULL,
        .record = scope >= SCOPE_RECORD ? flx_selection_get_record(selection) : NULL,
        .reading = scope >= SCOPE_READING ? flx_selection_get_reading(selection) : NULL,
        .band = flx_selection_get_band(selection),
    };
}

static void *make(const FlxChartSubject *subject, GCancellable *cancellable, GError **error)
{
    return flx_chart_subject_histogram(subject, cancellable, error);
}

static void take(void *owner, void *histogram, const GError *error)
{
    FlxHistogramView *self = owner;
    FlxHistogram **slot = self->subject.track ? &self->of_part : &self->of_disk;
    flx_histogram_free(*slot);
    *slot = histogram;
    self->trouble = error ? g_strdup(error->message) : NULL;
    self->counted = true;
    flx_chart_refresh(&self->chart, 0);
}

static void forget(FlxChart *chart)
{
    FlxHistogramView *self = FLX_HISTOGRAM_VIEW(chart);
    g_clear_pointer(&self->of_disk, flx_histogram_free);
    g_clear_pointer(&self->of_part, flx_histogram_free);
    g_clear_pointer(&self->trouble, g_free);
    self->subject = (FlxChartSubject){0};
    self->counted = false;
}

static void follow(FlxChart *chart, guint what G_GNUC_UNUSED)
{
    static const FlxChartJobFuncs funcs = {make, take, (GDestroyNotify)flx_histogram_free};
    FlxHistogramView *self = FLX_HISTOGRAM_VIEW(chart);
    const FlxChartSubject old = self->subject;
    const FlxChartSubject subject = subject_of(self);
    self->subject = subject;
    if (subject.track != old.track || subject.record != old.record ||
        subject.reading != old.reading) {
        flx_chart_job_cancel(&chart->job);
        g_clear_pointer(&self->trouble, g_free);
        self->counted = !subject.track && self->of_disk;
    }
    if (!self->counted && !chart->job)
        flx_chart_job_start(&chart->job, &funcs, subject, self);
    gtk_widget_set_sensitive(self->clear, subject.band.to_ns > 0);

    const FlxHistogram *histogram = flx_histogram_view_get_histogram(self);
    g_autofree char *description = histogram ? flx_histogram_describe(histogram) : NULL;
    if (self->counted)
        flx_widget_set_accessible_description(GTK_WIDGET(chart->canvas),
                                              description ? description : self->trouble);
}

static void paint(void *owner, FlxPainter *painter, FlxRect area)
{
    FlxHistogramView *self = owner;
    const FlxHistogram *histogram = flx_histogram_view_get_histogram(self);
    const FlxHistogramStyle style = {gtk_toggle_button_get_active(self->linear),
                                     self->subject.band.from_ns, self->subject.band.to_ns};
    if (histogram)
        flx_histogram_paint(histogram, &style, painter, area);
    else
        flx_paint_notice(painter, area, self->trouble ? self->trouble : "Counting intervals…");
}

static FlxBand bin_at(FlxHistogramView *self, const FlxHistogram *histogram, FlxPoint at)
{
    const double start =
        flx_histogram_bin_at(histogram, flx_canvas_get_area(self->chart.canvas), at.x);
    return (FlxBand){start, start + histogram->bin_ns};
}

static char *describe(void *owner, FlxPoint at)
{
    FlxHistogramView *self = owner;
    const FlxHistogram *histogram = flx_histogram_view_get_histogram(self);
    if (!histogram)
        return NULL;
    FlxBand band = bin_at(self, histogram, at);
    const double middle = (band.from_ns + band.to_ns) / 2;
    const bool in_band = middle > self->subject.band.from_ns && middle < self->subject.band.to_ns;
    band = in_band ? self->subject.band : band;

    g_autofree char *heading = flx_band_text(band.from_ns, band.to_ns);
    GString *text = g_string_new(heading);
    if (histogram->cell_ns > 0 && !in_band)
        g_string_append_printf(text, " · %.2f cells", middle / histogram->cell_ns);
    for (FlxSeries series = 0; series < FLX_SERIES_COUNT; series++) {
        const uint64_t count =
            isinf(band.to_ns) ? histogram->totals[series] -
                                    flx_histogram_count(histogram, series, -INFINITY, band.from_ns)
                              : flx_histogram_count(histogram, series, band.from_ns, band.to_ns);
        g_autofree char *number = flx_count_text(count);
        if (count || series == FLX_SERIES_ALL)
            g_string_append_printf(text, "\n%s %s%s", number, flx_series_noun(histogram, series),
                                   count == 1 ? "" : "s");
    }
    if (self->subject.band.to_ns <= 0)
        g_string_append(text, "\nDrag to see where they lie");
    return g_string_free(text, FALSE);
}

/* Between whole bins. The last bin brings all longer intervals with it, as dropouts are. */
static void pick(FlxHistogramView *self, const FlxHistogram *histogram, double from_ns,
                 double to_ns)
{
    const double bins = histogram->n_bins;
    const double first =
        CLAMP(round((from_ns - histogram->start_ns) / histogram->bin_ns), 0, bins - 1);
    const double end =
        CLAMP(round((to_ns - histogram->start_ns) / histogram->bin_ns), first + 1, bins);
    flx_selection_select_band(
        self->chart.selection,
        (FlxBand){histogram->start_ns + first * histogram->bin_ns,
                  end < bins ? histogram->start_ns + end * histogram->bin_ns : INFINITY});
}

static void clear_band(FlxHistogramView *self)
{
    flx_selection_select_band(self->chart.selection, (FlxBand){0});
}

static void pick_between_thresholds(FlxHistogramView *self, const FlxHistogram *histogram,
                                    double time_ns)
{
    FlxBand band = {-INFINITY, INFINITY};
    for (guint i = 0; i < histogram->thresholds->len; i++) {
        const double threshold = g_array_index(histogram->thresholds, double, i);
        if (threshold <= time_ns)
            band.from_ns = threshold;
        else
            band.to_ns = fmin(band.to_ns, threshold);
    }
    pick(self, histogram, band.from_ns, band.to_ns);
}

static void click(void *owner, FlxPoint at, int presses)
{
    FlxHistogramView *self = owner;
    const FlxHistogram *histogram = flx_histogram_view_get_histogram(self);
    if (histogram && presses == 2)
        pick_between_thresholds(self, histogram, bin_at(self, histogram, at).from_ns);
    else
        clear_band(self);
}

static void drag(void *owner, FlxDrag motion)
{
    FlxHistogramView *self = owner;
    const FlxHistogram *histogram = flx_histogram_view_get_histogram(self);
    if (!histogram)
        return;
    const FlxBand start = bin_at(self, histogram, motion.start);
    const FlxBand end = bin_at(self, histogram, motion.at);
    pick(self, histogram, fmin(start.from_ns, end.from_ns), fmax(start.to_ns, end.to_ns));
}

static bool key(void *owner, guint pressed, GdkModifierType modifiers)
{
    FlxHistogramView *self = owner;
    const FlxHistogram *histogram = flx_histogram_view_get_histogram(self);
    const FlxBand band = self->subject.band;
    const int way = (pressed == GDK_KEY_Right) - (pressed == GDK_KEY_Left);
    if (pressed == GDK_KEY_Escape && band.to_ns > 0) {
        clear_band(self);
        return true;
    }
    if (!histogram || !way)
        return false;
    const double step = way * histogram->bin_ns;
    const double to_ns =
        fmin(band.to_ns, histogram->start_ns + histogram->n_bins * histogram->bin_ns);
    if (band.to_ns <= 0)
        pick_between_thresholds(self, histogram, way > 0 ? 0 : INFINITY);
    else if (modifiers & GDK_SHIFT_MASK)
        pick(self, histogram, band.from_ns, to_ns + step);
    else if (modifiers & GDK_CONTROL_MASK)
        pick(self, histogram, band.from_ns + step, to_ns + step);
    else
        pick_between_thresholds(self, histogram, (way > 0 ? to_ns : band.from_ns) + step);
    return true;
}

static void on_option(FlxChart *chart)
{
    flx_chart_refresh(chart, 0);
}

static void flx_histogram_view_class_init(FlxHistogramViewClass *klass)
{
    FlxChartClass *chart = &klass->parent_class;
    chart->name = "Histogram of flux intervals";
    chart->canvas = (FlxCanvasFuncs){paint, describe, click, drag, key, NULL, NULL};
    chart->forget = forget;
    chart->follow = follow;
}

static void flx_histogram_view_init(FlxHistogramView *self)
{
    static const char *const scopes[] = {"Disk", "Track", "Record", "Reading", NULL};
    FlxChart *chart = &self->chart;
    self->scope =
        flx_chart_add_menu(chart, "Whose intervals to count", scopes, G_CALLBACK(on_option));
    self->linear = flx_chart_add_switch(chart, "Log", "Linear", G_CALLBACK(on_option));
    self->clear = flx_icon_button_new("edit-clear-symbolic", "Clear the band (Esc)");
    g_object_set(self->clear, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    g_signal_connect_swapped(self->clear, "clicked", G_CALLBACK(clear_band), self);
    gtk_box_append(GTK_BOX(chart->toolbar), self->clear);
    gtk_box_append(GTK_BOX(chart->toolbar), flx_picture_button_new(FLX_PICTURE_HISTOGRAM));
}

GtkWidget *flx_histogram_view_new(FlxSelection *selection)
{
    return flx_chart_new(FLX_TYPE_HISTOGRAM_VIEW, selection);
}

FlxPicture flx_histogram_view_get_picture(FlxHistogramView *self)
{
    return (FlxPicture){
        .kind = FLX_PICTURE_HISTOGRAM,
        .subject = subject_of(self),
        .theme = flx_widget_theme(GTK_WIDGET(self)),
        .linear = gtk_toggle_button_get_active(self->linear),
    };
}
