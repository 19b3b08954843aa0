#include "fixture.h"

#include "charts/map-private.h"

#include <string.h>

static const struct {
    FlxShape shape;
    int32_t tracks;
    int32_t sides;
    int32_t records;
} media[] = {
    {FLX_SHAPE_TRACKS, 77, 1, 19}, {FLX_SHAPE_TRACKS, 40, 2, 9}, {FLX_SHAPE_TRACKS, 1, 1, 3},
    {FLX_SHAPE_LOOP, 1, 1, 255},   {FLX_SHAPE_SPIRAL, 1, 1, 7},
};

static void check_each_map(void (*check)(FlxMap *map))
{
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(media); i++) {
        g_autoptr(FlxDisk) disk = fixture_disk(media[i / 2].shape, media[i / 2].tracks,
                                               media[i / 2].sides, media[i / 2].records);
        g_autoptr(FlxMap) map =
            flx_map_new(disk, i % 2 ? FLX_MAP_ROWS : FLX_MAP_SURFACE, FLX_MAP_BY_STATUS);
        check(map);
    }
}

static void skip_image(FlxPainter *painter G_GNUC_UNUSED, FlxRect area G_GNUC_UNUSED,
                       const uint32_t *pixels G_GNUC_UNUSED)
{
}

static uint32_t shaded_at(FlxMap *map, FlxPoint at)
{
    const FlxRect view = map->geometry.viewport;
    FlxPainter painter = {.scale = 1, .image = skip_image};
    flx_map_make_lanes(map, FLX_THEME_LIGHT);
    flx_map_shade(map, &painter);
    assert_true(flx_rect_contains(view, at));
    return map->pixels[(int)(at.y - view.y) * (int)view.width + (int)(at.x - view.x)] & 0xffffff;
}

static void check_hits(FlxMap *map)
{
    for (guint i = 0; i < map->disk->tracks->len; i++) {
        const FlxTrack *track = map->disk->tracks->pdata[i];
        for (guint j = 0; j < 2 * track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j / 2];
            const double position = record->position + record->sweep * (j % 2 ? 0.97 : 0.03);
            const FlxMapHit hit = flx_map_hit(map, flx_map_locate(map, track, position));
            assert_ptr_equal(hit.record, record);
            assert_near(remainder(hit.position - position, 1), 0, 1e-4);
        }
    }
    assert_null(flx_map_hit(map, (FlxPoint){1, 1}).track);
}

static void both_ends_of_every_record_are_hit_where_they_are_drawn(void **state G_GNUC_UNUSED)
{
    check_each_map(check_hits);
}

static void check_pixels(FlxMap *map)
{
    const FlxTrack *track = map->disk->tracks->pdata[map->disk->tracks->len - 1];
    FlxRecord *record = track->records->pdata[track->records->len - 1];
    record->status = FLX_STATUS_BAD;
    flx_map_set_selection(map, NULL, NULL, record);
    for (int i = 0; i < 2; i++) {
        const double position = record->position + record->sweep * (i ? 0.8 : 0.2);
        const double gap = record->position - record->sweep / 8;
        for (int j = 0; j < 2; j++) {
            const FlxRect view = map->geometry.viewport;
            flx_map_zoom(map, 8 / flx_map_get_zoom(map), NULL);
            const FlxPoint at = flx_map_locate(map, track, j ? gap : position);
            flx_map_pan(map, view.x + view.width / 2 - at.x, view.y + view.height / 2 - at.y);
            const FlxColor color = j ? flx_role_color(FLX_ROLE_SURFACE, FLX_THEME_LIGHT)
                                     : flx_status_color(FLX_STATUS_BAD, FLX_THEME_LIGHT);
            assert_int_equal(shaded_at(map, flx_map_locate(map, track, j ? gap : position)),
                             flx_color_rgb(color));
        }
    }
}

static void pixels_show_a_record_on_both_sides_of_the_index(void **state G_GNUC_UNUSED)
{
    check_each_map(check_pixels);
}

