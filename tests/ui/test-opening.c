/* Every way to open a disk, and what is said when it cannot be. */
#include "charts/flx-map-view.h"
#include "fixture.h"
#include "flx-progress.h"

#include <fluxlens/explain.h>
#include <unistd.h>

static void test_the_dialog_opens_a_folder(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open("--view=hex");
    ui_click("Open Folder…");
    choose_path(source);
    ui_find("SIEVE");
    assert_string_equal(disk_of(window)->paths[0], source);
}

static void test_one_track_file_opens_its_set_and_more_is_added(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *track = g_build_filename(source, "C_S0T01.000", NULL);
    g_autofree char *more = write_tracks(scratch, "more", 2, 5);
    FlxWindow *window = ui_open("--view=hex");
    ui_key("ctrl+o");
    choose_path(track);
    ui_click("SIEVE");
    assert_int_equal(disk_of(window)->captures->len, 4);

    ui_click("Open");
    ui_click("Add Folder to This Disk…");
    choose_path(more);
    ui_wait(g_strv_length(disk_of(window)->paths) == 2);
    assert_int_equal(flx_disk_find_record(disk_of(window), (FlxPlace){5, 0, 0})->status,
                     FLX_STATUS_GOOD);
    assert_string_equal(flx_selection_get_file(ui_selection(window))->name, "SIEVE");
}

static void test_a_drop_opens_a_folder(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *uri = g_filename_to_uri(source, NULL, NULL);
    g_autofree char *line = g_strconcat(uri, "\r\n", NULL);
    g_autoptr(GBytes) list = g_bytes_new(line, strlen(line));
    g_autoptr(GdkContentProvider) content =
        gdk_content_provider_new_for_bytes("text/uri-list", list);
    FlxWindow *window = ui_open("--view=hex");

    GtkWidget *icon = gtk_label_new("disk");
    GtkDragSource *drag = g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL);
    gtk_widget_add_controller(icon, GTK_EVENT_CONTROLLER(drag));
    ui_show(icon, 80, 80);
    ui_move_to(icon, 10, 10);
    ui_press(true);
    for (int step = 0; step < 500 && !gtk_drag_source_get_drag(drag); step++)
        ui_move_to(icon, 40 + step % 2, 40);
    GdkDrag *held = gtk_drag_source_get_drag(drag);
    assert_non_null(held);
    for (int step = 0; step < 4 || (step < 500 && !gdk_drag_get_selected_action(held)); step++)
        ui_move_to(GTK_WIDGET(window), 640 + step % 2, 400);
    ui_press(false);
    ui_wait(disk_of(window));
    assert_string_equal(disk_of(window)->name, "disk");
}

static void test_a_bad_source_is_named_and_costs_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *empty = g_build_filename(scratch, "<i>&.scp", NULL);
    scratch_write(scratch, "<i>&.scp", "", 0);
    FlxWindow *window = ui_open(empty);
    ui_wait(ui_shows("The disk could not be opened") && ui_shows("<i>&.scp") && ui_shows("empty"));
    ui_find("FlxWelcome");

    flx_window_open(window, flx_launch_new((const char *[]){source, NULL}, NULL));
    ui_find("SIEVE");
    assert_false(ui_shows("could not be opened"));
    flx_window_open(window, flx_launch_new((const char *[]){empty, NULL}, NULL));
    ui_click("Dismiss");
    assert_string_equal(disk_of(window)->name, "disk");
}

static void test_foreign_flux_shows_its_histogram(void **state G_GNUC_UNUSED)
{
    enum { TRANSITIONS = 40000, TICKS_A_CELL = 20 };
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autofree uint8_t *ticks = g_malloc(TRANSITIONS);
    for (size_t i = 0; i < TRANSITIONS; i++)
        ticks[i] =
            (uint8_t)(g_rand_int_range(rand, 2, 4) * TICKS_A_CELL + g_rand_int_range(rand, 0, 2));
    scratch_write(scratch, "C_S0T00.000", ticks, TRANSITIONS);
    ui_open(scratch);
    ui_wait(ui_shows("Only the flux can be shown"));
    ui_find("FlxHistogramView");
    ui_click("Override Detection…");
    ui_find("FlxOverrideDialog");
}

