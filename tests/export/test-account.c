#include "export/fixture.h"

#include <string.h>

static char *account_of(const FlxDisk *disk, const FlxFile *file, const char *form)
{
    g_autoptr(FlxExport) plan = flx_export_plan_file(disk, file, form, "out", NULL);
    return g_strdup(((FlxExportItem *)plan->items->pdata[0])->account);
}

static void test_sound_file_has_none(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    assert_null(account_of(disk, fixture_add_file(disk, "A", "gg"), NULL));
}

static void test_each_kind_of_range_is_listed(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    g_autofree char *text = account_of(disk, fixture_add_file(disk, "A\033", "gbg?mme"), NULL);
    assert_contains(text, "Unsound bytes: 16-31, 48-95\n");
    assert_contains(text, "  16-31: Track 0, record 1: bad\n");
    assert_contains(text, "  48-63: Track 0, record 3: guessed\n");
    assert_contains(text, "  64-95: Track 0, record 4 and the next 1: missing; zeros stand in\n");
    assert_contains(text, "Doubtful bytes: 18-19\n");
    assert_contains(text, "Edited bytes: 96-111\n");
    assert_null(strchr(text, '\033'));
}

static void test_sound_record_in_a_guessed_place(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    FlxFile *file = fixture_add_file(disk, "A", "gg");
    g_array_index(file->pieces, FlxPiece, 1).guessed = true;
    flx_file_assemble(file);
    g_autofree char *text = account_of(disk, file, NULL);
    assert_contains(
        text, "16-31: Track 0, record 1: its place in the file is guessed; in itself it is good");
}

static void test_doubt_is_clipped_to_the_piece(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    const FlxRecord *record = flx_file_piece_at(fixture_add_file(disk, "A", "b"), 0)->record;
    g_autoptr(FlxFile) part = flx_file_new("part");
    flx_file_append(part, record, 8, 4);
    flx_file_append(part, record, 3, 5);
    flx_file_assemble(part);
    g_autoptr(GArray) ranges = flx_file_doubtful_ranges(part);
    g_autofree char *text = flx_ranges_describe(ranges);
    assert_string_equal(text, "4");
}

static void test_other_forms_get_lines_and_addresses(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    FlxFile *file = fixture_add_file(disk, "A", "gb");
    const FlxLoadBlock block = {4, 20, 0x4300};
    file->line_length = 8;
    file->program = flx_program_new(FLX_CPU_Z80);
    g_array_append_val(file->program->blocks, block);
    g_autofree char *text = account_of(disk, file, "ihex");
    assert_contains(text, "They count in the raw file");
    assert_contains(text, "lines 3-4 of the text");
    assert_contains(text, "loaded at 430C-4313");
}

static void test_verdicts_without_ranges_are_told(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    FlxFile *cut = fixture_add_file(disk, "CUT", "g");
    FlxFile *renamed = fixture_add_file(disk, "NEW", "g");
    cut->status = FLX_FILE_DAMAGED;
    renamed->edited = true;
    g_autofree char *cut_text = account_of(disk, cut, NULL);
    g_autofree char *renamed_text = account_of(disk, renamed, NULL);
    assert_contains(cut_text, "may be incomplete");
    assert_contains(renamed_text, "set by the user");
}

static void test_a_record_that_is_too_short_gives_zeros(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    FlxFile *file = fixture_add_file(disk, "A", "g");
    g_array_index(file->pieces, FlxPiece, 0).length++;
    flx_file_assemble(file);
    g_autofree char *text = account_of(disk, file, NULL);
    assert_contains(text, "0-16: Track 0, record 0: good; zeros stand in\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sound_file_has_none),
        cmocka_unit_test(test_each_kind_of_range_is_listed),
        cmocka_unit_test(test_sound_record_in_a_guessed_place),
        cmocka_unit_test(test_doubt_is_clipped_to_the_piece),
        cmocka_unit_test(test_other_forms_get_lines_and_addresses),
        cmocka_unit_test(test_verdicts_without_ranges_are_told),
        cmocka_unit_test(test_a_record_that_is_too_short_gives_zeros),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
