/* Folders as people keep them. */
#include "layout.h"

#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void strays_are_ignored_quietly(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "d/c_s0t01.000, d/C_S0T00.000, d/C_S0T05.001, d/README, d/read.log, "
                     "d/._C_S0T00.000, d/.DS_Store, d/d.fluxlens.json, d/__MACOSX/C_S0T00.000, "
                     "d/photos/label.jpg");
    g_autoptr(FlxInput) input = read_path(scratch, "d/");
    assert_string_equal(input->name, "d");
    assert_captures(input, "C_S0T00.000 c_s0t01.000 C_S0T05.001");
    assert_findings(input, "");
}

static void one_track_file_opens_its_set_and_no_other(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "box/pay_00.0.raw, box/PAY_01.0.RAW, box/tax_00.0.raw, box/C_S0T00.000");
    g_autoptr(FlxInput) input = read_path(scratch, "box/pay_00.0.raw");
    assert_string_equal(input->name, "pay");
    assert_captures(input, "pay_00.0.raw PAY_01.0.RAW");

    g_autoptr(FlxInput) plain = read_path(scratch, "box/C_S0T00.000");
    assert_string_equal(plain->name, "box");
    assert_captures(plain, "C_S0T00.000");
}

static void passes_in_subfolders_are_one_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "pay00.0.raw, pay01.0.raw, Pass 2/x01.0.raw, after cleaning/raw/C_S0T01.000");
    g_autoptr(FlxInput) input = read_path(scratch, NULL);
    assert_captures(input,
                    "pay00.0.raw pay01.0.raw after cleaning/raw/C_S0T01.000 Pass 2/x01.0.raw");
}

static void an_image_among_track_files_does_not_vouch_for_them(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "track00.0.raw, clean.scp, export/again.scp");
    g_autoptr(FlxInput) input = read_path(scratch, NULL);
    assert_captures(input, "track00.0.raw");
    assert_findings(input, "unused-file");
    assert_contains(((FlxFinding *)input->findings->pdata[0])->message, "“clean.scp”");
}

static void one_bad_track_file_never_stops_the_rest(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "t04.0.raw");
    scratch_write(scratch, "t00.0.raw", NULL, 0);
    make_link(scratch, "t01.0.raw", "nowhere");
    make_link(scratch, "t02.0.raw", "t02.0.raw");
    g_autofree char *pipe = g_build_filename(scratch, "t03.0.raw", NULL);
    assert_int_equal(mkfifo(pipe, 0600), 0);

    g_autoptr(FlxInput) input = read_path(scratch, NULL);
    assert_captures(input, "t04.0.raw");
    assert_findings(input, "empty-read unreadable-file unreadable-file unreadable-file");
    assert_int_equal(((FlxFinding *)input->findings->pdata[0])->severity, FLX_SEVERITY_NOTE);

    g_autoptr(FlxInput) by_empty_file = read_path(scratch, "t00.0.raw");
    assert_captures(by_empty_file, "t04.0.raw");
}

static FlxInput *read_two(const Scratch *scratch, const char *first, const char *second)
{
    g_autofree char *a = g_build_filename(scratch, first, NULL);
    g_autofree char *b = g_build_filename(scratch, second, NULL);
    FlxInput *input = flx_source_read((const char *[]){a, b, NULL}, &(FlxOptions){0}, NULL);
    assert_non_null(input);
    return input;
}

static void several_sources_have_distinct_names_and_no_read_twice(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "a/raw/t00.0.raw, a/raw/t01.0.raw, b/raw/t00.0.raw, x.scp, y.scp");
    g_autoptr(FlxInput) folders = read_two(scratch, "b/raw", "a/raw");
    assert_captures(folders, "b/raw/t00.0.raw a/raw/t00.0.raw a/raw/t01.0.raw");
    assert_int_equal(capture_at(folders, 1)->file->source, 1);
    assert_string_equal(capture_at(folders, 1)->file->name, "t00.0.raw");

    g_autoptr(FlxInput) files = read_two(scratch, "x.scp", "y.scp");
    assert_captures(files, "x.scp:00.0 y.scp:00.0");

    g_autoptr(FlxInput) globbed = read_two(scratch, "a/raw/t00.0.raw", "a/raw/t01.0.raw");
    assert_captures(globbed, "t00.0.raw t01.0.raw");
}

