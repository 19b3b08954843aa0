#include "charts/flx-map-view.h"
#include "stage.h"

#include <math.h>
#include <string.h>

static const FlxMap *map_of(const Stage *stage)
{
    return flx_map_view_get_map(FLX_MAP_VIEW(stage->view));
}

static FlxPoint point_of(const Stage *stage, const FlxRecord *record)
{
    return flx_map_locate(map_of(stage), record->track, record->position + record->sweep / 2);
}

static void click_on(const Stage *stage, const FlxRecord *record)
{
    GtkWidget *canvas = stage_canvas("FlxMapView");
    const FlxPoint at = point_of(stage, record);
    ui_click_at(canvas, at.x, at.y, 1);
    ui_wait(flx_selection_get_record(stage->selection) == record);
}

static bool is_unsound(const FlxRecord *record)
{
    return !flx_status_is_sound(record->status);
}

static void a_click_selects_and_arrows_move(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_map_view_new, 900, 860);
    const FlxRecord *record = stage_find(&stage, is_plain);
    click_on(&stage, stage_find(&stage, is_unsound));
    ui_click("Tracks");
    click_on(&stage, record);
    assert_ptr_equal(flx_selection_get_file(stage.selection), record->file);

    ui_key("Right");
    ui_wait(flx_selection_get_record(stage.selection)->position > record->position);
    ui_key("Left");
    ui_wait(flx_selection_get_record(stage.selection) == record);
    ui_key("Down");
    ui_wait(flx_selection_get_track(stage.selection)->number == record->track->number + 1);
}

static void the_wheel_zooms_and_a_drag_pans(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_map_view_new, 620, 320);
    GtkWidget *canvas = stage_canvas("FlxMapView");
    const FlxRecord *record = stage_find(&stage, is_plain);
    ui_click_at(canvas, 240, 140, 4);
    ui_wait(flx_map_get_zoom(map_of(&stage)) > 1.34);
    ui_click("Zoom in (+)");
    ui_wait(flx_map_get_zoom(map_of(&stage)) > 2.699);

    const FlxPoint before = point_of(&stage, record);
    ui_drag(canvas, 200, 100, 240, 130);
    ui_wait(fabs(point_of(&stage, record).x - before.x - 40) < 1);
    assert_null(flx_selection_get_track(stage.selection));

    flx_selection_select_record(stage.selection, record);
    assert_true(
        flx_rect_contains(flx_canvas_get_area(FLX_CANVAS(canvas)), point_of(&stage, record)));
    ui_key("0");
    ui_wait(flx_map_get_zoom(map_of(&stage)) == 1);
}

static bool legend_has(const Stage *stage, const char *text)
{
    g_autofree char *svg = flx_map_to_svg((FlxMap *)map_of(stage), FLX_THEME_LIGHT);
    return strstr(svg, text) != NULL;
}

static void colours_and_the_band_reach_the_map_and_its_picture(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_map_view_new, 620, 320);
    ui_choose("What the colours show", "By timing margin");
    ui_wait(legend_has(&stage, "Timing margin"));
    flx_selection_select_band(stage.selection, (FlxBand){1000, 2000});
    flx_selection_select_band(stage.selection, (FlxBand){6500, 9000});
    ui_wait(legend_has(&stage, "6.50–9.00 µs"));

    const FlxPicture picture = flx_map_view_get_picture(FLX_MAP_VIEW(stage.view));
    g_autoptr(GBytes) svg = flx_picture_render(&picture, FLX_PICTURE_SVG, NULL, NULL);
    g_autoptr(GBytes) png = flx_picture_render(&picture, FLX_PICTURE_PNG, NULL, NULL);
    g_autoptr(GdkTexture) texture = gdk_texture_new_from_bytes(png, NULL);
    assert_contains(g_bytes_get_data(svg, NULL), "6.50–9.00 µs");
    assert_int_equal(gdk_texture_get_width(texture), 2 * FLX_MAP_PAGE_WIDTH);

    flx_selection_select_band(stage.selection, (FlxBand){0});
    assert_true(legend_has(&stage, "Timing margin"));
}

static void every_medium_is_shown_while_work_on_the_last_is_dropped(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_map_view_new, 620, 320);
    g_autoptr(GPtrArray) demos = flx_demos();
    ui_click_widget(stage_canvas("FlxMapView"), 1);
    for (guint i = 0; i < demos->len; i++) {
        g_autoptr(FlxDisk) disk =
            flx_disk_open_demo(((FlxChoice *)demos->pdata[i])->id, NULL, NULL);
        flx_selection_select_band(stage.selection, (FlxBand){0, 9000});
        flx_selection_set_disk(stage.selection, disk, false);
        ui_key("Right");
        ui_wait(flx_selection_get_track(stage.selection));
        assert_true(legend_has(&stage, disk->medium->name));
    }
    flx_selection_set_disk(stage.selection, NULL, false);
    ui_key("Right plus");
    ui_settle();
    assert_null(map_of(&stage));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(a_click_selects_and_arrows_move),
        ui_test(the_wheel_zooms_and_a_drag_pans),
        ui_test(colours_and_the_band_reach_the_map_and_its_picture),
        ui_test(every_medium_is_shown_while_work_on_the_last_is_dropped),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
