#include "charts/drawing.h"
#include "model/plural.h"

#include <fluxlens/histogram.h>
#include <math.h>

/* Room above the tallest bar for a peak's label. */
#define HEADROOM 28
/* On the logarithmic scale, how many decades high a count of one stands. */
#define LOG_FOOT 0.3

typedef struct {
    const FlxHistogram *histogram;
    FlxHistogramStyle style;
    FlxPainter *painter;
    FlxRect plot;
    double tallest;
} Chart;

static const struct {
    FlxRole role;
    const char *name;
    const char *short_name;
} looks[FLX_SERIES_COUNT] = {
    [FLX_SERIES_ALL] = {FLX_ROLE_FLUX, "interval", "All"},
    [FLX_SERIES_ID_MARKS] = {FLX_ROLE_ID_MARK, "ID mark", "ID marks"},
    [FLX_SERIES_DATA_MARKS] = {FLX_ROLE_DATA_MARK, "data mark", "Data marks"},
    [FLX_SERIES_STRAYS] = {FLX_ROLE_STRAY, "stray", "Strays"},
};

static FlxRect plot_in(FlxRect area)
{
    return (FlxRect){area.x + 38, area.y + 24, fmax(area.width - 48, 1), fmax(area.height - 46, 1)};
}

static double end_ns(const FlxHistogram *histogram)
{
    return histogram->start_ns + histogram->n_bins * histogram->bin_ns;
}

static double x_of(const Chart *chart, double time_ns)
{
    return chart->plot.x + chart->plot.width * CLAMP(time_ns / end_ns(chart->histogram), 0, 1);
}

static double y_of(const Chart *chart, double count)
{
    double share = count / chart->tallest;
    if (!chart->style.linear && count >= 1)
        share = (log10(count) + LOG_FOOT) / (log10(chart->tallest) + LOG_FOOT);
    const double height = share * fmax(chart->plot.height - HEADROOM, 1);
    return chart->plot.y + chart->plot.height - (count >= 1 ? fmax(height, 1) : 0);
}

static FlxColor color_of(const Chart *chart, FlxRole role)
{
    return flx_role_color(role, chart->painter->theme);
}

static void paint_count_tick(const Chart *chart, double count)
{
    const double y = floor(y_of(chart, count));
    const double unit = count >= 1e6 ? 1e6 : count >= 1e3 ? 1e3 : 1;
    flx_paint_rect(chart->painter, (FlxRect){chart->plot.x, y, chart->plot.width, 1},
                   flx_color_with_alpha(color_of(chart, FLX_ROLE_GRID), 0.7));
    flx_paint_label(chart->painter, (FlxPoint){chart->plot.x - 5, y}, FLX_ROLE_DIM_TEXT,
                    FLX_TEXT_RIGHT, "%g%s", count / unit,
                    unit == 1e6   ? "M"
                    : unit == 1e3 ? "k"
                                  : "");
}

static void paint_count_axis(const Chart *chart)
{
    const double room = fmax(chart->plot.height - HEADROOM, 1);
    if (chart->style.linear) {
        const double step = flx_tick_step(fmax(chart->tallest * 26 / room, 1));
        for (int tick = 1; tick * step <= chart->tallest; tick++)
            paint_count_tick(chart, tick * step);
        return;
    }
    const double decades = log10(chart->tallest);
    const int stride = (int)ceil((decades + LOG_FOOT) * FLX_LINE_HEIGHT / room);
    for (int decade = 0; decade <= decades; decade += stride)
        paint_count_tick(chart, pow(10, decade));
}

/* The series are stacked. ID and data marks are about as many in the same bins, and on the
 * logarithmic scale one would hide the other, so they share their height in proportion. */
static double top_of(const Chart *chart, FlxSeries series, uint32_t bin)
{
    uint64_t *const *counts = chart->histogram->counts;
    const double own = (double)counts[series][bin];
    const double marks =
        (double)(counts[FLX_SERIES_ID_MARKS][bin] + counts[FLX_SERIES_DATA_MARKS][bin]);
    const double base = y_of(chart, 0);
    if (series == FLX_SERIES_ALL || own == 0)
        return y_of(chart, own);
    if (series == FLX_SERIES_ID_MARKS)
        return base + (y_of(chart, marks) - base) * own / marks;
    return y_of(chart, series == FLX_SERIES_STRAYS ? own + marks : marks);
}

