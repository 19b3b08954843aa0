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
    FlxReading *holed = (FlxReading *)toy_add_record(disk, 5, 0, "aUUUUUUz", FLX_STATUS_BAD)->best;
    flx_reading_add_unread(holed, holed->payload_offset + 1, 6);
    FlxReading *cut = (FlxReading *)toy_add_record(disk, 5, 1, "cut off.", FLX_STATUS_BAD)->best;
    flx_reading_add_unread(cut, cut->payload_offset + TOY_RECORD_SIZE, 1);
    return disk;
}

/* The steps of the pipeline, with a file system of two inferred files and a listed one. */
static FlxDisk *decode_with_details(const FlxEdit *edits, size_t count,
                                    const FlxEditDetails *details)
{
    FlxDisk *disk = make_disk();
    FlxAudit *audit = flx_audit_new(disk);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(FlxAudit) before = audit;
        audit = flx_audit_with_details(before, disk, &edits[i], details);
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

static FlxDisk *decode_with(const FlxEdit *edits, size_t count)
{
    return decode_with_details(edits, count, NULL);
}

static FlxDisk *decode_with_repair(FlxPlace place, const char *payload,
                                   const FlxEditDetails *details)
{
    g_autoptr(GBytes) bytes = g_bytes_new(payload, strlen(payload));
    return decode_with_details(
        &(FlxEdit){FLX_EDIT_RECORD, place, .text = "typed", .payload = bytes}, 1, details);
}

static FlxDisk *decode_with_bytes(FlxPlace place, const char *payload)
{
    return decode_with_repair(place, payload, NULL);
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
    assert_contains(find_finding(disk, "edited-record")->message, "it was bad. The bytes match");
    assert_false(flx_disk_has_damage(disk));
}

static void a_repair_that_fails_the_sum_stays_unsound(void **state G_GNUC_UNUSED)
{
    const FlxPlace places[] = {{1, 0, 1}, {2, 0, 0}}; /* one was bad, the other good */
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autoptr(FlxDisk) disk = decode_with_bytes(places[i], "txo.....");
        const FlxRecord *record = flx_disk_find_record(disk, places[i]);
        assert_int_equal(record->status, FLX_STATUS_BAD);
        assert_memory_equal(flx_record_payload(record), "txo.....", TOY_RECORD_SIZE);
        assert_int_equal(record->file->status, FLX_FILE_DAMAGED);
        assert_int_equal(find_finding(disk, "edited-record")->severity, FLX_SEVERITY_ERROR);
        assert_contains(find_finding(disk, "edited-record")->message, "checksum 41, but");
        assert_true(flx_disk_has_damage(disk));
    }
}

static void the_user_can_vouch_for_it(void **state G_GNUC_UNUSED)
{
    const FlxPlace place = {1, 0, 1};
    g_autoptr(FlxDisk) disk =
        decode_with_repair(place, "txo.....", &(FlxEditDetails){.vouched = true});
    assert_int_equal(flx_disk_find_record(disk, place)->status, FLX_STATUS_EDITED);
    assert_int_equal(find_finding(disk, "edited-record")->severity, FLX_SEVERITY_WARNING);
    assert_contains(find_finding(disk, "edited-record")->message, "The user vouches");
    assert_false(flx_disk_has_damage(disk));

    /* Other bytes need a word of their own, and the old bytes stay those that were read. */
    g_autoptr(GBytes) other = g_bytes_new_static("tyo.....", TOY_RECORD_SIZE);
    const FlxEdit edit = {FLX_EDIT_RECORD, place, .payload = other};
    g_autoptr(FlxAudit) later = flx_audit_with_details(disk->audit, disk, &edit, NULL);
    const FlxEditDetails *details = flx_audit_details(later, &edit);
    assert_false(details->vouched);
    assert_true(details->time > 0);
    g_auto(GStrv) changes = flx_edit_describe_changes(&edit, details);
    assert_string_equal(changes[0], "offset 1: 76 → 79");
    assert_null(changes[1]);
}

