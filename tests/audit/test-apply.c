#include "analysis/toy-disk.h"
#include "audit/apply.h"

#include <string.h>

static FlxDisk *make_disk(void)
{
    FlxDisk *disk = toy_disk_new("capture");
    toy_add_record(disk, 1, 0, "one.....", FLX_STATUS_GOOD);
    FlxRecord *bad = toy_add_record(disk, 1, 1, "tvo.....", FLX_STATUS_BAD);
    ((FlxReading *)bad->best)->data = (FlxExtent){0, 10, 500, 580, 0};
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "bad-sum", flx_place_of_record(bad),
                     "Bad.");
    toy_add_record(disk, 1, 2, "........", FLX_STATUS_BLANK);
    toy_add_record(disk, 2, 0, "three...", FLX_STATUS_GOOD);
    toy_add_record(disk, 2, 1, "four....", FLX_STATUS_GOOD);
    toy_add_record(disk, 3, 0, "listed..", FLX_STATUS_GOOD);
    FlxRecord *guessed = toy_add_record(disk, 4, 0, "fitted..", FLX_STATUS_GUESSED);
    ((FlxReading *)guessed->best)->method = FLX_METHOD_GUESS;
    return disk;
}

/* The steps of the pipeline, with a file system of two inferred files and a listed one. */
static FlxDisk *decode_with(const FlxEdit *edits, size_t count)
{
    FlxDisk *disk = make_disk();
    FlxAudit *audit = flx_audit_new(disk);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(FlxAudit) before = audit;
        audit = flx_audit_with(before, &edits[i]);
    }
    disk->audit = audit;
    flx_audit_apply_records(disk);
    toy_add_file(disk, "T01", 1, 0, 2)->inferred = true;
    toy_add_file(disk, "T02", 2, 0, 2)->inferred = true;
    toy_add_file(disk, "LISTED", 3, 0, 1);
    flx_audit_apply_files(disk);
    flx_disk_finish(disk);
    return disk;
}

static FlxDisk *decode_with_bytes(FlxPlace place, const char *payload)
{
    g_autoptr(GBytes) bytes = g_bytes_new(payload, strlen(payload));
    return decode_with(&(FlxEdit){FLX_EDIT_RECORD, place, .text = "typed", .payload = bytes}, 1);
}

static void assert_content(const FlxFile *file, const char *content)
{
    assert_int_equal(g_bytes_get_size(file->data), strlen(content));
    assert_memory_equal(g_bytes_get_data(file->data, NULL), content, strlen(content));
}

static void edits_are_values(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = make_disk();
    FlxEdit note = {FLX_EDIT_NOTE, {1, 0, 1}, .text = "first"};
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    g_autoptr(FlxAudit) first = flx_audit_with(empty, &note);
    note.text = "second";
    g_autoptr(FlxAudit) second = flx_audit_with(first, &note);
    g_autoptr(FlxAudit) removed = flx_audit_without(second, &note);
    assert_int_equal(flx_audit_count(empty) + flx_audit_count(removed), 0);
    assert_int_equal(flx_audit_count(second), 1);
    assert_string_equal(flx_audit_edit(first, 0)->text, "first");
    assert_string_equal(flx_audit_find(second, FLX_EDIT_NOTE, note.place, NULL)->text, "second");
    assert_null(flx_audit_find(second, FLX_EDIT_RECORD, note.place, NULL));
}

static void a_repair_is_edited_and_keeps_its_place(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = decode_with_bytes((FlxPlace){1, 0, 1}, "two.....");
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){1, 0, 1});
    assert_int_equal(record->status, FLX_STATUS_EDITED);
    assert_int_equal(record->best->method, FLX_METHOD_EDIT);
    assert_int_equal(record->readings->len, 2);
    assert_int_equal(record->best->data.first, 500);
    assert_int_equal(record->best->checks[0].stored, record->best->checks[0].computed);
    assert_int_equal(record->file->status, FLX_FILE_EDITED);
    assert_content(record->file, "one.....two.....");
    assert_contains(find_finding(disk, "edited-record")->message, "it was bad. The edit matches");
    assert_false(flx_disk_has_damage(disk));
}

static void a_repair_that_fails_the_sum_says_so(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = decode_with_bytes((FlxPlace){1, 0, 1}, "txo.....");
    const FlxFinding *finding = find_finding(disk, "edited-record");
    assert_int_equal(finding->severity, FLX_SEVERITY_WARNING);
    assert_contains(finding->message, "checksum 41, but 40 is stored");
}