static void check_zoom(FlxMap *map)
{
    const FlxTrack *track = map->disk->tracks->pdata[map->disk->tracks->len / 2];
    const FlxPoint before = flx_map_locate(map, track, 0.45);
    flx_map_pan(map, 500, 500);
    assert_near(flx_map_locate(map, track, 0.45).x, before.x, 1e-3);
    flx_map_zoom(map, 5, &before);
    assert_near(flx_map_get_zoom(map), 5, 1e-6);
    assert_near(flx_map_locate(map, track, 0.45).x, before.x, 1e-3);

    const FlxRecord *record = track->records->pdata[0];
    flx_map_pan(map, -1e9, 1e9);
    flx_map_set_selection(map, NULL, NULL, record);
    flx_map_reveal(map);
    assert_ptr_equal(flx_map_hit(map, flx_map_locate(map, track, flx_record_middle(record))).record,
                     record);
    flx_map_zoom(map, 1e-9, NULL);
    assert_near(flx_map_locate(map, track, 0.45).y, before.y, 1e-3);
}

static void zooming_keeps_its_point_and_panning_its_limits(void **state G_GNUC_UNUSED)
{
    check_each_map(check_zoom);
}

static void steps_follow_the_surface_rather_than_the_numbers(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 3, 1, 4);
    FlxRecord *first = fixture_record(disk, 0, 0, 0);
    FlxRecord *second = fixture_record(disk, 0, 0, 1);
    const double position = first->position;
    first->position = second->position;
    second->position = position;
    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_ROWS, FLX_MAP_BY_STATUS);
    assert_ptr_equal(flx_map_step(map, 1, 0).record, first);
    flx_map_set_selection(map, NULL, NULL, second);
    assert_ptr_equal(flx_map_step(map, 1, 0).record, first);
    assert_ptr_equal(flx_map_step(map, -1, 0).record, fixture_record(disk, 0, 0, 3));
    assert_ptr_equal(flx_map_step(map, 0, 1).record, fixture_record(disk, 1, 0, 0));
    assert_ptr_equal(flx_map_step(map, 0, 10).record, fixture_record(disk, 2, 0, 0));
    assert_ptr_equal(flx_map_step(map, 0, -1).record, second);
}

static void a_lone_bad_record_gets_a_marker_that_can_be_clicked(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 77, 1, 91);
    FlxRecord *bad = fixture_record(disk, 40, 0, 17);
    bad->status = FLX_STATUS_BAD;
    flx_disk_finish(disk);
    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_SURFACE, FLX_MAP_BY_FILE);
    flx_map_set_area(map, (FlxRect){0, 0, 620, 280});
    FlxPainter *painter = flx_svg_start(620, 280, FLX_THEME_LIGHT, "");
    flx_map_paint(map, painter);
    g_free(flx_svg_finish(painter));

    const FlxPoint at = flx_map_locate(map, bad->track, flx_record_middle(bad));
    assert_ptr_equal(flx_map_hit(map, (FlxPoint){at.x + 5, at.y - 5}).record, bad);
    g_autofree char *details = flx_map_describe_at(map, at);
    assert_contains(details, "Track 40, record 17\n✕ bad");
    const FlxRect entry = g_array_index(map->targets, FlxTarget, 1).area;
    const FlxMapHit hit = flx_map_hit(map, (FlxPoint){entry.x, entry.y});
    assert_true(hit.in_legend);
    assert_ptr_equal(hit.record, bad);
}

static void the_selected_file_lights_up(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 3, 1, 4);
    const FlxFile *file = fixture_file(disk, "ONE", 1);
    flx_disk_finish(disk);
    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_SURFACE, FLX_MAP_BY_STATUS);
    const FlxPoint inside = flx_map_locate(map, disk->tracks->pdata[1], 0.25);
    const FlxPoint outside = flx_map_locate(map, disk->tracks->pdata[2], 0.25);
    assert_int_equal(shaded_at(map, inside), shaded_at(map, outside));
    flx_map_set_selection(map, file, NULL, NULL);
    assert_int_not_equal(shaded_at(map, inside), shaded_at(map, outside));
}

static void the_svg_has_a_legend_and_escapes_names(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 3, 1, 4);
    fixture_file(disk, "<i>&\"\xef\xbf\xbf", 1);
    disk->label = g_strdup("</text>\a");
    flx_disk_ensure_track(disk, 3, 0)->state = FLX_TRACK_WIPED;
    flx_disk_ensure_track(disk, 6, 0)->state = FLX_TRACK_UNCAPTURED;
    fixture_record(disk, 0, 0, 0)->status = FLX_STATUS_GUESSED;
    flx_disk_finish(disk);
    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_SURFACE, FLX_MAP_BY_FILE);
    g_autofree char *svg = flx_map_to_svg(map, FLX_THEME_DARK);
    g_autofree char *text = svg_text(svg);
    assert_null(strstr(svg, "<i>"));
    assert_null(strstr(svg, "\xef\xbf\xbf"));
    assert_contains(text, "\n<i>&\"");
    assert_contains(text, "\n</text>");
    assert_contains(text, "\nGuessed\n1\n?\n");
    assert_contains(text, "\nNot captured\n3\n");
}

