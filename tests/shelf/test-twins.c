/* Names and repairs from twins, with near copies as decoys; and comparing by content. */
#include "model/build.h"
#include "shelf/fixture.h"

#include <fluxlens/compare.h>
#include <fluxlens/export.h>

static const Hole hole = {.track = 1, .record = 2, .offset = 100, .length = 12};

static FlxTwins *find_twins(const Scratch *shelved, const Q1Plan *plan, const Hole *erased)
{
    g_autoptr(Scratch) own = scratch_new();
    g_autofree char *path = write_disk(own, "patient", plan, erased);
    g_autoptr(FlxDisk) disk = open_path(path);
    g_autoptr(FlxShelf) shelf = shelved ? open_shelf(shelved) : NULL;
    return flx_twins_find(disk, shelf, NULL, NULL);
}

static const FlxRecordTwin *repair_at(const FlxTwins *twins, guint index)
{
    assert_true(index < twins->repairs->len);
    return twins->repairs->pdata[index];
}

static bool holds(const FlxRecordTwin *twin, Q1Plan *plan)
{
    return memcmp(g_bytes_get_data(twin->data, NULL), planned_bytes(plan, hole.track, hole.record),
                  RECORD_SIZE) == 0;
}

/* Another version, which differs only where ours is erased. */
static void shelve_decoy(const Scratch *scratch, const char *name, uint8_t change, bool keeps_sum)
{
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    uint8_t *bytes = planned_bytes(plan, hole.track, hole.record) + hole.offset;
    bytes[4] += change;
    if (keeps_sum)
        bytes[6] -= change;
    shelve(scratch, name, plan);
}

static void the_twin_beats_near_copies(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    g_autoptr(Q1Plan) donor = PLAN("OTHER", "SORT");
    shelve_decoy(scratch, "apple", 1, false);
    shelve_decoy(scratch, "birch", 1, false);
    shelve_decoy(scratch, "cedar", 2, false);
    shelve(scratch, "donor", donor);
    g_autoptr(FlxTwins) twins = find_twins(scratch, plan, &hole);
    const FlxRecordTwin *best = repair_at(twins, 0);
    assert_true(holds(best, plan) && best->confirmed && best->place.track == 2);
    assert_string_equal(best->disk_name, "donor");
    assert_int_equal(repair_at(twins, 1)->sum, FLX_TWIN_SUM_WRONG);
    assert_false(repair_at(twins, 1)->confirmed);

    g_autoptr(FlxAudit) blank = flx_audit_new(twins->disk);
    g_autoptr(FlxAudit) audit = flx_audit_with_repair(blank, twins->disk, best);
    g_autoptr(FlxDisk) mended = flx_disk_redecode(twins->disk, &(FlxOptions){.audit = audit}, NULL);
    g_autoptr(FlxExport) export = flx_export_plan(mended, NULL, NULL, "/nonexistent", NULL);
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, best->data);
    assert_int_equal(file_named(mended, "SORT")->status, FLX_FILE_EDITED);
    assert_contains(((FlxExportItem *)export->items->pdata[0])->account, "donor");
    assert_contains(((FlxExportItem *)export->items->pdata[0])->account, hash);
}

static void a_near_copy_alone_is_not_confirmed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    shelve_decoy(scratch, "apple", 1, false);
    g_autoptr(Q1Plan) elsewhere = PLAN("SORT");
    planned_bytes(elsewhere, hole.track, hole.record)[10]++;
    planned_bytes(elsewhere, hole.track, hole.record)[20]--;
    shelve(scratch, "birch", elsewhere);
    g_autoptr(FlxTwins) twins = find_twins(scratch, plan, &hole);
    assert_int_equal(twins->repairs->len, 2);
    assert_int_equal(repair_at(twins, 0)->conflicts + repair_at(twins, 1)->conflicts, 2);
    assert_false(repair_at(twins, 0)->confirmed || repair_at(twins, 1)->confirmed);

    FlxAdopted adopted = {0};
    g_autoptr(FlxAudit) blank = flx_audit_new(twins->disk);
    g_autoptr(FlxAudit) audit = flx_audit_with_confirmed(blank, twins, NULL, NULL, &adopted, NULL);
    assert_int_equal(flx_audit_count(audit), 0);
}

