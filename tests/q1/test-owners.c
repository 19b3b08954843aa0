/* The files that Q1 owners have: the emulator's lists, and FloppyTools' cache. */
#include "fixture.h"
#include "model/build.h"

#include <string.h>

/* A track of a list, with FF for the unwritten records from `first_ff` on. */
static void put_track(GString *text, const Q1Plan *plan, int32_t number, uint32_t first_ff)
{
    const Q1TrackPlan *track = q1_plan_track(plan, number, 0);
    g_string_append(text, "[\n");
    for (uint32_t i = 0; track && i < track->count; i++) {
        const bool is_ff = track->records[i].state == Q1_RECORD_BLANK && i >= first_ff;
        g_string_append_printf(text, "[0x9e, %d, %u], [0x9b", number, i);
        for (uint32_t j = 0; j < track->record_size; j++)
            g_string_append_printf(text, ", %u",
                                   !is_ff       ? track->records[i].payload[j]
                                   : j <= i % 2 ? 1U
                                                : 255U);
        g_string_append(text, "],\n");
    }
    g_string_append(text, "]");
}

static FlxDisk *open_as_list(const Q1Plan *plan, uint32_t first_ff)
{
    g_autoptr(GString) text = g_string_new("data = [");
    for (int32_t number = 0; number < plan->recording.n_tracks; number++) {
        put_track(text, plan, number, first_ff);
        g_string_append(text, ",");
    }
    return open_list(g_string_append(text, "]")->str);
}

static Q1Plan *two_files(void)
{
    Q1Plan *plan = small_plan(4);
    add_text(plan, "FIRST", "ONE\nTWO\nTHREE");
    add_text(plan, "SECOND", "FOUR\nFIVE");
    return plan;
}

static void test_unwritten_records_of_ff_are_blank(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = two_files();
    memset(planned_bytes(plan, 1, 1), UINT8_MAX, 79);
    for (int is_lost = 0; is_lost < 2; is_lost++) {
        if (is_lost)
            q1_plan_wipe_track(plan, 0, 0);
        g_autoptr(FlxDisk) disk = open_as_list(plan, 28);
        assert_int_equal(disk->files->len, 2);
        assert_int_equal(disk->remnants->len, 0);
        assert_int_equal(g_bytes_get_size(((const FlxFile *)disk->files->pdata[0])->data), 3 * 79);
        assert_int_equal(record_at(disk, 1, 1)->status, FLX_STATUS_UNCHECKED);
        assert_int_equal(record_at(disk, 1, 81)->status, FLX_STATUS_BLANK);
    }
}

static void test_a_folder_of_tracks_is_one_disk(void **state G_GNUC_UNUSED)
{
    static const char *const prefixes[] = {"t", "disk-track_0"};
    g_autoptr(Q1Plan) plan = two_files();
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        g_autoptr(Scratch) folder = scratch_new();
        scratch_write(folder, "image.py", "import filesys\n", 15);
        for (int32_t number = 0; number < 3; number++) {
            g_autoptr(GString) text = g_string_new("data = ");
            g_autofree char *name = g_strdup_printf("%s%d.py", prefixes[i], number);
            put_track(text, plan, number, UINT32_MAX);
            scratch_write(folder, name, text->str, text->len);
        }
        g_autoptr(FlxDisk) disk = open_path(folder);
        assert_int_equal(file_named(disk, "FIRST")->status, FLX_FILE_UNCHECKED);
        assert_int_equal(file_named(disk, "SECOND")->status, FLX_FILE_UNCHECKED);
    }
}

static void test_a_stray_field_is_passed_over(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"[0x9b, 2]", "no ID before it"},
        {"[0x9e, 1], [0x9b, 2]", "an ID must be"},
        {"[]", "must begin with"},
        {"[0x9e, 1, 2], [0x9b]", "has no bytes"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("data = [[0x9e, 1, 0], [0x9b, 7],\n", cases[i][0],
                                            ", [0x9e, 1, 1], [0x9b, 8]]", NULL);
        g_autoptr(FlxDisk) disk = open_list(text);
        assert_int_equal(*flx_record_payload(record_at(disk, 1, 0)), 7);
        assert_int_equal(*flx_record_payload(record_at(disk, 1, 1)), 8);
        assert_contains(finding_of(disk, "stray-field")->message, "line 2");
        assert_contains(finding_of(disk, "stray-field")->message, cases[i][1]);
    }
}

