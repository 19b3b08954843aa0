#include "export/fixture.h"
#include "export/staged.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static bool export_all(const FlxDisk *disk, const char *folder, FlxExisting existing,
                       GError **error)
{
    g_autoptr(FlxExport) plan = flx_export_plan(disk, NULL, NULL, folder, error);
    return plan && flx_export_run(plan, existing, NULL, NULL, NULL, error);
}

static FlxDisk *disk_of_two(const char *second_statuses)
{
    FlxDisk *disk = fixture_disk();
    fixture_add_file(disk, "A", "g");
    fixture_add_file(disk, "B", second_statuses);
    return disk;
}

static void assert_holds(const char *folder, const char *name, const char *expected)
{
    g_autofree char *text = read_text(folder, name);
    assert_string_equal(text, expected);
}

static void test_existing_files_are_kept_unless_asked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autoptr(FlxDisk) disk = disk_of_two("b");
    g_autoptr(GError) error = NULL;
    scratch_write(folder, "B", "mine", 4);

    assert_false(export_all(disk, folder, FLX_EXISTING_REFUSE, &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_EXISTS));
    assert_folder(folder, "B");

    assert_true(export_all(disk, folder, FLX_EXISTING_SKIP, NULL));
    assert_folder(folder, "A|B");
    assert_holds(folder, "B", "mine");

    assert_true(export_all(disk, folder, FLX_EXISTING_REPLACE, NULL));
    assert_folder(folder, "A|B|B.account.txt");
    assert_holds(folder, "B", "ABCDEFGHIJKLMNOP");
}

static void test_own_bytes_take_the_same_way(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *path = g_build_filename(folder, "new", "map.svg", NULL);
    g_autoptr(FlxDisk) disk = fixture_disk();
    g_autoptr(GBytes) bytes = g_bytes_new_static("<svg/>", 6);
    g_autoptr(FlxExport) plan = flx_export_plan_bytes(disk, bytes, path, NULL);
    assert_true(flx_export_run(plan, FLX_EXISTING_REFUSE, NULL, NULL, NULL, NULL));
    assert_holds(folder, "new/map.svg", "<svg/>");

    g_autoptr(GPtrArray) conflicts = flx_export_conflicts(plan);
    assert_int_equal(conflicts->len, 1);
}

static void test_name_taken_at_the_last_moment(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *path = g_build_filename(folder, "A", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static("new", 3);
    g_autoptr(GError) error = NULL;
    FlxStaged *staged = flx_staged_new(path, bytes, NULL);
    scratch_write(folder, "A", "rival", 5);
    assert_false(flx_staged_commit(staged, false, &error));
    flx_staged_free(staged);
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_EXISTS));
    assert_holds(folder, "A", "rival");
    assert_folder(folder, "A");
}

static void test_only_our_stale_account_is_removed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autoptr(FlxDisk) damaged = disk_of_two("b");
    g_autoptr(FlxDisk) mended = disk_of_two("g");
    scratch_write(folder, "A.account.txt", "the user's own", 14);
    assert_true(export_all(damaged, folder, FLX_EXISTING_REFUSE, NULL));
    assert_true(export_all(mended, folder, FLX_EXISTING_REPLACE, NULL));
    assert_folder(folder, "A|A.account.txt|B");
}

