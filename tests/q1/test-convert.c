#include "fixture.h"

#include <string.h>

static const char *const forms[] = {"scp", "hfe", "list", "bin"};

/* On track 1, record 3 is bad, 5 missing and 7 guessed; 20 and up are blank. */
static FlxDisk *damaged_disk(void)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_data(plan, "DATA", 100, 20);
    set_state(plan, 1, 3, Q1_RECORD_BAD_SUM);
    q1_plan_track(plan, 1, 0)->records[3].sum_error = 7;
    set_state(plan, 1, 5, Q1_RECORD_ABSENT);
    FlxDisk *disk = open_plan(plan);
    ((FlxRecord *)record_at(disk, 1, 7))->status = FLX_STATUS_GUESSED;
    return disk;
}

static void assert_same_bytes(const FlxDisk *disk, const FlxDisk *copy, int32_t number)
{
    assert_non_null(flx_record_payload(record_at(copy, 1, number)));
    assert_memory_equal(flx_record_payload(record_at(copy, 1, number)),
                        flx_record_payload(record_at(disk, 1, number)), 100);
}

static void test_unsound_records_stay_unsound(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = damaged_disk();
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(FlxDisk) copy = convert_and_open(disk, forms[i], FLX_CONVERT_DEFAULT, account);
        const FlxStatus spoilt = flx_disk_has_flux(copy) ? FLX_STATUS_BAD : FLX_STATUS_MISSING;
        assert_int_equal(record_at(copy, 1, 3)->status, spoilt);
        assert_int_equal(record_at(copy, 1, 7)->status, spoilt);
        assert_int_equal(record_at(copy, 1, 5)->status, FLX_STATUS_MISSING);
        assert_int_equal(record_at(copy, 1, 30)->status,
                         g_str_equal(forms[i], "bin") ? FLX_STATUS_MISSING : FLX_STATUS_BLANK);
        assert_same_bytes(disk, copy, 4);
        assert_contains(account->str, "record 3 is bad (DATA)");
        assert_contains(account->str, "record 5 is missing (DATA)");
        assert_contains(account->str, "record 7 is guessed (DATA)");
        assert_null(strstr(account->str, "record 4 "));
    }
}

static void test_sums_are_fixed_when_asked(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = damaged_disk();
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(FlxDisk) copy =
            convert_and_open(disk, forms[i], FLX_CONVERT_FIX_CHECKSUMS, account);
        assert_true(flx_status_is_sound(record_at(copy, 1, 3)->status));
        assert_true(flx_status_is_sound(record_at(copy, 1, 7)->status));
        assert_int_equal(record_at(copy, 1, 5)->status, FLX_STATUS_MISSING);
        assert_same_bytes(disk, copy, 3);
        assert_contains(account->str, "as asked, but may be wrong");
    }
}

static void test_a_bad_record_keeps_its_bytes_and_its_sum(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = damaged_disk();
    g_autoptr(FlxDisk) copy = convert_and_open(disk, "scp", FLX_CONVERT_DEFAULT, NULL);
    const FlxReading *reading = record_at(copy, 1, 3)->best;
    const FlxCheck sum = reading->checks[reading->n_checks - 1];
    assert_same_bytes(disk, copy, 3);
    assert_int_equal((uint8_t)(sum.stored - sum.computed), 7);
}

static void test_remastering_keeps_the_order_and_clears_the_index_hole(void **state G_GNUC_UNUSED)
{
    Q1Recording recording = q1_recording_slow;
    recording.n_tracks = 2;
    recording.interleave = 3;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    add_data(plan, "DATA", 255, 19);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    g_autoptr(FlxDisk) copy = convert_and_open(disk, "scp", FLX_CONVERT_DEFAULT, NULL);
    g_autoptr(GPtrArray) order = flx_track_physical_order(flx_disk_find_track(copy, 1, 0));
    for (guint i = 0; i < 19; i++) {
        const FlxRecord *record = order->pdata[i];
        assert_int_equal(record->number, q1_plan_track(plan, 1, 0)->order[i]);
        assert_true(record->position + record->sweep < 1);
    }
}

static void test_an_image_is_remastered_at_its_variants_rate(void **state G_GNUC_UNUSED)
{
    Q1Recording recording = q1_recording_slow;
    recording.n_tracks = 2;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    add_data(plan, "DATA", 20, 100);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    g_autoptr(FlxDisk) image = convert_and_open(disk, "bin", FLX_CONVERT_DEFAULT, NULL);
    g_autoptr(FlxDisk) copy = convert_and_open(image, "scp", FLX_CONVERT_DEFAULT, NULL);
    assert_in_range((uint32_t)copy->cell_ns, 1620, 1640);
    assert_holds_plan(copy, plan);
}

static void test_only_a_bin_needs_the_index(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_program(plan, "PROGRAM", 4, 0x4300);
    q1_plan_wipe_track(plan, 0, 0);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    for (size_t i = 0; i + 1 < G_N_ELEMENTS(forms); i++) {
        g_autoptr(FlxDisk) copy = convert_and_open(disk, forms[i], FLX_CONVERT_DEFAULT, NULL);
        assert_true(
            g_bytes_equal(file_named(copy, "track-01")->data, file_named(disk, "track-01")->data));
    }
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_convert(disk, "bin", FLX_CONVERT_DEFAULT, account, &error));
    assert_contains(error->message, "INDEX");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_unsound_records_stay_unsound),
        cmocka_unit_test(test_sums_are_fixed_when_asked),
        cmocka_unit_test(test_a_bad_record_keeps_its_bytes_and_its_sum),
        cmocka_unit_test(test_remastering_keeps_the_order_and_clears_the_index_hole),
        cmocka_unit_test(test_an_image_is_remastered_at_its_variants_rate),
        cmocka_unit_test(test_only_a_bin_needs_the_index),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
