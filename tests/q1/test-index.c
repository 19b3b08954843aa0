#include "fixture.h"

#include "formats/q1/q1-files.h"
#include "model/bytes.h"

#include <string.h>

/* FIRST on tracks 1 and 2, SECOND on 3, THIRD on 4. */
static Q1Plan *three_files(void)
{
    Q1Plan *plan = small_plan(6);
    add_data(plan, "FIRST", 100, 80);
    add_program(plan, "SECOND", 3, 0x4321);
    add_text(plan, "THIRD", "ONE\nTWO");
    return plan;
}

static void set_field(Q1Plan *plan, int32_t entry, size_t field, uint32_t value)
{
    flx_put_le16(planned_bytes(plan, 0, entry) + field, value);
}

static void test_files_follow_their_entries(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    q1_plan_add_file(plan, &(Q1FilePlan){"A*:-/", 47, .is_protected = true});
    g_autoptr(FlxDisk) disk = open_plan(plan);

    const FlxFile *first = file_named(disk, "FIRST");
    const uint8_t *data = g_bytes_get_data(first->data, NULL);
    assert_int_equal(g_bytes_get_size(first->data), 8000);
    assert_memory_equal(data + 6700, planned_bytes(plan, 2, 0), 100);
    assert_int_equal(first->status, FLX_FILE_INTACT);
    assert_false(first->is_protected || first->inferred);

    const FlxFile *empty = file_named(disk, "A*:-/");
    assert_true(empty->is_protected);
    assert_int_equal(empty->last_track, 5);
    assert_int_equal(g_bytes_get_size(empty->data), 0);
    assert_int_equal(record_at(disk, 5, 3)->size, 47);
    assert_string_equal(record_at(disk, 0, 4)->role, "INDEX");
    assert_string_equal(record_at(disk, 2, 20)->role, "reserved");
    assert_int_equal(disk->findings->len, 0);
    assert_int_equal(disk->remnants->len, 0);
}

static void test_records_past_the_count_are_not_entries(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    set_field(plan, 0, Q1_ENTRY_COUNT, 3);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(disk->files->len, 2);
    assert_true(file_named(disk, "remnant-04-000")->remnant);
    assert_contains(file_named(disk, "remnant-04-000")->hint, "THIRD");
    assert_false(flx_disk_has_damage(disk));
}

static void test_entries_are_found_without_their_count(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    memset(planned_bytes(plan, 0, 4), 'J', Q1_ENTRY_SIZE);
    set_field(plan, 0, Q1_ENTRY_COUNT, 60000);
    g_autoptr(FlxDisk) absurd = open_plan(plan);
    set_field(plan, 0, Q1_ENTRY_COUNT, 2);
    set_state(plan, 0, 0, Q1_RECORD_BAD_SUM);
    g_autoptr(FlxDisk) unsound = open_plan(plan);

    const FlxDisk *disks[] = {absurd, unsound};
    for (size_t i = 0; i < G_N_ELEMENTS(disks); i++) {
        assert_int_equal(disks[i]->files->len, 3);
        assert_false(file_named(disks[i], "THIRD")->inferred);
        assert_int_equal(finding_of(disks[i], "index-count")->severity, FLX_SEVERITY_WARNING);
    }
}

static void test_a_bad_entry_gives_an_inferred_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    set_field(plan, 2, Q1_ENTRY_COUNT, 1);
    set_state(plan, 0, 2, Q1_RECORD_BAD_SUM);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_null(flx_disk_find_file(disk, "SECOND"));
    assert_int_equal(file_named(disk, "track-03")->pieces->len, 3);
    assert_contains(file_named(disk, "track-03")->hint, "Probably SECOND");
    assert_int_equal(finding_of(disk, "lost-entry")->place.record, 2);
}

static void test_a_guessed_entry_gives_a_guessed_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    g_autoptr(FlxDisk) disk = open_plan(plan);
    ((FlxRecord *)record_at(disk, 0, 2))->status = FLX_STATUS_GUESSED;
    const guint count = disk->files->len;
    q1_read_files(disk);
    assert_int_equal(((FlxFile *)disk->files->pdata[count])->status, FLX_FILE_INTACT);
    assert_int_equal(((FlxFile *)disk->files->pdata[count + 1])->status, FLX_FILE_GUESSED);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(disk->files->pdata[count + 1]);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).length, 3 * 255);
    assert_contains(finding_of(disk, "guessed-entry")->message, "SECOND");
}

