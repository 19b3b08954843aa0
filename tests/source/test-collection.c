/* Telling a shelf of disks from the passes over one. */
#include "layout.h"

#include "containers/write.h"
#include "formats/q1/q1-encoder.h"

#include <fluxlens/collection.h>
#include <string.h>

/* `expected` has commas between paths that are relative to the folder, which is itself ".". */
static void assert_disks(const char *folder, const char *expected)
{
    g_auto(GStrv) paths = flx_collection_find(folder, NULL);
    assert_non_null(paths);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; paths[i]; i++) {
        assert_true(g_str_has_prefix(paths[i], folder));
        const char *rest = paths[i] + strlen(folder);
        g_string_append_printf(text, "%s%s", i ? ", " : "", *rest ? rest + 1 : ".");
    }
    assert_string_equal(text->str, expected);
}

static void names_tell_disks_from_passes(void **state G_GNUC_UNUSED)
{
    static const char *const layouts[][2] = {
        {"t00.0.raw, README", "."},
        {"only/one.scp", "."},
        {"000/000_bin00.0.raw, 001/001_bin00.0.raw", "."},
        {"before/t00.0.raw, after/t00.0.raw", "."},
        {"Disk 7 pass 1/t00.0.raw, disk7-retry/t00.0.raw", "."},
        {"pay_try1_00.0.raw, pay_try2_00.0.raw", "."},
        {"disk1/t00.0.raw, disk2/t00.0.raw", "disk1, disk2"},
        {"pay00.0.raw, pay01.0.raw, tax00.0.raw", "pay00.0.raw, tax00.0.raw"},
        {"b.scp, a.scp, c/C_S0T00.000, notes/README", "a.scp, b.scp, c"},
        {"box/a/pass1/t00.0.raw, box/a/pass2/t00.0.raw, box/b/d.scp, z.scp", "box/a, box/b, z.scp"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++) {
        g_autoptr(Scratch) scratch = scratch_new();
        lay_out(scratch, layouts[i][0]);
        assert_disks(scratch, layouts[i][1]);
    }
}

/* The first tracks of a Q1 disk that holds one file. */
static void write_disk(const Scratch *scratch, const char *folder, const char *file, int32_t tracks)
{
    g_autoptr(Q1Plan) plan = q1_plan_new(&q1_recording_lite);
    q1_plan_add_file(plan, &(Q1FilePlan){.name = file, 20, file, strlen(file)});
    for (int32_t track = 0; track < tracks; track++) {
        g_autoptr(FlxFlux) flux = q1_encode_track(plan, track, 0);
        g_autofree char *name = g_strdup_printf("%s/C_S0T%02d.000", folder, track);
        write_bytes(scratch, name, flx_catweasel_write(flux));
    }
}

static void records_decide_where_names_cannot(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *folder;
        const char *file;
        int32_t tracks;
        const char *disks;
    } neighbours[] = {
        {"002", "WAGES", 4, "."},          {"002", "TAXES", 4, "001, 002"},
        {"monday", "WAGES", 2, "."},       {"monday", "TAXES", 2, "001, monday"},
        {"copy", "WAGES", 4, "001, copy"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(neighbours); i++) {
        g_autoptr(Scratch) scratch = scratch_new();
        write_disk(scratch, "001", "WAGES", 4);
        write_disk(scratch, neighbours[i].folder, neighbours[i].file, neighbours[i].tracks);
        assert_disks(scratch, neighbours[i].disks);
    }
}

static void broken_disks_are_listed_and_say_why(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "a.scp, b.hfe, c.zip");
    scratch_write(scratch, "d.scp", NULL, 0);
    assert_disks(scratch, "a.scp, b.hfe, c.zip, d.scp");
    assert_path_refused(scratch, "b.hfe", FLX_ERROR_CORRUPT, "HFE");
}

static void disks_in_an_archive_have_paths_that_open(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    write_bytes(scratch, "one.tar", pack_layout("one.tar", "d/t00.0.raw"));
    write_bytes(scratch, "many.zip",
                pack_layout("many.zip", "s/a/t00.0.raw, s/ab/t01.0.raw, s/c.scp, s/x00.0.raw, "
                                        "s/x01.0.raw, s/y00.0.raw"));
    assert_disks(scratch, "many.zip/s/a, many.zip/s/ab, many.zip/s/c.scp, many.zip/s/x00.0.raw, "
                          "many.zip/s/y00.0.raw, one.tar");

    g_autoptr(FlxInput) folder = read_path(scratch, "many.zip/s/a");
    g_autoptr(FlxInput) image = read_path(scratch, "many.zip/s/c.scp");
    g_autoptr(FlxInput) set = read_path(scratch, "many.zip/s/x00.0.raw");
    assert_string_equal(folder->name, "a");
    assert_captures(folder, "t00.0.raw");
    assert_captures(image, "c.scp:00.0");
    assert_captures(set, "x00.0.raw x01.0.raw");
    assert_path_refused(scratch, "many.zip/s/z", FLX_NONE, "No such file");
}

static void a_collection_is_never_opened_as_one_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    lay_out(scratch, "a/t00.0.raw, b/t00.0.raw, c.scp, d.scp, e.scp");
    assert_path_refused(scratch, NULL, FLX_ERROR_INVALID,
                        "holds several disks: “a”, “b”, “c.scp” and 2 more.");
}

static void a_folder_without_disks_is_an_error(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GError) error = NULL;
    lay_out(scratch, "README");
    assert_null(flx_collection_find(scratch, &error));
    assert_true(g_error_matches(error, FLX_ERROR, FLX_ERROR_FOREIGN));
}

static void the_corpus_is_shelved_rightly(void **state G_GNUC_UNUSED)
{
    g_autofree char *shelf = corpus_path("q1");
    g_autofree char *museum = corpus_path("q1/museum");
    assert_disks(shelf, "DEMO, Felsökningsdiskett, Orginalprogram, Other, Q1_FLOPPY.BIN, "
                        "fluxsampleFiles, museum");
    assert_disks(museum, ".");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_tell_disks_from_passes),
        cmocka_unit_test(records_decide_where_names_cannot),
        cmocka_unit_test(broken_disks_are_listed_and_say_why),
        cmocka_unit_test(disks_in_an_archive_have_paths_that_open),
        cmocka_unit_test(a_collection_is_never_opened_as_one_disk),
        cmocka_unit_test(a_folder_without_disks_is_an_error),
        cmocka_unit_test(the_corpus_is_shelved_rightly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
