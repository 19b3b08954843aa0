/* The Findings view, in the real window. */
#include "findings/flx-diagnoses.h"
#include "findings/flx-findings-view.h"
#include "stage.h"

static const FlxRecord *selected(FlxWindow *window)
{
    return flx_selection_get_record(ui_selection(window));
}

static const FlxDiagnosis *first_diagnosis(FlxWindow *window)
{
    FlxDiagnoses *diagnoses = flx_diagnoses_of(ui_selection(window));
    ui_wait(flx_diagnoses_get(diagnoses));
    return flx_diagnoses_get(diagnoses)->pdata[0];
}

static void a_diagnosis_leads_and_keeps_the_arithmetic_under_it(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo");
    const FlxDiagnosis *patch = first_diagnosis(window);
    ui_click(patch->title);
    ui_wait(selected(window) && selected(window)->file == patch->files->pdata[0]);
    assert_false(flx_status_is_sound(selected(window)->status));
    assert_true(ui_shows("Clean the disk"));
    assert_true(ui_shows("Read tracks 3"));

    const FlxDisk *disk = flx_selection_get_disk(ui_selection(window));
    g_autofree char *place =
        flx_place_describe(disk, flx_place_of_record(patch->records->pdata[0]));
    g_autofree char *row = g_strconcat(place, " · ORDERS", NULL);
    assert_null(ui_lookup(row));
    ui_click("▸ Show details");
    ui_find(row);
    ui_key("Down");
    ui_wait(selected(window) != NULL && g_ptr_array_find(patch->records, selected(window), NULL));
    ui_find("▾ Hide details");
}

static void f8_goes_from_one_unsound_record_to_the_next(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo");
    const FlxDiagnosis *patch = first_diagnosis(window);
    ui_click(patch->title);
    ui_wait(selected(window) && selected(window)->track->number == patch->place.track);
    const FlxRecord *first = selected(window);
    ui_key("F8");
    ui_wait(selected(window) != first);
    assert_true(g_ptr_array_find(patch->records, selected(window), NULL));
    ui_key("shift+F8");
    ui_wait(selected(window) == first);
}

static void a_guessed_record_has_its_own_symbol(void **state G_GNUC_UNUSED)
{
    const Stage stage = stage_show(flx_findings_view_new, 600, 860);
    GtkWidget *row = gtk_widget_get_parent(gtk_widget_get_parent(ui_find("guessed")));
    ui_click_widget(row, 1);
    ui_wait(flx_selection_get_record(stage.selection));
    assert_int_equal(flx_selection_get_record(stage.selection)->status, FLX_STATUS_GUESSED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(a_diagnosis_leads_and_keeps_the_arithmetic_under_it),
        ui_test(f8_goes_from_one_unsound_record_to_the_next),
        ui_test(a_guessed_record_has_its_own_symbol),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