static void test_detection_is_overridden(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--file", "STOCK");
    g_autoptr(GPtrArray) sets = flx_disk_charsets(disk_of(window));
    const FlxChoice *set = sets->pdata[0];
    set = sets->pdata[g_str_equal(set->id, disk_of(window)->charset)];
    ui_click("Main Menu");
    ui_click("Override Detection…");
    ui_fill("rate", "5");
    ui_wait(ui_shows("The rate must be"));
    assert_false(gtk_widget_is_sensitive(ui_find("Apply")));
    ui_fill("rate", "437.5");
    ui_choose("charset", set->label);
    ui_click("Apply");
    ui_wait(g_str_equal(disk_of(window)->charset, set->id));
    assert_int_equal(flx_disk_find_record(disk_of(window), (FlxPlace){3, 0, 0})->status,
                     FLX_STATUS_GOOD);
}

static void test_new_reads_are_taken_in(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", BAD_PLACE);
    add_note(window, "still here");
    g_free(write_tracks(scratch, "disk", 4, 5));
    ui_wait(disk_of(window)->captures->len == 6);
    ui_wait(ui_has_toasted("Took in") && ui_shows("still here"));
    assert_true(flx_document_is_modified(flx_window_get_document(window)));
    assert_int_equal(flx_selection_get_place(ui_selection(window)).record, 3);
}

static void test_a_capture_overwritten_under_edits_costs_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", BAD_PLACE);
    add_note(window, "precious");
    size_t size = 0;
    g_autofree char *track = read_file(source, "C_S0T02.000", &size);
    scratch_write(source, "C_S0T02.000", track, size / 2);
    ui_wait(ui_shows("“C_S0T02.000” has changed"));
    ui_wait_for_disk(window);
    assert_int_equal(flx_disk_find_file(disk_of(window), "SIEVE")->status, FLX_FILE_INTACT);
    ui_key("ctrl+s");
    ui_wait(ui_has_toasted("Saved the audit"));

    /* As the message advises: the earlier file goes back, and the new read gets a new name. */
    scratch_write(source, "C_S0T02.000", track, size);
    scratch_write(source, "C_S0T02.001", track, size / 2);
    ui_wait(disk_of(window)->captures->len == 5);
    ui_wait(ui_shows("precious") && !ui_shows("has changed"));
}

static bool run_until_cancelled(FlxJob *job, void *data G_GNUC_UNUSED, GError **error)
{
    flx_job_report(0.5, "Halfway", job);
    while (!g_cancellable_set_error_if_cancelled(flx_job_get_cancellable(job), error))
        g_usleep(1000);
    return false;
}

