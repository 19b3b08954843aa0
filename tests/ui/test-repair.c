/* The readings view, repair in place, and the dialogs that make edits. */
#include "bytes/flx-byte-grid.h"
#include "charts/flx-chart.h"
#include "fixture.h"
#include "model/build.h"
#include "table/flx-table.h"

static const FlxRecord *selected(FlxWindow *window)
{
    return flx_selection_get_record(ui_selection(window));
}

static const FlxAudit *audit_of(FlxWindow *window)
{
    return flx_document_get_audit(flx_window_get_document(window));
}

static void open_dialog(FlxWindow *window, const char *action, const char *type)
{
    assert_true(gtk_widget_activate_action(GTK_WIDGET(window), action, NULL));
    ui_find(type);
}

static void start_repair(void)
{
    ui_key("ctrl+r");
    ui_find("FlxRepairView");
}

static void close_dialog(FlxWindow *window, const char *button)
{
    ui_click(button);
    ui_wait(ui_front() == GTK_WINDOW(window) && !ui_lookup("FlxRepairView"));
    ui_wait_for_disk(window);
}

/* Opens the demo's scratched tracks, which were read twice, on the first record that suits. */
static FlxWindow *open_scratched(const Scratch *scratch, bool (*suits)(const FlxRecord *))
{
    g_autofree char *source = write_tracks(scratch, "disk", 29, 37);
    FlxWindow *window = ui_open(source, "--view", "readings");
    const GPtrArray *tracks = disk_of(window)->tracks;
    for (guint i = 0; i < tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            if (suits(records->pdata[j])) {
                flx_selection_select_record(ui_selection(window), records->pdata[j]);
                return window;
            }
        }
    }
    fail_msg("The demo has no such record.");
    return window;
}

/* Swapping two bytes keeps the sum. Whether the demo has candidates depends on the decoder. */
static FlxReading *plant_candidate(const FlxRecord *record)
{
    FlxReading *candidate = flx_reading_copy(record->best);
    uint8_t *payload = candidate->frame + candidate->payload_offset;
    payload[0] = flx_record_payload(record)[4];
    payload[4] = flx_record_payload(record)[0];
    assert_false(flx_reading_same_payload(candidate, record->best));
    g_ptr_array_insert(record->candidates, 0, flx_reading_copy(candidate));
    return candidate;
}

static bool is_missing(const FlxRecord *record)
{
    return record->status == FLX_STATUS_MISSING && record->size;
}

static void test_a_reading_is_picked_and_used(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--view", "readings");
    FlxSelection *selection = ui_selection(window);
    const FlxRecord *record = flx_disk_find_record(disk_of(window), (FlxPlace){1, 0, 0});
    g_autoptr(FlxReading) rival = plant_candidate(record);
    g_ptr_array_add(record->readings, flx_reading_copy(rival));
    flx_selection_select_record(selection, record);
    ui_wait(ui_shows("in dispute"));
    ui_click("Only differences");
    ui_click("Next difference (N)");
    ui_wait(flx_selection_get_bytes(selection).length == 1);
    const size_t first = flx_selection_get_bytes(selection).offset;
    ui_key("n");
    ui_wait(flx_selection_get_bytes(selection).offset != first);

    ui_click_at(ui_find("FlxTable"), 40, 28, 1);
    ui_wait(flx_selection_get_reading(selection) == selected(window)->best);
    ui_key("Down");
    ui_wait(flx_selection_get_reading(selection) == record->readings->pdata[1]);
    ui_click("Use This Reading");
    ui_wait(selected(window)->best->method & FLX_METHOD_EDIT);
    assert_true(flx_reading_same_payload(selected(window)->best, rival));
}

