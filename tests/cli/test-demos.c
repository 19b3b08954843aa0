/* Every command on every medium, and the main job on a real disk. */
#include "cli/run.h"

#include <fluxlens/export.h>

static void assert_runs_both_ways(const char *in, const char *command, const char *subject)
{
    g_autoptr(Run) plain = RUN(in, DONE_EITHER_WAY, command, "demo", subject);
    g_autoptr(Run) json = RUN(in, plain->status, command, "--json", "demo", subject);
    g_autofree char *root = query(json, "$.*");
    assert_string_not_equal(plain->out, "");
    assert_string_not_equal(root, "[]");
}

static void check_conversions(const char *in, const FlxDisk *disk)
{
    g_autoptr(GPtrArray) forms = flx_disk_forms(disk);
    for (guint i = 0; i < forms->len; i++) {
        const FlxForm *form = forms->pdata[i];
        g_autofree char *name = g_strconcat("as-", form->id, form->extension, NULL);
        assert_prints(in, 0, FLX_ACCOUNT_SUFFIX, "convert", "demo", "--as", form->id, "-o", name);
        g_autoptr(Run) pairs = RUN(in, 0, "compare", "--json", "demo", name);
        assert_query(pairs, "$.file_counts.different", "[0]");
    }
}

static void check_demo(const char *id)
{
    g_autoptr(Scratch) in = scratch_new();
    g_autoptr(FlxDisk) disk = flx_disk_open_demo(id, NULL, NULL);
    const FlxFile *file = disk->files->pdata[0];
    const FlxRecord *record = flx_file_piece_at(file, 0)->record;
    g_autofree char *place = g_strdup_printf("%d:%d", record->track->number, record->number);
    g_autofree char *option = g_strconcat("--demo=", id, NULL);
    g_autofree char *hash = flx_file_sha256(file);

    assert_prints(in, 0, "Wrote", "demo", id, "-o", "demo");
    assert_prints(in, 0, hash, "ls", "--hashes", option);
    assert_prints(in, 0, hash, "ls", "--hashes", "demo");
    for (const char *const *command = ARGUMENTS("info", "ls", "records", "verify", "report");
         *command; command++)
        assert_runs_both_ways(in, *command, NULL);
    assert_runs_both_ways(in, "show", file->name);
    assert_runs_both_ways(in, "show", place);
    assert_runs_both_ways(in, "search", "E");
    if (flx_disk_has_flux(disk))
        assert_runs_both_ways(in, "histogram", place);
    assert_prints(in, DONE_EITHER_WAY, hash, "extract", "--json", "--remnants", "demo", "-o",
                  "out");
    assert_refuses(in, "capture’s folder", "extract", "demo", "-o", "demo/out", "--overwrite");
    check_conversions(in, disk);
}

static void test_each_demo(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    assert_int_not_equal(demos->len, 0);
    for (guint i = 0; i < demos->len; i++)
        check_demo(((const FlxChoice *)demos->pdata[i])->id);
}

static void test_bare_demo_option_takes_no_value(void **state G_GNUC_UNUSED)
{
    assert_prints(NULL, 0, " 0 · ", "show", "--demo", "0:0");
}

static void test_real_disk(void **state G_GNUC_UNUSED)
{
    g_autofree char *source = corpus_path("q1/Felsökningsdiskett");
    g_autofree char *track_file = g_build_filename(source, "C_S0T01.001", NULL);
    g_autoptr(Scratch) in = scratch_new();
    assert_prints(in, 0, "111 bytes at 4300, 2 at 4081, entry 4300", "show", source, "SCR");
    assert_prints(in, 0, "5 cells, marks", "histogram", source);
    assert_prints(in, 0, "Wrote 1 file", "extract", track_file, "SCR", "-o", ".");
    assert_folder(in, "SCR");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_demo),
        cmocka_unit_test(test_bare_demo_option_takes_no_value),
        cmocka_unit_test(test_real_disk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