static void bad_sources_name_the_cause(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    assert_path_refused(scratch, NULL, FLX_ERROR_EMPTY, "is empty");
    assert_path_refused(scratch, "gone", FLX_NONE, "gone” cannot be read: No such file");

    lay_out(scratch, "notes/README");
    scratch_write(scratch, "nothing", NULL, 0);
    scratch_write(scratch, "zeros/C_S0T00.000", "\0\0", 2);
    assert_path_refused(scratch, "notes", FLX_ERROR_FOREIGN, "holds no capture");
    assert_path_refused(scratch, "notes/README", FLX_ERROR_FOREIGN, "is not a capture");
    assert_path_refused(scratch, "notes/README/x", FLX_NONE, "Not a directory");
    assert_path_refused(scratch, "nothing", FLX_ERROR_EMPTY, "is empty");
    assert_path_refused(scratch, "zeros", FLX_ERROR_EMPTY, "every read is empty");
}

/* Nothing is forbidden to root, so it acts as another user for a while. */
static int give_up_root(void **state G_GNUC_UNUSED)
{
    enum { NOBODY = 65534 };
    if (geteuid() == 0 && seteuid(NOBODY) != 0)
        print_message("There is no other user to act as.\n");
    return 0;
}

static int resume_user(void **state G_GNUC_UNUSED)
{
    return seteuid(getuid());
}

static void forbidden_files_and_folders_say_so(void **state G_GNUC_UNUSED)
{
    if (geteuid() == 0)
        skip();
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "d/t00.0.raw, d/t01.0.raw, d/pass2/t00.0.raw, secret");
    for (const char *const *name = (const char *[]){"d/t00.0.raw", "d/pass2", "secret", NULL};
         *name; name++) {
        g_autofree char *path = g_build_filename(scratch, *name, NULL);
        assert_int_equal(g_chmod(path, 0), 0);
    }
    assert_path_refused(scratch, "d/pass2", FLX_NONE, "Permission denied");
    assert_path_refused(scratch, "secret", FLX_NONE, "Permission denied");
    g_autoptr(FlxInput) input = read_path(scratch, "d");
    assert_captures(input, "t01.0.raw");
    assert_findings(input, "unreadable-file unreadable-file");
}

typedef struct {
    const char *scratch;
    GCancellable *cancellable;
    double fraction;
} Watch;

/* Cuts the last file short once it has been listed, as a capture program that starts over does. */
static void meddle(double fraction, const char *activity G_GNUC_UNUSED, void *data)
{
    Watch *watch = data;
    assert_true(fraction > watch->fraction && fraction <= FLX_PROGRESS_READ);
    watch->fraction = fraction;
    g_autofree char *path = g_build_filename(watch->scratch, "t01.0.raw", NULL);
    assert_int_equal(truncate(path, 200), 0);
    g_cancellable_cancel(watch->cancellable);
}

static void reading_reports_progress_and_outlasts_a_shrinking_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "t00.0.raw, t01.0.raw");
    Watch watch = {scratch, NULL, 0};
    const FlxOptions options = {.progress = meddle, .progress_data = &watch};
    g_autoptr(FlxInput) input = flx_source_read((const char *[]){scratch, NULL}, &options, NULL);
    assert_float_equal(watch.fraction, FLX_PROGRESS_READ, 1e-6);
    g_autoptr(FlxFlux) flux = unpack_at(input, 1);
    assert_in_range(flux->count, 1, 200);
    assert_contains(flux->warning, "truncated");
}

static void reading_can_be_cancelled(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    lay_out(scratch, "t00.0.raw, t01.0.raw");
    Watch watch = {scratch, cancellable, 0};
    const FlxOptions options = {
        .cancellable = cancellable, .progress = meddle, .progress_data = &watch};
    assert_null(flx_source_read((const char *[]){scratch, NULL}, &options, &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    assert_true(watch.fraction < FLX_PROGRESS_READ);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strays_are_ignored_quietly),
        cmocka_unit_test(one_track_file_opens_its_set_and_no_other),
        cmocka_unit_test(passes_in_subfolders_are_one_disk),
        cmocka_unit_test(an_image_among_track_files_does_not_vouch_for_them),
        cmocka_unit_test(one_bad_track_file_never_stops_the_rest),
        cmocka_unit_test(several_sources_have_distinct_names_and_no_read_twice),
        cmocka_unit_test(bad_sources_name_the_cause),
        cmocka_unit_test_setup_teardown(forbidden_files_and_folders_say_so, give_up_root,
                                        resume_user),
        cmocka_unit_test(reading_reports_progress_and_outlasts_a_shrinking_file),
        cmocka_unit_test(reading_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