/* The skyline of each run of bins that are not empty, between two times. */
static void paint_bars(const Chart *chart, FlxSeries series, double from_ns, double to_ns,
                       FlxColor color)
{
    const FlxHistogram *histogram = chart->histogram;
    const double base = y_of(chart, 0);
    g_autofree FlxPoint *points = g_new(FlxPoint, 2 * (size_t)histogram->n_bins + 2);
    size_t count = 0;
    double level = base;
    for (uint32_t bin = 0; bin <= histogram->n_bins; bin++) {
        const double start = histogram->start_ns + bin * histogram->bin_ns;
        const double middle = start + histogram->bin_ns / 2;
        const bool shown = bin < histogram->n_bins && middle >= from_ns && middle < to_ns;
        const double next = shown ? top_of(chart, series, bin) : base;
        if (next == level)
            continue;
        points[count++] = (FlxPoint){x_of(chart, start), level};
        points[count++] = (FlxPoint){x_of(chart, start), next};
        level = next;
        if (level == base) {
            chart->painter->fill(chart->painter, points, count, color, FLX_PATTERN_SOLID);
            count = 0;
        }
    }
}

static void paint_series(const Chart *chart)
{
    static const FlxSeries order[] = {FLX_SERIES_ALL, FLX_SERIES_STRAYS, FLX_SERIES_DATA_MARKS,
                                      FLX_SERIES_ID_MARKS};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        paint_bars(chart, order[i], -INFINITY, INFINITY, color_of(chart, looks[order[i]].role));
}

static void paint_band(const Chart *chart)
{
    const double from = chart->style.band_from_ns;
    const double to = chart->style.band_to_ns;
    const FlxColor color = color_of(chart, FLX_ROLE_BAND);
    const FlxRect plot = chart->plot;
    const double left = x_of(chart, from);
    const double right = x_of(chart, to);
    flx_paint_rect(chart->painter, (FlxRect){left, plot.y, right - left, plot.height},
                   flx_color_with_alpha(color, 0.12));
    paint_bars(chart, FLX_SERIES_ALL, from, to, flx_color_with_alpha(color, 0.85));
    flx_paint_rule(chart->painter, left, plot.y, plot.y + plot.height, color, false);
    flx_paint_rule(chart->painter, right, plot.y, plot.y + plot.height, color, false);
}

static double tallest_between(const FlxHistogram *histogram, double from_ns, double to_ns)
{
    uint64_t tallest = 1;
    for (uint32_t bin = 0; bin < histogram->n_bins; bin++) {
        const double start = histogram->start_ns + bin * histogram->bin_ns;
        if (start + histogram->bin_ns >= from_ns && start <= to_ns)
            tallest = MAX(tallest, histogram->counts[FLX_SERIES_ALL][bin]);
    }
    return (double)tallest;
}

/* Gives the x where its label ends; one that would start before `taken` is left out. */
static double paint_peak(const Chart *chart, const FlxPeak *peak, double taken)
{
    FlxPainter *painter = chart->painter;
    const double ns_per_pixel = end_ns(chart->histogram) / chart->plot.width;
    const double room = chart->histogram->cell_ns / ns_per_pixel;
    const FlxTextStyle style = FLX_TEXT_CENTERED | FLX_TEXT_BOLD | (room < 50 ? FLX_TEXT_SMALL : 0);
    const char *unit = room < 34 ? "" : peak->cells == 1 ? " cell" : " cells";
    g_autofree char *time =
        g_strdup_printf("%.2f%s", peak->time_ns / 1000, peak->cells && room < 50 ? "" : " µs");
    g_autofree char *name =
        peak->cells ? g_strdup_printf("%u%s", peak->cells, unit) : g_strdup(time);
    const double half = painter->measure(painter, name, style) / 2;
    /* Over the peak, as far as that keeps it between its thresholds. */
    const double place = x_of(chart, peak->time_ns);
    const double middle =
        peak->cells ? x_of(chart, peak->cells * chart->histogram->cell_ns) : place;
    const double play = fmax(room / 2 - half - 2, 0);
    const double x = CLAMP(place, middle - play, middle + play);
    if (x - half < taken)
        return taken;

    const double reach = half * ns_per_pixel * 0.7;
    const double top = y_of(
        chart, tallest_between(chart->histogram, peak->time_ns - reach, peak->time_ns + reach));
    const FlxRole role = peak->is_mark    ? FLX_ROLE_ID_MARK
                         : peak->is_stray ? FLX_ROLE_STRAY
                                          : FLX_ROLE_TEXT;
    const char *kind = peak->is_mark ? "marks" : peak->is_stray ? "strays" : NULL;
    flx_paint_label(painter, (FlxPoint){x, top - (peak->cells ? 20 : 9)}, role, style, "%s", name);
    if (peak->cells) {
        flx_paint_label(painter, (FlxPoint){x, top - 8}, kind ? role : FLX_ROLE_DIM_TEXT,
                        FLX_TEXT_CENTERED | FLX_TEXT_SMALL, "%s", kind ? kind : time);
    }
    return x + half;
}

