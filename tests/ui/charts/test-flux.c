#include "charts/flx-flux-view.h"
#include "charts/flx-histogram-view.h"
#include "charts/flx-timeline-view.h"
#include "stage.h"

#include <math.h>

static const FlxHistogram *histogram(void)
{
    stage_canvas("FlxHistogramView");
    return flx_histogram_view_get_histogram(FLX_HISTOGRAM_VIEW(ui_find("FlxHistogramView")));
}

static FlxScene scene(void)
{
    FlxScene shown;
    stage_canvas("FlxTimelineView");
    assert_true(flx_timeline_view_get_scene(FLX_TIMELINE_VIEW(ui_find("FlxTimelineView")), &shown));
    return shown;
}

static bool is_in_view(FlxPeriod period)
{
    const FlxPeriod view = scene().view;
    return period.from < period.to && view.from <= period.from && period.to <= view.to;
}

static bool shows_bits(void)
{
    return scene().rows[FLX_ROW_BITS].height > 10 && is_in_view(scene().picked);
}

static bool has_bytes(const Stage *stage, size_t offset, size_t length)
{
    const FlxRange bytes = flx_selection_get_bytes(stage->selection);
    return bytes.offset == offset && bytes.length == length;
}

static double x_of_byte(size_t byte)
{
    const FlxScene shown = scene();
    FlxPeriod period;
    assert_true(flx_block_period_of(shown.selected, (FlxRange){byte, 1}, &period));
    return flx_scene_x(&shown, (period.from + period.to) / 2);
}

static void the_histogram_follows_its_scope(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_flux_view_new, 980, 300);
    const FlxRecord *record = stage_find(&stage, is_plain);
    const GArray *peaks = histogram()->peaks;
    const uint64_t on_disk = histogram()->totals[FLX_SERIES_ALL];
    assert_true(g_array_index(peaks, FlxPeak, 3).is_mark);

    flx_selection_select_record(stage.selection, record);
    ui_choose("Whose intervals to count", "Track");
    ui_wait(histogram()->totals[FLX_SERIES_ALL] < on_disk);
    ui_choose("Whose intervals to count", "Reading");
    ui_wait(histogram()->totals[FLX_SERIES_ID_MARKS] == 1);
    assert_int_equal(histogram()->totals[FLX_SERIES_DATA_MARKS], 1);

    ui_click("Linear");
    ui_wait(flx_flux_view_get_picture(FLX_FLUX_VIEW(stage.view)).linear);
    const FlxPicture picture = flx_flux_view_get_picture(FLX_FLUX_VIEW(stage.view));
    g_autoptr(GBytes) svg = flx_picture_render(&picture, FLX_PICTURE_SVG, NULL, NULL);
    assert_contains(g_bytes_get_data(svg, NULL), ", record ");
}

static void a_band_is_picked_with_pointer_and_keys(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_flux_view_new, 980, 300);
    GtkWidget *canvas = stage_canvas("FlxHistogramView");
    const FlxRect area = flx_canvas_get_area(FLX_CANVAS(canvas));
    ui_drag(canvas, 300, 100, 200, 100);
    ui_wait(fabs(scene().band.from_ns - flx_histogram_bin_at(histogram(), area, 200)) < 100);
    assert_true(scene().band.to_ns >= flx_histogram_bin_at(histogram(), area, 300));
    ui_drag(canvas, 300, 100, area.width - 2, 100);
    ui_wait(isinf(scene().band.to_ns));
    ui_key("Escape");
    ui_wait(flx_selection_get_band(stage.selection).to_ns == 0);
    ui_key("Right Right");
    ui_wait(scene().band.from_ns > stage.disk->cell_ns);
    assert_true(fabs(scene().band.to_ns / stage.disk->cell_ns - 2.5) < 0.1);
}

