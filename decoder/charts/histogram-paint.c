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
    const char *short_names[2]; /* with marks, and with preambles */
} looks[FLX_SERIES_COUNT] = {
    [FLX_SERIES_ALL] = {FLX_ROLE_FLUX, {"All", "All"}},
    [FLX_SERIES_ID_MARKS] = {FLX_ROLE_ID_MARK, {"ID marks", "Header preambles"}},
    [FLX_SERIES_DATA_MARKS] = {FLX_ROLE_DATA_MARK, {"Data marks", "Data preambles"}},
    [FLX_SERIES_STRAYS] = {FLX_ROLE_STRAY, {"Strays", "Strays"}},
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

/* Which bars to draw: those of a series between two times and, unless `under` is that series
 * too, only where they are lower than the bars of that. */
typedef struct {
    FlxSeries series;
    FlxSeries under;
    double from_ns;
    double to_ns;
} Bars;

static Bars all_bars(FlxSeries series)
{
    return (Bars){series, series, -INFINITY, INFINITY};
}

/* Sets `points` to the outline of the next run of bars from `*bin` on, if there is one. */
static bool trace_skyline(const Chart *chart, Bars bars, uint32_t *bin, GArray *points)
{
    const FlxHistogram *histogram = chart->histogram;
    const uint64_t *counts = histogram->counts[bars.series];
    const double base = y_of(chart, 0);
    double level = base;
    g_array_set_size(points, 0);
    for (; *bin <= histogram->n_bins && (!points->len || level != base); ++*bin) {
        const double start = histogram->start_ns + *bin * histogram->bin_ns;
        const double middle = start + histogram->bin_ns / 2;
        const bool shown = *bin < histogram->n_bins && middle >= bars.from_ns &&
                           middle < bars.to_ns &&
                           counts[*bin] <= histogram->counts[bars.under][*bin];
        const double next = shown ? y_of(chart, (double)counts[*bin]) : base;
        const FlxPoint step[] = {{x_of(chart, start), level}, {x_of(chart, start), next}};
        if (next != level)
            g_array_append_vals(points, step, G_N_ELEMENTS(step));
        level = next;
    }
    return points->len > 0;
}

static void paint_bars(const Chart *chart, Bars bars, FlxColor color)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    for (uint32_t bin = 0; trace_skyline(chart, bars, &bin, points);) {
        chart->painter->fill(chart->painter, (const FlxPoint *)points->data, points->len, color,
                             FLX_PATTERN_SOLID);
    }
}

/* Every series stands on the axis at its true height, with lower bars in front. ID and data marks
 * are about as many in the same bins, so the first are a line over the second. */
static void paint_series(const Chart *chart)
{
    const Bars layers[] = {
        all_bars(FLX_SERIES_ALL),
        all_bars(FLX_SERIES_DATA_MARKS),
        all_bars(FLX_SERIES_STRAYS),
        {FLX_SERIES_DATA_MARKS, FLX_SERIES_STRAYS, -INFINITY, INFINITY},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(layers); i++)
        paint_bars(chart, layers[i], color_of(chart, looks[layers[i].series].role));

    const FlxColor color = color_of(chart, FLX_ROLE_ID_MARK);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    for (uint32_t bin = 0; trace_skyline(chart, all_bars(FLX_SERIES_ID_MARKS), &bin, points);)
        chart->painter->stroke(chart->painter, (const FlxPoint *)points->data, points->len, color,
                               1.5);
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
    paint_bars(chart, (Bars){FLX_SERIES_ALL, FLX_SERIES_ALL, from, to},
               flx_color_with_alpha(color, 0.85));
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
        g_autofree char *name = g_strconcat(total, " ", flx_series_noun(histogram, series),
                                            flx_plural(histogram->totals[series]), NULL);
        if (histogram->totals[series]) {
            at.x = flx_paint_key(painter, at, color_of(chart, looks[series].role),
                                 wide && !histogram->has_preambles
                                     ? name
                                     : looks[series].short_names[histogram->has_preambles]);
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