static void note_cancelled(FlxJob *job G_GNUC_UNUSED, void *cancelled, const GError *error)
{
    *(bool *)cancelled = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void test_progress_shows_and_cancels(void **state G_GNUC_UNUSED)
{
    static const FlxJobFuncs funcs = {run_until_cancelled, note_cancelled, g_rc_box_release};
    bool *cancelled = g_rc_box_new0(bool);
    FlxProgress *progress = g_object_new(FLX_TYPE_PROGRESS, NULL);
    g_autoptr(FlxJob) job = flx_job_start("Working", &funcs, g_rc_box_acquire(cancelled));
    ui_show(GTK_WIDGET(progress), 600, 80);
    flx_progress_set_job(progress, job);
    ui_find("Working · Halfway");
    ui_click("Cancel");
    ui_wait(*cancelled);
    g_rc_box_release(cancelled);
}

static void test_a_cancelled_opening_leaves_the_welcome_page(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--view=hex");
    flx_window_open(window, flx_launch_new_demo(NULL));
    flx_job_cancel(flx_document_get_job(flx_window_get_document(window)));
    ui_find("FlxWelcome");
    assert_null(disk_of(window));
    assert_false(ui_shows("could not"));
}

static void test_arguments_are_checked(void **state G_GNUC_UNUSED)
{
    static const char *const refused[][5] = {
        {"fluxlens", "--view", "octal"},
        {"fluxlens", "disk", "--demo"},
        {"fluxlens", "--file", "A"},
        {"fluxlens", "disk", "--select", "x"},
        {"fluxlens", "disk", "--select=1", "--file=A"},
        {"fluxlens", "--what"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(flx_launch_parse((char **)refused[i], &error));
        assert_non_null(error);
    }
    ui_open("--demo=q1", "--file", "NOPE");
    ui_wait(ui_shows("“NOPE” is not on this disk"));
}

static void test_a_path_climbs_from_where_a_link_leads(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_free(write_tracks(scratch, "disk", 0, 0));
    g_free(write_tracks(scratch, "shelf/disk", 0, 3));
    g_autofree char *link = g_build_filename(scratch, "link", NULL);
    g_autofree char *source = g_build_filename(link, "..", "disk", NULL);
    assert_int_equal(symlink("shelf/disk", link), 0);
    assert_int_equal(disk_of(ui_open(source))->captures->len, 4);
}

static void test_the_size_is_remembered(void **state G_GNUC_UNUSED)
{
    GtkWindow *window = GTK_WINDOW(ui_open("--view=hex"));
    gtk_window_set_default_size(window, 1400, 800);
    ui_wait(gtk_widget_get_width(GTK_WIDGET(window)) > 1300);
    ui_key("ctrl+q");
    ui_wait(!ui_front());
    assert_in_range(gtk_widget_get_width(GTK_WIDGET(ui_open("--view=hex"))), 1380, 1400);
}

static void test_the_look_of_the_map_is_remembered(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    ui_open(source);
    ui_click_widget(ui_lookup_in(ui_find("FlxMapView"), "Tracks"), GDK_BUTTON_PRIMARY);
    ui_choose("What the colours show", "By file");
    ui_close_all(NULL);

    ui_open(source);
    const FlxPicture map = flx_map_view_get_picture(FLX_MAP_VIEW(ui_find("FlxMapView")));
    assert_int_equal(map.layout, FLX_MAP_ROWS);
    assert_int_equal(map.coloring, FLX_MAP_BY_FILE);
}

static guint count_entries(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    guint count = 0;
    while (g_dir_read_name(entries))
        count++;
    return count;
}

static void test_opening_creates_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    g_autofree char *mistyped = g_build_filename(source, "absent", NULL);
    g_autofree char *with_slash = g_strconcat(source, "/", NULL);
    const guint before = count_entries(source);
    FlxWindow *window = ui_open("--view=hex");
    ui_key("ctrl+shift+o");
    choose_path(mistyped);
    ui_wait(ui_shows("The disk could not be opened"));
    assert_int_equal(count_entries(source), before);

    /* The names in it all begin alike, which the entry offers as a completion. */
    const char *const pasted[] = {source, with_slash};
    for (size_t i = 0; i < G_N_ELEMENTS(pasted); i++) {
        ui_key("ctrl+shift+o");
        choose_path(pasted[i]);
        ui_wait(disk_of(window));
        ui_wait_for_disk(window);
        assert_string_equal(disk_of(window)->paths[0], source);
        assert_int_equal(count_entries(source), before);
        ui_key("ctrl+w");
        ui_find("FlxWelcome");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_opening_creates_nothing),
        ui_test(test_the_dialog_opens_a_folder),
        ui_test(test_one_track_file_opens_its_set_and_more_is_added),
        ui_test(test_a_drop_opens_a_folder),
        ui_test(test_a_bad_source_is_named_and_costs_nothing),
        ui_test(test_foreign_flux_shows_its_histogram),
        ui_test(test_detection_is_overridden),
        ui_test(test_new_reads_are_taken_in),
        ui_test(test_a_capture_overwritten_under_edits_costs_nothing),
        ui_test(test_progress_shows_and_cancels),
        ui_test(test_a_cancelled_opening_leaves_the_welcome_page),
        ui_test(test_arguments_are_checked),
        ui_test(test_a_path_climbs_from_where_a_link_leads),
        ui_test(test_the_look_of_the_map_is_remembered),
        ui_test(test_the_size_is_remembered),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
