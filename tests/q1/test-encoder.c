#include "fixture.h"

#include <math.h>
#include <string.h>

static Q1Plan *varied_plan(Q1Recording recording)
{
    recording.n_tracks = 8;
    Q1Plan *plan = q1_plan_new(&recording);
    add_data(plan, "SMALL", 20, 50);
    add_program(plan, "PROGRAM", q1_records_per_track(&recording, 255) + 2, 0x4300);
    add_data(plan, "LARGE", 510, 5);
    add_text(plan, "TEXT", "ONE\nTWO\nTHREE");
    return plan;
}

static void assert_round_trip(const Q1Recording *recording)
{
    g_autoptr(Q1Plan) plan = varied_plan(*recording);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_string_equal(disk->medium->id, "q1");
    assert_int_equal(disk->code, recording->code);
    assert_true(fabs(disk->cell_ns / recording->cell_ns - 1) < 0.01);
    assert_holds_plan(disk, plan);
    assert_int_equal(disk->files->len, 4);
    assert_false(flx_disk_has_damage(disk));

    static const char *const forms[] = {"scp", "hfe"};
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(FlxDisk) copy = convert_and_open(disk, forms[i], FLX_CONVERT_DEFAULT, NULL);
        assert_int_equal(copy->code, recording->code);
        assert_holds_plan(copy, plan);
    }
}

static void test_lite_round_trip(void **state G_GNUC_UNUSED)
{
    assert_round_trip(&q1_recording_lite);
}

static void test_slow_interleaved_round_trip(void **state G_GNUC_UNUSED)
{
    assert_round_trip(&q1_recording_slow);
}

static void test_half_rate_round_trip(void **state G_GNUC_UNUSED)
{
    assert_round_trip(&q1_recording_microlite);
}

static void test_single_density_round_trip(void **state G_GNUC_UNUSED)
{
    assert_round_trip(&q1_recording_fm);
}

static void test_sides_numbered_alike_are_two_volumes(void **state G_GNUC_UNUSED)
{
    Q1Recording recording = q1_recording_lite;
    recording.n_tracks = 3;
    recording.n_sides = 2;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    add_text(plan, "FRONT", "SIDE ZERO");
    q1_plan_add_file(plan, &(Q1FilePlan){"BACK", 8, "SIDE ONEAND MORE", 16, .side = 1});

    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_holds_plan(disk, plan);
    assert_int_equal(file_named(disk, "FRONT")->side, 0);
    assert_int_equal(file_named(disk, "BACK")->side, 1);
    assert_memory_equal(g_bytes_get_data(file_named(disk, "BACK")->data, NULL), "SIDE ONEAND MORE",
                        16);
    g_autoptr(FlxDisk) copy = convert_and_open(disk, "hfe", FLX_CONVERT_DEFAULT, NULL);
    assert_holds_plan(copy, plan);

    q1_plan_wipe_track(plan, 0, 1);
    g_autoptr(FlxDisk) lost = open_plan(plan);
    assert_true(file_named(lost, "track-01-side-1")->inferred);
}

static void test_every_record_size_fits_its_track(void **state G_GNUC_UNUSED)
{
    const Q1Recording *const all[] = {&q1_recording_lite, &q1_recording_slow,
                                      &q1_recording_microlite, &q1_recording_fm};
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++) {
        for (uint32_t size = 8; size <= 511; size++)
            assert_true(q1_track_fits(all[i], size, q1_records_per_track(all[i], size)));
    }
    assert_int_equal(q1_records_per_track(&q1_recording_lite, 79), 82);
    assert_int_equal(q1_records_per_track(&q1_recording_slow, 255), 19);
    assert_false(q1_track_fits(&q1_recording_lite, 255, 34));
}

static void test_marks_are_the_only_five_cell_intervals(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = varied_plan(q1_recording_lite);
    plan->recording.splices = false;
    g_autoptr(FlxFlux) flux = q1_encode_track(plan, 1, 0);
    uint32_t marks = 0;
    for (uint32_t i = 0; i < flux->count; i++) {
        const long cells = lround(flux->intervals[i] / plan->recording.cell_ns);
        assert_in_range(cells, 2, 5);
        marks += cells == 5;
    }
    assert_int_equal(marks, 2 * 192);
    assert_in_range(flx_flux_duration_ns(flux, 0, flux->count), 166660000, 166670000);
}

static void test_data_marks_lie_where_a_q1_puts_them(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = varied_plan(q1_recording_lite);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    const FlxRecord *written = record_at(disk, 1, 10);
    assert_in_range(lroundf(written->best->gap_cells), 182, 187);
    assert_in_range(lroundf(record_at(disk, 1, 70)->best->gap_cells), 170, 175);
    const double payload = q1_encoded_position(plan, flx_place_of_record(written), 0);
    assert_true(written->position < payload && payload < written->position + written->sweep);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_lite_round_trip),
        cmocka_unit_test(test_slow_interleaved_round_trip),
        cmocka_unit_test(test_half_rate_round_trip),
        cmocka_unit_test(test_single_density_round_trip),
        cmocka_unit_test(test_sides_numbered_alike_are_two_volumes),
        cmocka_unit_test(test_every_record_size_fits_its_track),
        cmocka_unit_test(test_marks_are_the_only_five_cell_intervals),
        cmocka_unit_test(test_data_marks_lie_where_a_q1_puts_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
