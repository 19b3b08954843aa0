#include "fixture.h"

#include <fluxlens/histogram.h>
#include <math.h>
#include <string.h>

#define CELL_NS 1143.0
#define COUNT 60000

/* Intervals of 2, 3 and 4 cells by turns, as a clock that loses `lost_ticks` would see them. */
static FlxFlux *mfm_flux(double tick_ns, double lost_ticks, double sigma_ns)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);
    FlxFlux *flux = flx_flux_new(COUNT, tick_ns);
    while (flux->count < COUNT) {
        const double noise =
            sqrt(-2 * log(1 - g_rand_double(rand))) * cos(2 * G_PI * g_rand_double(rand));
        const double ticks = ((2 + flux->count % 3) * CELL_NS + sigma_ns * noise) / tick_ns;
        flux->intervals[flux->count++] =
            (uint32_t)lround((round(ticks - lost_ticks) + lost_ticks) * tick_ns);
    }
    return flux;
}

static FlxDisk *mfm_disk(void)
{
    FlxDisk *disk = fixture_disk(FLX_SHAPE_TRACKS, 2, 1, 2);
    disk->cell_ns = CELL_NS;
    return disk;
}

static void add_mark(FlxPass *pass, FlxFlux *flux, uint32_t interval, FlxMarkKind kind)
{
    const FlxMark mark = {interval, kind};
    flux->intervals[interval] = (uint32_t)(5 * CELL_NS);
    g_array_append_val(pass->marks, mark);
}

static const FlxPeak *peak_at(const FlxHistogram *histogram, guint index)
{
    assert_true(index < histogram->peaks->len);
    return &g_array_index(histogram->peaks, FlxPeak, index);
}

/* In a comb, a bin stands far from the mean of its neighbours. */
static void assert_no_comb(const FlxDisk *disk)
{
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    const uint64_t *counts = histogram->counts[FLX_SERIES_ALL];
    uint32_t checked = 0;
    for (uint32_t bin = 1; bin + 1 < histogram->n_bins; bin++) {
        const double mean = (double)(counts[bin - 1] + counts[bin + 1]) / 2;
        if (mean > 800) {
            assert_near((double)counts[bin] / mean, 1, 0.17);
            checked++;
        }
    }
    assert_true(checked >= 12);
}

static void bins_show_no_comb_at_any_tick(void **state G_GNUC_UNUSED)
{
    static const double clocks[][2] = {{70.616, 1.7}, {70.616, 0.5}, {41.62, 0},
                                       {25, 0},       {62.5, 0},     {83.33, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(clocks); i++) {
        g_autoptr(FlxDisk) disk = mfm_disk();
        fixture_pass(disk, 0, mfm_flux(clocks[i][0], clocks[i][1], 200));
        assert_no_comb(disk);
    }
}

static void captures_with_different_ticks_add_up_without_a_comb(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    fixture_pass(disk, 0, mfm_flux(41.62, 0, 200));
    fixture_pass(disk, 1, mfm_flux(70.616, 1.7, 200));
    assert_no_comb(disk);
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    assert_int_equal(flx_histogram_count(histogram, FLX_SERIES_ALL, 0, INFINITY), 2 * COUNT);
}

static void marks_and_strays_have_their_own_series(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    FlxFlux *flux = mfm_flux(25, 0, 60);
    FlxPass *pass = fixture_pass(disk, 0, flux);
    for (uint32_t i = 0; i < 7; i++)
        add_mark(pass, flux, 100 + 100 * i, i % 2 ? FLX_MARK_DATA : FLX_MARK_ID);
    flux->intervals[5000] = (uint32_t)(6 * CELL_NS);
    flux->intervals[5001] = UINT32_MAX;

    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    assert_int_equal(histogram->totals[FLX_SERIES_ALL], COUNT);
    assert_int_equal(flx_histogram_count(histogram, FLX_SERIES_ID_MARKS, 5600, 5800), 4);
    assert_int_equal(flx_histogram_count(histogram, FLX_SERIES_DATA_MARKS, 5600, 5800), 3);
    assert_int_equal(histogram->totals[FLX_SERIES_STRAYS], 2);
    assert_int_equal(histogram->longer, 1);
    assert_int_equal(histogram->peaks->len, 4);
    for (guint i = 0; i < 4; i++) {
        assert_int_equal(peak_at(histogram, i)->cells, i + 2);
        assert_int_equal(peak_at(histogram, i)->is_mark, i == 3);
        assert_near(peak_at(histogram, i)->time_ns, (i + 2) * CELL_NS, 30);
        assert_near(g_array_index(histogram->thresholds, double, i), (i + 1.5) * CELL_NS, 1);
    }
    assert_near(peak_at(histogram, 0)->spread_ns, 60, 6);
    g_autofree char *description = flx_histogram_describe(histogram);
    assert_contains(description, "(5 cells, address marks)");
}

static void splices_make_a_stray_peak_and_noise_makes_none(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    FlxFlux *flux = mfm_flux(25, 0, 60);
    for (uint32_t i = 0; i < 1000; i++)
        flux->intervals[i] = i < 300 ? (uint32_t)(6.1 * CELL_NS) : 2 * i - 200;
    fixture_pass(disk, 0, flux);
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    assert_int_equal(histogram->peaks->len, 4);
    assert_true(peak_at(histogram, 3)->is_stray);
    assert_int_equal(histogram->thresholds->len, 4);
}

static void foreign_flux_has_peaks_without_cells(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 1, 1, 0);
    fixture_pass(disk, 0, mfm_flux(70.616, 1.7, 120));
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    assert_int_equal(histogram->peaks->len, 3);
    assert_int_equal(peak_at(histogram, 1)->cells, 0);
    assert_near(peak_at(histogram, 1)->time_ns, 3 * CELL_NS, 20);
    assert_near(g_array_index(histogram->thresholds, double, 0), 2.5 * CELL_NS, 120);
    assert_int_equal(histogram->totals[FLX_SERIES_STRAYS], 0);
}

