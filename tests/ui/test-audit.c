/* Repairing, saving and reopening, and every way to lose work by mistake. */
#include "fixture.h"

#include <glib/gstdio.h>

static FlxStatus selected_status(FlxWindow *window)
{
    return flx_selection_get_record(ui_selection(window))->status;
}

static uint32_t count_edits(FlxWindow *window)
{
    return flx_audit_count(flx_document_get_audit(flx_window_get_document(window)));
}

static void repair_bad_line(FlxWindow *window)
{
    ui_click("Repair");
    ui_find("FlxRepairView");
    ui_key("ctrl+Home Tab");
    ui_type(BAD_LINE);
    ui_wait(ui_shows("match the stored"));
    ui_click("Apply");
    ui_wait(selected_status(window) == FLX_STATUS_EDITED);
}

static void test_a_repair_is_saved_reopened_and_exported(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    ui_click("STOCK");
    ui_click("Record");
    ui_wait(selected_status(window) == FLX_STATUS_BAD);
    repair_bad_line(window);
    ui_wait(ui_shows("edited · STOCK"));
    ui_key("ctrl+z");
    ui_wait(selected_status(window) == FLX_STATUS_BAD);
    ui_key("ctrl+shift+z");
    ui_wait(selected_status(window) == FLX_STATUS_EDITED);
    ui_key("ctrl+s");
    ui_wait(ui_has_toasted("Saved the audit"));

    ui_key("ctrl+w");
    ui_click("disk");
    ui_click("STOCK");
    ui_wait(flx_selection_get_file(ui_selection(window)));
    assert_int_equal(flx_selection_get_file(ui_selection(window))->status, FLX_FILE_EDITED);
    ui_key("ctrl+e");
    ui_fill("folder", scratch);
    ui_click("Export");
    ui_wait(ui_has_toasted("Exported “STOCK”"));
    g_autofree char *exported = read_file(scratch, "STOCK", NULL);
    g_autofree char *account = read_file(scratch, "STOCK.account.txt", NULL);
    assert_contains(exported, BAD_LINE);
    assert_contains(account, "edited");
}

static void test_unsaved_work_is_asked_about(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    add_note(window, "<b>mould</b>");
    ui_wait(ui_shows("<b>mould</b>"));
    static const char *const ways_out[] = {"ctrl+w", "ctrl+q"};
    for (size_t i = 0; i < G_N_ELEMENTS(ways_out); i++) {
        ui_key(ways_out[i]);
        ui_find("Save the audit?");
        ui_key("Escape");
        ui_wait(ui_front() == GTK_WINDOW(window));
        assert_int_equal(count_edits(window), 1);
    }
    flx_window_open(window, flx_launch_new((const char *[]){source, NULL}, NULL));
    ui_click("Discard");
    ui_wait(count_edits(window) == 0);

    add_note(window, "kept");
    ui_key("ctrl+q");
    ui_find("Save the audit?");
    ui_click("Save");
    ui_wait(!ui_front());
    assert_int_equal(count_edits(ui_open(source)), 1);
}

static void test_an_edit_is_removed_from_its_list(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", BAD_PLACE);
    add_note(window, "scratched");
    ui_click("Edits");
    ui_click_widget(ui_lookup_in(ui_find("FlxEditsView"), "Track 3, record 3"), GDK_BUTTON_PRIMARY);
    ui_click("Remove the Selected Edit");
    ui_find("No edits yet");
    ui_click("Undo");
    ui_wait(count_edits(window) == 1);
}

static void test_a_failed_save_offers_another_place(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_tracks(scratch, "stick/disk", 0, 3);
    g_autofree char *stick = g_path_get_dirname(source);
    g_autofree char *away = g_build_filename(scratch, "away", NULL);
    g_autofree char *elsewhere = g_build_filename(scratch, "kept.json", NULL);
    FlxWindow *window = ui_open(source);
    ui_click("Main Menu");
    ui_click("Watch for New Reads");
    add_note(window, "precious");

    /* Root may write to any folder, but not to one that has gone. */
    assert_int_equal(g_rename(stick, away), 0);
    ui_key("ctrl+w");
    ui_find("Save the audit?");
    ui_click("Save");
    ui_find("The audit could not be saved");
    assert_int_equal(g_rename(away, stick), 0);
    ui_click("Save Elsewhere…");
    choose_path(elsewhere);
    ui_find("FlxWelcome");
    ui_click("disk");
    ui_wait(ui_shows("precious"));
}

