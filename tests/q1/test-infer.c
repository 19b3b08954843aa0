#include "fixture.h"

#include "model/bytes.h"

#include <string.h>

static FlxDisk *open_without_index(Q1Plan *plan)
{
    q1_plan_wipe_track(plan, 0, 0);
    return open_plan(plan);
}

/* Each inferred file as "FIRST-LAST:RECORDS". */
static void assert_inferred(Q1Plan *plan, const char *expected)
{
    g_autoptr(FlxDisk) disk = open_without_index(plan);
    g_autoptr(GString) found = g_string_new(NULL);
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        assert_true(file->inferred);
        g_string_append_printf(found, "%s%d-%d:%u", i ? " " : "", file->first_track,
                               file->last_track, file->pieces->len);
    }
    assert_string_equal(found->str, expected);
    assert_int_equal(finding_of(disk, "lost-index")->severity, FLX_SEVERITY_ERROR);
}

static void test_a_change_of_size_or_a_short_track_ends_a_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(8);
    add_data(plan, "A", 100, 2 * 67);
    add_data(plan, "B", 47, 130);
    add_data(plan, "C", 47, 5);
    assert_inferred(plan, "1-2:134 3-4:130 5-5:5");
}

static void test_load_addresses_part_programs_that_fill_their_tracks(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(7);
    add_program(plan, "A", 30, 0x4300);
    add_program(plan, "B", 60, 0x4400);
    add_program(plan, "C", 3, 0x4500);
    add_data(plan, "D", 255, 4);
    assert_inferred(plan, "1-1:30 2-3:60 4-4:3 5-5:4");
}

static void test_a_program_goes_on_past_its_entry_block(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_program(plan, "A", 33, 0x4300);
    memcpy(planned_bytes(plan, 1, 25) + 244, planned_bytes(plan, 2, 2) + 244, 6);
    planned_bytes(plan, 2, 2)[244] = 0;
    assert_inferred(plan, "1-2:33");
}

static void test_a_copy_buffer_and_padding_are_not_the_files(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_program(plan, "A", 26, 0x4300);
    add_program(plan, "B", 2, 0x4300);
    for (int32_t i = 26; i < 30; i++)
        q1_plan_write_record(q1_plan_track(plan, 1, 0), (uint32_t)i,
                             planned_bytes(plan, 1, i - 25));
    for (int32_t i = 2; i < 25; i++)
        set_state(plan, 2, i, Q1_RECORD_WRITTEN);
    assert_inferred(plan, "1-1:26 2-2:2");

    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(disk->remnants->len, 1);
    assert_int_equal(file_named(disk, "remnant-01-026")->pieces->len, 4);
    assert_string_equal(record_at(disk, 2, 10)->role, "padding");
    assert_true(g_str_has_prefix(file_named(disk, "track-01")->hint, "Entry 4300"));
}

/* Thirty records that load from `address` up, and give no entry point. */
static void add_overlay(Q1Plan *plan, const char *name, uint32_t address)
{
    const int32_t track = add_program(plan, name, 30, 0).first_track;
    for (int32_t i = 0; i < 30; i++)
        flx_put_le16(planned_bytes(plan, track, i) + 1, address + 240 * (uint32_t)i);
    planned_bytes(plan, track, 29)[244] = 0;
}

static void test_programs_without_an_entry_block_are_parted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(8);
    add_overlay(plan, "A", 0x4300);
    add_overlay(plan, "B", 0x4300);
    add_data(plan, "C", 255, 4);
    add_overlay(plan, "D", 0x9000);
    add_program(plan, "E", 3, 0x4300);
    add_overlay(plan, "F", 0x4300);
    add_overlay(plan, "THE REST", 0x4300 + 30 * 240);
    assert_inferred(plan, "1-1:30 2-2:30 3-3:4 4-4:30 5-5:3 6-7:60");
}

static void test_a_copied_program_is_parted_from_data_before_it(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_data(plan, "A", 255, 30);
    add_program(plan, "B", 5, 0x4300);
    q1_plan_write_record(q1_plan_track(plan, 2, 0), 5, planned_bytes(plan, 2, 1));
    assert_inferred(plan, "1-1:30 2-2:5");
}

static void fill_records(Q1Plan *plan, int32_t track, int32_t first, int32_t last, uint8_t byte)
{
    for (int32_t i = first; i <= last; i++) {
        set_state(plan, track, i, Q1_RECORD_WRITTEN);
        memset(planned_bytes(plan, track, i), byte, q1_plan_track(plan, track, 0)->record_size);
    }
}