static void test_impossible_entries_are_named_and_not_used(void **state G_GNUC_UNUSED)
{
    static const struct {
        size_t field;
        uint32_t value;
        const char *cause;
    } cases[] = {
        {Q1_ENTRY_RECORD_SIZE, 0, "record size"},  {Q1_ENTRY_PER_TRACK, 0, "no records"},
        {Q1_ENTRY_PER_TRACK, 255, "would fit"},    {Q1_ENTRY_FIRST_TRACK, 0, "own track"},
        {Q1_ENTRY_FIRST_TRACK, 9, "comes before"}, {Q1_ENTRY_LAST_TRACK, 3000, "beyond"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Q1Plan) plan = three_files();
        set_field(plan, 2, cases[i].field, cases[i].value);
        g_autoptr(FlxDisk) disk = open_plan(plan);
        assert_contains(finding_of(disk, "impossible-entry")->message, cases[i].cause);
        assert_true(file_named(disk, "track-03")->inferred);
    }
}

static void test_a_count_past_the_last_track_is_cut_off(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(2);
    add_data(plan, "FULL", 255, 30);
    set_field(plan, 1, Q1_ENTRY_COUNT, 65535);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(file_named(disk, "FULL")->pieces->len, 30);
    assert_int_equal(file_named(disk, "FULL")->status, FLX_FILE_DAMAGED);
    assert_contains(finding_of(disk, "entry-too-long")->message, "65535");
}

static void test_overlaps_matter_where_records_are_shared(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(3);
    add_data(plan, "ONE", 255, 30);
    add_data(plan, "TWO", 255, 10);
    set_field(plan, 1, Q1_ENTRY_LAST_TRACK, 2);
    g_autoptr(FlxDisk) harmless = open_plan(plan);
    assert_int_equal(finding_of(harmless, "entries-overlap")->severity, FLX_SEVERITY_WARNING);
    assert_int_equal(file_named(harmless, "ONE")->status, FLX_FILE_INTACT);

    set_field(plan, 1, Q1_ENTRY_COUNT, 35);
    g_autoptr(FlxDisk) shared = open_plan(plan);
    assert_int_equal(finding_of(shared, "entries-overlap")->severity, FLX_SEVERITY_ERROR);
    assert_int_equal(file_named(shared, "ONE")->status, FLX_FILE_GUESSED);
    assert_int_equal(file_named(shared, "TWO")->status, FLX_FILE_GUESSED);
}

static void test_an_entry_may_contradict_its_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    set_field(plan, 1, Q1_ENTRY_PER_TRACK, 66);
    set_field(plan, 2, Q1_ENTRY_RECORD_SIZE, 200);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(finding_of(disk, "entry-contradicts-track")->place.track, 1);
    assert_true(file_named(disk, "FIRST")->status >= FLX_FILE_GUESSED);
    assert_int_equal(file_named(disk, "SECOND")->status, FLX_FILE_DAMAGED);
    assert_int_equal(file_named(disk, "remnant-03-000")->kind, FLX_KIND_PROGRAM);
}

static void test_blank_and_missing_records_damage_their_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    set_state(plan, 3, 1, Q1_RECORD_BLANK);
    set_state(plan, 1, 66, Q1_RECORD_ABSENT);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(finding_of(disk, "blank-in-file")->place.record, 1);
    assert_int_equal(file_named(disk, "SECOND")->status, FLX_FILE_DAMAGED);

    const FlxRecord *lost = record_at(disk, 1, 66);
    assert_int_equal(lost->status, FLX_STATUS_MISSING);
    assert_true(lost->position > record_at(disk, 1, 65)->position);
    assert_true(lost->position < record_at(disk, 1, 0)->position);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file_named(disk, "FIRST"));
    assert_int_equal(unsound->len, 1);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).offset, 6600);
}

static void test_uncaptured_tracks_are_one_finding(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = three_files();
    g_autoptr(FlxDisk) disk = open_plan_without(plan, 2, 3);
    assert_int_equal(disk->findings->len, 1);
    assert_contains(finding_of(disk, "uncaptured-track")->message, "2 to 3");
    assert_contains(finding_of(disk, "uncaptured-track")->message, "FIRST, SECOND");
    assert_int_equal(flx_disk_find_track(disk, 3, 0)->state, FLX_TRACK_UNCAPTURED);
    assert_int_equal(disk->record_counts[FLX_STATUS_MISSING], 67 + 30);
    assert_int_equal(file_named(disk, "FIRST")->status, FLX_FILE_DAMAGED);
    assert_int_equal(file_named(disk, "THIRD")->status, FLX_FILE_INTACT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_files_follow_their_entries),
        cmocka_unit_test(test_records_past_the_count_are_not_entries),
        cmocka_unit_test(test_entries_are_found_without_their_count),
        cmocka_unit_test(test_a_bad_entry_gives_an_inferred_file),
        cmocka_unit_test(test_a_guessed_entry_gives_a_guessed_file),
        cmocka_unit_test(test_impossible_entries_are_named_and_not_used),
        cmocka_unit_test(test_a_count_past_the_last_track_is_cut_off),
        cmocka_unit_test(test_overlaps_matter_where_records_are_shared),
        cmocka_unit_test(test_an_entry_may_contradict_its_track),
        cmocka_unit_test(test_blank_and_missing_records_damage_their_file),
        cmocka_unit_test(test_uncaptured_tracks_are_one_finding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
