/* Volumes that mtools has written are read as it reads them. */
#include "fat12/fixture.h"

#include <fluxlens/export.h>

static void run_in(const char *folder, const char *script)
{
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C.UTF-8", TRUE);
    const char *command[] = {"sh", "-ec", script, NULL};
    int status = 0;
    assert_true(g_spawn_sync(folder, (char **)command, environment, G_SPAWN_SEARCH_PATH, NULL, NULL,
                             NULL, NULL, &status, NULL));
    if (!g_spawn_check_wait_status(status, NULL))
        fail_msg("This failed: %s", script);
}

static void write_sample(const Scratch *scratch, const char *path, uint32_t seed, size_t size)
{
    g_autoptr(GBytes) bytes = sample_bytes(seed, size);
    scratch_write(scratch, path, g_bytes_get_data(bytes, NULL), size);
}

/* Deleting `gap` makes `split` fragmented, and `many` outgrows a cluster of entries. */
static void make_image(const Scratch *scratch, uint32_t kib)
{
    write_sample(scratch, "gap", 1, 3000);
    write_sample(scratch, "split", 2, 20000);
    write_sample(scratch, "Thrown away.doc", 3, 5000);
    write_sample(scratch, "tree/README.TXT", 4, 512);
    write_sample(scratch, "tree/lower.txt", 5, 1);
    write_sample(scratch, "tree/Brev från Åsa, med ett mycket långt namn.txt", 6, 1025);
    write_sample(scratch, "tree/a/b c/empty", 7, 0);
    for (uint32_t i = 0; i < 24; i++) {
        g_autofree char *path = g_strdup_printf("tree/many/File number %u.dat", i);
        write_sample(scratch, path, 10 + i, (size_t)97 * i);
    }
    g_autofree char *script = g_strdup_printf(
        "mformat -C -f %u -v SAMPLES -i disk.img ::; mcopy -i disk.img gap ::;"
        "mcopy -s -i disk.img tree/* ::; mdel -i disk.img ::gap; mcopy -i disk.img split Thrown* "
        "::;"
        "mdel -i disk.img '::Thrown away.doc'; mkdir theirs; mcopy -s -i disk.img '::*' theirs",
        kib);
    run_in(scratch, script);
}

static void every_standard_size_gives_the_same_tree(void **state G_GNUC_UNUSED)
{
    static const uint32_t sizes[] = {160, 180, 320, 360, 720, 1200, 1440, 2880};
    g_autofree char *mtools = g_find_program_in_path("mformat");
    if (!mtools) {
        print_message("mtools is not installed.\n");
        skip();
    }
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        g_autoptr(Scratch) scratch = scratch_new();
        make_image(scratch, sizes[i]);
        g_autofree char *path = g_build_filename(scratch, "disk.img", NULL);
        g_autoptr(FlxDisk) disk = open_path(path);
        assert_string_equal(disk->label, "SAMPLES");
        assert_false(flx_disk_has_damage(disk));
        assert_sample(disk, "Thrown away.doc", 3, 5000, FLX_FILE_GUESSED);

        g_autofree char *ours = g_build_filename(scratch, "ours", NULL);
        g_autoptr(FlxExport) plan = flx_export_plan(disk, NULL, NULL, ours, NULL);
        assert_true(flx_export_run(plan, FLX_EXISTING_REFUSE, NULL, NULL, NULL, NULL));
        run_in(scratch, "diff -r ours theirs");

        /* The boot sector and the start of the first FAT. */
        run_in(scratch, "dd if=/dev/zero of=disk.img bs=512 count=2 conv=notrunc 2>/dev/null");
        g_autoptr(FlxDisk) wiped = open_path(path);
        assert_int_equal(wiped->files->len, disk->files->len);
        assert_sample(wiped, "split", 2, 20000, FLX_FILE_UNCHECKED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_standard_size_gives_the_same_tree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
