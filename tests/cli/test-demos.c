/* Every command on every medium, and the main job on a real disk. */
#include "cli/run.h"

#include <fluxlens/export.h>
#include <string.h>

/* A demo that has been written out. */
typedef struct {
    Scratch *folder;
    GStrv words; /* SOURCE, and --with for each further one */
} Written;

static Written write_demo(const char *id)
{
    Scratch *folder = scratch_new();
    g_autoptr(Run) run = RUN(folder, 0, "demo", id, "-o", "demo");
    const char *hint = strstr(run->out, " ls ");
    assert_non_null(hint);
    return (Written){folder, g_strsplit(g_strchomp((char *)hint) + strlen(" ls "), " ", -1)};
}

static Run *run_on(const Written *demo, int status, const char *const *arguments)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, arguments[0]);
    g_strv_builder_addv(builder, (const char **)demo->words);
    g_strv_builder_addv(builder, (const char **)arguments + 1);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return run_cli(&(Setting){.folder = demo->folder}, status, (const char *const *)words);
}

static void assert_says(const Written *demo, const char *text, const char *const *arguments)
{
    g_autoptr(Run) run = run_on(demo, DONE_EITHER_WAY, arguments);
    assert_contains(run->out, text);
    if (g_strv_contains(arguments, "--json"))
        g_free(query(run, "$.disk"));
}

/* The formats' own tests go through every form; here one without flux stands for them all. */
static const FlxForm *find_image_form(const FlxDisk *disk)
{
    g_autoptr(GPtrArray) forms = flx_disk_forms(disk);
    for (guint i = 0; i < forms->len; i++) {
        const FlxForm *form = forms->pdata[i];
        if (g_strv_contains(ARGUMENTS("bin", "qlay", "mzq", "d88"), form->id))
            return form;
    }
    fail_msg("No image form is known for a %s.", disk->medium->name);
    return NULL;
}

static Written convert_demo(const Written *demo, const FlxDisk *disk)
{
    const char *form = find_image_form(disk)->id;
    assert_says(demo, FLX_ACCOUNT_SUFFIX, ARGUMENTS("convert", "--as", form, "-o", "copy"));
    g_autoptr(Run) pairs = run_on(demo, 0, ARGUMENTS("compare", "--json", "copy"));
    assert_query(pairs, "$.file_counts.different", "[0]");
    return (Written){demo->folder, g_strsplit("copy", " ", -1)};
}

static void check_demo(const char *id)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo(id, NULL, NULL);
    const FlxFile *file = disk->files->pdata[0];
    const FlxRecord *record = flx_file_piece_at(file, 0)->record;
    g_autofree char *place =
        g_strdup_printf("%d.%d:%d", record->track->number, record->track->side, record->number);
    g_autofree char *hash = flx_file_sha256(file);
    g_autofree char *summary = flx_disk_summary(disk);
    const Written demo = write_demo(id);

    assert_says(&demo, summary, ARGUMENTS("info"));
    assert_says(&demo, summary, ARGUMENTS("verify"));
    assert_says(&demo, hash, ARGUMENTS("report"));
    assert_says(&demo, "\"spans\"", ARGUMENTS("show", "--json", place));
    if (flx_disk_has_flux(disk))
        assert_says(&demo, "\"peaks\"", ARGUMENTS("histogram", "--json", place));

    /* The rest needs no flux, and an image opens far sooner. */
    const Written copy = convert_demo(&demo, disk);
    assert_says(&copy, hash, ARGUMENTS("ls", "--hashes"));
    assert_says(&copy, hash, ARGUMENTS("show", file->name));
    assert_says(&copy, file->name, ARGUMENTS("records"));
    assert_says(&copy, "«E»", ARGUMENTS("search", "E"));
    assert_says(&copy, hash, ARGUMENTS("extract", "--json", "--remnants", "-o", "out"));
    g_strfreev(copy.words);
    scratch_free(demo.folder);
    g_strfreev(demo.words);
}

static void test_capture_folder_is_not_written_into(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_new();
    assert_prints(in, 0, "Wrote", "demo", "q1", "-o", "demo");
    assert_refuses(in, "capture’s folder", "extract", "demo", "-o", "demo/out", "--overwrite");
    assert_refuses(in, "capture’s folder", "convert", "demo/C_S0T00.000", "-o", "demo/x.scp");
    assert_refuses(in, "capture’s folder", "report", "demo/C_S0T00.000", "absent", "-o", "demo/x");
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

static void test_uncaptured_tracks_share_a_line(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo("q1", NULL, NULL);
    g_autoptr(Scratch) in = scratch_new();
    for (guint i = 0; i < disk->captures->len; i++) {
        const FlxCapture *capture = disk->captures->pdata[i];
        GBytes *bytes = capture->file->bytes;
        if (capture->cylinder == 2)
            scratch_write(in, capture->file->name, g_bytes_get_data(bytes, NULL),
                          g_bytes_get_size(bytes));
    }
    assert_prints(in, DONE_EITHER_WAY, "Not captured · Tracks 0–1", "verify", ".");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_demo),
        cmocka_unit_test(test_capture_folder_is_not_written_into),
        cmocka_unit_test(test_bare_demo_option_takes_no_value),
        cmocka_unit_test(test_real_disk),
        cmocka_unit_test(test_uncaptured_tracks_share_a_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
