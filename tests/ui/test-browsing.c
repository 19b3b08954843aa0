/* The directory, the findings and the one selection that ties them together. */
#include "fixture.h"

static const char *selected_name(FlxWindow *window)
{
    const FlxFile *file = flx_selection_get_file(ui_selection(window));
    return file ? file->name : "";
}

static float top_of(const char *name)
{
    GtkWidget *browser = ui_find("FlxFileBrowser");
    graphene_rect_t bounds;
    assert_true(gtk_widget_compute_bounds(ui_lookup_in(browser, name), browser, &bounds));
    return bounds.origin.y;
}

static void test_a_file_is_picked_by_pointer_and_keys(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo");
    ui_wait(ui_shows("Q1 floppy"));
    ui_click("SIEVE");
    ui_wait(g_str_equal(selected_name(window), "SIEVE"));
    ui_wait(ui_shows("56 bytes at 4300"));
    ui_wait(ui_shows("Entry point 4300"));
    ui_key("Down");
    ui_wait(g_str_equal(selected_name(window), "STOCK"));
    ui_wait(ui_shows("damaged · 1 bad of "));
    ui_wait(ui_shows("Track 3, record 3 is bad"));
    assert_non_null(ui_lookup_in(ui_find("FlxRecordBar"), flx_status_name(FLX_STATUS_BAD)));
    assert_int_equal(flx_selection_get_record(ui_selection(window))->number, 3);
    assert_true(flx_selection_get_file_bytes(ui_selection(window)).length > 0);
    ui_key("Return");
    ui_find("FlxTextView");
}

static void test_the_directory_sorts_and_filters(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo");
    assert_true(top_of("README") < top_of("ARTICLES"));
    ui_click("Name");
    ui_wait(top_of("README") > top_of("ARTICLES"));
    ui_click("Health");
    ui_wait(top_of("STOCK") < top_of("FRACTAL"));

    GtkWidget *browser = ui_find("FlxFileBrowser");
    ui_key("ctrl+l");
    ui_type("program");
    ui_wait(!ui_lookup_in(browser, "README") && ui_lookup_in(browser, "SIEVE"));
    ui_key("Return");
    ui_wait(g_str_equal(selected_name(window), "COMPILED"));
    ui_type("zzz");
    ui_find("No file matches");
}

static void test_remnants_show_when_asked_for(void **state G_GNUC_UNUSED)
{
    ui_open("--demo");
    assert_null(ui_lookup("remnant"));
    ui_click_widget(ui_lookup_in(ui_find("FlxFileBrowser"), "GtkCheckButton"), GDK_BUTTON_PRIMARY);
    ui_find("remnant");
    ui_wait(ui_shows("MEMO: THIS FILE WAS DELETED"));
}

static void test_a_finding_leads_to_its_place(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo");
    FlxSelection *selection = ui_selection(window);
    ui_click("Track 3, record 3 · STOCK");
    ui_wait(g_str_equal(selected_name(window), "STOCK"));
    assert_int_equal(flx_selection_get_record(selection)->number, 3);
    ui_wait(ui_shows("bad · STOCK"));

    ui_key("alt+Right");
    ui_wait(flx_selection_get_record(selection)->number == 4);
    ui_key("F8");
    ui_wait(!flx_status_is_sound(flx_selection_get_record(selection)->status));
}

static void test_every_page_shows_every_demo(void **state G_GNUC_UNUSED)
{
    static const char *const pages[][2] = {
        {"Text", "FlxTextView"},   {"Table", "FlxTableView"},       {"Program", "FlxProgramView"},
        {"Flux", "FlxFluxView"},   {"Readings", "FlxReadingsView"}, {"Details", "FlxDetailsView"},
        {"Edits", "FlxEditsView"}, {"Search", "FlxSearchView"},
    };
    g_autoptr(GPtrArray) demos = flx_demos();
    FlxWindow *window = ui_open("--view=hex");
    for (guint i = 0; i < demos->len; i++) {
        const FlxChoice *demo = demos->pdata[i];
        ui_click(demo->label);
        ui_wait(disk_of(window));
        assert_string_equal(disk_of(window)->medium->id, demo->id);
        for (size_t j = 0; j < G_N_ELEMENTS(pages); j++) {
            ui_click(pages[j][0]);
            ui_find(pages[j][1]);
        }
        ui_key("ctrl+w");
        ui_find("FlxWelcome");
    }
}

static void test_details_tell_of_the_track(void **state G_GNUC_UNUSED)
{
    ui_open("--demo", "--file", "SIEVE", "--view", "details");
    ui_wait(ui_shows("30 records of 255 bytes"));
    ui_wait(ui_shows(" rpm"));
    ui_wait(ui_shows("program, protected"));
}

static void test_help_windows_open(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--view=hex");
    ui_key("ctrl+question");
    ui_find("Repair the record");
    ui_key("Escape");
    ui_wait(ui_front() == GTK_WINDOW(window));
    ui_click("Main Menu");
    ui_click("About Fluxlens");
    ui_wait(ui_shows(flx_version()));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_details_tell_of_the_track),
        ui_test(test_a_file_is_picked_by_pointer_and_keys),
        ui_test(test_the_directory_sorts_and_filters),
        ui_test(test_remnants_show_when_asked_for),
        ui_test(test_a_finding_leads_to_its_place),
        ui_test(test_every_page_shows_every_demo),
        ui_test(test_help_windows_open),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
