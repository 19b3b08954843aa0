/* Files as lines, and print files. */
#include "checks.h"
#include "made-disk.h"

#include <fluxlens/explain.h>
#include <fluxlens/text.h>

static const FlxTextLine *line_at(const FlxText *text, guint index)
{
    return &g_array_index(text->lines, FlxTextLine, index);
}

static void test_characters_and_bytes_lead_to_each_other(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = made_lines("DCL [R CHAR(1);\nPUT SKIP;\nEND;\n", 20);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"T", 20, bytes->data, bytes->len, .bad = {20, 1}});
    g_autoptr(FlxText) text = flx_text_new(disk, file_named(disk, "T"));
    assert_string_equal(text->text, "DCL ÄR CHAR(1);\nPUT SKIP;\nEND;\n");
    assert_string_equal(text->syntax, "pl1");
    assert_int_equal(line_at(text, 0)->status, FLX_STATUS_GOOD);
    assert_int_equal(line_at(text, 1)->status, FLX_STATUS_BAD);

    const FlxRange skip = flx_text_characters_of(text, (FlxRange){24, 4});
    assert_int_equal(skip.offset, 20);
    assert_int_equal(skip.length, 4);
    assert_int_equal(flx_text_bytes_of(text, skip).offset, 24);
    assert_int_equal(flx_text_characters_of(text, (FlxRange){35, 3}).length, 0);
    assert_int_equal(flx_text_lines_of(text, (FlxRange){19, 2}).length, 2);
}

static void test_prose_is_not_taken_for_source(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = made_lines("CALL ME; IT IS LATE.\nWE CLOSE; SO SORRY.\n", 30);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"T", 30, bytes->data, .size = bytes->len});
    g_autoptr(FlxText) text = flx_text_new(disk, file_named(disk, "T"));
    assert_null(text->syntax);
}

static void test_unread_bytes_are_question_marks_and_are_not_quoted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = made_lines("FIRST\nSECOND\n", 8);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"ONE", 8, bytes->data, bytes->len, .unread = {1, 1}},
                                           {"END", 8, bytes->data, bytes->len, .unread = {13, 3}});
    g_autoptr(FlxText) one = flx_text_new(disk, file_named(disk, "ONE"));
    g_autoptr(FlxText) end = flx_text_new(disk, file_named(disk, "END"));
    assert_string_equal(one->text, "F??RST\nSECOND\n");
    assert_string_equal(end->text, "FIRST\nSECON???\n");
    assert_string_equal(file_named(disk, "ONE")->hint, "SECOND");
    assert_takes(flx_file_text(disk, file_named(disk, "ONE")), "F\xef\xbf\xbdRST\nSECOND\n");
}

static void test_a_screen_gets_a_line_for_each_record_of_data(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"D", 3, "A\x01Z\x02YX", .size = 6});
    g_autoptr(FlxText) text = flx_text_for_screen(disk, file_named(disk, "D"));
    assert_string_equal(text->text, "A·Z\n·YX");
    assert_int_equal(line_at(text, 1)->bytes.offset, 3);
}

static void test_a_print_file_follows_its_carriage_control(void **state G_GNUC_UNUSED)
{
    enum { SIZE = 41 };
    static const char *const records[] = {
        "\xf1\xc8\x40\xc9",     /* a new page: H I */
        "\x4e\x6d\x60\x6d\x5a", /* over it: _-_! */
        "\xf0\x81\xf9",         /* after a blank line: a9 */
        "\x02\x83\x43",         /* with their bits reversed: AB */
    };
    uint8_t bytes[G_N_ELEMENTS(records) * SIZE];
    for (size_t i = 0; i < G_N_ELEMENTS(records); i++) {
        memset(bytes + i * SIZE, i == 3 ? 0x02 : 0x40, SIZE);
        memcpy(bytes + i * SIZE, records[i], strlen(records[i]));
    }
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"PRINT", SIZE, bytes, sizeof bytes, .bad = {SIZE, 1}});
    const FlxFile *file = file_named(disk, "PRINT");
    g_autoptr(FlxText) text = flx_text_new(disk, file);
    assert_string_equal(file->hint, "EBCDIC print file, 40 columns");
    assert_string_equal(text->text, "H-I!\n\na9\nAB\n");
    assert_int_equal(line_at(text, 0)->status, FLX_STATUS_BAD);
    assert_int_equal(flx_text_bytes_of(text, (FlxRange){1, 1}).offset, SIZE + 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_characters_and_bytes_lead_to_each_other),
        cmocka_unit_test(test_prose_is_not_taken_for_source),
        cmocka_unit_test(test_unread_bytes_are_question_marks_and_are_not_quoted),
        cmocka_unit_test(test_a_screen_gets_a_line_for_each_record_of_data),
        cmocka_unit_test(test_a_print_file_follows_its_carriage_control),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
