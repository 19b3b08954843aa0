#include "fixture.h"

#include "model/build.h"

#include <fluxlens/explain.h>
#include <string.h>

static void test_scr_loads_as_published(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/Felsökningsdiskett");
    const FlxProgram *program = file_named(disk, "SCR")->program;
    assert_int_equal(disk->files->len, 22);
    assert_int_equal(program->entry, 0x4300);
    assert_int_equal(g_array_index(program->blocks, FlxLoadBlock, 0).address, 0x4300);
    assert_int_equal(g_array_index(program->blocks, FlxLoadBlock, 0).length, 111);
    for (guint i = 0; i < disk->files->len; i++)
        assert_int_equal(((const FlxFile *)disk->files->pdata[i])->kind, FLX_KIND_PROGRAM);
    assert_null(find_finding(disk, "conflicting-blocks"));
}

static void test_swedish_source_and_junk_in_the_index(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/Other");
    g_autofree char *text = flx_file_text(disk, file_named(disk, "V111"));
    assert_int_equal(disk->files->len, 15);
    assert_contains(text, "INNEHÅLLANDE");
    assert_true(file_named(disk, "remnant-00-016")->remnant);
}

static void test_a_partial_capture_names_what_it_lacks(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/fluxsampleFiles");
    assert_contains(finding_of(disk, "uncaptured-track")->message, "19 to 27");
    assert_int_equal(file_named(disk, "KFIL")->status, FLX_FILE_DAMAGED);
}

/* Felsökningsdiskett has the same program, with an INDEX entry to say how long it is. */
static void test_a_wiped_index_still_gives_whole_programs(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) known = open_corpus("q1/Felsökningsdiskett");
    g_autoptr(FlxDisk) padded = open_corpus("q1/DEMO");
    g_autoptr(FlxDisk) exact = open_corpus("q1/Orginalprogram");
    const GBytes *expected = file_named(known, "DISK")->data;
    assert_true(g_bytes_equal(file_named(padded, "track-01")->data, expected));
    assert_true(g_bytes_equal(file_named(exact, "track-05")->data, expected));
}

static void test_the_museums_image_is_written_back_unchanged(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/Q1_FLOPPY.BIN");
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GBytes) image = flx_disk_convert(disk, "bin", FLX_CONVERT_DEFAULT, account, NULL);
    assert_string_equal(disk->charset, "danish");
    assert_true(g_bytes_equal(image, ((FlxSourceFile *)disk->source_files->pdata[0])->bytes));
}

/* The museum mended 7:3 with a script, and ours holds it only if it was read soundly. */
static void test_the_museums_flux_gives_the_museums_image(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) theirs = open_corpus("q1/Q1_FLOPPY.BIN");
    g_autoptr(FlxDisk) disk = open_corpus("q1/museum");
    g_autoptr(FlxDisk) ours = convert_and_open(disk, "bin", FLX_CONVERT_DEFAULT, NULL);
    assert_int_equal(ours->tracks->len, theirs->tracks->len);
    uint32_t same = 0;
    for (guint i = 0; i < theirs->tracks->len; i++) {
        const FlxTrack *track = theirs->tracks->pdata[i];
        for (int32_t number = 0; number < (int32_t)track->records->len; number++) {
            const FlxRecord *expected = record_at(theirs, track->number, number);
            const FlxRecord *record = record_at(ours, track->number, number);
            if (expected->best && record->best) {
                assert_true(flx_reading_same_payload(expected->best, record->best));
                same++;
            }
        }
    }
    assert_true(same + 1 >= theirs->record_counts[FLX_STATUS_UNCHECKED]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_scr_loads_as_published),
        cmocka_unit_test(test_swedish_source_and_junk_in_the_index),
        cmocka_unit_test(test_a_partial_capture_names_what_it_lacks),
        cmocka_unit_test(test_a_wiped_index_still_gives_whole_programs),
        cmocka_unit_test(test_the_museums_image_is_written_back_unchanged),
        cmocka_unit_test(test_the_museums_flux_gives_the_museums_image),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