static void paint_legend(const Chart *chart, FlxRect area)
{
    const FlxHistogram *histogram = chart->histogram;
    FlxPainter *painter = chart->painter;
    const bool wide = area.width > 640;
    FlxPoint at = {wide ? chart->plot.x : area.x + 10, area.y + 12};
    for (FlxSeries series = 0; series < FLX_SERIES_COUNT; series++) {
        g_autofree char *total = flx_count_text(histogram->totals[series]);
        g_autofree char *name = g_strconcat(total, " ", looks[series].name,
                                            flx_plural(histogram->totals[series]), NULL);
        if (histogram->totals[series]) {
            at.x = flx_paint_key(painter, at, color_of(chart, looks[series].role),
                                 wide ? name : looks[series].short_name);
        }
    }
    const double width = 8 + painter->measure(painter, "Thresholds", FLX_TEXT_PLAIN);
    if (histogram->thresholds->len && at.x + width < area.x + area.width) {
        flx_paint_rule(painter, at.x + 2, at.y - 5, at.y + 5, color_of(chart, FLX_ROLE_DIM_TEXT),
                       true);
        flx_paint_label(painter, (FlxPoint){at.x + 8, at.y}, FLX_ROLE_DIM_TEXT, FLX_TEXT_PLAIN,
                        "Thresholds");
    }
    if (histogram->longer) {
        g_autofree char *longer = flx_count_text(histogram->longer);
        flx_paint_label(painter, (FlxPoint){chart->plot.x + chart->plot.width, chart->plot.y + 8},
                        FLX_ROLE_DIM_TEXT, FLX_TEXT_RIGHT | FLX_TEXT_SMALL, "%s longer →", longer);
    }
}

void flx_histogram_paint(const FlxHistogram *histogram, const FlxHistogramStyle *style,
                         FlxPainter *painter, FlxRect area)
{
    g_return_if_fail(histogram != NULL && painter != NULL);

    const Chart chart = {histogram, style ? *style : (FlxHistogramStyle){0}, painter, plot_in(area),
                         tallest_between(histogram, 0, INFINITY)};
    const double base = chart.plot.y + chart.plot.height;
    paint_count_axis(&chart);
    for (guint i = 0; i < histogram->thresholds->len; i++) {
        flx_paint_rule(painter, x_of(&chart, g_array_index(histogram->thresholds, double, i)),
                       chart.plot.y, base,
                       flx_color_with_alpha(color_of(&chart, FLX_ROLE_DIM_TEXT), 0.55), true);
    }
    paint_series(&chart);
    if (chart.style.band_to_ns > chart.style.band_from_ns)
        paint_band(&chart);
    double taken = area.x;
    for (guint i = 0; i < histogram->peaks->len; i++)
        taken = paint_peak(&chart, &g_array_index(histogram->peaks, FlxPeak, i), taken);
    flx_paint_time_axis(painter, (FlxRect){chart.plot.x, base, chart.plot.width, 0}, 0,
                        end_ns(histogram));
    paint_legend(&chart, area);
}

double flx_histogram_bin_at(const FlxHistogram *histogram, FlxRect area, double x)
{
    g_return_val_if_fail(histogram != NULL, 0);

    const FlxRect plot = plot_in(area);
    const double time_ns = (x - plot.x) / plot.width * end_ns(histogram);
    const double bin = floor((time_ns - histogram->start_ns) / histogram->bin_ns);
    return histogram->start_ns + CLAMP(bin, 0, histogram->n_bins - 1) * histogram->bin_ns;
}

static char *page_title(const FlxHistogram *histogram)
{
    return g_strconcat(histogram->title, " · Flux intervals", NULL);
}

void flx_histogram_paint_page(const FlxHistogram *histogram, const FlxHistogramStyle *style,
                              FlxPainter *painter)
{
    g_return_if_fail(histogram != NULL && painter != NULL);

    g_autofree char *title = page_title(histogram);
    flx_histogram_paint(
        histogram, style, painter,
        flx_paint_page(painter, FLX_HISTOGRAM_PAGE_WIDTH, FLX_HISTOGRAM_PAGE_HEIGHT, title));
}

char *flx_histogram_to_svg(const FlxHistogram *histogram, const FlxHistogramStyle *style,
                           FlxTheme theme)
{
    g_return_val_if_fail(histogram != NULL, NULL);

    g_autofree char *title = page_title(histogram);
    FlxPainter *painter =
        flx_svg_start(FLX_HISTOGRAM_PAGE_WIDTH, FLX_HISTOGRAM_PAGE_HEIGHT, theme, title);
    flx_histogram_paint_page(histogram, style, painter);
    return flx_svg_finish(painter);
}
