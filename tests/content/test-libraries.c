#include "checks.h"
#include "made-disk.h"

static void test_routines_are_listed_and_each_is_a_program(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = made_library();
    g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"LIB", 255, bytes->data, .size = bytes->len});
    const FlxFile *file = file_named(disk, "LIB");
    const GPtrArray *routines = flx_file_routines(disk, file);
    assert_string_equal(file->hint, "Library of 4 routines: TWICE, ONE, TWO…");
    assert_int_equal(routines->len, 4);

    const FlxRoutine *const *each = (const FlxRoutine *const *)routines->pdata;
    assert_takes(
        code_of(disk, file, each[0]->program, 0),
        "P4300: PROC(V4210) ; In Z80 code\ncall DISPLAY ; Show C characters from HL\nret\n");
    assert_takes(code_of(disk, file, each[1]->program, 0), "P4300: PROC\nRETURN\n");
    assert_takes(code_of(disk, file, each[2]->program, 0), "P4302: PROC\nGET SKIP\nRETURN\n");
    assert_int_equal(each[3]->program->entry, FLX_NONE);

    g_autofree char *labels = labels_of(disk, file);
    assert_contains(labels, "Routine TWO|Records 3 to 3|Entry point 4302|");
    assert_contains(labels, "Load address 4300|Length 7|");
}

static void test_damage_shows_in_the_routines_that_it_touches(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) bytes = made_library();
    g_autoptr(FlxDisk) disk =
        MADE_Q1_DISK({"BAD", 255, bytes->data, bytes->len, .bad = {3 * 255, 1}},
                     {"CUT", 255, bytes->data, .size = 3 * 255},
                     {"UNREAD", 255, bytes->data, bytes->len, .unread = {9, 1}});
    for (guint i = 0; i < 2; i++) {
        const GPtrArray *routines = flx_file_routines(disk, disk->files->pdata[i]);
        assert_int_equal(((const FlxRoutine *)routines->pdata[0])->status, FLX_FILE_INTACT);
        assert_int_equal(((const FlxRoutine *)routines->pdata[1])->status, FLX_FILE_DAMAGED);
    }
    assert_string_equal(file_named(disk, "UNREAD")->hint,
                        "Library of 3 routines: ONE, TWO, V010180");
}

static void test_noise_is_no_library(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);
    for (int round = 0; round < 200; round++) {
        uint8_t bytes[6 * 255];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)g_rand_int_range(random, 0, round % 2 ? 256 : 96);
        g_autoptr(FlxDisk) disk = MADE_Q1_DISK({"NOISE", 255, bytes, .size = sizeof bytes});
        assert_null(flx_file_routines(disk, file_named(disk, "NOISE")));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_routines_are_listed_and_each_is_a_program),
        cmocka_unit_test(test_damage_shows_in_the_routines_that_it_touches),
        cmocka_unit_test(test_noise_is_no_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
