/* The shelf's page, its search, twins and the bag. */
#include "shelf/fixture.h"
#include "shelf/flx-shelf-model.h"
#include "ui/fixture.h"

/* "patient" has lost its INDEX and has a hole. "broken.scp" is no capture. */
static char *write_shelf(const Scratch *scratch)
{
    g_autoptr(Q1Plan) donor = PLAN("COPY", "SORT");
    g_autoptr(Q1Plan) other = PLAN("LEDGER");
    g_autoptr(Q1Plan) patient = PLAN("SORT", "COPY");
    memcpy(planned_bytes(other, 1, 2) + 10, "Overtime paid", 13);
    planned_bytes(patient, 2, 0)[50] ^= 1;
    q1_plan_wipe_track(patient, 0, 0);
    shelve(scratch, "museum/donor", donor);
    shelve(scratch, "museum/other", other);
    g_free(write_disk(scratch, "museum/patient", patient, &(Hole){1, 2, 100, 12}));
    scratch_write(scratch, "museum/broken.scp", "SCP", 3);
    return g_build_filename(scratch, "museum", NULL);
}

static bool shows_disk(FlxWindow *window, const char *name)
{
    return disk_of(window) && g_str_equal(disk_of(window)->name, name) &&
           !flx_document_get_job(flx_window_get_document(window));
}

static void wait_for_shelf(FlxWindow *window)
{
    ui_find("FlxShelfView");
    ui_wait(!flx_shelf_model_get_job(flx_shelf_model_of(flx_window_get_document(window))));
    ui_settle();
}

static FlxWindow *open_collection(const char *path)
{
    FlxWindow *window = ui_open(path);
    wait_for_shelf(window);
    return window;
}

static void open_row(FlxWindow *window, const char *name)
{
    ui_click(name);
    ui_key("Return");
    ui_wait(shows_disk(window, name));
    ui_settle();
}

static void test_disks_are_opened_in_the_tables_order(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = write_shelf(scratch);
    FlxWindow *window = open_collection(path);
    assert_true(ui_shows("4 disks · 1 with damage · 1 not read"));
    assert_true(ui_shows("1 bad record"));

    open_row(window, "donor");
    assert_false(gtk_widget_is_sensitive(ui_find("Previous Disk")));
    ui_click("Next Disk");
    ui_wait(shows_disk(window, "other"));
    ui_click("Back to the Shelf");
    wait_for_shelf(window);

    ui_click("Health");
    open_row(window, "patient");
    ui_key("alt+Next");
    ui_wait(shows_disk(window, "donor"));
    ui_key("alt+Home");
    wait_for_shelf(window);

    ui_key("ctrl+l");
    ui_type("damaged");
    ui_wait(!ui_lookup("donor") && ui_lookup("patient"));
    ui_type(" nonsense");
    ui_find("No disk matches");
    ui_key("ctrl+w");
    ui_find("FlxWelcome");
}

static void test_a_match_opens_its_disk(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = write_shelf(scratch);
    FlxWindow *window = open_collection(path);
    ui_key("ctrl+f");
    ui_type("overtime");
    ui_wait(ui_shows("1 match on 1 disk"));
    ui_click("other · LEDGER");
    ui_key("Return");
    ui_wait(shows_disk(window, "other"));
    const FlxRange bytes = flx_selection_get_file_bytes(ui_selection(window));
    assert_int_equal(bytes.offset, 2 * RECORD_SIZE + 10);
    ui_key("ctrl+shift+f");
    ui_find("other · LEDGER");
    ui_click("Search for bytes in hex");
    ui_find("Cannot search for that");
}

static void test_twins_are_adopted_when_asked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = write_shelf(scratch);
    FlxWindow *window = open_collection(path);
    FlxDocument *document = flx_window_get_document(window);
    open_row(window, "patient");
    ui_key("ctrl+t");
    ui_find("From SORT on donor, track 2, record 2");
    assert_true(ui_shows("Confirmed: changes"));
    assert_false(flx_document_is_modified(document));

    ui_click("Adopt All Confirmed");
    ui_wait(flx_disk_find_file(disk_of(window), "SORT"));
    assert_int_equal(record_at(disk_of(window), 1, 2)->status, FLX_STATUS_EDITED);
    ui_find("No repairs");
    ui_click("Names");
    ui_find("track-02 → COPY");
    ui_wait(!ui_lookup("track-01 → SORT"));
    ui_click("Adopt");
    ui_wait(flx_disk_find_file(disk_of(window), "COPY"));

    ui_click("This File");
    ui_find("donor · SORT");
    ui_key("Escape");
    ui_wait(ui_front() == GTK_WINDOW(window));
    ui_click("Save the Audit");
    ui_wait(!flx_document_is_modified(document));
    ui_click("Back to the Shelf");
    ui_wait(ui_shows("3 edits"));
    assert_false(ui_shows("1 bad record"));
}

static void test_a_lone_disk_can_be_given_a_shelf(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = write_shelf(scratch);
    g_autofree char *patient = g_build_filename(path, "patient", NULL);
    FlxWindow *window = ui_open(patient);
    ui_click("Twins");
    ui_find("No repairs");
    ui_click("Choose a Shelf…");
    choose_path(path);
    ui_find("Shelf: museum");
    ui_find("From SORT on donor, track 2, record 2");
    ui_click("Adopt");
    ui_wait(record_at(disk_of(window), 1, 2)->status == FLX_STATUS_EDITED);
}

static void test_the_shelf_is_bagged(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Scratch) out = scratch_new();
    g_autofree char *path = write_shelf(scratch);
    scratch_write(out, "museum-bag/letter.txt", "Dear Sir", 8);
    open_collection(path);
    ui_click("Export Bag…");
    choose_path(out);
    ui_find("The bag is ready");
    assert_true(ui_shows("3 disks, 1 with damage"));
    g_autofree char *manifest = read_file(out, "museum-bag-2/manifest-sha512.txt", NULL);
    assert_contains(manifest, "data/other/files/LEDGER\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_disks_are_opened_in_the_tables_order),
        ui_test(test_a_match_opens_its_disk),
        ui_test(test_twins_are_adopted_when_asked),
        ui_test(test_a_lone_disk_can_be_given_a_shelf),
        ui_test(test_the_shelf_is_bagged),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
