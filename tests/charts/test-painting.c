/* What the charts put where, as a painter that takes notes sees it. */
#include "fixture.h"

#include <fluxlens/histogram.h>
#include <fluxlens/map.h>
#include <math.h>
#include <string.h>

typedef struct {
    uint32_t rgb;
    FlxRect box;
    char text[32]; /* empty for a shape */
} Mark;

typedef struct {
    FlxPainter painter;
    GArray *marks;
} Recorder;

static void note(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                 const char *text)
{
    FlxPoint low = points[0];
    FlxPoint high = points[0];
    for (size_t i = 1; i < count; i++) {
        low = (FlxPoint){fmin(low.x, points[i].x), fmin(low.y, points[i].y)};
        high = (FlxPoint){fmax(high.x, points[i].x), fmax(high.y, points[i].y)};
    }
    Mark mark = {flx_color_rgb(color), {low.x, low.y, high.x - low.x, high.y - low.y}, ""};
    g_strlcpy(mark.text, text, sizeof mark.text);
    g_array_append_val(((Recorder *)painter)->marks, mark);
}

static void fill(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                 FlxPattern pattern G_GNUC_UNUSED)
{
    note(painter, points, count, color, "");
}

static void stroke(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                   double width G_GNUC_UNUSED)
{
    note(painter, points, count, color, "");
}

static void dot(FlxPainter *painter, FlxPoint centre, double radius G_GNUC_UNUSED, FlxColor color)
{
    note(painter, &centre, 1, color, "");
}

static void text(FlxPainter *painter, FlxPoint at, const char *string, FlxColor color,
                 FlxTextStyle style G_GNUC_UNUSED)
{
    note(painter, &at, 1, color, string);
}

static double measure(FlxPainter *painter G_GNUC_UNUSED, const char *string,
                      FlxTextStyle style G_GNUC_UNUSED)
{
    return 6.0 * (double)strlen(string);
}

static void clip(FlxPainter *painter G_GNUC_UNUSED, const FlxRect *area G_GNUC_UNUSED)
{
}

static Recorder recorder_of(GArray *marks)
{
    return (Recorder){{FLX_THEME_LIGHT, 1, fill, stroke, dot, text, measure, clip, NULL}, marks};
}

static const Mark *find_text(const GArray *marks, const char *string)
{
    for (guint i = 0; i < marks->len; i++) {
        if (g_str_equal(g_array_index(marks, Mark, i).text, string))
            return &g_array_index(marks, Mark, i);
    }
    fail_msg("“%s” was not painted", string);
    return NULL;
}

/* Of the tallest shape in a role's colour. */
static double top_of(const GArray *marks, FlxRole role)
{
    FlxRect tallest = {0};
    for (guint i = 0; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, i);
        if (mark->rgb == flx_color_rgb(flx_role_color(role, FLX_THEME_LIGHT)) &&
            mark->box.height > tallest.height)
            tallest = mark->box;
    }
    return tallest.y;
}

static void each_series_reaches_its_count_on_the_axis(void **state G_GNUC_UNUSED)
{
    uint64_t counts[FLX_SERIES_COUNT][4] = {
        {100000, 0, 11100}, {0, 0, 1000}, {0, 0, 10000}, {0, 0, 100}};
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(FlxPeak));
    const FlxHistogram histogram = {.bin_ns = 2000,
                                    .n_bins = 4,
                                    .peaks = none,
                                    .thresholds = none,
                                    .counts = {counts[0], counts[1], counts[2], counts[3]}};
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    Recorder recorder = recorder_of(marks);
    flx_histogram_paint(&histogram, NULL, &recorder.painter, (FlxRect){0, 0, 600, 400});
    assert_near(top_of(marks, FLX_ROLE_ID_MARK), find_text(marks, "1k")->box.y, 1);
    assert_near(top_of(marks, FLX_ROLE_DATA_MARK), find_text(marks, "10k")->box.y, 1);
    assert_near(top_of(marks, FLX_ROLE_STRAY), find_text(marks, "100")->box.y, 1);
}

static void markers_in_one_place_all_show(void **state G_GNUC_UNUSED)
{
    static const FlxStatus statuses[] = {FLX_STATUS_BAD, FLX_STATUS_GUESSED, FLX_STATUS_MISSING};
    g_autoptr(FlxDisk) disk = fixture_disk(FLX_SHAPE_TRACKS, 77, 1, 40);
    for (int32_t i = 0; i < 9; i++)
        fixture_record(disk, 30 + i, 0, 7)->status = statuses[i % 3];
    flx_disk_finish(disk);
    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_SURFACE, FLX_MAP_BY_STATUS);
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    Recorder recorder = recorder_of(marks);
    flx_map_set_area(map, (FlxRect){0, 0, 320, 320}); /* too narrow for a legend */
    flx_map_paint(map, &recorder.painter);

    for (size_t i = 0; i < G_N_ELEMENTS(statuses); i++) {
        const Mark *marker = find_text(marks, flx_status_symbol(statuses[i]));
        const FlxPoint at = {marker->box.x, marker->box.y};
        assert_int_equal(flx_map_hit(map, at).record->status, statuses[i]);
        for (guint j = 0; j < marks->len; j++) {
            const Mark *other = &g_array_index(marks, Mark, j);
            if (other != marker && *other->text)
                assert_true(hypot(other->box.x - at.x, other->box.y - at.y) >= 14);
        }
    }
}

static void a_diagnosis_is_outlined_and_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo("q1", NULL, NULL);
    g_autoptr(GPtrArray) diagnoses = flx_diagnose(disk);
    const FlxDiagnosis *patch = diagnoses->pdata[0];
    for (FlxMapLayout layout = FLX_MAP_SURFACE; layout <= FLX_MAP_ROWS; layout++) {
        g_autoptr(FlxMap) map = flx_map_new(disk, layout, FLX_MAP_BY_STATUS);
        g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(Mark));
        Recorder recorder = recorder_of(marks);
        flx_map_set_diagnoses(map, diagnoses);
        flx_map_paint(map, &recorder.painter);
        assert_non_null(find_text(marks, patch->title));

        guint outlines = 0;
        for (guint i = 0; i < marks->len; i++) {
            const Mark *mark = &g_array_index(marks, Mark, i);
            bool holds =
                mark->rgb == flx_color_rgb(flx_role_color(FLX_ROLE_TEXT, FLX_THEME_LIGHT)) &&
                mark->box.width < 150;
            for (guint j = 0; holds && j < patch->sites->len; j++) {
                const FlxSite *site = &g_array_index(patch->sites, FlxSite, j);
                holds =
                    flx_rect_contains(mark->box, flx_map_locate(map, site->track, site->position));
            }
            outlines += holds;
        }
        assert_int_equal(outlines, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_series_reaches_its_count_on_the_axis),
        cmocka_unit_test(markers_in_one_place_all_show),
        cmocka_unit_test(a_diagnosis_is_outlined_and_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