static void a_sum_says_nothing_of_unread_bytes(void **state G_GNUC_UNUSED)
{
    const FlxPlace holed = {5, 0, 0};
    const FlxPlace cut = {5, 0, 1};
    g_autoptr(FlxDisk) disk = make_disk();
    const FlxRecord *record = flx_disk_find_record(disk, holed);
    assert_int_equal(flx_edit_fit_byte(disk, record, flx_record_payload(record), 1), 'V');

    g_autoptr(FlxDisk) one_typed = decode_with_bytes(holed, "aVUUUUUz");
    record = flx_disk_find_record(one_typed, holed);
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    assert_int_equal(record->status, FLX_STATUS_BAD);
    assert_int_equal(g_array_index(unread, FlxRange, 0).length, 5);
    const FlxEdit *typed = flx_audit_edit(one_typed->audit, 0);
    g_auto(GStrv) one =
        flx_edit_describe_changes(typed, flx_audit_details(one_typed->audit, typed));
    assert_string_equal(one[0], "offset 1: ?? → 56");

    g_autoptr(FlxDisk) all_typed = decode_with_bytes(holed, "aVTVTUVz");
    assert_int_equal(flx_disk_find_record(all_typed, holed)->status, FLX_STATUS_EDITED);
    const FlxEdit *edit = flx_audit_edit(all_typed->audit, 0);
    g_auto(GStrv) changes =
        flx_edit_describe_changes(edit, flx_audit_details(all_typed->audit, edit));
    assert_string_equal(changes[0], "offset 1: ?? ?? ?? ?? ?? ?? → 56 54 56 54 55 56");

    g_autoptr(FlxDisk) no_sum = decode_with_bytes(cut, "cut off/");
    record = flx_disk_find_record(no_sum, cut);
    assert_int_equal(flx_sum_verdict(record, record->best), FLX_SUM_UNREAD);
    assert_int_equal(record->status, FLX_STATUS_BAD);
}

static void borrowed_bytes_name_their_source(void **state G_GNUC_UNUSED)
{
    const FlxEditDetails details = {.twin = {"box9", "PRINT", {3, 0, 4}, NULL}};
    g_autoptr(FlxDisk) disk = decode_with_repair((FlxPlace){5, 0, 1}, "cut off!", &details);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, "cut off!", -1);
    g_autofree char *words = flx_edit_describe(disk, flx_audit_edit(disk->audit, 0));
    assert_int_equal(flx_disk_find_record(disk, (FlxPlace){5, 0, 1})->status, FLX_STATUS_EDITED);
    assert_contains(words, "track 3, record 4 in “PRINT” on the disk “box9”");
    assert_contains(find_finding(disk, "edited-record")->message, hash);

    g_autoptr(FlxDisk) failing = decode_with_repair((FlxPlace){1, 0, 1}, "txo.....", &details);
    assert_int_equal(flx_disk_find_record(failing, (FlxPlace){1, 0, 1})->status, FLX_STATUS_BAD);
}

static void a_file_takes_its_true_length(void **state G_GNUC_UNUSED)
{
    const FlxEdit edit = {FLX_EDIT_FILE, .file = "T02", .text = "PRINT"};
    g_autoptr(FlxDisk) shorter = decode_with_details(&edit, 1, &(FlxEditDetails){.length = 5});
    assert_content(flx_disk_find_file(shorter, "PRINT"), "three");
    assert_int_equal(flx_disk_find_file(shorter, "PRINT")->status, FLX_FILE_EDITED);
    assert_content(shorter->remnants->pdata[0], "four....");

    g_autoptr(FlxDisk) longer = decode_with_details(&edit, 1, &(FlxEditDetails){.length = 20});
    assert_int_equal(g_bytes_get_size(flx_disk_find_file(longer, "PRINT")->data), 20);
    assert_int_equal(flx_disk_find_file(longer, "PRINT")->status, FLX_FILE_DAMAGED);
}

static void a_layout_changes_no_verdict(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk =
        decode_with(&(FlxEdit){FLX_EDIT_LAYOUT, .file = "LISTED", .text = "DCL A CHAR(8);"}, 1);
    assert_string_equal(flx_disk_find_file(disk, "LISTED")->layout, "DCL A CHAR(8);");
    assert_int_equal(flx_disk_find_file(disk, "LISTED")->status, FLX_FILE_INTACT);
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
        {FLX_EDIT_LAYOUT, .file = "GONE", .text = "DCL A CHAR(8);"},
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
    assert_contains(find_finding(taken, "edited-record")->message, "chosen to fit the checksum");
    assert_contains(find_finding(typed, "edited-record")->message, "match the stored checksum");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_are_values),
        cmocka_unit_test(a_repair_is_edited_and_keeps_its_place),
        cmocka_unit_test(a_repair_that_fails_the_sum_stays_unsound),
        cmocka_unit_test(the_user_can_vouch_for_it),
        cmocka_unit_test(a_sum_says_nothing_of_unread_bytes),
        cmocka_unit_test(borrowed_bytes_name_their_source),
        cmocka_unit_test(a_file_takes_its_true_length),
        cmocka_unit_test(a_layout_changes_no_verdict),
        cmocka_unit_test(supplies_a_missing_record),
        cmocka_unit_test(joins_and_renames),
        cmocka_unit_test(what_a_file_gives_up_is_a_remnant),
        cmocka_unit_test(what_does_not_fit_is_a_finding),
        cmocka_unit_test(a_stale_name_misleads_nothing),
        cmocka_unit_test(a_sum_that_chose_the_bytes_does_not_confirm_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
