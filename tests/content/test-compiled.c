/* Listings of compiled PL/1, and the names in Z80 listings. */
#include "checks.h"
#include "made-disk.h"

#include "formats/q1/content/demo-program.h"

/* The bytes of a string, without its terminator. */
#define BYTES(text) text, sizeof(text) - 1

/* Where made_compiled() puts the data in the file. */
enum { DATA_OFFSET = 16 };

static char *list(const void *data, size_t data_size, const void *code, size_t code_size,
                  FlxRange unread, FlxListingFlags flags)
{
    g_autoptr(GByteArray) bytes = made_compiled(data, data_size, code, code_size);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"P", 255, bytes->data, bytes->len, .unread = unread});
    const FlxFile *file = file_named(disk, "P");
    return code_of(disk, file, file->program, flags);
}

#define assert_lists(data, code, expected)                                                         \
    assert_takes(list(BYTES(data), BYTES(code), (FlxRange){0}, FLX_LISTING_FOLLOW), expected)

static void test_the_demo_lists_as_its_source_reads(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    q1_make_compiled_stock(bytes);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"P", 255, bytes->data, .size = bytes->len});
    const FlxFile *file = file_named(disk, "P");
    g_autofree char *code = code_of(disk, file, file->program, FLX_LISTING_FOLLOW);
    assert_contains(file->hint, "Compiled PL/1 from 4525");
    assert_contains(code, "OPEN FILE(ARTICLES)\nCALL P4500\nON ENDFILE GO TO L45BD\n"
                          "READ FILE(ARTICLES) INTO(V4318[100])\nIF V4346 = 0 THEN GO TO L45A9\n"
                          "V437C = V4346 * V434A / 100\n");
    assert_contains(code, "PUT EDIT('SUMMA FÖR HELA LAGRET')(A(38))\n");
    assert_contains(code, "PROC ; In Z80 code\nld a,06h\nout (KEYBOARD),a ; Keyboard\ncall STOP");
}

static void test_operands_keep_their_precedence(void **state G_GNUC_UNUSED)
{
    assert_lists("\x03\x00\x41\x03\x14",
                 "\x50\x00\x50\x02\x00\x50\x04\x00\x43\x00\x00\x0a\x0c\x0a\x43\x00\x00\x0e\x03"
                 "\x50\x10\x43\x02\x01\x03\x0d\x04\x06\x1b",
                 "V5000 = (V5002 - (V5004 + 3)) * 3\nV5010 = -3.14\nEND\n");
}

static void test_elements_substrings_and_pointers_are_named(void **state G_GNUC_UNUSED)
{
    assert_lists("\x02\x00IT'S",
                 "\x4f\xfe\x60\x00\x00\x32\x02\x0e\x0a\x33\x00\x04\x60\x02\x00\x0a\x00\x03"
                 "\x51\x00\x32\x01\x0c\x0a\x43\x00\x00\x0a\x32\x09\x43\x02\x32\x04\x31\x52\x00\x32"
                 "\x05\x06\x1b",
                 "V5000(V6000) = V6002->4\nSUBSTR(V5100, 2, 9) = 'IT''S' CAT V5200[5]\nEND\n");
}

static void test_a_variable_that_is_written_is_not_taken_for_a_constant(void **state G_GNUC_UNUSED)
{
    assert_lists("AB", "\x43\x00\x32\x02\x26\x1b", "PUT LIST('AB')\nEND\n");
    assert_lists("AB", "\x43\x00\x32\x02\x26\x43\x01\x32\x01\x25\x1b",
                 "PUT LIST(V4300[2])\nGET LIST(V4301[1])\nEND\n");
}

static void test_jumps_follow_label_variables_and_arrays(void **state G_GNUC_UNUSED)
{
    /* Each 3F is no opcode, and lies where nothing leads. */
    assert_lists("\x0b\x44", "\x50\x00\x43\x00\x00\x03\x50\x00\x00\x1c\x3f\x23\x1b",
                 "V5000 = L440B\nGO TO V5000\nGET SKIP\nEND\n");
    assert_lists("\x0c\x44\x0e\x44\x0b\x44\x0f\x44",
                 "\x42\xfe\x50\x00\x00\x32\x02\x0e\x0a\x00\x1c\x3f\x1f\x3f\x1b\x23",
                 "GO TO V4300(V5000)\nRETURN\nEND\n");
}

static void test_a_loop_leads_both_ways(void **state G_GNUC_UNUSED)
{
    assert_lists("\x05\x00",
                 "\x50\x00\x00\x43\x00\x00\x0c\x0a\x32\x01\x44\x11\x44\x10\x20\x3f\x23\x1b",
                 "DO V5000 TO 5: GO TO L4410, at the end to L4411\nGET SKIP\nEND\n");
}

