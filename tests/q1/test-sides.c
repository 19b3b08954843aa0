/* Two-sided disks, and what a re-mastered one keeps. */
#include "containers/write.h"
#include "fixture.h"

#include <math.h>

static const int32_t captured[] = {0, 76, 77, 78, 150, 153};

/* ACROSS runs from the hub of side 0 on to side 1, and BACK lies near the rim of side 1. */
static Q1Plan *two_sided_plan(void)
{
    Q1Plan *plan = small_plan(Q1_TRACK_LIMIT);
    q1_plan_add_file(plan, &(Q1FilePlan){.name = "FRONT", .record_size = 255, .n_tracks = 75});
    add_data(plan, "ACROSS", 100, 150);
    q1_plan_add_file(plan, &(Q1FilePlan){.name = "SPARE", .record_size = 255, .n_tracks = 71});
    assert_int_equal(add_data(plan, "BACK", 40, 9).first_track, 150);
    return plan;
}

static FlxDisk *open_two_sided(const Q1Plan *plan)
{
    g_autoptr(GArray) fluxes = flx_track_fluxes_new();
    for (size_t i = 0; i < G_N_ELEMENTS(captured); i++) {
        const int32_t number = captured[i];
        const FlxTrackFlux flux = {number < 77 ? number : 153 - number, number >= 77,
                                   q1_encode_track(plan, number, 0)};
        g_array_append_val(fluxes, flux);
    }
    g_autoptr(GBytes) scp = flx_scp_write(&g_array_index(fluxes, FlxTrackFlux, 0), fluxes->len);
    return open_bytes("two.scp", scp);
}

static void assert_two_sided(const FlxDisk *disk, Q1Plan *plan)
{
    assert_int_equal(disk->files->len, 4);
    assert_true(file_named(disk, "ACROSS")->status < FLX_FILE_EDITED);
    assert_int_equal(g_bytes_get_size(file_named(disk, "ACROSS")->data), 150 * 100);
    assert_memory_equal(flx_record_payload(record_at(disk, 78, 3)), planned_bytes(plan, 78, 3),
                        100);
    assert_memory_equal(g_bytes_get_data(file_named(disk, "BACK")->data, NULL),
                        planned_bytes(plan, 150, 0), (size_t)9 * 40);
    assert_int_equal(record_at(disk, 150, 0)->track->cylinder, 3);
    assert_int_equal(record_at(disk, 150, 0)->track->head, 1);
}

static void test_two_sides_are_one_volume_in_every_form(void **state G_GNUC_UNUSED)
{
    static const char *const forms[] = {"scp", "hfe", "list", "bin"};
    g_autoptr(Q1Plan) plan = two_sided_plan();
    g_autoptr(FlxDisk) disk = open_two_sided(plan);
    assert_two_sided(disk, plan);
    assert_int_equal(record_at(disk, 150, 0)->id.track, 150);
    assert_null(find_finding(disk, "wiped-track"));
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(FlxDisk) again = convert_and_open(disk, forms[i], FLX_CONVERT_DEFAULT, NULL);
        assert_two_sided(again, plan);
    }
}

static void test_a_wiped_track_of_side_1_has_its_own_number(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = two_sided_plan();
    q1_plan_wipe_track(plan, 77, 0);
    g_autoptr(FlxDisk) disk = open_two_sided(plan);
    assert_int_equal(finding_of(disk, "wiped-track")->place.track, 77);
    assert_int_equal(file_named(disk, "ACROSS")->status, FLX_FILE_DAMAGED);
}

static void test_a_wrong_clock_is_set_right_with_a_warning(void **state G_GNUC_UNUSED)
{
    static const double factors[] = {0.5, 1, 2};
    for (size_t i = 0; i < G_N_ELEMENTS(factors); i++) {
        g_autoptr(Q1Plan) plan = small_plan(2);
        add_data(plan, "DATA", 100, 20);
        plan->recording.cell_ns *= factors[i];
        plan->recording.rpm /= factors[i];
        g_autoptr(FlxDisk) disk = open_plan(plan);
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(FlxDisk) again = convert_and_open(disk, "scp", FLX_CONVERT_DEFAULT, account);
        assert_holds_plan(again, plan);
        assert_true(fabs(again->cell_ns / q1_recording_lite.cell_ns - 1) < 0.01);
        assert_int_equal(g_str_has_prefix(account->str, FLX_ACCOUNT_WARNING), i != 1);
    }
}

static void test_losses_outside_files_are_damage(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(4);
    q1_plan_add_file(plan, &(Q1FilePlan){"ROOMY", 8, "ONE LINE", 8, .n_tracks = 2});
    add_data(plan, "DATA", 100, 20);
    g_autoptr(FlxDisk) whole = open_plan(plan);
    assert_false(flx_disk_has_damage(whole));

    set_state(plan, 3, 66, Q1_RECORD_ABSENT);
    g_autoptr(FlxDisk) cut = open_plan(plan);
    assert_int_equal(finding_of(cut, "missing-record")->place.record, 66);

    q1_plan_wipe_track(plan, 2, 0);
    g_autoptr(FlxDisk) wiped = open_plan(plan);
    assert_int_equal(finding_of(wiped, "wiped-track")->severity, FLX_SEVERITY_ERROR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_two_sides_are_one_volume_in_every_form),
        cmocka_unit_test(test_a_wiped_track_of_side_1_has_its_own_number),
        cmocka_unit_test(test_a_wrong_clock_is_set_right_with_a_warning),
        cmocka_unit_test(test_losses_outside_files_are_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
