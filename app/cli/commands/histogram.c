#include "describe.h"
#include "destination.h"
#include "find.h"
#include "source.h"

#include <fluxlens/histogram.h>
#include <math.h>
#include <string.h>

enum { MOST_ROWS = 60, BAR_COLUMNS = 44, NS_PER_US = 1000 };

static gboolean as_svg;
static gboolean linear;

/* Neighbouring bins, taken together so that the chart fits a screen. */
typedef struct {
    double from_ns;
    double to_ns;
    uint64_t counts[FLX_SERIES_COUNT];
} Row;

static GArray *gather_rows(const FlxHistogram *histogram)
{
    const uint64_t *all = histogram->counts[FLX_SERIES_ALL];
    uint32_t first = 0;
    uint32_t end = histogram->n_bins;
    while (first < end && !all[first])
        first++;
    while (end > first && !all[end - 1])
        end--;

    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));
    const uint32_t step = (end - first + MOST_ROWS - 1) / MOST_ROWS;
    for (uint32_t bin = first; bin < end; bin += step) {
        Row row = {.from_ns = histogram->start_ns + bin * histogram->bin_ns};
        row.to_ns = row.from_ns + step * histogram->bin_ns;
        for (FlxSeries series = FLX_SERIES_ALL; series < FLX_SERIES_COUNT; series++)
            row.counts[series] = flx_histogram_count(histogram, series, row.from_ns, row.to_ns);
        g_array_append_val(rows, row);
    }
    return rows;
}

static char *draw_bar(uint64_t count, uint64_t most)
{
    const double share =
        linear ? (double)count / (double)most : log1p((double)count) / log1p((double)most);
    GString *bar = g_string_new(NULL);
    for (long i = lround(ceil(share * BAR_COLUMNS)); i > 0; i--)
        g_string_append(bar, "█");
    return g_string_free(bar, FALSE);
}

static char *describe_peak(const FlxPeak *peak)
{
    if (!peak->cells)
        return g_strdup("peak");
    return g_strdup_printf("%u cell%s%s", peak->cells, cli_plural(peak->cells),
                           peak->is_mark ? ", marks" : "");
}

static char *label_row(const FlxHistogram *histogram, const Row *row)
{
    for (guint i = 0; i < histogram->peaks->len; i++) {
        const FlxPeak *peak = &g_array_index(histogram->peaks, FlxPeak, i);
        if (peak->time_ns >= row->from_ns && peak->time_ns < row->to_ns)
            return describe_peak(peak);
    }
    for (guint i = 0; i < histogram->thresholds->len; i++) {
        const double threshold = g_array_index(histogram->thresholds, double, i);
        if (threshold >= row->from_ns && threshold < row->to_ns)
            return g_strdup("· threshold");
    }
    return NULL;
}

static void print_chart(const FlxHistogram *histogram)
{
    g_autoptr(GArray) rows = gather_rows(histogram);
    uint64_t most = 1;
    for (guint i = 0; i < rows->len; i++)
        most = MAX(most, g_array_index(rows, Row, i).counts[FLX_SERIES_ALL]);

    g_autoptr(CliTable) table =
        cli_table_new(2, linear ? ">From µs|>All|>ID|>Data|>Stray||Linear scale"
                                : ">From µs|>All|>ID|>Data|>Stray||Logarithmic scale");
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        g_autofree char *label = label_row(histogram, row);
        g_autofree char *bar = draw_bar(row->counts[FLX_SERIES_ALL], most);
        const uint64_t marks =
            row->counts[FLX_SERIES_ID_MARKS] + row->counts[FLX_SERIES_DATA_MARKS];
        cli_table_add(table, CLI_PLAIN, "%.2f", row->from_ns / NS_PER_US);
        for (FlxSeries series = FLX_SERIES_ALL; series < FLX_SERIES_COUNT; series++)
            cli_table_add_measure(table, 0, (double)row->counts[series]);
        cli_table_add_text(table, label);
        cli_table_add(table, 2 * marks > row->counts[FLX_SERIES_ALL] ? CLI_NOTABLE : CLI_PLAIN,
                      "%s", bar);
    }
    cli_blank_line();
    cli_table_print(table);
    if (histogram->longer)
        cli_line("  and %" G_GUINT64_FORMAT " longer", histogram->longer);
}

