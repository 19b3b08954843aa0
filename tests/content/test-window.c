/* The Text, Table and Program pages, with a real pointer and keyboard. */
#include "fixture.h"

#include <fluxlens/program.h>
#include <fluxlens/table.h>
#include <gtksourceview/gtksource.h>

enum { LINE = 79, ARTICLE = 100 };

static FlxRange selected(FlxWindow *window)
{
    return flx_selection_get_file_bytes(ui_selection(window));
}

static GtkTextBuffer *buffer(void)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(ui_find("FlxSourceView")));
}

static bool line_has_tag(int line, const char *name)
{
    GtkTextIter at;
    gtk_text_buffer_get_iter_at_line_offset(buffer(), &at, line, 2);
    return gtk_text_iter_has_tag(
        &at, gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer()), name));
}

static void test_text_shows_the_whole_file_and_marks_the_record(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    FlxWindow *window = ui_open(source, "--select", BAD_PLACE, "--view", "text");
    ui_wait(ui_shows("PL/1 source · 45 lines · 1 not sound"));
    assert_non_null(gtk_source_buffer_get_language(GTK_SOURCE_BUFFER(buffer())));
    assert_true(line_has_tag(3, "record-lines") && line_has_tag(3, "unsound"));
    assert_false(line_has_tag(2, "record-lines") || line_has_tag(2, "unsound"));

    ui_click_widget(ui_find("FlxSourceView"), GDK_BUTTON_PRIMARY);
    ui_key("ctrl+Home Down shift+Right shift+Right");
    ui_wait(selected(window).offset == LINE && selected(window).length == 2);
    assert_true(line_has_tag(1, "record-lines"));
    ui_key("ctrl+Home shift+End ctrl+c");
    g_autofree char *copied = ui_clipboard();
    assert_string_equal(copied,
                        "/* STOCK: LAGERVÄRDE PER ARTIKEL, OCH VAD SOM BÖR BESTÄLLAS PÅ NYTT */");

    ui_click_widget(ui_lookup_in(ui_find("FlxTextView"), "Record"), GDK_BUTTON_PRIMARY);
    ui_wait(gtk_text_buffer_get_line_count(buffer()) == 1);
    flx_selection_select_place(ui_selection(window), (FlxPlace){0, 0, 1});
    g_autofree char *entry = NULL;
    g_object_get(buffer(), "text", &entry, NULL);
    assert_contains(entry, "README");
}

static void test_a_table_selects_fields_and_sorts(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_tracks(scratch, "disk", 0, 4);
    FlxWindow *window = ui_open(source, "--file", "ARTICLES", "--view", "table");
    ui_wait(ui_shows("From ARTIKEL in STOCK, which reads or writes this file"));
    GtkWidget *table = ui_lookup_in(ui_find("FlxTableView"), "FlxTable");
    ui_click_at(table, 20, 30, GDK_BUTTON_PRIMARY);
    ui_key("Home Down Right Right");
    ui_wait(selected(window).offset == ARTICLE + 46 && selected(window).length == 2);

    /* Of the 67 records that were captured, number 25 has the most in stock. */
    ui_key("s s");
    ui_wait(selected(window).offset == 25 * ARTICLE + 46);
    ui_key("ctrl+c");
    g_autofree char *copied = ui_clipboard();
    assert_string_equal(copied, "1975");

    ui_click_at(table, 60, 6, GDK_BUTTON_PRIMARY);
    ui_wait(selected(window).offset == 46);
}

static const FlxFileLayout *layout_in(FlxWindow *window)
{
    return flx_file_layout(disk_of(window), flx_selection_get_file(ui_selection(window)));
}

static void test_a_typed_layout_is_kept_in_the_audit(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo", "--file", "ORDERS", "--view", "table");
    ui_click("Choose a Layout…");
    ui_wait(ui_front() != GTK_WINDOW(window));
    ui_key("ctrl+a");
    ui_type("N(4) BINARY, NAME CHAR(52");
    ui_wait(ui_shows("has the end where “)” should be"));
    ui_type(")");
    ui_wait(ui_shows("Fits all"));
    ui_click("Apply");
    ui_wait(layout_in(window) != NULL);
    ui_wait(ui_shows("written by the user"));
    assert_int_equal(layout_in(window)->columns->len, 5);
    assert_non_null(
        flx_audit_find(disk_of(window)->audit, FLX_EDIT_LAYOUT, flx_place_of_disk(), "ORDERS"));
}

static size_t offset_of(const GArray *lines, uint32_t address)
{
    return g_array_index(lines, FlxLine, (guint)flx_listing_find(lines, address)).file_bytes.offset;
}

static void test_a_call_in_pseudo_code_is_followed_and_returned_from(void **state G_GNUC_UNUSED)
{
    FlxWindow *window = ui_open("--demo", "--file", "COMPILED", "--view", "program");
    g_autoptr(GArray) lines = flx_program_listing(
        disk_of(window), flx_selection_get_file(ui_selection(window)), FLX_LISTING_FOLLOW);
    ui_wait(ui_shows("Compiled PL/1 from 4525"));
    ui_click_widget(ui_lookup_in(ui_find("FlxProgramView"), "FlxTable"), GDK_BUTTON_PRIMARY);
    ui_key("e Down Return");
    ui_wait(selected(window).offset == offset_of(lines, 0x4500));
    ui_key("BackSpace");
    ui_wait(selected(window).offset == offset_of(lines, 0x4528) && selected(window).length == 5);

    ui_click("Unfolded");
    ui_click_widget(ui_lookup_in(ui_find("FlxProgramView"), "FlxTable"), GDK_BUTTON_PRIMARY);
    ui_key("e");
    ui_wait(selected(window).offset == offset_of(lines, 0x4525) && selected(window).length == 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_text_shows_the_whole_file_and_marks_the_record),
        ui_test(test_a_table_selects_fields_and_sorts),
        ui_test(test_a_typed_layout_is_kept_in_the_audit),
        ui_test(test_a_call_in_pseudo_code_is_followed_and_returned_from),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
