#include "support/support.h"

#include <glib/gstdio.h>
#include <string.h>

char *corpus_path(const char *relative)
{
    const char *corpus = g_getenv("FLUXLENS_CORPUS");
    char *path =
        g_build_filename(corpus ? corpus : FLX_SOURCE_ROOT "/../shared/corpus", relative, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        print_message("Skipped: %s is absent; set FLUXLENS_CORPUS.\n", path);
        g_clear_pointer(&path, g_free);
        skip();
    }
    return path;
}

FlxDisk *open_path(const char *path)
{
    g_autoptr(GError) error = NULL;
    FlxDisk *disk = flx_disk_open((const char *[]){path, NULL}, NULL, &error);
    if (!disk)
        fail_msg("%s", error->message);
    return disk;
}

FlxDisk *open_corpus(const char *relative)
{
    g_autofree char *path = corpus_path(relative);
    return open_path(path);
}

FlxDisk *open_bytes(const char *name, GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    FlxDisk *disk = flx_disk_open_bytes(name, bytes, NULL, &error);
    if (!disk)
        fail_msg("%s", error->message);
    return disk;
}

const FlxFile *file_named(const FlxDisk *disk, const char *name)
{
    const FlxFile *file = flx_disk_find_file(disk, name);
    if (!file)
        fail_msg("There is no file called “%s”.", name);
    return file;
}

const FlxFinding *find_finding(const FlxDisk *disk, const char *code)
{
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        if (g_str_equal(finding->code, code))
            return finding;
    }
    return NULL;
}

Scratch *scratch_new(void)
{
    char *path = g_dir_make_tmp("fluxlens-test-XXXXXX", NULL);
    assert_non_null(path);
    return path;
}

static void remove_tree(const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_IS_SYMLINK) && g_file_test(path, G_FILE_TEST_IS_DIR)) {
        g_chmod(path, 0700);
        g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
        for (const char *name; folder && (name = g_dir_read_name(folder));) {
            g_autofree char *child = g_build_filename(path, name, NULL);
            remove_tree(child);
        }
    }
    (void)g_remove(path);
}

void scratch_free(Scratch *scratch)
{
    remove_tree(scratch);
    g_free(scratch);
}

void scratch_write(const Scratch *scratch, const char *relative, const void *data, size_t size)
{
    g_autofree char *path = g_build_filename(scratch, relative, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    assert_int_equal(g_mkdir_with_parents(folder, 0700), 0);
    assert_true(g_file_set_contents_full(path, size ? data : "", (gssize)size,
                                         G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (!text || !strstr(text, part))
        fail_msg("%s:%d: “%s” is not in “%s”", file, line, part, text ? text : "(null)");
}