static void supplies_a_missing_record(void **state G_GNUC_UNUSED)
{
    const FlxPlace places[] = {{2, 0, 5}, {9, 0, 0}, {1, 0, 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autoptr(FlxDisk) disk = decode_with_bytes(places[i], "supplied");
        assert_memory_equal(flx_record_payload(flx_disk_find_record(disk, places[i])), "supplied",
                            8);
        assert_contains(find_finding(disk, "edited-record")->message, "no stored checksum");
    }
}

static void joins_and_renames(void **state G_GNUC_UNUSED)
{
    const FlxEdit edits[] = {
        {FLX_EDIT_NOTE, .file = "T01", .text = "From the\nsleeve"},
        {FLX_EDIT_FILE, .file = "T01", .text = "WAGES", .has_bounds = true, {1, 0, 0}, {2, 0, 1}},
    };
    g_autoptr(FlxDisk) disk = decode_with(edits, G_N_ELEMENTS(edits));
    const FlxFile *file = flx_disk_find_file(disk, "WAGES");
    assert_content(file, "one.....tvo.....three...four....");
    assert_true(file->edited);
    assert_int_equal(file->status, FLX_FILE_DAMAGED);
    assert_null(flx_disk_find_file(disk, "T02"));
    assert_string_equal(flx_edit_file_name(disk, file), "T01");
    assert_string_equal(find_finding(disk, "user-note")->message,
                        "Note on “WAGES”: From the sleeve");
}

static void what_a_file_gives_up_is_a_remnant(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = decode_with(
        &(FlxEdit){FLX_EDIT_FILE, .file = "T02", .has_bounds = true, {2, 0, 0}, {2, 0, 0}}, 1);
    assert_content(flx_disk_find_file(disk, "T02"), "three...");
    assert_int_equal(flx_disk_find_file(disk, "T02")->status, FLX_FILE_EDITED);
    assert_content(disk->remnants->pdata[0], "four....");
}

static void what_does_not_fit_is_a_finding(void **state G_GNUC_UNUSED)
{
    g_autoptr(GBytes) few = g_bytes_new_static("few", 3);
    const FlxEdit edits[] = {
        {FLX_EDIT_RECORD, {1, 0, 1}, .payload = few},
        {FLX_EDIT_RECORD, {1, 0, 7}, .payload = few},
        {FLX_EDIT_TRACK, {40, 0, FLX_NONE}, .record_size = 80},
        {FLX_EDIT_FILE, .file = "LISTED", .text = "NEW"},
        {FLX_EDIT_FILE, .file = "GONE", .text = "NEW"},
        {FLX_EDIT_FILE, .file = "T01", .text = "LISTED"},
        {FLX_EDIT_FILE, .file = "T01", .has_bounds = true, {2, 0, 0}, {1, 0, 0}},
        {FLX_EDIT_FILE, .file = "T01", .has_bounds = true, {1, 0, 0}, {8, 0, 0}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(FlxDisk) disk = decode_with(&edits[i], 1);
        assert_non_null(find_finding(disk, "stale-edit"));
        assert_int_equal(disk->record_counts[FLX_STATUS_EDITED], 0);
        assert_content(flx_disk_find_file(disk, "T01"), "one.....tvo.....");
    }
}

static void a_stale_name_misleads_nothing(void **state G_GNUC_UNUSED)
{
    const FlxEdit edits[] = {
        {FLX_EDIT_FILE, .file = "GONE", .text = "WAGES"},
        {FLX_EDIT_FILE, .file = "T01", .text = "WAGES"},
        {FLX_EDIT_FILE, .file = "T02", .text = "LISTED"},
        {FLX_EDIT_NOTE, .file = "T02", .text = "Torn"},
    };
    g_autoptr(FlxDisk) disk = decode_with(edits, G_N_ELEMENTS(edits));
    assert_string_equal(flx_edit_file_name(disk, flx_disk_find_file(disk, "WAGES")), "T01");
    assert_string_equal(find_finding(disk, "user-note")->message, "Note on “T02”: Torn");
}

static void a_sum_that_chose_the_bytes_does_not_confirm_them(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) taken = decode_with_bytes((FlxPlace){4, 0, 0}, "fitted..");
    g_autoptr(FlxDisk) typed = decode_with_bytes((FlxPlace){4, 0, 0}, "iftted..");
    assert_contains(find_finding(taken, "edited-record")->message, "chosen to fit it.");
    assert_contains(find_finding(typed, "edited-record")->message, "the stored checksum.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_are_values),
        cmocka_unit_test(a_repair_is_edited_and_keeps_its_place),
        cmocka_unit_test(a_repair_that_fails_the_sum_says_so),
        cmocka_unit_test(supplies_a_missing_record),
        cmocka_unit_test(joins_and_renames),
        cmocka_unit_test(what_a_file_gives_up_is_a_remnant),
        cmocka_unit_test(what_does_not_fit_is_a_finding),
        cmocka_unit_test(a_stale_name_misleads_nothing),
        cmocka_unit_test(a_sum_that_chose_the_bytes_does_not_confirm_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