static void test_calls_go_into_z80_code_and_back(void **state G_GNUC_UNUSED)
{
    assert_lists("\x00\x00",
                 "\x32\x00\x50\x00\x44\x08\x1e\x1b"
                 "\x42\x10\x00\x3a\xd2\x40\x21\x15\x44\xe5\xc3\x03\x18\x23\x1f",
                 "CALL P4408(V5000)\nEND\nP4408: PROC(V4210) ; In Z80 code\n"
                 "ld a,(LFILE+2) ; The loader's file description\nld hl,4415h\npush hl\n"
                 "jp GIN ; Run the pseudo-code at HL\nGET SKIP\nRETURN\n");
}

static void test_what_is_not_reached_stays_data_unless_asked_for(void **state G_GNUC_UNUSED)
{
    static const char code[] = "\x1b\x50\x00\x22";
    assert_lists("", code, "END\n");
    g_autofree char *all = list("", 0, BYTES(code), (FlxRange){0}, FLX_LISTING_ALL_CODE);
    assert_contains(all, "END\nOPEN FILE(V5000)\n");
    assert_takes(list("", 0, BYTES("\x50\x00\x2b\x01\x1b"), (FlxRange){0}, FLX_LISTING_UNFOLDED),
                 "push 5000h\nread 1\nend\n");
}

static void test_nothing_is_built_on_unread_bytes(void **state G_GNUC_UNUSED)
{
    static const char code[] = "\x43\x00\x32\x04\x26\x23\x1b";
    const size_t code_offset = DATA_OFFSET + 4 + 4;
    assert_takes(list(BYTES("WORD"), BYTES(code), (FlxRange){DATA_OFFSET + 1, 2}, 0),
                 "!defs 2,?? ; Not read\n!PUT LIST('W' ?? ?? 'D')\n!GET SKIP\n!END\n");
    assert_takes(list(BYTES("WORD"), BYTES(code), (FlxRange){code_offset + 5, 1}, 0),
                 "!PUT LIST('WORD')\n!defb ?? ; Not read\n");
    /* With the length of one block goes the place of all that follow it. */
    assert_takes(list(BYTES("WORD"), BYTES(code), (FlxRange){DATA_OFFSET - 1, 1}, 0), "");
}

static void test_an_unread_start_is_not_quoted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = made_compiled(BYTES("A TITLE OF SOME LENGTH"), BYTES("\x1b"));
    g_autoptr(FlxDisk) disk =
        MADE_Q1_DISK({"P", 255, bytes->data, bytes->len, .unread = {11, 1}},
                     {"Q", 255, bytes->data, bytes->len, .unread = {DATA_OFFSET, 22}});
    g_autofree char *labels = labels_of(disk, file_named(disk, "P"));
    assert_contains(file_named(disk, "P")->hint, "Compiled PL/1 with no start");
    assert_contains(labels, "|Address ??, not read|");
    assert_string_equal(file_named(disk, "Q")->hint, "Compiled PL/1 from 4400");
}

static void test_a_string_from_a_bad_record_makes_its_statement_unsound(void **state G_GNUC_UNUSED)
{
    char data[300];
    memset(data, 'A', sizeof data);
    g_autoptr(GByteArray) bytes = made_compiled(data, 250, BYTES("\x43\x00\x32\x02\x26\x1b"));
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"P", 255, bytes->data, bytes->len, .bad = {0, 1}});
    const FlxFile *file = file_named(disk, "P");
    assert_takes(code_of(disk, file, file->program, 0), "!PUT LIST('AA')\nEND\n");
}

static void test_z80_lines_keep_their_numbers_beside_the_names(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    q1_put_block(bytes, 0x4300, BYTES("\xcd\x27\x00\xcd\x18\x00TEXT"));
    q1_put_block(bytes, 0x4081, BYTES("\x00\x43"));
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"P", 255, bytes->data, .size = bytes->len});
    const FlxFile *file = file_named(disk, "P");
    g_autoptr(GArray) lines = flx_program_listing(disk, file, FLX_LISTING_FOLLOW);
    assert_string_equal(g_array_index(lines, FlxLine, 1).text, "call 0027h");
    assert_takes(code_of(disk, file, file->program, 0),
                 "call DISPLAY ; Show C characters from HL\ncall START ; Back to the prompt\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_demo_lists_as_its_source_reads),
        cmocka_unit_test(test_operands_keep_their_precedence),
        cmocka_unit_test(test_elements_substrings_and_pointers_are_named),
        cmocka_unit_test(test_a_variable_that_is_written_is_not_taken_for_a_constant),
        cmocka_unit_test(test_jumps_follow_label_variables_and_arrays),
        cmocka_unit_test(test_a_loop_leads_both_ways),
        cmocka_unit_test(test_calls_go_into_z80_code_and_back),
        cmocka_unit_test(test_what_is_not_reached_stays_data_unless_asked_for),
        cmocka_unit_test(test_nothing_is_built_on_unread_bytes),
        cmocka_unit_test(test_an_unread_start_is_not_quoted),
        cmocka_unit_test(test_a_string_from_a_bad_record_makes_its_statement_unsound),
        cmocka_unit_test(test_z80_lines_keep_their_numbers_beside_the_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