static void a_rival_that_fits_leaves_both_unconfirmed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    g_autoptr(Q1Plan) version = PLAN("SORT");
    planned_bytes(version, hole.track, hole.record)[hole.offset + 4]++;
    planned_bytes(version, hole.track, hole.record)[hole.offset + 6]--;
    planned_bytes(version, hole.track, 5)[0]++;
    shelve(scratch, "apple", version);
    shelve(scratch, "birch", version);
    shelve(scratch, "donor", plan);
    g_autoptr(FlxTwins) twins = find_twins(scratch, plan, &hole);
    assert_true(holds(repair_at(twins, 0), plan));
    assert_true(repair_at(twins, 1)->other_version && repair_at(twins, 1)->copies == 2);
    assert_false(repair_at(twins, 0)->confirmed || repair_at(twins, 1)->confirmed);
}

static void a_missing_record_goes_by_its_neighbours(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("SORT", "LONE");
    g_autoptr(Q1Plan) donor = PLAN("OTHER", "SORT");
    shelve(scratch, "donor", donor);
    set_state(plan, hole.track, hole.record, Q1_RECORD_ABSENT);
    set_state(plan, 2, 2, Q1_RECORD_ABSENT);
    g_autoptr(FlxTwins) twins = find_twins(scratch, plan, NULL);
    assert_int_equal(twins->repairs->len, 1);
    assert_true(holds(repair_at(twins, 0), plan));
    assert_int_equal(repair_at(twins, 0)->neighbours, 4);
    assert_false(repair_at(twins, 0)->confirmed);
}

static void a_remnant_of_the_same_disk_will_do(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(5);
    add_data(plan, "SORT", RECORD_SIZE, FILE_RECORDS);
    for (uint32_t i = 0; i < FILE_RECORDS; i++)
        q1_plan_write_record(q1_plan_track(plan, 4, 0), i + 3, planned_bytes(plan, 1, (int32_t)i));
    g_autoptr(FlxTwins) twins = find_twins(NULL, plan, &hole);
    const FlxRecordTwin *twin = repair_at(twins, 0);
    assert_true(holds(twin, plan) && twin->confirmed && twin->disk == FLX_NONE);
    assert_contains(twin->file, "remnant");
}

/* Rows of a table share nearly all, so one in 256 gives the sum by accident. */
static void another_row_of_a_table_is_not_confirmed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = PLAN("TABLE");
    for (int32_t i = 1; i < FILE_RECORDS; i++) {
        uint8_t *row = memcpy(planned_bytes(plan, 1, i), planned_bytes(plan, 1, 0), RECORD_SIZE);
        row[hole.offset + 4] += (uint8_t)i;
        if (i == 5)
            row[hole.offset + 6] -= 3;
    }
    g_autoptr(FlxTwins) twins = find_twins(NULL, plan, &hole);
    assert_int_equal(repair_at(twins, 0)->sum, FLX_TWIN_SUM_RIGHT);
    assert_false(repair_at(twins, 0)->confirmed);
}

static const FlxFileTwin *name_for(const FlxTwins *twins, const char *file)
{
    for (guint i = 0; i < twins->names->len; i++) {
        if (g_str_equal(((const FlxFileTwin *)twins->names->pdata[i])->file->name, file))
            return twins->names->pdata[i];
    }
    return NULL;
}