static void odd_disks_and_tiny_areas_still_draw(void **state G_GNUC_UNUSED)
{
    for (int i = 0; i < 24; i++) {
        g_autoptr(FlxDisk) disk = fixture_disk((FlxShape)(i % 3), i < 6 ? 0 : 1, 1, 2);
        if (i >= 12) {
            fixture_record(disk, INT32_MAX, 9, 0);
            fixture_record(disk, 0, 0, 0)->position = i < 18 ? NAN : -1e-30;
            fixture_record(disk, 0, 0, 1)->sweep = 40;
            flx_disk_finish(disk);
        }
        g_autoptr(FlxMap) map =
            flx_map_new(disk, i / 3 % 2 ? FLX_MAP_ROWS : FLX_MAP_SURFACE, FLX_MAP_BY_MARGIN);
        flx_map_set_area(map, (FlxRect){0, 0, 1, 1});
        const FlxMapHit hit = flx_map_step(map, 1, 0);
        flx_map_set_selection(map, NULL, hit.track, hit.record);
        flx_map_zoom(map, 1e9, NULL);
        shaded_at(map, (FlxPoint){map->geometry.viewport.x, map->geometry.viewport.y});
        g_autofree char *svg = flx_map_to_svg(map, FLX_THEME_LIGHT);
        g_free(svg_text(svg));
        assert_true(strlen(svg) < 400000);
    }
}

/* Two and a half revolutions that start a quarter before the index, with a long interval three
 * tenths of a revolution after each pulse. */
static void a_band_is_found_at_its_angle_on_every_revolution(void **state G_GNUC_UNUSED)
{
    const uint32_t per_turn = 7200;
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 2, 1, 4);
    FlxFlux *flux = flx_flux_new(per_turn * 5 / 2, 25);
    while (flux->count < per_turn * 5 / 2) {
        const uint32_t since = (flux->count + per_turn * 3 / 4) % per_turn;
        if (!since)
            flx_flux_add_index(flux, flux->count);
        flux->intervals[flux->count++] = since == per_turn * 3 / 10 + 5 ? 3000 : 2000;
    }
    fixture_pass(disk, 1, flux);
    const FlxTrack *track = disk->tracks->pdata[1];

    g_autoptr(GArray) starts = flx_revolution_starts(disk, track, flux);
    assert_int_equal(starts->len, 5);
    assert_near(g_array_index(starts, double, 0) / 1e6, -10.8, 0.01);
    FlxBandMap *band = flx_band_map_new(disk, 2500, 3500, NULL, NULL);
    assert_int_equal(flx_band_map_total(band), 2);
    assert_near(flx_band_map_density(band, track, 0.3005), 1, 0.01);
    assert_near(flx_band_map_density(band, track, 0.31), 0, 0);
    assert_near(flx_band_map_density(band, disk->tracks->pdata[0], 0.3005), 0, 0);

    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_ROWS, FLX_MAP_BY_STATUS);
    const FlxPoint at = flx_map_locate(map, track, 0.3007);
    flx_map_set_band(map, band);
    flx_map_zoom(map, 8, &at);
    assert_int_equal(shaded_at(map, flx_map_locate(map, track, 0.3007)),
                     flx_color_rgb(flx_map_band_color(1, FLX_THEME_LIGHT)));

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    assert_null(flx_band_map_new(disk, 0, 1, cancellable, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_ends_of_every_record_are_hit_where_they_are_drawn),
        cmocka_unit_test(pixels_show_a_record_on_both_sides_of_the_index),
        cmocka_unit_test(zooming_keeps_its_point_and_panning_its_limits),
        cmocka_unit_test(steps_follow_the_surface_rather_than_the_numbers),
        cmocka_unit_test(a_lone_bad_record_gets_a_marker_that_can_be_clicked),
        cmocka_unit_test(the_selected_file_lights_up),
        cmocka_unit_test(the_svg_has_a_legend_and_escapes_names),
        cmocka_unit_test(odd_disks_and_tiny_areas_still_draw),
        cmocka_unit_test(a_band_is_found_at_its_angle_on_every_revolution),
    };
    return cmocka_run_group_tests(tests, NULL, fixture_teardown);
}
