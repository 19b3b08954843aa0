/* Real captures hold as many transitions, in as much time, as other programs find in them. */
#include "reading.h"

#include <string.h>

enum { SOURCE, TRACK, SIDE, CAPTURE, TRANSITIONS, DURATION_NS };

static void check_row(char *const *row)
{
    g_autofree char *path = corpus_path(row[SOURCE]);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    if (g_str_has_prefix(g_mapped_file_get_contents(file), "SQLite")) {
        assert_path_refused(path, NULL, FLX_ERROR_UNSUPPORTED, "SQLite");
        return;
    }

    g_autoptr(FlxInput) input = read_bytes(name, g_mapped_file_get_bytes(file));
    assert_findings(input, "");
    guint index = 0;
    while (capture_at(input, index)->cylinder != g_ascii_strtoll(row[TRACK], NULL, 10) ||
           capture_at(input, index)->side != g_ascii_strtoll(row[SIDE], NULL, 10))
        index++;
    g_autoptr(FlxFlux) flux =
        unpack_at(input, index + (guint)g_ascii_strtoull(row[CAPTURE], NULL, 10));
    assert_null(flux->warning);
    assert_true(flux->index->len >= 2);
    assert_int_equal(flux->count, g_ascii_strtoull(row[TRANSITIONS], NULL, 10));

    /* Each interval is rounded to a nanosecond. */
    const uint64_t duration_ns = g_ascii_strtoull(row[DURATION_NS], NULL, 10);
    assert_in_range(flx_flux_duration_ns(flux, 0, flux->count), duration_ns - flux->count / 2,
                    duration_ns + flux->count / 2);
}

static void counts_and_durations_match(void **state G_GNUC_UNUSED)
{
    g_autofree char *path = corpus_path("../expected/flux.tsv");
    g_autofree char *table = NULL;
    assert_true(g_file_get_contents(path, &table, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strchomp(table), "\n", -1);
    assert_true(g_strv_length(lines) > 1);
    for (size_t i = 1; lines[i]; i++) {
        g_auto(GStrv) row = g_strsplit(lines[i], "\t", -1);
        check_row(row);
    }
}

static void catweasel_reads_are_one_revolution_at_360_rpm(void **state G_GNUC_UNUSED)
{
    g_autofree char *path = corpus_path("q1/Felsökningsdiskett");
    g_autoptr(FlxInput) input = read_path(path, NULL);
    assert_int_equal(input->captures->len, 95);
    assert_findings(input, "empty-read empty-read");
    for (guint i = 0; i < input->captures->len; i++) {
        g_autoptr(FlxFlux) flux = unpack_at(input, i);
        assert_int_equal(flux->index->len, 2);
        assert_in_range(flx_flux_duration_ns(flux, 0, g_array_index(flux->index, uint32_t, 1)),
                        163000000, 170000000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_and_durations_match),
        cmocka_unit_test(catweasel_reads_are_one_revolution_at_360_rpm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
