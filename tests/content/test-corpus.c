/* What real disks hold, against their own sources and what is known of them. */
#include "checks.h"

#include <fluxlens/table.h>
#include <fluxlens/text.h>

static void test_a_program_lists_as_its_source_reads(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/fluxsampleFiles");
    const FlxFile *file = file_named(disk, "V10RGOBJ");
    g_autofree char *code = code_of(disk, file, file->program, FLX_LISTING_FOLLOW);
    assert_contains(code, "PUT FILE(DISPLAY) EDIT('1 = PERDATUM')(A(47))\n");
    assert_contains(code, "= 372 * (SUBSTR(V430B, 1, 2) - 78) + 31 * (SUBSTR(V430B, 3, 2) - 1) +");
    assert_contains(code, "READ KEY(V870E[8]) FILE(VERBELOP) INTO(V434B[15555])\n");

    g_autofree char *csv = csv_of(disk, file_named(disk, "XKTOFIL"));
    assert_contains(csv, ",\"K1\",83001,\"      Gem.\",\"      allm.\",\"      för\",");
    assert_int_equal(flx_file_layout(disk, file_named(disk, "XXKTOFIL"))->basis, FLX_BASIS_FIT);
}

/* An opcode with a wrong length or a wrong use of the stack would leave operands over. */
static void test_every_statement_on_a_disk_uses_its_operands_up(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/Q1_FLOPPY.BIN");
    guint programs = 0;
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        if (!file->program || !file->program->language)
            continue;
        g_autofree char *code = code_of(disk, file, file->program, FLX_LISTING_FOLLOW);
        assert_null(strstr(code, "POP()"));
        assert_null(strstr(code, "PUSH "));
        assert_true(strlen(code) > 2000);
        programs++;
    }
    assert_int_equal(programs, 10);
}

static void test_print_files_are_recognised(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/DEMO");
    g_autoptr(FlxText) text = flx_text_new(disk, file_named(disk, "track-06"));
    assert_int_equal(text->lines->len, 260);
    assert_contains(file_named(disk, "track-33")->hint, "EBCDIC");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_program_lists_as_its_source_reads),
        cmocka_unit_test(test_every_statement_on_a_disk_uses_its_operands_up),
        cmocka_unit_test(test_print_files_are_recognised),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