static void a_bit_stream_gives_spikes(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    fixture_pass(disk, 0, mfm_flux(CELL_NS, 0, 0));
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    assert_int_equal(flx_histogram_count(histogram, FLX_SERIES_ALL, 2.95 * CELL_NS, 3.05 * CELL_NS),
                     COUNT / 3);
}

static void scopes_count_their_own_flux_across_the_seam(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    const FlxPass *pass = fixture_pass(disk, 0, mfm_flux(25, 0, 60));
    fixture_pass(disk, 1, mfm_flux(25, 0, 60));
    const FlxRecord *record = fixture_record(disk, 0, 0, 1);
    FlxReading *reading = record->readings->pdata[0];
    reading->capture = pass->capture;
    reading->data = (FlxExtent){.length = 16, .first = COUNT - 100, .end = 50};

    g_autoptr(FlxHistogram) of_track = flx_histogram_of_track(disk, record->track, NULL, NULL);
    g_autoptr(FlxHistogram) of_record = flx_histogram_of_record(disk, record, NULL, NULL);
    g_autoptr(FlxHistogram) of_reading =
        flx_histogram_of_reading(disk, record, reading, NULL, NULL);
    assert_int_equal(of_track->totals[FLX_SERIES_ALL], COUNT);
    assert_in_range(of_record->totals[FLX_SERIES_ALL], 150, 160);
    assert_int_equal(of_reading->totals[FLX_SERIES_ALL], of_record->totals[FLX_SERIES_ALL]);
    assert_string_equal(of_record->title, "fixture · Track 0, record 1");

    g_autoptr(GError) error = NULL;
    assert_null(flx_histogram_of_record(disk, fixture_record(disk, 0, 0, 0), NULL, &error));
    assert_contains(error->message, "Track 0, record 0 has no flux");
}

static void an_image_or_a_cancel_gives_an_error(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    g_autoptr(GError) error = NULL;
    assert_null(flx_histogram_of_disk(disk, NULL, &error));
    assert_contains(error->message, "no flux");
    g_clear_error(&error);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    fixture_pass(disk, 0, mfm_flux(25, 0, 60));
    assert_null(flx_histogram_of_disk(disk, cancellable, &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}

static void the_svg_labels_peaks_and_escapes_the_name(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = mfm_disk();
    g_free(disk->name);
    disk->name = g_strdup("<b>&\x1b");
    FlxFlux *flux = mfm_flux(25, 0, 60);
    add_mark(fixture_pass(disk, 0, flux), flux, 9, FLX_MARK_ID);
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    g_autofree char *svg = flx_histogram_to_svg(histogram, NULL, FLX_THEME_LIGHT);
    g_autofree char *text = svg_text(svg);
    assert_null(strstr(svg, "<b>"));
    assert_null(strchr(svg, 0x1b));
    assert_contains(text, "\n<b>&");
    assert_contains(text, "\n5 cells\nmarks\n");
    assert_contains(text, "\n60,000 intervals\n");
    assert_contains(text, "\nµs\n");
}

static void degenerate_flux_still_draws(void **state G_GNUC_UNUSED)
{
    static const uint32_t intervals[] = {0, 1, 65535, UINT32_MAX};
    static const double rates[] = {0, 1e-3, CELL_NS, 1e12};
    for (size_t i = 0; i < G_N_ELEMENTS(intervals) * G_N_ELEMENTS(rates); i++) {
        g_autoptr(FlxDisk) disk = mfm_disk();
        FlxFlux *flux = flx_flux_new(1, i % 3 ? 25 : 1e9);
        flux->intervals[flux->count++] = intervals[i % G_N_ELEMENTS(intervals)];
        disk->cell_ns = rates[i / G_N_ELEMENTS(intervals)];
        fixture_pass(disk, 0, flux);
        g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
        g_autofree char *svg =
            flx_histogram_to_svg(histogram, &(FlxHistogramStyle){.linear = i % 2}, FLX_THEME_DARK);
        g_autofree char *text = svg_text(svg);
        assert_contains(text, "\n1 interval");
        assert_true(strlen(svg) < 20000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bins_show_no_comb_at_any_tick),
        cmocka_unit_test(captures_with_different_ticks_add_up_without_a_comb),
        cmocka_unit_test(marks_and_strays_have_their_own_series),
        cmocka_unit_test(splices_make_a_stray_peak_and_noise_makes_none),
        cmocka_unit_test(foreign_flux_has_peaks_without_cells),
        cmocka_unit_test(a_bit_stream_gives_spikes),
        cmocka_unit_test(scopes_count_their_own_flux_across_the_seam),
        cmocka_unit_test(an_image_or_a_cancel_gives_an_error),
        cmocka_unit_test(the_svg_labels_peaks_and_escapes_the_name),
        cmocka_unit_test(degenerate_flux_still_draws),
    };
    return cmocka_run_group_tests(tests, NULL, fixture_teardown);
}