static void test_every_track_of_a_written_list_has_an_id(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = two_files();
    q1_plan_wipe_track(plan, 1, 0);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GBytes) list = flx_disk_convert(disk, "list", FLX_CONVERT_DEFAULT, account, NULL);
    g_autofree char *text = g_strndup(g_bytes_get_data(list, NULL), g_bytes_get_size(list));
    for (unsigned track = 0; track < Q1_CYLINDERS; track++) {
        g_autofree char *id = g_strdup_printf("[0x9e, 0x%02x, ", track);
        assert_non_null(strstr(text, id));
    }
    g_autoptr(FlxDisk) again = open_list(text);
    assert_null(find_finding(again, "id-without-data"));
    assert_int_equal(again->tracks->len, 4);
}

static FlxDisk *open_cache(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return open_bytes("disk.cache", bytes);
}

static void test_a_cache_gives_each_reading(void **state G_GNUC_UNUSED)
{
    g_autoptr(GString) text = g_string_new("\xef\xbb\xbf# notes\r\nfile 0/bin01.0.raw\r\n"
                                           "sector a 0 2,0,0 1,0,0 0000000000000009 SumError\n"
                                           "sector a 0 2,0,0 1,0,0 0000000000000002\n"
                                           "sector a 0 2,0,1 1,0,1 0000000000000001\n"
                                           "sector a 0 2,0,1 1,0,1 0000000000000002\n"
                                           "sector a 0 2,0,2 1,0,2 0102 Short\n"
                                           "sector a 0 2,0,3 1,0,3 01ffffffffffffff unused\n"
                                           "sector a 0 2,0,3 1,0,3 0000000000000000 unused\n"
                                           "sector a 0 2,0,4 1,0,4 zz\n");
    for (int i = 0; i < 4; i++)
        g_string_append(text, "sector my reads/b 0 2,0,0 1,0,0 0000000000000001\n");
    g_autoptr(FlxDisk) disk = open_cache(text->str);

    const FlxRecord *outvoted = record_at(disk, 1, 0);
    assert_int_equal(outvoted->status, FLX_STATUS_UNCHECKED);
    assert_int_equal(flx_record_payload(outvoted)[7], 1);
    assert_int_equal(outvoted->readings->len, 6);
    assert_int_equal(outvoted->track->cylinder, 2);
    assert_int_equal(record_at(disk, 1, 1)->status, FLX_STATUS_GUESSED);
    assert_int_equal(record_at(disk, 1, 2)->status, FLX_STATUS_BAD);
    assert_true(flx_reading_is_unread(record_at(disk, 1, 2)->best, 2, 6));
    assert_int_equal(record_at(disk, 1, 3)->status, FLX_STATUS_BLANK);
    assert_contains(finding_of(disk, "stray-field")->message, "line 10");
}

static void test_a_cache_may_have_been_saved_as_utf16(void **state G_GNUC_UNUSED)
{
    gsize size = 0;
    char *text = g_convert("sector ö 0 1,0,0 1,0,0 0102030405060708\r\n", -1, "UTF-16", "UTF-8",
                           NULL, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, size);
    g_autoptr(FlxDisk) disk = open_bytes("disk.cache", bytes);
    assert_int_equal(flx_record_payload(record_at(disk, 1, 0))[7], 8);
}

static void test_no_entry_is_built_on_unread_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = two_files();
    g_autoptr(FlxDisk) disk = open_as_list(plan, UINT32_MAX);
    Q1Entry entry;
    assert_true(q1_entry_of_record(record_at(disk, 0, 1), &entry));
    flx_reading_add_unread((FlxReading *)record_at(disk, 0, 1)->best, Q1_ENTRY_COUNT, 1);
    assert_false(q1_entry_of_record(record_at(disk, 0, 1), &entry));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_unwritten_records_of_ff_are_blank),
        cmocka_unit_test(test_a_folder_of_tracks_is_one_disk),
        cmocka_unit_test(test_a_stray_field_is_passed_over),
        cmocka_unit_test(test_every_track_of_a_written_list_has_an_id),
        cmocka_unit_test(test_a_cache_gives_each_reading),
        cmocka_unit_test(test_a_cache_may_have_been_saved_as_utf16),
        cmocka_unit_test(test_no_entry_is_built_on_unread_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
