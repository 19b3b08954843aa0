/* The commands that only print. */
#include "cli/image.h"

#include <fluxlens/audit.h>
#include <string.h>

static void test_ls(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    g_autoptr(Run) run = RUN(in, 0, "ls", "--json", "disk.bin");
    assert_query(run, "$.files[*].name", "[\"SCR\",\"NOTES\",\"LOST\"]");
    assert_query(run, "$.files[*].size", "[255,1020,1020]");
    assert_query(run, "$.files[*].status", "[\"unchecked\",\"unchecked\",\"damaged\"]");
    assert_query(run, "$.files[*].inferred", "[false,false,false]");
    assert_query(run, "$.files[*].first_track", "[1,2,3]");
    assert_query(run, "$.files[*].last_track", "[1,2,3]");
    assert_query(run, "$.files[2].unsound", "[[{\"offset\":255,\"length\":255}]]");
    assert_prints(in, 0, "3 bytes at 4300, 2 elsewhere, entry 4300", "ls", "disk.bin");
}

static void test_records(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    g_autoptr(Run) run = RUN(in, 0, "records", "--json", "--track", "3", "disk.bin");
    g_autofree char *data = query(run, "$.records[0].data");
    assert_query(run, "$.records[*].record", "[0,1,2,3]");
    assert_query(run, "$.records[0].track", "[3]");
    assert_query(run, "$.records[0].side", "[0]");
    assert_query(run, "$.records[0].capture", "[\"disk.bin\"]");
    assert_query(run, "$.records[1].status", "[\"missing\"]");
    assert_query(run, "$.records[1].size", "[255]");
    assert_query(run, "$.records[1].data", "[null]");
    assert_contains(data, "[\"48414c46");

    g_autoptr(Run) none = RUN(in, 0, "records", "--json", "--status", "bad,guessed", "disk.bin");
    assert_query(none, "$.records", "[[]]");
}

static void test_show(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_prints(in, 0, "3 bytes at 4300, 2 at 4081, entry 4300", "show", "disk.bin", "scr");
    assert_prints(in, 0, "  0004  C3 00 43  ", "show", "disk.bin", "SCR");
    assert_prints(in, 0, "jp 4300h", "show", "disk.bin", "1:0", "--view", "program");
    assert_prints(in, 0, "zeros stand in for 255 bytes at 00FF", "show", "disk.bin", "LOST");
    assert_prints(in, 0, "Track 2, record 3 · unchecked", "show", "disk.bin", "2");

    g_autoptr(Run) text = RUN(in, 0, "show", "disk.bin", "LOST", "--view", "text");
    assert_contains(text->out, "HALF OF A LETTER");
    assert_contains(text->err, "damaged in bytes 255-509");
}

static void test_search_and_compare(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    g_autoptr(Run) hits = RUN(in, 0, "search", "--json", "-i", "--limit", "2", "disk.bin", "dry");
    assert_query(hits, "$.total", "[4]");
    assert_query(hits, "$.hits[*].offset", "[15,270]");
    assert_prints(in, 0, "«C3 00 43»", "search", "--hex", "disk.bin", "c3??43");

    g_autoptr(Run) pairs = RUN(in, 0, "compare", "--json", "disk.bin", "sound.bin");
    assert_query(pairs, "$.files[*].likeness", "[\"same\",\"same\",\"only-first\"]");
}

static void test_verify_goes_on_past_a_bad_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    assert_prints(in, 0, "No damage was found", "verify", "sound.bin");
    assert_prints(in, 1, "unsound bytes 255-509", "verify", "disk.bin");
    assert_prints(in, 1, "2 disks: 1 without damage, 1 with damage, 0 not read", "verify", ".");

    g_autoptr(Run) run = RUN(in, 2, "verify", "--json", "disk.bin", "absent", "sound.bin");
    assert_query(run, "$.disks[*].source", "[\"disk.bin\",\"absent\",\"sound.bin\"]");
    assert_query(run, "$.disks[2].disk.damaged", "[false]");
    assert_query(run, "$.disks[1].disk", "[null]");
    assert_contains(run->err, "absent");
}

/* Gives the audit's path. */
static char *audit_with(const Scratch *in, const FlxEdit *edit)
{
    g_autofree char *source = g_build_filename(in, "disk.bin", NULL);
    g_autoptr(FlxDisk) disk = open_path(source);
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    g_autoptr(FlxAudit) audit = flx_audit_with(empty, edit);
    char *path = flx_audit_default_path(source);
    assert_true(flx_audit_save(audit, disk, path, NULL));
    return path;
}