static void files_get_their_names_and_lengths(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) donor = PLAN("EDIT", "COPY", "SORT", "PRINT");
    shelve(scratch, "donor", donor);
    g_autoptr(Q1Plan) plan = PLAN("SORT", "COPY", "EDIT", "LONE", "PRINT", "PRINT");
    planned_bytes(plan, 2, 1)[7] ^= 1;
    q1_plan_write_record(q1_plan_track(plan, 3, 0), FILE_RECORDS, planned_bytes(plan, 4, 0));
    q1_plan_wipe_track(plan, 0, 0);
    g_autoptr(FlxTwins) twins = find_twins(scratch, plan, &hole);
    const FlxFileTwin *longer = name_for(twins, "track-03");
    assert_string_equal(name_for(twins, "track-01")->name, "SORT");
    assert_int_equal(name_for(twins, "track-01")->match, FLX_TWIN_NEAR);
    assert_int_equal(name_for(twins, "track-02")->differing, 1);
    assert_true(longer->trims && !longer->confirmed);
    assert_null(name_for(twins, "track-04"));
    assert_int_equal(name_for(twins, "track-05")->match, FLX_TWIN_IDENTICAL);

    FlxAdopted adopted = {0};
    g_autoptr(FlxShelf) shelf = open_shelf(scratch);
    g_autoptr(FlxAudit) blank = flx_audit_new(twins->disk);
    g_autoptr(FlxAudit) all = flx_audit_with_confirmed(blank, twins, shelf, NULL, &adopted, NULL);
    g_autoptr(FlxAudit) audit = flx_audit_with_name(all, twins->disk, longer);
    g_autoptr(FlxDisk) named = flx_disk_redecode(twins->disk, &(FlxOptions){.audit = audit}, NULL);
    assert_true(adopted.repairs == 1 && adopted.names == 3);
    assert_int_equal(file_named(named, "SORT")->status, FLX_FILE_EDITED);
    assert_int_equal(file_named(named, "PRINT (2)")->first_track, 6);
    assert_int_equal(g_bytes_get_size(file_named(named, "EDIT")->data), FILE_RECORDS * RECORD_SIZE);
    assert_true(file_named(named, "track-02")->inferred);
}

static void versions_are_found_under_any_name(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    g_autoptr(Q1Plan) namesake = small_plan(2);
    g_autoptr(Q1Plan) nameless = PLAN("SORT");
    add_text(namesake, "SORT", "Not the program at all");
    q1_plan_wipe_track(nameless, 0, 0);
    shelve(scratch, "apple", namesake);
    shelve_decoy(scratch, "birch", 1, true);
    shelve(scratch, "cedar", nameless);
    g_autofree char *path = write_disk(scratch, "own", plan, NULL);
    g_autoptr(FlxDisk) disk = open_path(path);
    g_autoptr(FlxShelf) shelf = open_shelf(scratch);
    g_autoptr(GPtrArray) found =
        flx_twins_find_versions(disk, file_named(disk, "SORT"), shelf, NULL, NULL, NULL);
    static const char *const disks[] = {"cedar", "birch", "apple"};
    assert_int_equal(found->len, G_N_ELEMENTS(disks));
    for (guint i = 0; i < G_N_ELEMENTS(disks); i++) {
        assert_string_equal(((const FlxFileTwin *)found->pdata[i])->disk_name, disks[i]);
        assert_int_equal(((const FlxFileTwin *)found->pdata[i])->match, i);
    }
}

