/* Tables, layouts and libraries through the command line. */
#include "cli/run.h"
#include "q1/fixture.h"

static const char records[] = "NUT \x00\x12              BOLT\x80\x03              ";

static void write_image(const Scratch *scratch, const char *name, Q1Plan *plan)
{
    g_autoptr(FlxDisk) disk = open_plan(plan);
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GBytes) image = flx_disk_convert(disk, "bin", FLX_CONVERT_DEFAULT, account, NULL);
    scratch_write(scratch, name, g_bytes_get_data(image, NULL), g_bytes_get_size(image));
    q1_plan_free(plan);
}

/* data.bin has PARTS, and a disk on the shelf has the source that reads it. */
static Scratch *write_disks(void)
{
    Scratch *scratch = scratch_new();
    g_autofree char *cache = g_build_filename(scratch, "cache", NULL);
    g_setenv("XDG_CACHE_HOME", cache, TRUE);
    Q1Plan *data = small_plan(2);
    q1_plan_add_file(data, &(Q1FilePlan){"PARTS", 20, records, .size = sizeof records - 1});
    write_image(scratch, "data.bin", data);
    Q1Plan *source = small_plan(2);
    add_text(source, "PROG",
             "DCL 1 PART, 2 NAME CHAR(4), 2 COUNT FIXED(3);\nREAD FILE(PARTS) INTO(PART);\n");
    write_image(scratch, "shelf/source.bin", source);
    return scratch;
}

static void test_a_file_without_a_layout_says_what_to_do(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = write_disks();
    assert_prints(in, 0, "No layout that fits was found", "show", "data.bin", "PARTS", "--view",
                  "table");
    assert_refuses(in, "--layout", "extract", "data.bin", "PARTS", "--as", "csv", "-o", "out");
    assert_refuses(in, "where “)” should be", "show", "data.bin", "PARTS", "--layout", "A CHAR(3");
    assert_refuses(in, "No layout “7”", "show", "data.bin", "PARTS", "--layout", "7");
    assert_refuses(in, "need --as csv", "extract", "data.bin", "--layout", "1", "-o", "out");
}

static void test_a_declared_layout_is_used_once_or_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = write_disks();
    assert_prints(in, 0, "written by the user", "extract", "data.bin", "PARTS", "--as", "csv", "-o",
                  "out", "--layout", "A CHAR(4), N FIXED(3)");
    g_autofree char *csv = read_text(in, "out/PARTS.csv");
    assert_contains(csv, "0,unchecked,\"NUT\",12\r\n1,unchecked,\"BOLT\",-3\r\n");
    assert_prints(in, 0, "No layout that fits", "show", "data.bin", "PARTS", "--view", "table");

    run_free(RUN(in, 0, "show", "data.bin", "PARTS", "--layout", "A CHAR(4), N FIXED(3)",
                 "--keep-layout"));
    g_autoptr(Run) kept = RUN(in, 0, "show", "data.bin", "PARTS", "--sort", "n", "--json");
    assert_query(kept, "$.layout.basis", "[\"user\"]");
    assert_query(kept, "$.rows[*].values", "[[\"BOLT\",\"-3\"],[\"NUT\",\"12\"]]");
    assert_prints(in, 0, "N -3", "show", "data.bin", "1:1");
    assert_refuses(in, "status, A, N", "show", "data.bin", "PARTS", "--sort", "B");
}

static void test_a_layout_is_found_on_the_shelf_and_keeps_its_origin(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = write_disks();
    assert_prints(in, 0, "PARTS.csv", "extract", "data.bin", "--as", "csv", "-o", "out", "--shelf",
                  "shelf/source.bin", "--keep-layout");
    g_autoptr(Run) kept = RUN(in, 0, "show", "data.bin", "PARTS", "--view", "table", "--json");
    assert_query(kept, "$.layout.origin", "[\"PART in PROG on source.bin\"]");
}

static void test_the_demo_has_a_table_and_a_compiled_program(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_new();
    g_autoptr(Run) table = RUN(in, 0, "show", "--demo", "ARTICLES", "--view", "table", "--json");
    assert_query(table, "$.layout.fitting", "[720]");
    assert_query(
        table, "$.rows[1].values",
        "[[\"10005\",\"SKRUV, STÅL, 4 MM\",\"1919\",\"100\",\"40\",\"767.60\",\"0.00048\",\"\"]]");
    g_autoptr(Run) program = RUN(in, 0, "show", "--demo", "COMPILED", "--view", "program");
    assert_contains(program->out, "compiled PL/1 from 4525");
    assert_contains(program->out, "OPEN FILE(ARTICLES)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_file_without_a_layout_says_what_to_do),
        cmocka_unit_test(test_a_declared_layout_is_used_once_or_kept),
        cmocka_unit_test(test_a_layout_is_found_on_the_shelf_and_keeps_its_origin),
        cmocka_unit_test(test_the_demo_has_a_table_and_a_compiled_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