static void test_padding_is_told_from_empty_rows(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(4);
    add_data(plan, "A", 100, 67 + 40);
    add_data(plan, "B", 100, 5);
    fill_records(plan, 1, 10, 12, 0);
    fill_records(plan, 1, 65, 66, 0);
    fill_records(plan, 2, 40, 66, 0);
    assert_inferred(plan, "1-2:107 3-3:5");
}

static void test_prose_ends_where_spaces_fill_its_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_text(plan, "A", "DEAR SIR,\n\nWE HAVE SENT THE GOODS.");
    add_text(plan, "B", "DEAR MADAM,\n\nWE HAVE NOT.");
    fill_records(plan, 1, 3, 81, ' ');
    assert_inferred(plan, "1-1:3 2-2:3");
}

static void test_interleave_changes_nothing(void **state G_GNUC_UNUSED)
{
    Q1Recording recording = q1_recording_slow;
    recording.n_tracks = 7;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    add_program(plan, "A", 2 * 19, 0x4300);
    add_program(plan, "B", 19, 0x4300);
    add_data(plan, "C", 20, 126 + 7);
    add_text(plan, "D", "SOME TEXT\nMORE");
    assert_inferred(plan, "1-2:38 3-3:19 4-5:133 6-6:2");
}

static void add_full_source(Q1Plan *plan, const char *opening, const char *closing)
{
    g_autoptr(GString) text = g_string_new(opening);
    for (int line = 2; line < 81; line++)
        g_string_append_printf(text, "\n    X = X + %d;", line);
    g_string_append_printf(text, "\n%s", closing);
    add_text(plan, "SOURCE", text->str);
}

static void test_sources_are_parted_by_how_they_open_and_close(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(6);
    add_full_source(plan, "/* THE FIRST */\nDCL X BINARY;", "    X = 0;");
    add_full_source(plan, "/* A COMMENT IN THE MIDDLE */\n    X = 1;", "END;");
    add_full_source(plan, "INNER: PROC;\nDCL Y BINARY;", "END;");
    add_full_source(plan, "/* THE SECOND */\nDCL X BINARY;", "    X = 2;");
    add_text(plan, "THIRD", "/* PROGRAM-ID. THIRD. */\nEND;");
    assert_inferred(plan, "1-3:246 4-4:82 5-5:2");

    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_string_equal(file_named(disk, "track-04")->hint, "/* THE SECOND */");
}

static void test_a_lost_last_record_is_not_passed_over(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(5);
    add_data(plan, "A", 100, 3 * 67 + 4);
    set_state(plan, 2, 66, Q1_RECORD_ABSENT);
    assert_inferred(plan, "1-4:205");
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(file_named(disk, "track-01")->status, FLX_FILE_DAMAGED);
}

static void test_an_uncaptured_index_is_lost_too(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_text(plan, "A", "SOME TEXT\nMORE");
    g_autoptr(FlxDisk) disk = open_plan_without(plan, 0, 0);
    assert_int_equal(flx_disk_find_track(disk, 0, 0)->state, FLX_TRACK_UNCAPTURED);
    assert_int_equal(file_named(disk, "track-01")->kind, FLX_KIND_TEXT);
}

static void test_records_past_a_files_end_are_a_remnant(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_text(plan, "A", "KEPT\n\nOLD ONE\n\nOLD TWO\n\n");
    planned_bytes(plan, 0, 1)[Q1_ENTRY_COUNT] = 1;
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(disk->files->len, 1);
    assert_int_equal(disk->remnants->len, 1);
    assert_int_equal(file_named(disk, "remnant-01-002")->pieces->len, 3);
    assert_ptr_equal(record_at(disk, 1, 4)->file, disk->remnants->pdata[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_change_of_size_or_a_short_track_ends_a_file),
        cmocka_unit_test(test_load_addresses_part_programs_that_fill_their_tracks),
        cmocka_unit_test(test_a_program_goes_on_past_its_entry_block),
        cmocka_unit_test(test_a_copy_buffer_and_padding_are_not_the_files),
        cmocka_unit_test(test_programs_without_an_entry_block_are_parted),
        cmocka_unit_test(test_a_copied_program_is_parted_from_data_before_it),
        cmocka_unit_test(test_padding_is_told_from_empty_rows),
        cmocka_unit_test(test_prose_ends_where_spaces_fill_its_track),
        cmocka_unit_test(test_interleave_changes_nothing),
        cmocka_unit_test(test_sources_are_parted_by_how_they_open_and_close),
        cmocka_unit_test(test_a_lost_last_record_is_not_passed_over),
        cmocka_unit_test(test_an_uncaptured_index_is_lost_too),
        cmocka_unit_test(test_records_past_a_files_end_are_a_remnant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