static void compare_pairs_by_content(void **state G_GNUC_UNUSED)
{
    enum { AT = 300, INSERTED = 5, SIZE = FILE_RECORDS * RECORD_SIZE };
    g_autoptr(Q1Plan) plan = PLAN("SORT", "COPY");
    g_autoptr(FlxDisk) first = open_plan(plan);
    uint8_t grown[SIZE] = {0};
    const uint8_t *bytes = g_bytes_get_data(file_named(first, "COPY")->data, NULL);
    memcpy(grown, bytes, AT);
    memcpy(grown + AT + INSERTED, bytes + AT, SIZE - AT - INSERTED);
    g_autoptr(Q1Plan) other = small_plan(4);
    add_data(other, "LONE", RECORD_SIZE, FILE_RECORDS);
    q1_plan_add_file(other, &(Q1FilePlan){"COPY2", RECORD_SIZE, grown, .size = SIZE});
    add_data(other, "SORT", RECORD_SIZE, FILE_RECORDS);
    for (int32_t i = 0; i < 3; i++)
        planned_bytes(other, 3, i)[9] ^= 1;
    q1_plan_wipe_track(other, 0, 0);
    g_autoptr(FlxDisk) second = open_plan(other);

    g_autoptr(FlxComparison) comparison = flx_compare(first, second);
    FlxPair *const *pairs = (FlxPair *const *)comparison->files->pdata;
    g_autofree char *changed = flx_pair_describe(pairs[0]);
    g_autofree char *shifted = flx_pair_describe(pairs[1]);
    assert_string_equal(pairs[0]->files[1]->name, "track-03");
    assert_string_equal(changed, "3 bytes differ, the first at offset 9");
    assert_contains(shifted, "5 bytes inserted at offset 300");
    assert_int_equal(pairs[2]->likeness, FLX_LIKENESS_ONLY_SECOND);
}

static void unread_bytes_match_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = PLAN("SORT");
    g_autoptr(FlxDisk) disk = open_plan(plan);
    FlxRecord *record = (FlxRecord *)record_at(disk, 1, 0);
    const uint8_t *bytes = flx_record_payload(record);
    flx_reading_add_unread((FlxReading *)record->best, record->best->payload_offset + 8, 2);
    record->status = FLX_STATUS_BAD;
    g_autofree char *before = flx_hex_format(bytes, 8);
    g_autofree char *across = flx_hex_format(bytes, 9);
    g_autoptr(FlxSearch) found = flx_search(disk, before, FLX_SEARCH_HEX, 0, NULL);
    g_autoptr(FlxSearch) none = flx_search(disk, across, FLX_SEARCH_HEX, 0, NULL);
    assert_true(found->total == 1 && none->total == 0);
    assert_contains(((FlxHit *)found->hits->pdata[0])->context, " ?? ?? ");
}

/* The museum's image has a repair of 7:3 that gives the checksum, and is wrong. */
static void a_repair_in_an_image_confirms_nothing(void **state G_GNUC_UNUSED)
{
    g_autofree char *image = corpus_path("q1/Q1_FLOPPY.BIN");
    g_autoptr(FlxDisk) disk = open_corpus("q1/museum");
    g_autoptr(FlxShelf) shelf = open_shelf(image);
    g_autoptr(FlxTwins) twins = flx_twins_find(disk, shelf, NULL, NULL);
    assert_true(twins->repairs->len > 0 || !flx_disk_count_unsound(disk));
    for (guint i = 0; i < twins->repairs->len; i++)
        assert_false(repair_at(twins, i)->confirmed && repair_at(twins, i)->unchecked);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_twin_beats_near_copies),
        cmocka_unit_test(a_near_copy_alone_is_not_confirmed),
        cmocka_unit_test(a_rival_that_fits_leaves_both_unconfirmed),
        cmocka_unit_test(a_missing_record_goes_by_its_neighbours),
        cmocka_unit_test(a_remnant_of_the_same_disk_will_do),
        cmocka_unit_test(another_row_of_a_table_is_not_confirmed),
        cmocka_unit_test(files_get_their_names_and_lengths),
        cmocka_unit_test(versions_are_found_under_any_name),
        cmocka_unit_test(a_repair_in_an_image_confirms_nothing),
        cmocka_unit_test(compare_pairs_by_content),
        cmocka_unit_test(unread_bytes_match_nothing),
    };
    return cmocka_run_group_tests(tests, use_private_cache, remove_private_cache);
}