static void test_a_candidate_is_chosen_and_reverted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", "1:0");
    g_autoptr(FlxReading) candidate = plant_candidate(selected(window));
    const FlxStatus before = selected(window)->status;
    start_repair();
    ui_click("Candidate 1");
    ui_wait(ui_shows("proves nothing"));
    close_dialog(window, "Apply");
    assert_true(flx_reading_same_payload(selected(window)->best, candidate));
    assert_string_equal(flx_audit_edit(audit_of(window), 0)->text, "candidate 1");

    start_repair();
    close_dialog(window, "Revert to As Read");
    assert_int_equal(selected(window)->status, before);
}

static void test_the_checksum_follows_the_typing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", "3:0");
    start_repair();
    assert_false(gtk_widget_is_sensitive(ui_find("Apply")));
    ui_type("ee");
    ui_wait(ui_shows("The bytes give the checksum"));
    ui_key("BackSpace");
    ui_wait(ui_shows("match the stored checksum"));
    ui_type("g");
    ui_wait(ui_shows("Type hex digits"));

    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
    gdk_clipboard_set_text(clipboard, "41 42");
    ui_key("ctrl+End ctrl+v");
    ui_wait(ui_shows("more than fits"));
    ui_key("ctrl+Home ctrl+v");
    ui_wait(ui_shows("Offset 02"));
    ui_key("Tab");
    gdk_clipboard_set_text(clipboard, "Ä!");
    ui_key("ctrl+v");
    ui_wait(ui_shows("Offset 04"));
    ui_key("ctrl+Return");
    ui_wait(selected(window)->best->method & FLX_METHOD_EDIT);
    assert_memory_equal(flx_record_payload(selected(window)), "AB[!", 4);
    assert_int_equal(selected(window)->status, FLX_STATUS_BAD);

    start_repair();
    assert_false(gtk_widget_is_sensitive(ui_find("Apply")));
    ui_click("I vouch for these bytes");
    close_dialog(window, "Apply");
    assert_int_equal(selected(window)->status, FLX_STATUS_EDITED);
    assert_true(flx_audit_details(audit_of(window), flx_audit_edit(audit_of(window), 0))->vouched);
}

static const FlxByteContent *shown_bytes(void)
{
    return flx_byte_grid_get_scene(FLX_BYTE_GRID(ui_find("FlxByteGrid")))->content;
}

static bool has_label(const char *label)
{
    const GArray *spans = shown_bytes()->spans;
    for (guint i = 0; i < spans->len; i++) {
        if (g_str_equal(g_array_index(spans, FlxSpan, i).label, label))
            return true;
    }
    return false;
}

static void test_flux_and_labels_follow_the_repair(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--file", "SIEVE");
    start_repair();
    assert_ptr_equal(ui_front(), window);
    assert_true(has_label("Load address 4300"));
    ui_key("Right Right");
    ui_type("50");
    ui_wait(has_label("Load address 5000"));
    const FlxSelection *flux = FLX_CHART(ui_find("FlxTimelineView"))->selection;
    assert_int_equal(flx_selection_get_bytes(flux).offset,
                     selected(window)->best->payload_offset + 3);

    ui_key("ctrl+w");
    ui_wait(ui_has_toasted("Apply or cancel the repair first"));
    ui_key("ctrl+z");
    ui_wait(has_label("Load address 4300"));
    ui_key("Escape");
    ui_find("FlxFileBrowser");
    assert_int_equal(flx_audit_count(audit_of(window)), 0);
}

static void test_the_value_that_satisfies_the_sum(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", "1:0");
    start_repair();
    assert_false(ui_shows("would satisfy"));
    /* The line begins FL. One more than F takes one less than L. */
    ui_type("47");
    ui_wait(ui_shows("4B “K” here would satisfy the sum"));
    ui_click("Use It");
    ui_wait(ui_shows("proves nothing"));
    close_dialog(window, "Apply");
    assert_memory_equal(flx_record_payload(selected(window)), "GKUX", 4);
    assert_true(flx_audit_details(audit_of(window), flx_audit_edit(audit_of(window), 0))->fitted);
}

