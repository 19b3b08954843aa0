/* Values, declarations, forms, the choice of a layout, and CSV. */
#include "checks.h"
#include "made-disk.h"

#include <fluxlens/table.h>

#define CSV_START "\xef\xbb\xbfrecord,status,"

/* A name of 4 characters and a FIXED(5,1), in records of 10 bytes. */
static const char parts[] = "NUT \x00\x12\x34\x50  "
                            "=A1 \x80\x00\x02\x00  "
                            "[\"X \x00\x00\x10\x00  ";
#define PARTS(name)                                                                                \
    {                                                                                              \
        name, 10, parts, .size = sizeof parts - 1                                                  \
    }

static const char source_text[] = "/* DCL 1 NOT, 2 THIS CHAR(1); */\n"
                                  "DCL PARTS FILE, T CHAR(9) INIT('DCL ; /*'),\n"
                                  "    1 PART,\n"
                                  "      2 NAME CHAR (4),\n"
                                  "      2 PRICE FIXED (5,1) INIT(0);\n"
                                  "DCL 1 LINE, 2 (A, B) CHAR(5);\n"
                                  "IF K = 1 THEN READ KEY(T) FILE (PARTS)\n"
                                  "    INTO (PART);\n"
                                  "END;\n";

#define TEXT_FILE(name, lines, length)                                                             \
    {                                                                                              \
        name, length, (lines)->data, .size = (lines)->len                                          \
    }

static char *decode(const char *type, const char *hex)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (const char *at = hex; *at; at += at[2] ? 3 : 2)
        g_byte_array_append(
            bytes,
            &(uint8_t){(uint8_t)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]))},
            1);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"F", bytes->len, bytes->data, .size = bytes->len});
    g_autofree char *text = g_strconcat("V ", type, NULL);
    g_autoptr(FlxFileLayout) layout = flx_layout_parse(disk, file_named(disk, "F"), text, NULL);
    assert_int_equal(layout->size, bytes->len);
    return flx_table_value(disk, file_named(disk, "F"), layout->columns->pdata[0], 0, NULL);
}

static void test_values_are_exact_or_said_to_be_invalid(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        {"BINARY", "FE FF", "-2"},
        {"FIXED BINARY(15)", "00 80", "-32768"},
        {"POINTER", "18 43", "4318h"},
        {"CHAR(4)", "20 7B 00 00", " ä"},
        {"CHAR(2)", "41 90", "invalid: 41 90"},
        {"FIXED(8,2)", "80 00 12 34 56", "-1234.56"},
        {"FIXED(5,1)", "00 12 34 50", "1234.5"},
        {"FIXED(5,1)", "00 12 34 51", "invalid: 00 12 34 51"},
        {"FIXED(2,2)", "80 05", "-0.05"},
        {"FIXED(5)", "81 23 45", "-12345"},
        {"FIXED(3)", "80 00", "0"},
        {"FIXED(3)", "20 20", "invalid: 20 20"},
        {"FIXED(3)", "01 0A", "invalid: 01 0A"},
        {"FIXED", "00 00 00 00 77", "77"},
        {"FIXED(21)", "09 99 99 99 99 99 99 99 99 99 91", "999999999999999999991"},
        {"FLOAT(6)", "41 03 14 00 00", "3.14"},
        {"FLOAT(9)", "C2 12 34 50 00 00", "-1234.5"},
        {"FLOAT", "3F 50 00 00 00 00", "0.005"},
        {"FLOAT(6)", "46 01 00 00 00", "10000000000"},
        {"FLOAT(6)", "00 00 00 00 00", "0"},
        {"FLOAT(6)", "20 20 20 20 20", "invalid: 20 20 20 20 20"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_takes(decode(cases[i][0], cases[i][1]), cases[i][2]);
}

static char *columns_of(const char *declaration)
{
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"F", 12, "            ", .size = 12});
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxFileLayout) layout =
        flx_layout_parse(disk, file_named(disk, "F"), declaration, &error);
    GString *text = g_string_new(layout ? NULL : error->message);
    for (guint i = 0; layout && i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        g_string_append_printf(text, "%s %u+%u;", column->name, column->offset, column->size);
    }
    return g_string_free(text, FALSE);
}