static void test_links_and_pipes_are_not_replaced(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *link_path = g_build_filename(folder, "link", NULL);
    g_autofree char *pipe_path = g_build_filename(folder, "pipe", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static("new", 3);
    scratch_write(folder, "target", "old", 3);
    assert_int_equal(symlink("target", link_path), 0);
    assert_int_equal(mkfifo(pipe_path, 0600), 0);

    assert_false(flx_export_write(NULL, link_path, bytes, FLX_EXISTING_REPLACE, NULL));
    assert_false(flx_export_write(NULL, pipe_path, bytes, FLX_EXISTING_REPLACE, NULL));
    assert_true(g_file_test(link_path, G_FILE_TEST_IS_SYMLINK));
    assert_holds(folder, "target", "old");
}

static void test_no_spelling_leads_into_a_source(void **state G_GNUC_UNUSED)
{
    static const char *const inside[] = {"disk",
                                         "disk/x",
                                         "disk/new/deeper/x",
                                         "alias/x",
                                         "absent/../disk/x",
                                         "absent/../alias/x",
                                         "./disk/../disk/x"};
    static const char *const outside[] = {"x", "disk2/x", "disk/../x", "disk.html"};
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *source = g_build_filename(folder, "disk", NULL);
    g_autofree char *alias = g_build_filename(folder, "alias", NULL);
    scratch_write(folder, "disk/track", "", 0);
    assert_int_equal(symlink("disk", alias), 0);

    for (size_t i = 0; i < G_N_ELEMENTS(inside); i++) {
        g_autofree char *path = g_build_filename(folder, inside[i], NULL);
        assert_false(flx_export_check_outside(source, path, NULL));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(outside); i++) {
        g_autofree char *path = g_build_filename(folder, outside[i], NULL);
        assert_true(flx_export_check_outside(source, path, NULL));
    }
}

static void test_archive_of_a_source_is_protected(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *archive = g_build_filename(folder, "shelf.zip", NULL);
    g_autofree char *source = g_build_filename(archive, "box", "disk7", NULL);
    scratch_write(folder, "shelf.zip", "", 0);
    assert_false(flx_export_check_outside(source, archive, NULL));
}

static void cancel_halfway(double fraction, const char *activity G_GNUC_UNUSED, void *cancellable)
{
    if (fraction >= 0.5)
        g_cancellable_cancel(cancellable);
}

static void test_an_unfinished_folder_says_so(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autoptr(FlxDisk) disk = disk_of_two("b");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxExport) plan = flx_export_plan(disk, NULL, NULL, folder, NULL);
    assert_false(flx_export_run(plan, FLX_EXISTING_REFUSE, cancellable, cancel_halfway, cancellable,
                                &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    assert_true(((FlxExportItem *)plan->items->pdata[0])->written);
    assert_false(((FlxExportItem *)plan->items->pdata[1])->written);
    g_autofree char *names = list_folder(folder);
    assert_true(g_pattern_match_simple("A|EXPORT-INCOMPLETE-????????.txt", names));

    assert_true(export_all(disk, folder, FLX_EXISTING_SKIP, NULL));
    assert_folder(folder, "A|B|B.account.txt");
}

/* The kernel ends a process that writes past its size limit: a kill at a known byte. */
static void test_death_in_mid_write_leaves_the_old_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *path = g_build_filename(folder, "A", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static("0123456789", 10);
    scratch_write(folder, "A", "old", 3);

    const pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){5, 5});
        _exit(flx_export_write(NULL, path, bytes, FLX_EXISTING_REPLACE, NULL));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status));
    assert_holds(folder, "A", "old");

    /* Where files cannot be nameless, one that says it is incomplete stays behind. */
    g_autofree char *names = list_folder(folder);
    assert_true(g_str_equal(names, "A") ||
                g_pattern_match_simple(".fluxlens-*.incomplete|A", names));
}

static void test_an_account_left_by_a_kill_is_not_in_the_way(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *path = g_build_filename(folder, "B", NULL);
    g_autoptr(FlxDisk) disk = disk_of_two("b");
    assert_true(export_all(disk, folder, FLX_EXISTING_REFUSE, NULL));
    assert_int_equal(unlink(path), 0);
    assert_true(export_all(disk, folder, FLX_EXISTING_SKIP, NULL));
    assert_folder(folder, "A|B|B.account.txt");
}

static const char *failing_name;

/* Stands in for the C library's, so that one name cannot be given.
 * NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int rename(const char *from, const char *to)
{
    if (!failing_name || !g_str_has_suffix(to, failing_name))
        return renameat(AT_FDCWD, from, AT_FDCWD, to);
    errno = ENOSPC;
    return -1;
}

static void test_a_file_that_stays_keeps_its_account(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autoptr(FlxDisk) earlier = disk_of_two("mg");
    g_autoptr(FlxDisk) later = disk_of_two("gm");
    assert_true(export_all(earlier, folder, FLX_EXISTING_REFUSE, NULL));
    g_autofree char *before = read_text(folder, "B.account.txt");

    failing_name = "/B";
    const bool done = export_all(later, folder, FLX_EXISTING_REPLACE, NULL);
    failing_name = NULL;
    assert_false(done);
    g_autofree char *meanwhile = read_text(folder, "B.account.txt");
    assert_contains(meanwhile, before);

    assert_true(export_all(later, folder, FLX_EXISTING_REPLACE, NULL));
    g_autofree char *after = read_text(folder, "B.account.txt");
    assert_contains(meanwhile, after);
    assert_null(strstr(after, before));
    assert_folder(folder, "A|B|B.account.txt");
}

static void test_no_archive_is_replaced(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autofree char *path = g_build_filename(folder, "shelf.zip", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static("new", 3);
    scratch_write(folder, "shelf.zip", "PK\3\4", 4);
    assert_false(flx_export_write(NULL, path, bytes, FLX_EXISTING_REPLACE, NULL));
    assert_holds(folder, "shelf.zip", "PK\3\4");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_existing_files_are_kept_unless_asked),
        cmocka_unit_test(test_own_bytes_take_the_same_way),
        cmocka_unit_test(test_name_taken_at_the_last_moment),
        cmocka_unit_test(test_only_our_stale_account_is_removed),
        cmocka_unit_test(test_links_and_pipes_are_not_replaced),
        cmocka_unit_test(test_no_spelling_leads_into_a_source),
        cmocka_unit_test(test_archive_of_a_source_is_protected),
        cmocka_unit_test(test_an_unfinished_folder_says_so),
        cmocka_unit_test(test_death_in_mid_write_leaves_the_old_file),
        cmocka_unit_test(test_an_account_left_by_a_kill_is_not_in_the_way),
        cmocka_unit_test(test_a_file_that_stays_keeps_its_account),
        cmocka_unit_test(test_no_archive_is_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
