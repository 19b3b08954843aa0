/* The commands shelf, search, match, versions and bag. */
#include "cli/run.h"
#include "shelf/fixture.h"

/* The folder "shelf", with "donor" and "patient", which has lost its INDEX and has a hole. */
static Scratch *shelf_new(void)
{
    Scratch *scratch = scratch_new();
    g_autoptr(Q1Plan) donor = PLAN("COPY", "SORT");
    g_autoptr(Q1Plan) patient = PLAN("SORT", "COPY");
    planned_bytes(patient, 2, 0)[50] ^= 1;
    q1_plan_wipe_track(patient, 0, 0);
    shelve(scratch, "shelf/donor", donor);
    g_free(write_disk(scratch, "shelf/patient", patient, &(Hole){1, 2, 100, 12}));
    return scratch;
}

static void a_collection_is_listed_and_searched(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = shelf_new();
    g_autoptr(Run) listed = RUN(in, 0, "shelf", "--json", "shelf");
    assert_query(listed, "$.disks[*].damaged", "[false,true]");
    assert_prints(in, 0, "2 disks: 1 without damage, 1 with damage", "shelf", "shelf");
    g_autoptr(Run) hits = RUN(in, 0, "search", "--json", "shelf", "-i", "sort");
    assert_query(hits, "$.hits[*].in_name", "[true,false]");
    assert_prints(in, 0, "2 matches on 1 disk", "search", "shelf/donor", "shelf/patient", "SORT");
    assert_prints(in, 0, "1 byte differs", "versions", "shelf/donor", "COPY", "--shelf", "shelf");
    assert_refuses(in, "not a hex digit", "search", "shelf", "--hex", "XY");
    assert_refuses(in, "one disk", "shelf", "shelf", "--demo");
    assert_refuses(in, "absent", "match", "shelf/patient", "--shelf", "absent");
}

static void nothing_is_borrowed_unasked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = shelf_new();
    g_autofree char *shelf = g_build_filename(in, "shelf", NULL);
    g_autoptr(Run) offers = RUN(in, 0, "match", "--json", "shelf/patient", "--shelf", "shelf");
    assert_query(offers, "$.names[*].name", "[\"SORT\",\"COPY\"]");
    assert_query(offers, "$.repairs[*].confirmed", "[true]");
    assert_query(offers, "$.repairs[*].disk", "[\"donor\"]");
    assert_prints(in, 0, "twin", "match", "shelf/patient", "--shelf", "shelf", "--bytes");
    assert_refuses(in, "no offer 2", "match", "shelf/patient", "--shelf", "shelf", "--adopt",
                   "1:2=2");
    assert_refuses(in, "--no-audit", "match", "shelf/patient", "--apply", "--no-audit");
    assert_folder(shelf, "donor|patient");

    assert_prints(in, 0, "Adopted 1 name and 1 repair", "match", "shelf/patient", "--shelf",
                  "shelf", "--apply");
    assert_prints(in, 0, "Adopted 1 name and 0 repairs", "match", "shelf/patient", "--shelf",
                  "shelf", "--adopt", "track-02");
    g_autoptr(Run) files = RUN(in, 0, "ls", "--json", "shelf/patient");
    assert_query(files, "$.files[*].name", "[\"SORT\",\"COPY\"]");
    assert_query(files, "$.files[*].status", "[\"edited\",\"edited\"]");
    assert_prints(in, DONE_EITHER_WAY, "the disk “donor”", "report", "shelf/patient");
}

static void a_disk_or_a_collection_is_bagged(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) in = shelf_new();
    assert_prints(in, 0, "1 disk without damage", "bag", "shelf/donor", "-o", "one");
    g_autoptr(Run) all = RUN(in, 1, "bag", "--json", "shelf", "-o", "all");
    assert_query(all, "$.disks", "[2]");
    assert_refuses(in, "finished bag", "bag", "shelf", "-o", "all");
    assert_refuses(in, "-o FOLDER", "bag", "shelf");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_collection_is_listed_and_searched),
        cmocka_unit_test(nothing_is_borrowed_unasked),
        cmocka_unit_test(a_disk_or_a_collection_is_bagged),
    };
    return cmocka_run_group_tests(tests, use_private_cache, remove_private_cache);
}
