/* The audit command, and what the other commands make of its changes. */
#include "cli/image.h"

#include <fluxlens/export.h>
#include <string.h>

static char *read_below(const Scratch *in, const char *name)
{
    g_autofree char *path = g_build_filename(in, name, NULL);
    char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

/* With "disk.scp": flux of the image that has a missing record. */
static Scratch *scratch_with_flux(void)
{
    Scratch *in = scratch_with_images();
    run_free(RUN(in, DONE_EITHER_WAY, "convert", "sound.bin", "-o", "disk.scp"));
    return in;
}

static void a_failed_repair_is_damage_until_vouched_for(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_flux();
    g_autoptr(Run) failed =
        RUN(in, 1, "audit", "--json", "disk.scp", "repair", "2:1", "--at", "1", "--bytes", "41",
            "--operator", "Night shift", "--accession", "1987.4");
    assert_query(failed, "$.edits[*].status", "[\"bad\"]");
    assert_query(failed, "$.edits[*].operator", "[\"Night shift\"]");
    assert_query(failed, "$.disk.accession", "[\"1987.4\"]");
    run_free(RUN(in, 1, "verify", "disk.scp"));
    run_free(RUN(in, 0, "convert", "disk.scp", "-o", "copy.scp"));
    assert_prints(in, 0, "1 record: 1 bad", "records", "copy.scp", "--status", "bad");

    assert_prints(in, 0, "offset 1: 45 → 41", "audit", "disk.scp", "vouch", "2:1");
    run_free(RUN(in, 0, "verify", "disk.scp"));
    run_free(RUN(in, 0, "extract", "disk.scp", "-o", "out"));
    g_autofree char *account = read_below(in, "out/NOTES" FLX_ACCOUNT_SUFFIX);
    assert_contains(account, "1987.4");
    assert_contains(account, "vouched for by the user");
    assert_contains(account, "UTC by Night shift");

    run_free(RUN(in, 1, "audit", "disk.scp", "unvouch", "2:1"));
    assert_prints(in, 0, "chosen to fit", "audit", "disk.scp", "repair", "2:1", "--fit", "2");
    assert_prints(in, 0, "No edits or notes", "audit", "disk.scp", "remove", "1");
}

static void notes_tracks_and_layouts_are_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_flux();
    run_free(RUN(in, 0, "audit", "disk.scp", "note", "--text", "Mouldy"));
    run_free(RUN(in, 0, "audit", "disk.scp", "note", "NOTES", "--text", "Wet"));
    run_free(RUN(in, 0, "audit", "disk.scp", "track", "2", "--size", "255"));
    run_free(
        RUN(in, 0, "audit", "disk.scp", "layout", "NOTES", "--text", "DCL 1 R, 2 A CHAR(255);"));
    g_autoptr(Run) listed = RUN(in, 0, "audit", "--json", "disk.scp");
    assert_query(listed, "$.edits[*].kind", "[\"note\",\"note\",\"track\",\"layout\"]");
    assert_query(listed, "$.saved", "[null]");
}

static void mistakes_change_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = scratch_with_images();
    run_free(RUN(in, 0, "audit", "disk.bin", "--accession", "7"));
    g_autofree char *before = read_below(in, "disk.bin.fluxlens.json");
    assert_refuses(in, "no action called", "audit", "disk.bin", "melt");
    assert_refuses(in, "needs a PLACE", "audit", "disk.bin", "vouch");
    assert_refuses(in, "does not go with", "audit", "disk.bin", "--bytes", "00");
    assert_refuses(in, "Only 1 bytes fit", "audit", "disk.bin", "repair", "2:1", "--at", "254",
                   "--bytes", "0000");
    assert_refuses(in, "give all 255 bytes", "audit", "disk.bin", "repair", "3:1", "--bytes", "00");
    assert_refuses(in, "cannot be vouched for", "audit", "disk.bin", "vouch", "3:1");
    assert_refuses(in, "Only an inferred file", "audit", "disk.bin", "file", "NOTES", "--name",
                   "X");
    assert_refuses(in, "was not applied", "audit", "disk.bin", "--no-audit", "--accession", "8");
    assert_refuses(in, "exists", "audit", "disk.bin", "--accession", "8", "-o", "disk.bin");
    g_autofree char *after = read_below(in, "disk.bin.fluxlens.json");
    assert_string_equal(after, before);
}

static void a_report_can_leave_out_all_content(void **state G_GNUC_UNUSED)
{
    static const char *const secrets[] = {"NOTES", "LOST", "KEEP", "4B 45", "4b4545", "PRIVATE"};
    g_autoptr(Scratch) in = scratch_with_images();
    run_free(RUN(in, 0, "audit", "disk.bin", "note", "LOST", "--text", "PRIVATE", "--accession",
                 "1987.4"));
    run_free(
        RUN(in, 0, "audit", "disk.bin", "repair", "2:1", "--bytes", "0000", "--text", "PRIVATE"));
    assert_prints(in, 0, "offset 0: 4B 45 → 00 00", "report", "disk.bin");
    g_autoptr(Run) page = RUN(in, 0, "report", "disk.bin", "--no-content");
    g_autoptr(Run) json = RUN(in, 0, "report", "disk.bin", "--no-content", "--json");
    for (size_t i = 0; i < G_N_ELEMENTS(secrets); i++) {
        assert_null(strstr(page->out, secrets[i]));
        assert_null(strstr(json->out, secrets[i]));
    }
    assert_contains(page->out, "1987.4");
    assert_contains(page->out, "<a href=\"#disk-1-file-3\">File 3</a>");
    assert_query(json, "$.disks[0].files[*].status", "[\"unchecked\",\"edited\",\"damaged\"]");
    assert_query(json, "$.disks[0].recoveries[*].data", "[null]");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_repair_is_damage_until_vouched_for),
        cmocka_unit_test(notes_tracks_and_layouts_are_kept),
        cmocka_unit_test(mistakes_change_nothing),
        cmocka_unit_test(a_report_can_leave_out_all_content),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