static char *audit_lost_record(const Scratch *in)
{
    g_autoptr(GBytes) payload =
        g_bytes_new_take(g_strnfill(IMAGE_RECORD_SIZE, 'X'), IMAGE_RECORD_SIZE);
    return audit_with(in, &(FlxEdit){FLX_EDIT_RECORD, {3, 0, 1}, .payload = payload});
}

static void test_audit_beside_the_source_applies(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    g_autofree char *path = audit_lost_record(in);
    g_autoptr(Run) with = RUN(in, 0, "ls", "--json", "disk.bin");
    g_autoptr(Run) without = RUN(in, 0, "ls", "--json", "--no-audit", "disk.bin");
    assert_query(with, "$.files[2].status", "[\"edited\"]");
    assert_contains(with->err, "Applied the audit");
    assert_query(without, "$.files[2].status", "[\"damaged\"]");
    assert_prints(in, 0, "edited bytes 255-509", "extract", "disk.bin", "LOST", "-o", "out");
    assert_prints(in, 0, "Edits and notes", "report", "disk.bin");

    g_autoptr(Run) other = RUN(in, 2, "ls", "--audit", path, "sound.bin");
    assert_string_equal(other->out, "");
}

static void test_corrupt_audit(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    g_autofree char *path = audit_lost_record(in);
    assert_true(g_file_set_contents(path, "{", -1, NULL));
    g_autoptr(Run) beside = RUN(in, 0, "ls", "disk.bin");
    assert_contains(beside->err, "Going on without");
    assert_refuses(in, "disk.bin", "ls", "--audit", path, "disk.bin");
}

static void test_verify_counts_what_is_unsound_but_unused(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_new();
    write_image(in, "spare.bin", &(ImageFile){"SCR", NULL, true}, 1);
    assert_prints(in, 0, "but 1 unused record is not sound", "verify", "spare.bin");
}

static void test_several_sources_are_one_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_new();
    write_image(in, "before.bin", &(ImageFile){"NOTES", "KEEP DRY", true}, 1);
    write_image(in, "after.bin", &(ImageFile){"NOTES", "KEEP DRY", false}, 1);
    assert_prints(in, 0, "1 file, damaged", "ls", "before.bin");
    assert_prints(in, 0, "1 file, unchecked", "ls", "before.bin", "after.bin");
}

static void test_audit_of_another_capture_is_passed_over(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    g_free(audit_lost_record(in));
    write_image(in, "disk.bin", &(ImageFile){"OTHER", "NEW", false}, 1);
    g_autoptr(Run) run = RUN(in, 0, "ls", "disk.bin");
    assert_contains(run->err, "another capture");
    assert_contains(run->out, "OTHER");
}

static void test_a_note_is_shown_once(void **state G_GNUC_UNUSED)
{
    static const FlxEdit notes[] = {{FLX_EDIT_NOTE, .file = "NOTES", .text = "Mouldy"},
                                    {FLX_EDIT_NOTE, {2, 0, 1}, .text = "Mouldy"},
                                    {FLX_EDIT_NOTE, {2, 0, FLX_NONE}, .text = "Mouldy"}};
    static const char *const subjects[] = {"NOTES", "2:1", "2"};
    g_autoptr(Scratch) in = scratch_with_images();
    for (size_t i = 0; i < G_N_ELEMENTS(notes); i++) {
        g_free(audit_with(in, &notes[i]));
        g_autoptr(Run) run = RUN(in, 0, "show", "disk.bin", subjects[i]);
        assert_contains(run->out, "Mouldy");
        assert_ptr_equal(strstr(run->out, "Mouldy"), g_strrstr(run->out, "Mouldy"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ls),
        cmocka_unit_test(test_records),
        cmocka_unit_test(test_show),
        cmocka_unit_test(test_search_and_compare),
        cmocka_unit_test(test_verify_counts_what_is_unsound_but_unused),
        cmocka_unit_test(test_several_sources_are_one_disk),
        cmocka_unit_test(test_verify_goes_on_past_a_bad_disk),
        cmocka_unit_test(test_audit_beside_the_source_applies),
        cmocka_unit_test(test_corrupt_audit),
        cmocka_unit_test(test_audit_of_another_capture_is_passed_over),
        cmocka_unit_test(test_a_note_is_shown_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