static void test_structures_and_arrays_become_columns(void **state G_GNUC_UNUSED)
{
    assert_takes(columns_of("dcl 1 s, 2 t(2), 3 a char(1), 3 n(0:1) binary, 2 k;"),
                 "A(1) 0+1;N(1,0) 1+2;N(1,1) 3+2;A(2) 5+1;N(2,0) 6+2;N(2,1) 8+2;K 10+2;");
    assert_takes(columns_of("A CHAR(5), A CHAR(20)"), "A 0+5;A at 5 5+7;");
    assert_takes(columns_of("A CHAR(11), N BINARY"), "A 0+11;");
    assert_takes(columns_of("1 S(32767,32767), 2 T(32767,32767) CHAR(12)"), "T(1,1,1,1) 0+12;");
}

static void test_a_faulty_declaration_is_explained(void **state G_GNUC_UNUSED)
{
    assert_takes(columns_of("DCL 1 S,\n2 A CHAR(0);"),
                 "Line 2 of the declaration has “0” where a number from 1 to 32767 should be.");
    assert_takes(columns_of("A FIXED(3,4)"),
                 "Line 1 of the declaration has “4” where a number from 0 to 3 should be.");
    assert_takes(columns_of("A CHAR(3"),
                 "Line 1 of the declaration has the end where “)” should be.");
    assert_takes(columns_of("DCL F FILE;"), "The declaration has no fields.");
}

static void test_the_source_that_reads_a_file_gives_its_table(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) source = made_lines(source_text, 79);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK(TEXT_FILE("PROG", source, 79), PARTS("PARTS"));
    const FlxFile *file = file_named(disk, "PARTS");
    const FlxFileLayout *layout = flx_file_layout(disk, file);
    assert_takes(flx_layout_describe_origin(layout),
                 "PART in PROG, which reads or writes this file");
    assert_takes(flx_layout_describe_fit(layout),
                 "Fits all 3 sound records in use; covers 8 of 10 bytes");
    assert_takes(csv_of(disk, file),
                 CSV_START "\"NAME\",\"PRICE\"\r\n0,good,\"NUT\",1234.5\r\n"
                           "1,good,\"'=A1\",-2.0\r\n2,good,\"Ä\"\"X\",10.0\r\n");
    g_autofree char *labels = labels_of(disk, file);
    assert_contains(labels, "NAME “NUT”|PRICE 1234.5|Not in the layout|");
    assert_null(flx_file_layout(disk, file_named(disk, "PROG")));

    g_autoptr(GArray) order = flx_table_sort(disk, file, layout->columns->pdata[1], false);
    assert_memory_equal(order->data, ((const uint32_t[]){1, 2, 0}), 3 * sizeof(uint32_t));
}

static void test_damaged_fields_are_never_numbers(void **state G_GNUC_UNUSED)
{
    char bytes[sizeof parts];
    memcpy(bytes, parts, sizeof parts);
    bytes[25] = 0x0f;
    bytes[29] = 'Z';
    g_autoptr(GByteArray) source = made_lines(source_text, 79);
    g_autoptr(FlxDisk) disk =
        MADE_Q1_DISK(TEXT_FILE("PROG", source, 79), {"PARTS", 10, bytes, 30, .unread = {5, 1}});
    const FlxFile *file = file_named(disk, "PARTS");
    assert_takes(
        csv_of(disk, file), CSV_START
        "\"NAME\",\"PRICE\",\"rest\"\r\n0,bad,\"NUT\",\"??\",\"\"\r\n"
        "1,good,\"'=A1\",-2.0,\"\"\r\n2,good,\"Ä\"\"X\",\"invalid: 00 0F 10 00\",\" Z\"\r\n");
    g_autofree char *labels = labels_of(disk, file);
    assert_contains(labels, "PRICE ??, not read|");
    assert_contains(labels, "PRICE, not a valid FIXED(5,1)|");

    g_autoptr(GArray) order =
        flx_table_sort(disk, file, flx_file_layout(disk, file)->columns->pdata[1], true);
    assert_int_equal(g_array_index(order, uint32_t, 0), 1);
}