static void print_peaks(const FlxHistogram *histogram)
{
    g_autoptr(CliTable) table = cli_table_new(2, ">At µs|>Spread ns|>Intervals|Length");
    for (guint i = 0; i < histogram->peaks->len; i++) {
        const FlxPeak *peak = &g_array_index(histogram->peaks, FlxPeak, i);
        g_autofree char *length = peak->cells ? describe_peak(peak) : NULL;
        cli_table_add_measure(table, 3, peak->time_ns / NS_PER_US);
        cli_table_add_measure(table, 0, peak->spread_ns);
        cli_table_add_measure(table, 0, (double)peak->count);
        cli_table_add_text(table, length);
    }
    if (histogram->peaks->len)
        cli_heading("Peaks");
    cli_table_print(table);
}

static void print_plain(const FlxHistogram *histogram)
{
    const uint64_t *totals = histogram->totals;
    cli_print(CLI_STRONG, "%s", histogram->title);
    cli_blank_line();
    cli_line("%" G_GUINT64_FORMAT " intervals: %" G_GUINT64_FORMAT " %ss, %" G_GUINT64_FORMAT
             " %ss, %" G_GUINT64_FORMAT " strays",
             totals[FLX_SERIES_ALL], totals[FLX_SERIES_ID_MARKS],
             flx_series_noun(histogram, FLX_SERIES_ID_MARKS), totals[FLX_SERIES_DATA_MARKS],
             flx_series_noun(histogram, FLX_SERIES_DATA_MARKS), totals[FLX_SERIES_STRAYS]);
    print_chart(histogram);
    print_peaks(histogram);
}

static FlxHistogram *count_intervals(const FlxDisk *disk, CliRequest *request, GError **error)
{
    CliSpot spot = {NULL, NULL};
    const char *place = cli_take_operand(request);
    if (!cli_check_no_operands(request, error) ||
        (place && !cli_find_spot(disk, place, &spot, error)))
        return NULL;
    if (spot.record)
        return flx_histogram_of_record(disk, spot.record, NULL, error);
    if (spot.track)
        return flx_histogram_of_track(disk, spot.track, NULL, error);
    return flx_histogram_of_disk(disk, NULL, error);
}

static CliExit run(CliRequest *request, GError **error)
{
    if (as_svg && request->json && !cli_destination.path) {
        cli_misuse(error, "--svg and --json cannot share the output. Save the SVG with -o FILE.");
        return CLI_FAILED;
    }
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_FOREIGN, error);
    g_autoptr(FlxHistogram) histogram = disk ? count_intervals(disk, request, error) : NULL;
    if (!histogram)
        return CLI_FAILED;

    if (as_svg || cli_destination.path) {
        const FlxHistogramStyle style = {.linear = linear};
        char *svg = flx_histogram_to_svg(histogram, &style, FLX_THEME_LIGHT);
        g_autoptr(GBytes) bytes = g_bytes_new_take(svg, strlen(svg));
        return cli_deliver(request, disk, cli_destination.path, bytes, error) ? CLI_DONE
                                                                              : CLI_FAILED;
    }
    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        json_object_set_object_member(object, "histogram", flx_json_histogram(histogram));
        cli_print_json(object);
    } else {
        print_plain(histogram);
    }
    return CLI_DONE;
}

const CliCommand cli_histogram = {
    .name = "histogram",
    .operands = "SOURCE [TRACK[:RECORD]]",
    .summary = "Chart the flux timing of the disk, a track or a record",
    .details =
        "ID marks, data marks and strays, which are too long for the code and in no mark, are "
        "counted apart. Flux of an unknown format is charted too.",
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("linear", 0, &linear,
                            "Use a linear scale instead of a logarithmic one"),
            CLI_FLAG_OPTION("svg", 0, &as_svg, "Print the chart as SVG"),
            CLI_DESTINATION_OPTIONS("Save the chart as SVG", "FILE"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
