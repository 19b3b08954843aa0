/* The guard against writing into a capture, on a file system like exFAT through FUSE. */
#include "export/fixture.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/stat.h>

static const char *volume; /* the folder below which stat() behaves so */
static ino_t inode_step;   /* 0 gives every file the same number */

static char *find_stored_path(const char *path)
{
    if (strlen(path) <= strlen(volume))
        return g_strdup(path);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *folder = find_stored_path(parent);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *wanted = g_utf8_strup(name, -1);
    if (g_str_has_suffix(wanted, "."))
        wanted[strlen(wanted) - 1] = '\0';
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *stored; listing && (stored = g_dir_read_name(listing));) {
        g_autofree char *upper = g_utf8_strup(stored, -1);
        if (g_str_equal(upper, wanted))
            return g_build_filename(folder, stored, NULL);
    }
    return g_build_filename(folder, name, NULL);
}

/* Stands in for the C library's: case and a final dot are ignored, and no inode number lasts.
 * NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int stat(const char *path, struct stat *status)
{
    static ino_t calls;
    if (!volume || !g_str_has_prefix(path, volume))
        return fstatat(AT_FDCWD, path, status, 0);
    g_autofree char *stored = find_stored_path(path);
    const int result = fstatat(AT_FDCWD, stored, status, 0);
    status->st_ino = inode_step * ++calls;
    return result;
}

static bool allows(const char *folder, const char *source, const char *target)
{
    g_autofree char *source_path = g_build_filename(folder, source, NULL);
    g_autofree char *target_path = g_build_filename(folder, target, NULL);
    return flx_export_check_outside(source_path, target_path, NULL);
}

static bool allows_on_exfat(const char *folder, const char *source, const char *target)
{
    volume = folder;
    const bool allowed = allows(folder, source, target);
    volume = NULL;
    return allowed;
}

static void no_spelling_leads_into_a_source(void **state G_GNUC_UNUSED)
{
    static const char *const inside[] = {"Box/Sök",       "Box/Sök/x",  "box/sök/x",
                                         "BOX/SÖK/new/x", "Box/Sök./x", "box/SÖK/TRACK"};
    static const char *const outside[] = {"x", "box/x", "Box/Sök2/x", "box/other/x", "sök/x"};
    g_autoptr(Scratch) folder = scratch_new();
    scratch_write(folder, "Box/Sök/track", "", 0);
    scratch_write(folder, "Box/Other/track", "", 0);
    scratch_write(folder, "Sök/track", "", 0);
    scratch_write(folder, "Disk.scp", "", 0);

    for (inode_step = 0; inode_step <= 1; inode_step++) {
        for (size_t i = 0; i < G_N_ELEMENTS(inside); i++)
            assert_false(allows_on_exfat(folder, "Box/Sök", inside[i]));
        for (size_t i = 0; i < G_N_ELEMENTS(outside); i++)
            assert_true(allows_on_exfat(folder, "Box/Sök", outside[i]));
        assert_false(allows_on_exfat(folder, "disk.SCP", "DISK.scp"));
        assert_true(allows_on_exfat(folder, "disk.SCP", "disk.img"));
    }
}

static void names_that_differ_in_case_stay_apart_elsewhere(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) folder = scratch_new();
    scratch_write(folder, "disk/track", "", 0);
    g_autofree char *other = g_build_filename(folder, "DISK", NULL);
    if (g_file_test(other, G_FILE_TEST_EXISTS))
        skip();
    assert_true(allows(folder, "disk", "DISK/x"));
    scratch_write(folder, "DISK/notes", "", 0);
    assert_true(allows(folder, "disk", "DISK/x"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_spelling_leads_into_a_source),
        cmocka_unit_test(names_that_differ_in_case_stay_apart_elsewhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
