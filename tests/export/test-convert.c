#include "export/fixture.h"

static FlxFile *add_program(FlxDisk *disk, FlxCpu cpu, const FlxLoadBlock *blocks, guint count)
{
    FlxFile *file = fixture_add_file(disk, "P", "gg");
    file->kind = FLX_KIND_PROGRAM;
    file->program = flx_program_new(cpu);
    g_array_append_vals(file->program->blocks, blocks, count);
    return file;
}

static void assert_converts_to(const FlxDisk *disk, const FlxFile *file, const char *form,
                               const char *expected)
{
    g_autoptr(GBytes) bytes = flx_file_convert(disk, file, form, NULL);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    assert_string_equal(text, expected);
}

static void test_raw_and_text(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    FlxFile *file = fixture_add_file(disk, "T", "g");
    file->line_length = 8;
    assert_converts_to(disk, file, "raw", "ABCDEFGHIJKLMNOP");
    assert_converts_to(disk, file, "text", "ABCDEFGH\nIJKLMNOP\n");
}

static void test_intel_hex(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    const FlxLoadBlock blocks[] = {{0, 4, 0x430e}, {4, 1, 0x4081}, {5, 1, 0x430f}};
    FlxFile *file = add_program(disk, FLX_CPU_Z80, blocks, G_N_ELEMENTS(blocks));
    file->program->entry = 0x4300;
    assert_converts_to(disk, file, "ihex",
                       ":0140810045F9\n:02430E00414626\n:02431000434424\n"
                       ":0400000300004300B6\n:00000001FF\n");
}

static void test_intel_hex_past_64k(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    FlxFile *file = add_program(disk, FLX_CPU_68000, &(FlxLoadBlock){0, 2, 0xffff}, 1);
    file->program->entry = 0x10000;
    assert_converts_to(disk, file, "ihex",
                       ":01FFFF0041C0\n:020000040001F9\n:0100000042BD\n"
                       ":0400000500010000F6\n:00000001FF\n");
}

static void test_memory_image_wraps_and_stays_in_the_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    const FlxLoadBlock blocks[] = {{0, 3, 0xfffe}, {30, 1000, 0x100}};
    const FlxFile *file = add_program(disk, FLX_CPU_Z80, blocks, G_N_ELEMENTS(blocks));
    g_autoptr(GBytes) image = flx_file_convert(disk, file, "memory", NULL);
    const uint8_t *bytes = g_bytes_get_data(image, NULL);
    assert_int_equal(g_bytes_get_size(image), 0x10000);
    assert_memory_equal(bytes + 0xfffd, "\0AB", 3);
    assert_memory_equal(bytes, "C\0", 2);
    assert_memory_equal(bytes + 0x100, "_`\0", 3);
}

static void test_unsuited_form_names_the_choices(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    g_autoptr(GError) error = NULL;
    assert_null(flx_file_convert(disk, fixture_add_file(disk, "D", "g"), "ihex", &error));
    assert_contains(error->message, "“D” cannot be written as “ihex”. The choices are: raw, text.");
}

static void test_plan_falls_back_to_raw(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    fixture_add_file(disk, "D", "g");
    fixture_add_file(disk, "E", "g");
    assert_null(flx_export_plan(disk, NULL, "ihex", "out", NULL));

    add_program(disk, FLX_CPU_Z80, &(FlxLoadBlock){0, 1, 0}, 1);
    g_autoptr(FlxExport) plan = flx_export_plan(disk, NULL, "ihex", "out", NULL);
    assert_string_equal(((FlxExportItem *)plan->items->pdata[0])->form->id, "raw");
    assert_string_equal(((FlxExportItem *)plan->items->pdata[2])->path, "out/P.hex");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_raw_and_text),
        cmocka_unit_test(test_intel_hex),
        cmocka_unit_test(test_intel_hex_past_64k),
        cmocka_unit_test(test_memory_image_wraps_and_stays_in_the_file),
        cmocka_unit_test(test_unsuited_form_names_the_choices),
        cmocka_unit_test(test_plan_falls_back_to_raw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