static void test_a_damaged_source_says_so_or_gives_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) source = made_lines(source_text, 79);
    const FlxRange in_a_member = {3 * 79 + 8, 2};
    g_autoptr(FlxDisk) bad =
        MADE_Q1_DISK({"PROG", 79, source->data, source->len, .bad = in_a_member}, PARTS("PARTS"));
    assert_false(flx_file_layout(bad, file_named(bad, "PARTS"))->sound);
    g_autoptr(FlxDisk) unread = MADE_Q1_DISK(
        {"PROG", 79, source->data, source->len, .unread = in_a_member}, PARTS("PARTS"));
    assert_null(flx_file_layout(unread, file_named(unread, "PARTS")));

    source->data[79 + 40] = 'X'; /* a closing quote */
    g_autoptr(FlxDisk) quote = MADE_Q1_DISK({"PROG", 79, source->data, source->len, .bad = {79, 1}},
                                            {"F", 10, "AAAAABBBBB", .size = 10});
    assert_string_equal(flx_file_layout(quote, file_named(quote, "F"))->name, "LINE");
}

static void test_a_form_is_used_when_it_alone_fits_or_is_named_alike(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) form =
        made_lines("PART-NAME: cccc   PRIS/ST\n                  xxxxxxx\n", 47);
    g_autoptr(GByteArray) rival = made_lines("A: cc  B: cc  C: xxxxxx\n", 47);
    g_autoptr(GByteArray) prose = made_lines("Access the box\n", 47);
    g_autoptr(FlxDisk) alone =
        MADE_Q1_DISK(TEXT_FILE("XFORM", form, 47), TEXT_FILE("NOTE", prose, 47), PARTS("DATA"));
    const FlxFileLayout *layout = flx_file_layout(alone, file_named(alone, "DATA"));
    assert_string_equal(layout->declaration, "/* From the form XFORM */\nDCL 1 XFORM,\n      2 "
                                             "PART_NAME CHAR(4),\n      2 PRIS_ST FIXED(7);\n");
    assert_int_equal(layout->basis, FLX_BASIS_FIT);

    g_autoptr(FlxDisk) both =
        MADE_Q1_DISK(TEXT_FILE("XFORM", form, 47), TEXT_FILE("PARTFORM", rival, 47), PARTS("DATA"),
                     PARTS("PARTFIL"));
    g_autoptr(GPtrArray) found = flx_file_find_layouts(both, file_named(both, "DATA"), both);
    assert_int_equal(found->len, 2);
    assert_null(flx_file_layout(both, file_named(both, "DATA")));
    assert_string_equal(flx_file_layout(both, file_named(both, "PARTFIL"))->name, "PARTFORM");
}

static void test_characters_alone_are_no_evidence(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) form = made_lines("A: cccc  B: cccc\n", 47);
    g_autoptr(FlxDisk) disk =
        MADE_Q1_DISK(TEXT_FILE("XFORM", form, 47), {"NOTE", 10, "ANY TEXT  ", .size = 10});
    assert_null(flx_file_layout(disk, file_named(disk, "NOTE")));
}

static void test_a_layout_from_another_disk_names_that_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) source = made_lines(source_text, 79);
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK(PARTS("PARTS"));
    FlxDisk *other = MADE_Q1_DISK(TEXT_FILE("PROG", source, 79));
    g_autoptr(GPtrArray) found = flx_file_find_layouts(disk, file_named(disk, "PARTS"), other);
    flx_disk_unref(other);
    assert_null(flx_file_layout(disk, file_named(disk, "PARTS")));
    assert_string_equal(flx_file_pick_layout(disk, file_named(disk, "PARTS"), found)->origin,
                        "PART in PROG on Made");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_values_are_exact_or_said_to_be_invalid),
        cmocka_unit_test(test_structures_and_arrays_become_columns),
        cmocka_unit_test(test_a_faulty_declaration_is_explained),
        cmocka_unit_test(test_the_source_that_reads_a_file_gives_its_table),
        cmocka_unit_test(test_damaged_fields_are_never_numbers),
        cmocka_unit_test(test_a_damaged_source_says_so_or_gives_nothing),
        cmocka_unit_test(test_a_form_is_used_when_it_alone_fits_or_is_named_alike),
        cmocka_unit_test(test_characters_alone_are_no_evidence),
        cmocka_unit_test(test_a_layout_from_another_disk_names_that_disk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
