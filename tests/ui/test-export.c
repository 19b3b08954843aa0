/* Exporting files, images, reports and pictures. */
#include "fixture.h"
#include "flx-state.h"

#include <fluxlens/convert.h>

static void export_to(const char *folder)
{
    ui_fill("folder", folder);
    ui_click("Export");
}

static void open_export(const char *item)
{
    ui_click("Export");
    ui_click(item);
    ui_find("FlxExportDialog");
}

static void assert_starts(const char *folder, const char *name, const char *start)
{
    g_autofree char *content = read_file(folder, name, NULL);
    assert_non_null(content);
    assert_memory_equal(content, start, strlen(start));
}

static void test_one_file_in_each_form(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    FlxWindow *window = ui_open("--demo", "--file", "SIEVE");
    ui_key("ctrl+e");
    export_to(scratch);
    ui_wait(ui_has_toasted("Exported “SIEVE”"));
    size_t size = 0;
    g_autofree char *raw = read_file(scratch, "SIEVE", &size);
    g_autoptr(GBytes) bytes = g_bytes_new_static(raw, size);
    assert_true(g_bytes_equal(bytes, flx_selection_get_file(ui_selection(window))->data));

    ui_key("ctrl+e");
    ui_choose("form", "Intel HEX");
    ui_click("Export");
    ui_wait(ui_has_toasted("Exported “SIEVE.hex”"));
    assert_starts(scratch, "SIEVE.hex", ":");
}

static void test_several_files_with_unsound_ranges_told(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    ui_open("--demo");
    ui_click("README");
    ui_hold("ctrl", true);
    ui_click("STOCK");
    ui_hold("ctrl", false);
    ui_click_widget(ui_find("STOCK"), GDK_BUTTON_SECONDARY);
    ui_click("Export…");
    ui_find("The 2 selected files");
    ui_wait(ui_shows("STOCK is damaged: bytes 237-315"));
    export_to(scratch);
    ui_find("Exported, but not all of it is sound");
    ui_wait(ui_shows("237-315"));
    assert_starts(scratch, "README", "FLUXLENS DEMO DISK");
    assert_starts(scratch, "STOCK.account.txt", "Fluxlens account");
    assert_null(read_file(scratch, "SIEVE", NULL));
}

static void test_nothing_is_replaced_unasked(void **state G_GNUC_UNUSED)
{
    static const char *const answers[][2] = {
        {"Cancel", "mine"}, {"Skip", "mine"}, {"Replace", "FLUXLENS"}};
    g_autoptr(Scratch) scratch = scratch_new();
    FlxWindow *window = ui_open("--demo");
    for (size_t i = 0; i < G_N_ELEMENTS(answers); i++) {
        g_autofree char *folder = g_build_filename(scratch, answers[i][0], NULL);
        scratch_write(folder, "README", "mine", 4);
        ui_key("ctrl+e");
        export_to(folder);
        ui_find("Replace “README”?");
        ui_click(answers[i][0]);
        if (i)
            ui_click("Close");
        ui_wait(ui_front() == GTK_WINDOW(window));
        assert_starts(folder, "README", answers[i][1]);
        g_autofree char *other = read_file(folder, "WAVES", NULL);
        assert_int_equal(other != NULL, i > 0);
    }
}

static void test_the_capture_is_no_place_to_write(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    ui_open(source, "--file", "SIEVE");
    ui_key("ctrl+e");
    export_to(source);
    ui_find("The export could not be finished");
    assert_null(read_file(source, "SIEVE", NULL));
}

static FlxStatus status_in_image(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(FlxDisk) disk = open_path(path);
    return flx_disk_find_record(disk, (FlxPlace){3, 0, 3})->status;
}

static void test_checksums_are_made_valid_only_when_asked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    ui_open(source);
    for (int fix = 0; fix < 2; fix++) {
        open_export("Disk Image…");
        ui_choose("form", "Re-mastered HFE image");
        ui_fill("name", fix ? "fixed.hfe" : "true.hfe");
        if (fix)
            ui_click("Give unsound data valid checksums");
        export_to(scratch);
        ui_click("Close");
    }
    assert_int_equal(status_in_image(scratch, "true.hfe"), FLX_STATUS_BAD);
    assert_int_equal(status_in_image(scratch, "fixed.hfe"), FLX_STATUS_GOOD);
}

static void test_reports_and_pictures(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][4] = {
        {"Audit Report…", "Web page (HTML)", "disk-report.html", "<!DOCTYPE html"},
        {"Audit Report…", "JSON", "disk-report.json", "{"},
        {"Picture of the Map…", "PNG", "disk-map.png", "\x89PNG"},
        {"Picture of the Histogram…", "SVG", "disk-histogram.svg", "<"},
    };
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *folder = g_build_filename(scratch, "new", NULL);
    ui_open(source);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        open_export(cases[i][0]);
        ui_choose("form", cases[i][1]);
        export_to(folder);
        ui_wait(ui_has_toasted(cases[i][2]));
        assert_starts(folder, cases[i][2], cases[i][3]);
    }
}

