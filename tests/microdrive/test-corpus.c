/* Real QLAY images, against the tables that lie beside the corpus. */
#include "microdrive/fixture.h"

enum { IMAGE, SECTORS, HEADER_GOOD, EMPTY_SLOTS = HEADER_GOOD + 6, FILES, COLUMNS };
enum { FILE_SOURCE, FILE_NAME, FILE_SIZE, FILE_SHA256 };

/* Its lines after the heading. */
static GStrv read_table(const char *relative)
{
    g_autofree char *path = corpus_path(relative);
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return g_strsplit(strchr(g_strchomp(text), '\n') + 1, "\n", -1);
}

static void sector_counts_match(G_GNUC_UNUSED void **state)
{
    const char *const sums[] = {"Header sums", "Block header sums", "Data sums"};
    g_auto(GStrv) lines = read_table("../expected/microdrive-sectors.tsv");
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) row = g_strsplit(*line, "\t", -1);
        assert_int_equal(g_strv_length(row), COLUMNS);
        g_autofree char *relative = g_build_filename("microdrive", row[IMAGE], NULL);
        g_autoptr(FlxDisk) disk = open_corpus(relative);
        for (size_t i = 0; i < G_N_ELEMENTS(sums); i++) {
            char *const *counts = row + HEADER_GOOD + 2 * i;
            g_autofree char *expected = g_strdup_printf("%s good, %s bad", counts[0], counts[1]);
            assert_string_equal(property(disk->properties, sums[i]), expected);
        }
        assert_string_equal(property(disk->properties, "Sectors stored"), row[SECTORS]);
        assert_string_equal(property(disk->properties, "Empty slots"), row[EMPTY_SLOTS]);
        assert_int_equal(disk->files->len, g_ascii_strtoull(row[FILES], NULL, 10));
        assert_in_range(disk->findings->len, 0, 8);
    }
}

static void files_match(G_GNUC_UNUSED void **state)
{
    g_auto(GStrv) lines = read_table("../expected/files.tsv");
    uint32_t checked = 0;
    for (char **line = lines; *line; line++) {
        if (!g_str_has_prefix(*line, "microdrive/"))
            continue;
        g_auto(GStrv) row = g_strsplit(*line, "\t", -1);
        g_autoptr(FlxDisk) disk = open_corpus(row[FILE_SOURCE]);
        g_autofree char *hash = flx_file_sha256(file_named(disk, row[FILE_NAME]));
        assert_string_equal(hash, row[FILE_SHA256]);
        checked++;
    }
    assert_int_not_equal(checked, 0);
}

static void deleted_files_are_remnants(G_GNUC_UNUSED void **state)
{
    g_autoptr(FlxDisk) disk = open_corpus("microdrive/qlay2-mdv1.mdv");
    const FlxFile *deleted = file_named(disk, "3DWORLD_bas");
    assert_true(deleted->remnant);
    assert_int_equal(deleted->kind, FLX_KIND_TEXT);
    assert_false(flx_disk_has_damage(disk));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sector_counts_match),
        cmocka_unit_test(files_match),
        cmocka_unit_test(deleted_files_are_remnants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
