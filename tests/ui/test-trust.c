/* Bytes that pass their checksum and may still be wrong must not look sound in any view.
 *
 * The demo has no such cases, so each test plants its own before anything selects it. */
#include "bytes/flx-byte-grid.h"
#include "fixture.h"
#include "model/build.h"

static guint marks_on_screen(void)
{
    return flx_byte_grid_get_scene(FLX_BYTE_GRID(ui_find("FlxByteGrid")))->content->all_marks;
}

static FlxRecord *good_record(FlxWindow *window)
{
    const FlxRecord *record = flx_disk_find_record(disk_of(window), (FlxPlace){1, 0, 0});
    assert_int_equal(record->status, FLX_STATUS_GOOD);
    return (FlxRecord *)record;
}

static void test_neither_of_two_rivals_looks_sound(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    FlxRecord *record = good_record(window);
    FlxReading *rival = flx_reading_copy(record->best);
    rival->frame[rival->payload_offset]++;
    rival->frame[rival->payload_offset + 1]--;
    flx_record_add_reading(record, rival);

    flx_selection_select_record(ui_selection(window), record);
    flx_selection_select_reading(ui_selection(window), rival);
    ui_wait(ui_shows("the reading shown is guessed"));
    assert_true(marks_on_screen() & FLX_BYTE_UNSOUND);
    ui_click("Readings");
    ui_wait(ui_shows("2 readings · 2 guessed"));
}

static void test_a_good_record_that_may_not_belong_to_its_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    const FlxFile *file = flx_disk_find_file(disk_of(window), "SIEVE");
    g_array_index(file->pieces, FlxPiece, 0).guessed = true;

    ui_click("SIEVE");
    ui_wait(ui_shows("unsound"));
    assert_true(marks_on_screen() & FLX_BYTE_UNSOUND);
    ui_click("Record");
    ui_wait(!(marks_on_screen() & FLX_BYTE_UNSOUND));
}

static void test_a_sum_that_was_spent_is_not_shown_as_matching(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    FlxRecord *record = good_record(window);
    ((FlxReading *)record->best)->method |= FLX_METHOD_GUESS;
    record->status = FLX_STATUS_GUESSED;

    flx_selection_select_record(ui_selection(window), record);
    const FlxCheck *check = &record->best->checks[record->best->n_checks - 1];
    g_autofree char *fitted = g_strdup_printf("· %s %02X fitted", check->label, check->stored);
    ui_wait(ui_shows(fitted));

    ui_click("Repair");
    GtkWidget *repair = ui_find("FlxRepairView");
    assert_null(ui_lookup_in(repair, flx_status_name(FLX_STATUS_GOOD)));
    assert_true(ui_shows("proves nothing"));
}

static void test_a_block_that_was_never_read_has_no_tick(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--view", "program");
    FlxFile *file = (FlxFile *)flx_disk_find_file(disk_of(window), "SIEVE");
    /* The directory wants more of the record than it has, so zeros stand in for all of it. */
    g_array_index(file->pieces, FlxPiece, 0).record_offset = 1;

    ui_click("SIEVE");
    GtkWidget *badge = ui_lookup_in(ui_find("FlxProgramView"), "FlxBadge");
    assert_string_equal(gtk_widget_get_name(badge), "missing");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_neither_of_two_rivals_looks_sound),
        ui_test(test_a_good_record_that_may_not_belong_to_its_file),
        ui_test(test_a_sum_that_was_spent_is_not_shown_as_matching),
        ui_test(test_a_block_that_was_never_read_has_no_tick),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
