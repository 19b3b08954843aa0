/* Images that other tools wrote from known tapes. */
#include "sharp/fixtures.h"

static void assert_holds_tapes(const char *image, const char *const *tapes)
{
    g_autofree char *path = g_strconcat("quickdisk/", image, NULL);
    g_autoptr(FlxDisk) disk = open_corpus(path);
    g_autoptr(GByteArray) exported = g_byte_array_new();
    g_autoptr(GByteArray) expected = g_byte_array_new();
    for (guint i = 0; i < disk->files->len; i++) {
        g_autoptr(GBytes) mzf = flx_file_convert(disk, file_at(disk, i), "mzf", NULL);
        g_byte_array_append(exported, g_bytes_get_data(mzf, NULL), (guint)g_bytes_get_size(mzf));
    }
    for (; *tapes; tapes++) {
        g_autofree char *tape = g_strconcat("quickdisk/", *tapes, ".mzt", NULL);
        g_autoptr(GBytes) mzt = load_corpus(tape);
        g_byte_array_append(expected, g_bytes_get_data(mzt, NULL), (guint)g_bytes_get_size(mzt));
    }
    assert_int_equal(exported->len, expected->len);
    assert_memory_equal(exported->data, expected->data, expected->len);
    assert_false(flx_disk_has_damage(disk));
}

static void exports_match_the_tapes(void **state G_GNUC_UNUSED)
{
    const char *const tools[] = {"8253-test", "ram-check", "sound-test3", "memory-dirtinizer",
                                 NULL};
    const char *const baryon[] = {"Baryon", NULL};
    const char *const images[] = {
        "tools-emuz.qdf",   "tools-flashfloppy.qd",  "tools-hxc.qd",
        "tools-qdtool.mzq", "tools-qdtool.qdf",      "tools-mz80k-sp6010.d88",
        "baryon-emuz.qdf",  "baryon-flashfloppy.qd", "baryon-qdtool.mzq"};
    for (size_t i = 0; i < G_N_ELEMENTS(images); i++)
        assert_holds_tapes(images[i], g_str_has_prefix(images[i], "tools") ? tools : baryon);
}

static void conversions_match_other_tools(void **state G_GNUC_UNUSED)
{
    static const char *const conversions[][3] = {
        {"quickdisk/tools-qdtool.mzq", "qdf", "quickdisk/tools-qdtool.qdf"},
        {"quickdisk/tools-qdtool.mzq", "qd", "quickdisk/tools-flashfloppy.qd"},
        {"quickdisk/tools-hxc.qd", "mzq", "quickdisk/tools-qdtool.mzq"},
        {"quickdisk/baryon-flashfloppy.qd", "mzq", "quickdisk/baryon-qdtool.mzq"},
        {"quickdisk/tools-mz80k-sp6010.d88", "d88", "quickdisk/tools-mz80k-sp6010.d88"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(conversions); i++) {
        g_autoptr(FlxDisk) disk = open_corpus(conversions[i][0]);
        g_autoptr(GBytes) expected = load_corpus(conversions[i][2]);
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(GBytes) converted =
            flx_disk_convert(disk, conversions[i][1], FLX_CONVERT_DEFAULT, account, NULL);
        assert_int_equal(g_bytes_get_size(converted), g_bytes_get_size(expected));
        assert_memory_equal(g_bytes_get_data(converted, NULL), g_bytes_get_data(expected, NULL),
                            g_bytes_get_size(expected));
    }
}

static void blank_images_are_empty_disks(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) formatted = open_corpus("quickdisk/blank-legacy-rebuilt.qd");
    assert_non_null(find_finding(formatted, "empty-disk"));
    assert_int_equal(record_at(formatted, 0, 0, 1)->size, 61439);
    assert_false(flx_disk_has_damage(formatted));

    g_autoptr(FlxDisk) unformatted = open_corpus("quickdisk/blank-hxc-rebuilt.qd");
    assert_non_null(find_finding(unformatted, "unformatted"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exports_match_the_tapes),
        cmocka_unit_test(conversions_match_other_tools),
        cmocka_unit_test(blank_images_are_empty_disks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
