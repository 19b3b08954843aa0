/* Help, misuse and sources that cannot be read. */
#include "cli/image.h"

static const char *const commands[] = {"info",   "ls",     "records", "show",    "histogram",
                                       "verify", "search", "compare", "extract", "convert",
                                       "report", "demo",   "shelf",   "match",   "versions",
                                       "bag",    "audit"};

static void test_help_and_version(void **state G_GNUC_UNUSED)
{
    enum { COLUMNS = 100 };
    g_autoptr(Run) overview = RUN(NULL, 0, "--help");
    assert_prints(NULL, 0, flx_version(), "--version");
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(Run) help = RUN(NULL, 0, commands[i], "--help");
        g_auto(GStrv) lines = g_strsplit(help->out, "\n", -1);
        assert_contains(overview->out, commands[i]);
        assert_contains(lines[0], commands[i]);
        for (char **line = lines; *line; line++)
            assert_in_range(g_utf8_strlen(*line, -1), 0, COLUMNS);
    }
}

static void test_misuse_is_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_refuses(in, "A command is needed", NULL);
    assert_refuses(in, "no command called “dir”", "dir");
    assert_refuses(in, "--nonsense", "ls", "--nonsense", "disk.bin");
    assert_refuses(in, "A SOURCE is needed", "ls");
    assert_refuses(in, "A SOURCE is needed", "verify");
    assert_refuses(in, "“more” is one argument too many", "ls", "--demo", "more");
    assert_refuses(in, "“more” cannot be read", "ls", "disk.bin", "more");
    assert_refuses(in, "-o FOLDER", "extract", "disk.bin");
    assert_refuses(in, "--rate takes", "ls", "--rate", "nan", "disk.bin");
    assert_refuses(in, "--threads takes", "verify", "--threads", "0", "disk.bin", "sound.bin");
    assert_refuses(in, "The choices are", "ls", "--format", "amiga", "disk.bin");
    assert_refuses(in, "no demo called “x”", "ls", "--demo=x");
    assert_refuses(in, "no status called “fine”", "records", "--status", "fine", "disk.bin");
    assert_refuses(in, "contradict", "ls", "--audit", "a", "--no-audit", "disk.bin");
}

static void test_what_the_disk_lacks_is_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_refuses(in, "no file called “NONE”", "show", "disk.bin", "NONE");
    assert_refuses(in, "no track 99", "show", "disk.bin", "99");
    assert_refuses(in, "has no record 9", "show", "disk.bin", "1:9");
    assert_refuses(in, "from 1 to 1", "show", "disk.bin", "1:0", "--reading", "2");
    assert_refuses(in, "no load addresses", "show", "disk.bin", "NOTES", "--view", "program");
    assert_refuses(in, "flux", "histogram", "disk.bin");
    assert_refuses(in, "Choose with --as", "convert", "disk.bin", "-o", "x.unknown");
    assert_refuses(in, "no file called", "extract", "disk.bin", "SCR", "NONE", "-o", "out");
    assert_folder(in, "disk.bin|sound.bin");
}

static void test_unreadable_sources(void **state G_GNUC_UNUSED)
{
    static const char *const sources[] = {"absent", "empty.scp", "letter.txt"};
    g_autoptr(Scratch) in = scratch_new();
    scratch_write(in, "empty.scp", "", 0);
    scratch_write(in, "letter.txt", "Dear Sir", 8);
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        g_autoptr(Run) run = RUN(in, 2, "verify", "--json", sources[i]);
        assert_contains(run->err, sources[i]);
        assert_string_equal(run->out, "");
    }
}

static void test_foreign_flux_has_timing_only(void **state G_GNUC_UNUSED)
{
    enum { TRANSITIONS = 40000 };
    g_autoptr(Scratch) in = scratch_new();
    g_autofree uint8_t *ticks = g_malloc(TRANSITIONS);
    for (size_t i = 0; i < TRANSITIONS; i++)
        ticks[i] = i % 3 ? 55 : 27;
    scratch_write(in, "foreign/C_S0T00.001", ticks, TRANSITIONS);

    assert_refuses(in, "cannot be decoded", "ls", "foreign");
    assert_refuses(in, "cannot be decoded", "verify", "foreign");
    assert_prints(in, 0, "Catweasel", "info", "foreign");
    assert_prints(in, 0, "Peaks", "histogram", "foreign");
    assert_prints(in, 0, "<svg", "histogram", "--svg", "foreign");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_help_and_version),
        cmocka_unit_test(test_misuse_is_named),
        cmocka_unit_test(test_what_the_disk_lacks_is_named),
        cmocka_unit_test(test_unreadable_sources),
        cmocka_unit_test(test_foreign_flux_has_timing_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