static void test_unread_bytes_are_shown_so_until_typed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    FlxRecord *record = (FlxRecord *)flx_disk_find_record(disk_of(window), (FlxPlace){1, 0, 0});
    FlxReading *reading = (FlxReading *)record->best;
    g_free(reading->doubt);
    reading->doubt = g_malloc0(reading->frame_size);
    memset(reading->doubt + reading->payload_offset + 1, FLX_DOUBT_UNREAD, 2);
    record->status = reading->status = FLX_STATUS_BAD;
    flx_selection_select_payload(ui_selection(window), record, (FlxRange){0, 4});
    ui_wait(ui_shows("sum untested"));
    ui_key("alt+1 ctrl+c");
    g_autofree char *copied = ui_clipboard();
    assert_string_equal(copied, "46 ?? ?? 58");

    start_repair();
    ui_wait(ui_shows("2 bytes are still unread"));
    assert_false(ui_shows("would satisfy"));
    ui_key("Right");
    ui_wait(ui_shows("Offset 01 (1) · never read"));
    ui_type("4c");
    ui_wait(ui_shows("55 “U” here would satisfy the sum"));
    /* What stands in for the last one happens to fit the sum, and must not pass for typed. */
    assert_false(gtk_widget_is_sensitive(ui_find("Apply")));
    ui_type("55");
    ui_wait(gtk_widget_is_sensitive(ui_find("Apply")));
    assert_false(shown_bytes()->all_marks & FLX_BYTE_UNREAD);
}

static void test_readings_that_agree_share_a_row(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--view", "readings");
    FlxSelection *selection = ui_selection(window);
    FlxRecord *record = (FlxRecord *)flx_disk_find_record(disk_of(window), (FlxPlace){1, 0, 0});
    assert_int_equal(record->readings->len, 1);
    for (int i = 0; i < 5; i++) {
        FlxReading *copy = flx_reading_copy(record->best);
        if (i % 2 == 0)
            copy->frame[copy->payload_offset]++;
        g_ptr_array_add(record->readings, copy);
    }
    flx_selection_select_record(selection, record);
    ui_wait(ui_shows("6 readings in 2 versions"));
    ui_key("alt+6 ctrl+End");
    ui_wait(flx_selection_get_reading(selection) == record->readings->pdata[1]);
    assert_int_equal(flx_table_get_cursor(FLX_TABLE(ui_find("FlxTable"))).row, 1);
    ui_key("Return ctrl+End");
    ui_wait(flx_selection_get_reading(selection) == record->readings->pdata[5]);
    ui_key("Return ctrl+End");
    ui_wait(flx_selection_get_reading(selection) == record->readings->pdata[1]);
}

static void test_accession_and_operator_are_recorded(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    ui_click("Main Menu");
    ui_click("Accession and Operator…");
    ui_fill("accession", "1987.44");
    ui_fill("operator", "Bench 2");
    close_dialog(window, "Apply");
    ui_wait(ui_shows("1987.44 · Q1 floppy"));
    add_note(window, "Cleaned");
    ui_click("Edits");
    ui_wait(ui_shows("UTC by Bench 2"));
    ui_key("ctrl+s");
    ui_wait(ui_has_toasted("Saved the audit"));
    assert_string_equal(flx_audit_accession(audit_of(ui_open(source))), "1987.44");
}

static void test_a_missing_record_is_typed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    FlxWindow *window = open_scratched(scratch, is_missing);
    ui_find("No readings");
    start_repair();
    ui_wait(ui_shows("still unread"));
    g_autoptr(GString) hex = g_string_new(NULL);
    for (uint32_t i = 0; i < selected(window)->size; i++)
        g_string_append(hex, "c3 ");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), hex->str);
    ui_key("ctrl+v");
    ui_wait(ui_shows("no stored checksum"));
    close_dialog(window, "Apply");
    assert_int_equal(flx_record_payload(selected(window))[0], 0xc3);
}