static void test_a_real_disk_from_listing_to_export(void **state G_GNUC_UNUSED)
{
    g_autofree char *source = corpus_path("q1/Felsökningsdiskett");
    g_autoptr(Scratch) scratch = scratch_new();
    ui_open(source);
    ui_wait(ui_shows("22 files"));
    ui_click("SCR");
    ui_find("111 bytes at 4300");
    ui_find("Entry point 4300");
    open_export("Files…");
    export_to(scratch);
    ui_wait(ui_has_toasted("Exported “SCR”"));
    size_t size = 0;
    g_autofree char *content = read_file(scratch, "SCR", &size);
    assert_int_equal(size, 255);
    assert_memory_equal(content, "\x0d\x00\x43\x6f", 4);
}

static void test_a_folder_whose_name_is_not_utf8(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *folder = g_build_filename(scratch, "r\xe4ttat", NULL);
    scratch_write(folder, "other", "", 0);
    flx_state_set_path("export-folder", folder);
    ui_open("--demo", "--file", "README");
    ui_key("ctrl+e");
    ui_find("FlxExportDialog");
    ui_click("Export");
    ui_wait(ui_has_toasted("Exported “README”"));
    assert_starts(folder, "Q1 demo disk/README", "FLUXLENS DEMO DISK");
}

static void test_a_report_without_content(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    ui_open(source);
    for (int hidden = 0; hidden < 2; hidden++) {
        const char *name = hidden ? "bare.html" : "full.html";
        ui_key("ctrl+p");
        ui_fill("name", name);
        if (hidden)
            ui_click("Leave out the disk’s content");
        export_to(scratch);
        ui_wait(ui_has_toasted(name));
        g_autofree char *page = read_file(scratch, name, NULL);
        assert_int_equal(strstr(page, "SIEVE") == NULL, hidden);
    }
}

static void test_a_form_that_cannot_be_made_is_disabled(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_tracks(scratch, "disk", 1, 3);
    g_autoptr(GPtrArray) forms = flx_disk_forms(disk_of(ui_open(source)));
    const FlxForm *image = forms->pdata[0];
    assert_string_equal(image->extension, ".BIN");
    open_export("Disk Image…");
    GtkDropDown *form = GTK_DROP_DOWN(ui_find("form"));
    assert_int_equal(gtk_drop_down_get_selected(form), 1);
    assert_true(gtk_widget_is_sensitive(ui_find("Export")));

    ui_click("form");
    ui_wait(ui_shows("from the INDEX"));
    assert_false(gtk_widget_is_sensitive(ui_find(image->label)));
    ui_click_widget(ui_find(image->label), GDK_BUTTON_PRIMARY);
    assert_int_equal(gtk_drop_down_get_selected(form), 1);
    ui_key("Escape");
}

/* Makes a file manager that only notes what it was asked to open. */
static void install_file_manager(const char *note)
{
    g_autofree char *entry = g_strdup_printf(
        "[Desktop Entry]\nType=Application\nName=Files\nMimeType=inode/directory;\nExec=ln -s %%f "
        "%s\n",
        note);
    static const char choice[] = "[Default Applications]\ninode/directory=files.desktop\n";
    scratch_write(g_get_user_data_dir(), "applications/files.desktop", entry, strlen(entry));
    scratch_write(g_get_user_config_dir(), "mimeapps.list", choice, strlen(choice));
}

static void test_a_folder_is_named_after_the_disk_and_offered(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *note = g_build_filename(scratch, "opened", NULL);
    install_file_manager(note);
    /* The first is where the capture lies, under the disk's own name. */
    static const char *const cases[][2] = {{".", "disk-export"}, {"out", "out/disk"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *parent = g_canonicalize_filename(cases[i][0], scratch);
        g_autofree char *folder = g_build_filename(scratch, cases[i][1], NULL);
        assert_int_equal(g_mkdir_with_parents(parent, 0700), 0);
        flx_state_set_path("export-folder", parent);
        ui_open(source, "--file", "README");
        ui_key("ctrl+e");
        ui_find("FlxExportDialog");
        ui_click("Export");
        ui_click("Open Folder");
        assert_starts(folder, "README", "FLUXLENS DEMO DISK");
        ui_wait(g_file_test(note, G_FILE_TEST_IS_SYMLINK));
        g_autofree char *opened = g_file_read_link(note, NULL);
        assert_string_equal(opened, folder);
        g_autofree char *remembered = flx_state_get_path("export-folder");
        assert_string_equal(remembered, parent);
        assert_int_equal(remove(note), 0);
        ui_close_all(NULL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_a_folder_is_named_after_the_disk_and_offered),
        ui_test(test_a_report_without_content),
        ui_test(test_a_form_that_cannot_be_made_is_disabled),
        ui_test(test_one_file_in_each_form),
        ui_test(test_several_files_with_unsound_ranges_told),
        ui_test(test_nothing_is_replaced_unasked),
        ui_test(test_the_capture_is_no_place_to_write),
        ui_test(test_checksums_are_made_valid_only_when_asked),
        ui_test(test_reports_and_pictures),
        ui_test(test_a_real_disk_from_listing_to_export),
        ui_test(test_a_folder_whose_name_is_not_utf8),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