static void bytes_lead_to_their_flux_and_flux_to_its_bytes(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_flux_view_new, 980, 300);
    const FlxRecord *record = stage_find(&stage, is_plain);
    const size_t byte = record->best->payload_offset + 20;
    flx_selection_select_record(stage.selection, record);
    flx_selection_select_bytes(stage.selection, (FlxRange){byte, 1});
    ui_wait(shows_bits());

    const FlxTraceCell *cells = scene().selected->trace->cells + byte * FLX_CELLS_PER_BYTE;
    const FlxTimeline *timeline = scene().timeline;
    for (int bit = 0; bit < 8; bit++) {
        const double time = cells[2 * bit + 1].time_ns;
        const double half = timeline->cell_ns / 2;
        assert_int_equal(flx_lane_transition_at(timeline->lanes, time + half) -
                             flx_lane_transition_at(timeline->lanes, time - half),
                         record->best->frame[byte] >> (7 - bit) & 1);
    }

    GtkWidget *canvas = stage_canvas("FlxTimelineView");
    ui_drag(canvas, x_of_byte(byte + 1), 80, x_of_byte(byte - 1), 80);
    ui_wait(has_bytes(&stage, byte - 1, 3));
    ui_click_at(canvas, x_of_byte(byte + 2), 80, 1);
    ui_wait(has_bytes(&stage, byte + 2, 1));
    ui_key("ctrl+Right shift+Right");
    ui_wait(has_bytes(&stage, byte + 3, 2) && is_in_view(scene().picked));

    ui_key("Next");
    ui_wait(flx_selection_get_record(stage.selection) != record &&
            is_in_view(scene().selected->period));
    ui_key("0");
    ui_wait(is_in_view((FlxPeriod){0, timeline->end}));
}

static bool lies_across_the_seam(const FlxRecord *record)
{
    return record->best->data.length && record->best->data.end < record->best->data.first;
}

static void a_reading_across_the_seam_is_shown_in_one_piece(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_flux_view_new, 980, 300);
    const FlxRecord *record = stage_find(&stage, lies_across_the_seam);
    flx_selection_select_record(stage.selection, record);
    ui_wait(is_in_view(scene().selected->period));
    assert_true(scene().selected->period.from < scene().timeline->seam);
    flx_selection_select_bytes(stage.selection, (FlxRange){record->best->frame_size - 1, 1});
    ui_wait(shows_bits());
    assert_true(scene().picked.to > scene().timeline->seam);
}

static bool has_several_passes(const FlxRecord *record)
{
    return record->track->passes->len > 1 && record->readings->len == record->track->passes->len;
}

static void another_pass_brings_its_reading(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_flux_view_new, 980, 300);
    const FlxRecord *record = stage_find(&stage, has_several_passes);
    const FlxPass *pass = record->track->passes->pdata[1];
    flx_selection_select_record(stage.selection, record);
    ui_choose("Which capture of the track to show", pass->capture->name);
    ui_wait(scene().timeline->pass == pass);
    assert_ptr_equal(flx_selection_get_reading(stage.selection)->capture, pass->capture);
}

static void nothing_is_unpacked_while_hidden(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_flux_view_new, 980, 300);
    const FlxRecord *record = stage_find(&stage, is_plain);
    const FlxChart *chart = FLX_CHART(ui_find("FlxTimelineView"));
    gtk_widget_set_visible(stage.view, FALSE);
    flx_selection_select_record(stage.selection, record);
    assert_null(chart->job);
    gtk_widget_set_visible(stage.view, TRUE);
    ui_wait(scene().timeline->track == record->track);

    flx_selection_set_disk(stage.selection, NULL, false);
    ui_wait(ui_shows("No Flux"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(the_histogram_follows_its_scope),
        ui_test(a_band_is_picked_with_pointer_and_keys),
        ui_test(bytes_lead_to_their_flux_and_flux_to_its_bytes),
        ui_test(a_reading_across_the_seam_is_shown_in_one_piece),
        ui_test(another_pass_brings_its_reading),
        ui_test(nothing_is_unpacked_while_hidden),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