static void test_a_track_is_given_a_size(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", "3:0");
    open_dialog(window, "win.repair-track", "FlxTrackDialog");
    ui_key("alt+s ctrl+a");
    ui_type("40");
    close_dialog(window, "Apply");
    assert_int_equal(flx_audit_edit(audit_of(window), 0)->record_size, 40);
    assert_int_equal(selected(window)->size, 40);

    open_dialog(window, "win.repair-track", "FlxTrackDialog");
    close_dialog(window, "Revert");
    assert_int_equal(selected(window)->size, 79);
}

static void test_an_inferred_file_is_named_and_bounded(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_tracks(scratch, "disk", 1, 3);
    FlxWindow *window = ui_open(source, "--select", "1:0");
    open_dialog(window, "win.repair-file", "FlxFileDialog");
    ui_key("BackSpace");
    ui_wait(ui_shows("needs a name"));
    ui_type("<i>LETTER");
    ui_key("alt+t ctrl+a");
    ui_type("999");
    ui_wait(ui_shows("does not exist"));
    ui_key("ctrl+a 1");
    ui_wait(ui_shows("2 records · 158 bytes"));
    close_dialog(window, "Apply");
    const FlxFile *file = flx_disk_find_file(disk_of(window), "<i>LETTER");
    assert_int_equal(g_bytes_get_size(file->data), 158);
    assert_int_equal(file->status, FLX_FILE_EDITED);

    open_dialog(window, "win.repair-file", "FlxFileDialog");
    ui_type("AGAIN");
    close_dialog(window, "Apply");
    assert_int_equal(g_bytes_get_size(flx_disk_find_file(disk_of(window), "AGAIN")->data), 158);
    assert_int_equal(flx_audit_count(audit_of(window)), 1);
}

static void test_a_note_finds_its_subject(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", BAD_PLACE);
    open_dialog(window, "win.add-note", "FlxNoteDialog");
    ui_type("See the sleeve");
    ui_choose("GtkDropDown", "File “STOCK”");
    close_dialog(window, "Apply");
    assert_string_equal(find_finding(disk_of(window), "user-note")->message,
                        "Note on “STOCK”: See the sleeve");

    open_dialog(window, "win.add-note", "FlxNoteDialog");
    ui_choose("GtkDropDown", "File “STOCK”");
    close_dialog(window, "Remove Note");
    assert_int_equal(flx_audit_count(audit_of(window)), 0);
}

static void test_a_note_stays_with_its_subject(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", BAD_PLACE);
    add_note(window, "Scratched.");
    open_dialog(window, "win.add-note", "FlxNoteDialog");
    ui_type(" See the sleeve");
    ui_choose("GtkDropDown", "File “STOCK”");
    close_dialog(window, "Apply");
    assert_string_equal(flx_audit_edit(audit_of(window), 1)->text, "See the sleeve");
}

static void test_a_combined_reading_is_not_one_more_read(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", "1:0");
    FlxReading *combined = flx_reading_copy(selected(window)->best);
    combined->method |= FLX_METHOD_COMBINED;
    flx_record_add_reading((FlxRecord *)selected(window), combined);
    start_repair();
    assert_true(ui_shows("read as 46 ×1"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_a_reading_is_picked_and_used),
        ui_test(test_a_candidate_is_chosen_and_reverted),
        ui_test(test_the_checksum_follows_the_typing),
        ui_test(test_flux_and_labels_follow_the_repair),
        ui_test(test_the_value_that_satisfies_the_sum),
        ui_test(test_unread_bytes_are_shown_so_until_typed),
        ui_test(test_readings_that_agree_share_a_row),
        ui_test(test_accession_and_operator_are_recorded),
        ui_test(test_a_missing_record_is_typed),
        ui_test(test_a_track_is_given_a_size),
        ui_test(test_an_inferred_file_is_named_and_bounded),
        ui_test(test_a_note_finds_its_subject),
        ui_test(test_a_note_stays_with_its_subject),
        ui_test(test_a_combined_reading_is_not_one_more_read),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
