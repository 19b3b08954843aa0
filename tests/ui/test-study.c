/* The program view, search and the compare window. */
#include "compare/flx-compare-window.h"
#include "fixture.h"

#include <fluxlens/program.h>

static size_t selected_offset(FlxWindow *window)
{
    return flx_selection_get_file_bytes(ui_selection(window)).offset;
}

static size_t offset_of(const GArray *listing, int32_t address)
{
    const int32_t index = flx_listing_find(listing, (uint32_t)address);
    assert_int_not_equal(index, FLX_NONE);
    return g_array_index(listing, FlxLine, (guint)index).file_bytes.offset;
}

static void test_jumps_are_followed_and_retraced(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--file", "SIEVE", "--view", "program");
    const FlxFile *file = flx_selection_get_file(ui_selection(window));
    g_autoptr(GArray) listing = flx_program_listing(disk_of(window), file, FLX_LISTING_FOLLOW);
    ui_wait(ui_shows("entry 4300"));
    ui_click_widget(ui_find("FlxTable"), 1);
    ui_key("e");
    ui_wait(selected_offset(window) == offset_of(listing, 0x4300));

    const FlxLine *line =
        &g_array_index(listing, FlxLine, (guint)flx_listing_find(listing, 0x4300));
    for (; flx_listing_find(listing, (uint32_t)line->target) == FLX_NONE; line++)
        ui_key("Down");
    ui_key("Return");
    ui_wait(selected_offset(window) == offset_of(listing, line->target));
    ui_key("BackSpace");
    ui_wait(selected_offset(window) == line->file_bytes.offset);
    assert_ptr_equal(flx_selection_get_record(ui_selection(window)), line->record);

    ui_click_at(ui_find("FlxMemoryMap"), 10, 12, 1);
    ui_wait(selected_offset(window) == g_array_index(listing, FlxLine, 0).file_bytes.offset);
    ui_click("README");
    ui_find("Not a program");
}

static void test_search_jumps_to_its_matches(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    FlxSelection *selection = ui_selection(window);
    ui_key("ctrl+f");
    ui_type("lazy dog");
    ui_key("Return");
    ui_wait(flx_selection_get_file_bytes(selection).length == 8);
    assert_int_equal(flx_selection_get_record(selection)->status, FLX_STATUS_BAD);
    ui_click("Match case");
    ui_find("No matches");

    ui_key("ctrl+a");
    ui_type("FRACTAL ");
    ui_key("shift+ctrl+g");
    ui_wait(flx_selection_get_track(selection)->number == 0);
    assert_int_equal(flx_selection_get_bytes(selection).length, 8);
    ui_click("Search for bytes in hex");
    ui_wait(ui_shows("“R” is not a hex digit"));
}

/* A copy of the disk whose audit changes byte 5 of README's second line. */
static char *write_altered_copy(const Scratch *scratch)
{
    char *path = write_tracks(scratch, "copy", 0, 3);
    g_autoptr(FlxDisk) disk = open_path(path);
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){1, 0, 1});
    uint8_t *bytes = g_memdup2(flx_record_payload(record), record->size);
    bytes[5] ^= 1;
    g_autoptr(GBytes) payload = g_bytes_new_take(bytes, record->size);
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    g_autoptr(FlxAudit) edited = flx_audit_with(
        empty, &(FlxEdit){FLX_EDIT_RECORD, flx_place_of_record(record), .payload = payload});
    g_autoptr(FlxAudit) audit = flx_audit_with_vouching(edited, flx_place_of_record(record), true);
    g_autofree char *beside = flx_audit_default_path(path);
    assert_true(flx_audit_save(audit, disk, beside, NULL));
    return path;
}

static void test_two_disks_are_compared(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *copy = write_altered_copy(scratch);
    FlxWindow *window = ui_open(source);
    flx_compare_window_show(GTK_WINDOW(window), ui_selection(window), (const char *[]){copy, NULL});
    ui_wait(ui_shows("1 byte differs, at offset 84"));
    ui_wait(ui_shows("79 bytes cannot be compared"));
    ui_click_at(ui_find("FlxTable"), 100, 28, 1);
    ui_wait(selected_offset(window) == 84);
    ui_click("Records");
    ui_click("Track 3, record 3 · STOCK");
    ui_wait(flx_selection_get_record(ui_selection(window))->status == FLX_STATUS_BAD);
    ui_key("Escape");
    ui_wait(ui_front() == GTK_WINDOW(window));
}

static void test_every_chosen_source_is_compared(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_tracks(scratch, "disk", 1, 2);
    g_autofree char *first = write_tracks(scratch, "first", 1, 1);
    g_autofree char *second = write_tracks(scratch, "second", 1, 2);
    FlxWindow *window = ui_open(source);
    flx_compare_window_show(GTK_WINDOW(window), ui_selection(window),
                            (const char *[]){first, second, NULL});
    ui_wait(ui_shows("Records: "));
    assert_true(ui_shows("No differences"));
}

static void test_a_bad_second_source_is_explained(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *absent = g_build_filename(scratch, "absent", NULL);
    FlxWindow *window = ui_open(source);
    /* One that is closed while it reads must go quietly. */
    gtk_window_destroy(flx_compare_window_show(GTK_WINDOW(window), ui_selection(window),
                                               (const char *[]){source, NULL}));
    flx_compare_window_show(GTK_WINDOW(window), ui_selection(window),
                            (const char *[]){absent, NULL});
    ui_wait(ui_shows("No such file"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_jumps_are_followed_and_retraced),
        ui_test(test_search_jumps_to_its_matches),
        ui_test(test_two_disks_are_compared),
        ui_test(test_every_chosen_source_is_compared),
        ui_test(test_a_bad_second_source_is_explained),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
