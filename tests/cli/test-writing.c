/* The commands that write files. */
#include "cli/image.h"

#include <string.h>

static void assert_subfolder(const Scratch *in, const char *name, const char *expected)
{
    g_autofree char *folder = g_build_filename(in, name, NULL);
    assert_folder(folder, expected);
}

static void test_extract_writes_what_ls_promised(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_prints(in, 1, "unsound bytes 255-509", "extract", "disk.bin", "-o", "new/out");
    assert_subfolder(in, "new/out", "LOST|LOST.account.txt|NOTES|SCR");

    g_autofree char *notes = read_text(in, "new/out/NOTES");
    g_autofree char *account = read_text(in, "new/out/LOST.account.txt");
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, notes, -1);
    assert_prints(in, 0, hash, "ls", "--json", "disk.bin");
    assert_contains(account, "Unsound bytes: 255-509");

    assert_prints(in, 0, "SCR.hex", "extract", "disk.bin", "SCR", "--as", "ihex", "-o", "hex");
    assert_subfolder(in, "hex", "SCR.hex");
}

static void test_unsafe_names_stay_in_the_folder(void **state G_GNUC_UNUSED)
{
    static const ImageFile files[] = {
        {"../UP", "1", false}, {"A*", "2", false}, {"TWIN", "3", false}, {"TWIN", "4", false}};
    g_autoptr(Scratch) in = scratch_new();
    write_image(in, "disk.bin", files, G_N_ELEMENTS(files));
    assert_prints(in, 0, "from “../UP”", "extract", "disk.bin", "-o", "out");
    assert_folder(in, "disk.bin|out");
    assert_subfolder(in, "out", "A_|TWIN|TWIN~4|_._UP");
    assert_prints(in, 0, "Track 4", "show", "disk.bin", "TWIN~4");
}

static void test_nothing_is_replaced_unasked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    scratch_write(in, "out/NOTES", "mine", 4);
    assert_refuses(in, "add --overwrite", "extract", "sound.bin", "-o", "out");
    assert_refuses(in, "add --overwrite", "report", "sound.bin", "-o", "out/NOTES");
    assert_subfolder(in, "out", "NOTES");
    assert_prints(in, 0, "Wrote 1 file", "extract", "sound.bin", "-o", "out", "--skip-existing");
    g_autofree char *kept = read_text(in, "out/NOTES");
    assert_string_equal(kept, "mine");
    assert_prints(in, 0, "Wrote 2 files", "extract", "sound.bin", "-o", "out", "--overwrite");
}

static void test_captures_are_never_replaced(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_refuses(in, "is a capture", "convert", "disk.bin", "-o", "./disk.bin", "--overwrite");
    assert_refuses(in, "is a capture", "convert", "disk.bin", "-o", "sound.bin", "--overwrite");
    assert_refuses(in, "is a capture", "report", "disk.bin", "-o", "sound.bin", "--overwrite");
    assert_refuses(in, "is a capture", "report", ".", "-o", "disk.bin", "--overwrite");
    assert_folder(in, "disk.bin|sound.bin");
    assert_prints(in, 0, "2 files", "ls", "sound.bin");

    /* An earlier export is no capture. */
    assert_prints(in, 0, "copy.bin.account.txt", "convert", "disk.bin", "-o", "copy.bin");
    assert_prints(in, 0, "Wrote copy.bin", "convert", "sound.bin", "-o", "copy.bin", "--overwrite");
}

static void test_size_limit_leaves_whole_files_only(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    const Setting limited = {.folder = in, .file_size_limit = 2 * IMAGE_RECORD_SIZE};
    g_autoptr(Run) extract = run_cli(&limited, 2, ARGUMENTS("extract", "disk.bin", "-o", "out"));
    g_autoptr(Run) convert = run_cli(&limited, 2, ARGUMENTS("convert", "disk.bin", "-o", "x.bin"));
    g_autoptr(Run) report = run_cli(&limited, 2, ARGUMENTS("report", "disk.bin", "-o", "x.html"));
    assert_contains(extract->err, "“out/NOTES”: File too large");
    assert_contains(extract->out, "not written");
    assert_contains(convert->err, "File too large");
    assert_contains(report->err, "File too large");
    g_autofree char *out = g_build_filename(in, "out", NULL);
    g_autofree char *left = list_folder(out);
    assert_true(g_pattern_match_simple("EXPORT-INCOMPLETE-????????.txt|SCR", left));
    assert_folder(in, "disk.bin|out|sound.bin");
}

static void assert_whole_and_accounted_for(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *account_name = g_strconcat(name, ".account.txt", NULL);
    g_autofree char *account = read_text(folder, account_name);
    g_autofree char *content = NULL;
    size_t size = 0;
    assert_true(g_file_get_contents(path, &content, &size, NULL));
    assert_int_equal(size, IMAGE_RECORDS * IMAGE_RECORD_SIZE);
    assert_contains(account, "zeros stand in\n");
}

static void test_kill_during_extract(void **state G_GNUC_UNUSED)
{
    enum { FILES = 70, POLL_US = 100, MOST_POLLS = 300000 };
    ImageFile files[FILES];
    char names[FILES][4];
    for (int i = 0; i < FILES; i++) {
        g_snprintf(names[i], sizeof names[i], "F%02d", i);
        files[i] = (ImageFile){names[i], "SOME TEXT", true};
    }
    g_autoptr(Scratch) in = scratch_new();
    g_autofree char *out = g_build_filename(in, "out", NULL);
    g_autofree char *first = g_build_filename(out, names[0], NULL);
    write_image(in, "disk.bin", files, FILES);

    g_autoptr(GSubprocess) process =
        start_cli(&(Setting){.folder = in}, ARGUMENTS("extract", "disk.bin", "-o", "out"));
    for (int i = 0; i < MOST_POLLS && !g_file_test(first, G_FILE_TEST_EXISTS); i++)
        g_usleep(POLL_US);
    g_subprocess_force_exit(process);
    assert_true(g_subprocess_wait(process, NULL, NULL));

    g_autofree char *list = list_folder(out);
    g_auto(GStrv) left = g_strsplit(list, "|", -1);
    assert_contains(list, names[0]);
    for (char **name = left; *name; name++) {
        if (!strchr(*name, '.'))
            assert_whole_and_accounted_for(out, *name);
    }
}

static void test_report_of_a_collection(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_refuses(in, "absent", "report", "disk.bin", "absent", "disk.bin", "-o", "pages/");
    assert_subfolder(in, "pages", "disk.bin.html|disk.bin~2.html|index.html");
    g_autofree char *index = read_text(in, "pages/index.html");
    assert_contains(index, "href=\"disk.bin~2.html\"");
    assert_contains(index, "1 not read");

    assert_prints(in, 0, "Wrote all.json", "report", "disk.bin", "sound.bin", "-o", "all.json");
    g_autofree char *json = read_text(in, "all.json");
    assert_contains(json, "\"recoveries\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_extract_writes_what_ls_promised),
        cmocka_unit_test(test_unsafe_names_stay_in_the_folder),
        cmocka_unit_test(test_nothing_is_replaced_unasked),
        cmocka_unit_test(test_captures_are_never_replaced),
        cmocka_unit_test(test_size_limit_leaves_whole_files_only),
        cmocka_unit_test(test_kill_during_extract),
        cmocka_unit_test(test_report_of_a_collection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
