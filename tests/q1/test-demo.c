#include "fixture.h"

#include "formats/q1/q1-demo.h"

#include <fluxlens/audit.h>
#include <string.h>

static int open_demo(void **state)
{
    *state = flx_disk_open_demo("q1", NULL, NULL);
    return *state ? 0 : -1;
}

static int close_demo(void **state)
{
    flx_disk_unref(*state);
    return 0;
}

static void test_it_shows_every_kind_of_file(void **state)
{
    const FlxDisk *disk = *state;
    assert_true(disk->is_demo);
    assert_string_equal(disk->charset, "swedish");
    assert_int_equal(disk->files->len, 9);
    assert_true(file_named(disk, "SIEVE")->is_protected);
    assert_int_equal(file_named(disk, "SIEVE")->status, FLX_FILE_INTACT);
    assert_int_equal(file_named(disk, "SIEVE")->program->entry, 0x4300);
    assert_true(file_named(disk, "SIEVE")->program->blocks->len > 4);
    assert_int_equal(file_named(disk, "STOCK")->kind, FLX_KIND_TEXT);
    assert_int_equal(file_named(disk, "ORDERS")->kind, FLX_KIND_DATA);
    assert_contains(file_named(disk, "remnant-66-000")->hint, "MEMO");
}

static void test_it_has_the_damage_that_its_readme_tells_of(void **state)
{
    const FlxDisk *disk = *state;
    for (FlxStatus status = FLX_STATUS_GOOD; status <= FLX_STATUS_BLANK; status++)
        assert_true(disk->record_counts[status] > 0);
    assert_true(record_at(disk, 8, 20)->best->method & FLX_METHOD_POSITION);
    assert_int_equal(file_named(disk, "ARTICLES")->status, FLX_FILE_RECOVERED);
    assert_int_equal(file_named(disk, "PRICES")->status, FLX_FILE_GUESSED);
    assert_int_equal(file_named(disk, "ORDERS")->status, FLX_FILE_DAMAGED);
}

static void test_its_bad_line_can_be_mended_by_eye(void **state)
{
    const FlxDisk *disk = *state;
    const FlxRecord *record = record_at(disk, 3, 3);
    assert_int_equal(record->status, FLX_STATUS_BAD);
    uint8_t line[79];
    memcpy(line, flx_record_payload(record), sizeof line);
    memcpy(line + 13, (const uint8_t[]){'B', 'R', 'O', 'W', 'N'}, 5);
    FlxCheck check;
    assert_true(flx_edit_check_payload(disk, record, line, &check));
    assert_int_equal(check.computed, check.stored);
}

static void test_no_trusted_record_is_wrong(void **state)
{
    g_autoptr(Q1Plan) plan = q1_demo_plan();
    const FlxDisk *disk = *state;
    for (int32_t track = 0; track < plan->recording.n_tracks; track++) {
        for (int32_t i = 0; i < (int32_t)q1_plan_track(plan, track, 0)->count; i++) {
            const FlxRecord *record = record_at(disk, track, i);
            if (record->status <= FLX_STATUS_RECOVERED)
                assert_memory_equal(flx_record_payload(record), planned_bytes(plan, track, i),
                                    record->size);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_it_shows_every_kind_of_file),
        cmocka_unit_test(test_it_has_the_damage_that_its_readme_tells_of),
        cmocka_unit_test(test_its_bad_line_can_be_mended_by_eye),
        cmocka_unit_test(test_no_trusted_record_is_wrong),
    };
    return cmocka_run_group_tests(tests, open_demo, close_demo);
}
