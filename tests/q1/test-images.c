#include "fixture.h"

#include <string.h>

static GBytes *small_bin(void)
{
    g_autoptr(Q1Plan) plan = small_plan(4);
    add_text(plan, "TEXT", "ONE\nTWO");
    add_data(plan, "DATA", 100, 70);
    g_autoptr(FlxDisk) disk = open_plan(plan);
    g_autoptr(GString) account = g_string_new(NULL);
    return flx_disk_convert(disk, "bin", FLX_CONVERT_DEFAULT, account, NULL);
}

static void test_a_bin_takes_its_geometry_from_its_index(void **state G_GNUC_UNUSED)
{
    g_autoptr(GBytes) bytes = small_bin();
    assert_int_equal(g_bytes_get_size(bytes), 130 * 40 + 82 * 79 + 2 * 67 * 100);
    g_autoptr(FlxDisk) disk = open_bytes("any name", bytes);
    assert_int_equal(file_named(disk, "DATA")->status, FLX_FILE_UNCHECKED);
    assert_int_equal(record_at(disk, 1, 1)->status, FLX_STATUS_UNCHECKED);
    assert_memory_equal(record_at(disk, 1, 1)->best->frame, "TWO ", 4);
    assert_int_equal(record_at(disk, 1, 2)->status, FLX_STATUS_MISSING);
    assert_int_equal(disk->findings->len, 0);
}

static void test_a_truncated_bin_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(GBytes) whole = small_bin();
    for (size_t size = Q1_ENTRY_SIZE; size < g_bytes_get_size(whole); size += 997) {
        g_autoptr(GBytes) part = g_bytes_new_from_bytes(whole, 0, size);
        g_autoptr(FlxDisk) disk = open_bytes("cut.BIN", part);
        assert_contains(finding_of(disk, "truncated-image")->message, "cut short");
        if (size > 130 * 40 + 2 * 79)
            assert_int_equal(file_named(disk, "TEXT")->status, FLX_FILE_UNCHECKED);
    }
}

static void test_a_bin_is_not_read_past_a_track_of_unknown_length(void **state G_GNUC_UNUSED)
{
    GByteArray *image = g_bytes_unref_to_array(small_bin());
    memcpy(image->data + Q1_ENTRY_SIZE, "_UNREAD__UNREAD__UNREAD__UNREAD__UNREAD_", Q1_ENTRY_SIZE);
    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(image);
    g_autoptr(FlxDisk) disk = open_bytes("lost.BIN", bytes);
    assert_contains(finding_of(disk, "oversized-image")->message, "cannot be placed");
    assert_int_equal(file_named(disk, "DATA")->status, FLX_FILE_DAMAGED);
}

static const char list[] =
    "\"\"\"A disk.\ndata = 1\n\"\"\"\nimport os  # Å\n"
    "data = [\n"
    "  [],\n"
    "  [ [0x9E, 1, 0], [0x9b, 0x41, 66, 0o103, 0b1000100, 0, 0, 0, 0,],  # ]\n"
    "    [158, 1, 2], [155, 0, 0, 0, 0, 0, 0, 0, 0],  # blank\n"
    "  ]\n"
    "]\n";

static void test_a_list_reads_alike_in_any_encoding(void **state G_GNUC_UNUSED)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings) * 2 * G_N_ELEMENTS(line_ends); i++) {
        g_autoptr(GString) text = g_string_new(list);
        g_string_replace(text, "\n", line_ends[i % 3], 0);
        g_string_prepend(text, i / 3 % 2 ? "\xef\xbb\xbf" : "");
        gsize size = 0;
        char *encoded = g_convert(text->str, -1, encodings[i / 6], "UTF-8", NULL, &size, NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(encoded, size);
        g_autoptr(FlxDisk) disk = open_bytes("disk.txt", bytes);
        assert_memory_equal(flx_record_payload(record_at(disk, 1, 0)), "ABCD\0\0\0", 8);
        assert_int_equal(record_at(disk, 1, 0)->status, FLX_STATUS_UNCHECKED);
        assert_int_equal(record_at(disk, 1, 1)->status, FLX_STATUS_MISSING);
        assert_int_equal(record_at(disk, 1, 2)->status, FLX_STATUS_BLANK);
    }
}

static void test_a_list_may_hold_one_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_list("data = [[0x9e, 7, 0], [0x9b, 1, 2, 3]]");
    assert_int_equal(record_at(disk, 7, 0)->size, 3);
}

static void test_a_broken_list_names_the_line(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"[0x9b, 256]]]", "found “256”"},     {"[0x9b, -1]]]", "found “-”"},
        {"[0x9b, 010]]]", "found “010”"},     {"[0x9b, 1.5]]]", "found “1.5”"},
        {"[0x9b, exit()]]]", "found “exit”"}, {"[0x9b] + [0] * 40]]", "found “+”"},
        {"[0x9b, 1] * 40]]", "found “*”"},    {"[0x9b, 1 2]]]", "expected “,” or “]”"},
        {"[0x9b, 1", "the end of the file"},  {"[[[[[[[[", "found “[”"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        char *text = g_strconcat("data = [[\r\n[0x9e, 0, 0],\r\n", cases[i][0], NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
        g_autoptr(GError) error = NULL;
        assert_null(flx_disk_open_bytes("disk.py", bytes, NULL, &error));
        assert_int_equal(error->code, FLX_ERROR_CORRUPT);
        assert_contains(error->message, "line 3");
        assert_contains(error->message, cases[i][1]);
    }
}

static void test_a_broken_lists_name_cannot_steer_a_terminal(void **state G_GNUC_UNUSED)
{
    static const char text[] = "data = [[[0x9e, 0, 0], x";
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_open_bytes("\033[2J.py", bytes, NULL, &error));
    assert_null(strchr(error->message, '\033'));
}

static void test_oddities_in_a_list_are_findings(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_list("data = [[], [[0x9e, 1, 0], [0x9b, 1], [0x9e, 1, 0],\n"
                                        "[0x9b, 2], [0x9e, 5, 1], [0x9b, 3], [0x9e, 1, 2]]]\n"
                                        "data[1][1][1] = 9\n");
    assert_int_equal(record_at(disk, 1, 0)->status, FLX_STATUS_GUESSED);
    assert_int_equal(finding_of(disk, "rival-readings")->place.record, 0);
    assert_int_equal(finding_of(disk, "wrong-track")->place.record, 1);
    assert_int_equal(finding_of(disk, "id-without-data")->place.record, 2);
    assert_contains(finding_of(disk, "ignored-code")->message, "line 3");
}

static void test_other_python_is_foreign(void **state G_GNUC_UNUSED)
{
    static const char script[] = "data = [[1, 2], [3, 4]]\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(script, strlen(script));
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_open_bytes("plot.py", bytes, NULL, &error));
    assert_int_equal(error->code, FLX_ERROR_FOREIGN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_bin_takes_its_geometry_from_its_index),
        cmocka_unit_test(test_a_truncated_bin_gives_what_it_holds),
        cmocka_unit_test(test_a_bin_is_not_read_past_a_track_of_unknown_length),
        cmocka_unit_test(test_a_list_reads_alike_in_any_encoding),
        cmocka_unit_test(test_a_list_may_hold_one_track),
        cmocka_unit_test(test_a_broken_list_names_the_line),
        cmocka_unit_test(test_a_broken_lists_name_cannot_steer_a_terminal),
        cmocka_unit_test(test_oddities_in_a_list_are_findings),
        cmocka_unit_test(test_other_python_is_foreign),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