static void test_an_audit_kept_elsewhere_is_loaded(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *path = g_build_filename(scratch, "kept.json", NULL);
    add_note(ui_open(source, "--file", "SIEVE"), "primes");
    ui_key("ctrl+shift+s");
    choose_path(path);
    ui_wait(ui_has_toasted("Saved the audit as “kept.json”"));
    ui_close_all(NULL);

    assert_int_equal(count_edits(ui_open(source, "--audit", path)), 1);
    ui_close_all(NULL);
    FlxWindow *window = ui_open(source, "--file", "SIEVE");
    assert_int_equal(count_edits(window), 0);
    ui_click("Main Menu");
    ui_click("Load Audit…");
    choose_path(path);
    ui_find("Note on the file: primes");
    assert_false(flx_document_is_modified(flx_window_get_document(window)));
}

static void assert_opens_without(const Scratch *scratch, const char *source, const char *audit,
                                 const char *cause)
{
    scratch_write(scratch, "disk.fluxlens.json", audit, strlen(audit));
    FlxWindow *window = ui_open(source);
    ui_wait(ui_shows("The disk is shown without its audit"));
    ui_wait(ui_shows(cause));
    assert_int_equal(count_edits(window), 0);

    add_note(window, "new");
    ui_key("ctrl+s");
    ui_find("GtkFileChooserWidget");
    ui_click("Cancel");
    ui_wait(ui_front() == GTK_WINDOW(window));
    g_autofree char *left = read_file(scratch, "disk.fluxlens.json", NULL);
    assert_string_equal(left, audit);
    ui_close_all(NULL);
}

static void test_an_unusable_audit_is_named_and_left_alone(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *other = write_tracks(scratch, "other", 4, 5);
    add_note(ui_open(other), "of another disk");
    ui_key("ctrl+s");
    ui_wait(ui_has_toasted("Saved the audit"));
    ui_close_all(NULL);

    g_autofree char *foreign = read_file(scratch, "other.fluxlens.json", NULL);
    g_autoptr(GRegex) version = g_regex_new("(\"version\" *: *)[0-9]+", 0, 0, NULL);
    g_autofree char *newer = g_regex_replace(version, foreign, -1, 0, "\\g<1>99", 0, NULL);
    assert_opens_without(scratch, source, "{\"cut", "disk.fluxlens.json");
    assert_opens_without(scratch, source, newer, "newer");
    assert_opens_without(scratch, source, foreign, "another capture");
}

static void test_a_cancelled_edit_is_taken_back(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    FlxDocument *document = flx_window_get_document(window);
    flx_document_edit(document,
                      &(FlxEdit){.kind = FLX_EDIT_NOTE, .place = flx_place_of_disk(), .text = "x"});
    flx_job_cancel(flx_document_get_job(document));
    ui_wait_for_disk(window);
    assert_false(flx_document_is_modified(document));
    ui_click("Redo");
    ui_wait(disk_of(window)->audit);
    assert_int_equal(flx_audit_count(disk_of(window)->audit), 1);
}

static void test_a_cancelled_load_does_not_aim_save_at_its_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *path = g_build_filename(scratch, "kept.json", NULL);
    FlxWindow *window = ui_open(source);
    add_note(window, "precious");
    assert_true(flx_document_save(flx_window_get_document(window), path, NULL));

    window = ui_open(source);
    FlxDocument *document = flx_window_get_document(window);
    assert_true(flx_document_load_audit(document, path, NULL));
    flx_job_cancel(flx_document_get_job(document));
    ui_wait_for_disk(window);
    assert_int_equal(count_edits(window), 0);
    assert_false(flx_document_is_modified(document));
    assert_null(flx_document_get_audit_path(document));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_a_repair_is_saved_reopened_and_exported),
        ui_test(test_unsaved_work_is_asked_about),
        ui_test(test_an_edit_is_removed_from_its_list),
        ui_test(test_a_failed_save_offers_another_place),
        ui_test(test_an_audit_kept_elsewhere_is_loaded),
        ui_test(test_an_unusable_audit_is_named_and_left_alone),
        ui_test(test_a_cancelled_edit_is_taken_back),
        ui_test(test_a_cancelled_load_does_not_aim_save_at_its_file),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
