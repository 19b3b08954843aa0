#include "export/fixture.h"

#include <string.h>

static void test_unsafe_names_are_made_safe(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"SCR", "SCR"},
        {"Fel sök.1", "Fel sök.1"},
        {"../up", "_._up"},
        {"/etc/x", "_etc_x"},
        {"..", "__"},
        {".", "_"},
        {"A*B:C?", "A_B_C_"},
        {"a\\b", "a_b"},
        {"\033[2J\n1", "_[2J_1"},
        {"    ", "unnamed"},
        {"", "unnamed"},
        {"-rf", "_rf"},
        {"end.", "end_"},
        {"nul.txt", "_nul.txt"},
        {"null", "null"},
        {"bad\xff", "bad_"},
        {"a\u200fb", "a_b"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *safe = flx_export_safe_name(cases[i][0]);
        assert_string_equal(safe, cases[i][1]);
    }
}

static void test_namesakes_stay_apart(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"A/B", "A_B~1"}, /* gives way to the file that really has this name */
        {"A_B", "A_B"},
        {"boot", "boot"},
        {"BOOT", "BOOT~4"},
        {"boot~4", "boot~4~5"},
        {"boot.account.txt", "boot.account.txt~6"},
    };
    g_autoptr(FlxDisk) disk = fixture_disk();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        fixture_add_file(disk, cases[i][0], "g");
    for (guint i = 0; i < disk->files->len; i++) {
        g_autofree char *name = flx_export_name(disk, disk->files->pdata[i], NULL);
        assert_string_equal(name, cases[i][1]);
    }
}

static void test_name_ignores_the_selection(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    fixture_add_file(disk, "X", "g");
    g_ptr_array_add(files, fixture_add_file(disk, "X", "g"));
    g_ptr_array_add(files, files->pdata[0]);

    g_autoptr(FlxExport) plan = flx_export_plan(disk, files, "text", "out", NULL);
    assert_int_equal(plan->items->len, 1);
    assert_string_equal(((FlxExportItem *)plan->items->pdata[0])->path, "out/X~2.txt");
}

static char *random_name(GRand *random)
{
    static const char *const parts[] = {
        "a", "A", "/", ".", "..", " ", "~2", "\t", "å", "Å", "a\u030a", "*", FLX_ACCOUNT_SUFFIX};
    GString *name = g_string_new(NULL);
    const int length = g_rand_int_range(random, 0, 10) ? g_rand_int_range(random, 0, 4) : 300;
    for (int i = 0; i < length; i++)
        g_string_append(name, parts[g_rand_int_range(random, 0, G_N_ELEMENTS(parts))]);
    return g_string_free(name, FALSE);
}

static void test_any_names_are_distinct_and_fit(void **state G_GNUC_UNUSED)
{
    enum { FILES = 300, NAME_MAX_BYTES = 255 };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(FlxDisk) disk = fixture_disk();
    for (int i = 0; i < FILES; i++) {
        g_autofree char *name = random_name(random);
        fixture_add_file(disk, name, "b");
    }

    g_autoptr(FlxExport) plan = flx_export_plan(disk, NULL, NULL, "out", NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    assert_int_equal(plan->items->len, FILES);
    for (guint i = 0; i < 2 * FILES; i++) {
        const FlxExportItem *item = plan->items->pdata[i / 2];
        const char *name = (i % 2 ? item->path : item->account_path) + strlen("out/");
        g_autofree char *composed = g_utf8_normalize(name, -1, G_NORMALIZE_DEFAULT_COMPOSE);
        assert_true(g_hash_table_add(seen, g_utf8_strdown(composed, -1)));
        assert_in_range(strlen(name), 1, NAME_MAX_BYTES);
        assert_null(strpbrk(name, "/*\t"));
        assert_int_not_equal(name[0], '.');
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_unsafe_names_are_made_safe),
        cmocka_unit_test(test_namesakes_stay_apart),
        cmocka_unit_test(test_name_ignores_the_selection),
        cmocka_unit_test(test_any_names_are_distinct_and_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
