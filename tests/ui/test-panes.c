/* The panes, the keyboard's way among them, and small screens. */
#include "fixture.h"

#include "bytes/flx-byte-grid.h"

static bool has_focus(const char *widget)
{
    GtkWidget *focus = gtk_window_get_focus(ui_front());
    GtkWidget *wanted = ui_lookup(widget);
    return focus && wanted && (focus == wanted || gtk_widget_is_ancestor(focus, wanted));
}

static void choose_panes(const char *item)
{
    ui_click("Panes");
    ui_click(item);
}

static void test_the_keyboard_starts_on_the_files(void **state G_GNUC_UNUSED)
{
    static const char *const round[] = {"FlxMapView", "FlxFindingsView", "FlxByteGrid",
                                        "FlxFileBrowser"};
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--file", "SIEVE");
    ui_key("Down");
    ui_wait(g_str_equal(flx_selection_get_file(ui_selection(window))->name, "STOCK"));
    for (size_t i = 0; i < G_N_ELEMENTS(round); i++) {
        ui_key("F6");
        ui_wait(has_focus(round[i]));
    }
    ui_key("shift+F6");
    ui_wait(has_focus("FlxByteGrid"));
}

static void test_any_pane_is_hidden_or_given_the_window(void **state G_GNUC_UNUSED)
{
    static const char *const panes[][3] = {
        {"FlxFileBrowser", "Show Files", "Files Only"},
        {"FlxMapView", "Show Map", "Map Only"},
        {"FlxFindingsView", "Show Findings", "Findings Only"},
        {"FlxRecordBar", "Show Views", "Views Only"},
    };
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    ui_open(source);
    const int width = gtk_widget_get_width(ui_find("FlxWorkspace"));
    for (size_t i = 0; i < G_N_ELEMENTS(panes); i++) {
        choose_panes(panes[i][1]);
        ui_wait(!ui_lookup(panes[i][0]));
        choose_panes(panes[i][2]);
        ui_wait(gtk_widget_get_width(ui_find(panes[i][0])) > width - 40);
        choose_panes("Side by Side");
        choose_panes(panes[i][1]);
        ui_find(panes[i][0]);
    }
    /* Asking for what is in a hidden pane brings it back. */
    choose_panes("Map Only");
    ui_key("ctrl+l");
    ui_wait(has_focus("GtkSearchEntry"));
    ui_key("alt+1");
    ui_key("F11");
    ui_wait(!ui_lookup("FlxFileBrowser"));
    ui_key("F11");
    ui_key("F9");
    ui_wait(!ui_lookup("FlxFileBrowser"));

    ui_close_all(NULL);
    ui_open(source);
    assert_null(ui_lookup("FlxFileBrowser"));
    assert_non_null(ui_lookup("FlxMapView"));
    ui_key("F9");
    ui_find("FlxFileBrowser");
}

/* A 1080p screen at scale 2, less a desktop's top bar. */
static void assert_fits(void)
{
    GtkRequisition least;
    gtk_widget_get_preferred_size(GTK_WIDGET(ui_front()), &least, NULL);
    assert_in_range(least.width, 1, 960);
    assert_in_range(least.height, 1, 508);
}

static void test_the_window_fits_a_small_screen(void **state G_GNUC_UNUSED)
{
    static const char *const files[] = {"SIEVE", "ARTICLES", "STOCK"};
    FlxWindow *window = ui_open("--demo");
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        flx_selection_select_file(ui_selection(window),
                                  flx_disk_find_file(disk_of(window), files[i]));
        GtkStack *views = GTK_STACK(ui_find("views"));
        for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(views)); page;
             page = gtk_widget_get_next_sibling(page)) {
            gtk_stack_set_visible_child(views, page);
            ui_settle();
            assert_fits();
        }
    }
    ui_key("ctrl+f");
    assert_fits();
    ui_key("ctrl+r");
    ui_find("FlxRepairView");
    assert_fits();
    ui_key("Escape");
    ui_key("ctrl+e");
    ui_find("FlxExportDialog");
    assert_fits();
}

static void test_the_hex_has_room(void **state G_GNUC_UNUSED)
{
    ui_open("--demo", "--file", "SIEVE");
    GtkWidget *grid = ui_find("FlxByteGrid");
    const float line = flx_byte_grid_get_scene(FLX_BYTE_GRID(grid))->cell.height;
    assert_true((float)gtk_widget_get_height(grid) >= 18 * line);
}

static void test_keys_work_after_a_chooser(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source);
    static const char *const items[] = {"A Folder…", "A File…"};
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
        ui_key("alt+1");
        ui_click("Main Menu");
        ui_click("Compare With");
        ui_click(items[i]);
        ui_find("GtkFileChooserWidget");
        ui_click("Cancel");
        ui_wait(ui_front() == GTK_WINDOW(window));
        ui_key("alt+7");
        ui_find("FlxDetailsView");
    }
}

static void test_f2_renames_an_inferred_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_tracks(scratch, "disk", 1, 3);
    FlxWindow *window = ui_open(source, "--select", "1:0");
    ui_key("F2");
    ui_find("FlxFileDialog");
    ui_type("LETTER");
    ui_key("Return");
    ui_wait(flx_disk_find_file(disk_of(window), "LETTER"));
    ui_wait_for_disk(window);
    ui_key("Down");
    ui_wait(flx_selection_get_place(ui_selection(window)).track == 2);
}

static void test_the_index_gives_records_and_sheds_columns(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo");
    GtkWidget *browser = ui_find("FlxFileBrowser");
    ui_wait(ui_lookup_in(browser, "2/30") && ui_lookup_in(browser, "255") &&
            ui_lookup_in(browser, "Kind"));
    ui_key("F11");
    ui_wait(ui_lookup_in(browser, "Tracks"));
    ui_key("F11");
    gtk_window_set_default_size(GTK_WINDOW(window), 960, 540);
    ui_wait(!ui_lookup_in(browser, "Tracks") && !ui_lookup_in(browser, "Bytes"));
    assert_non_null(ui_lookup_in(browser, "Health"));
    assert_non_null(ui_lookup_in(browser, "2/30"));
    gtk_window_set_default_size(GTK_WINDOW(window), 1280, 800);
    ui_wait(ui_lookup_in(browser, "Kind"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_the_keyboard_starts_on_the_files),
        ui_test(test_the_window_fits_a_small_screen),
        ui_test(test_the_hex_has_room),
        ui_test(test_keys_work_after_a_chooser),
        ui_test(test_f2_renames_an_inferred_file),
        ui_test(test_the_index_gives_records_and_sheds_columns),
        ui_test(test_any_pane_is_hidden_or_given_the_window),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
