/* Selecting and copying in the hex view. */
#include "bytes/flx-byte-grid.h"
#include "fixture.h"

static FlxByteGrid *grid(void)
{
    return FLX_BYTE_GRID(ui_find("FlxByteGrid"));
}

static void click_byte(size_t offset, int button)
{
    const graphene_point_t at = flx_byte_grid_locate(grid(), offset);
    ui_click_at(GTK_WIDGET(grid()), at.x, at.y, button);
}

static void assert_copies(const char *keys, const char *expected)
{
    ui_key(keys);
    g_autofree char *copied = ui_clipboard();
    assert_string_equal(copied, expected);
}

static void test_a_drag_selects_bytes_to_copy(void **state G_GNUC_UNUSED)
{
    FlxSelection *selection = ui_selection(ui_open("--demo", "--file", "SIEVE"));
    const graphene_point_t from = flx_byte_grid_locate(grid(), 7);
    const graphene_point_t to = flx_byte_grid_locate(grid(), 4);
    ui_drag(GTK_WIDGET(grid()), from.x, from.y, to.x, to.y);
    ui_wait(flx_selection_get_file_bytes(selection).length == 4);
    assert_int_equal(flx_selection_get_bytes(selection).offset,
                     flx_selection_get_reading(selection)->payload_offset + 4);
    assert_copies("ctrl+c", "3E 05 D3 04");
    ui_key("shift+Left");
    assert_copies("ctrl+c", "38 3E 05 D3 04");

    ui_click("Record");
    ui_wait(!flx_selection_is_whole_file(selection));
    ui_wait(ui_shows("5 bytes selected at offset 0003"));
}

static void test_keys_cross_records(void **state G_GNUC_UNUSED)
{
    FlxSelection *selection = ui_selection(ui_open("--demo", "--file", "README"));
    click_byte(0, GDK_BUTTON_PRIMARY);
    ui_key("shift+Right shift+Right shift+Right");
    assert_copies("ctrl+shift+c", "FLUX");
    ui_key("ctrl+End");
    const FlxFile *file = flx_selection_get_file(selection);
    ui_wait(flx_selection_get_file_bytes(selection).offset == g_bytes_get_size(file->data) - 1);
    assert_int_equal(flx_selection_get_record(selection)->number, file->pieces->len - 1);
    const graphene_point_t end = flx_byte_grid_locate(grid(), g_bytes_get_size(file->data) - 1);
    assert_true(gtk_widget_contains(GTK_WIDGET(grid()), end.x, end.y));
}

static void test_a_block_is_picked_from_the_list(void **state G_GNUC_UNUSED)
{
    FlxSelection *selection = ui_selection(ui_open("--demo", "--file", "SIEVE"));
    ui_click("8 bytes at 4380");
    ui_wait(flx_selection_get_file_bytes(selection).length == 8);
    click_byte(flx_selection_get_file_bytes(selection).offset + 1, GDK_BUTTON_SECONDARY);
    ui_click("Copy as Hex");
    g_autofree char *copied = ui_clipboard();
    assert_string_equal(copied, "7E B7 C8 D3 03 23 18 F8");
}

static void test_bytes_that_were_never_read_are_no_zeros(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *source = write_small_disk(scratch);
    ui_open(source, "--file", "WAVES");
    ui_wait(ui_shows("unread"));
    click_byte(0, GDK_BUTTON_PRIMARY);
    ui_key("shift+Right");
    assert_copies("ctrl+c", "?? ??");
}

static void test_trouble_is_stepped_through(void **state G_GNUC_UNUSED)
{
    FlxSelection *selection = ui_selection(ui_open("--demo", "--file", "ORDERS"));
    ui_key("alt+1 ctrl+Home");
    ui_click("Next doubtful or unsound bytes (N)");
    const size_t first = flx_selection_get_file_bytes(selection).offset;
    assert_false(flx_status_is_sound(flx_selection_get_record(selection)->status));
    g_autofree char *both = g_strdup_printf("at offset %04zX (%zu)", first, first);
    ui_wait(ui_shows(both));

    ui_key("alt+1 n");
    ui_wait(flx_selection_get_file_bytes(selection).offset > first);
    ui_key("p");
    ui_wait(flx_selection_get_file_bytes(selection).offset == first);
    ui_key("p");
    ui_wait(flx_selection_get_file_bytes(selection).offset > first);
}

static void check_layout(const FlxByteContent *content, FlxByteStyle style, int n_columns)
{
    g_autoptr(FlxByteLayout) layout = flx_byte_layout_new(content, style, n_columns);
    for (size_t i = 0; i < content->payload.length; i++) {
        const size_t at = content->payload.offset + i;
        const int line = flx_byte_layout_run_at(layout, at)->line;
        assert_int_equal(
            flx_byte_layout_offset_at(layout, line, flx_byte_layout_column_of(layout, at)), at);
    }
}

static void test_every_byte_has_a_place_of_its_own(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    g_autoptr(FlxSelection) selection = flx_selection_new();
    for (guint i = 0; i < demos->len; i++) {
        g_autoptr(FlxDisk) disk =
            flx_disk_open_demo(((FlxChoice *)demos->pdata[i])->id, NULL, NULL);
        flx_selection_set_disk(selection, disk, false);
        for (guint j = 0; j < disk->files->len; j++) {
            flx_selection_select_file(selection, disk->files->pdata[j]);
            FlxByteContent *const both[] = {flx_byte_content_of_file(selection),
                                            flx_byte_content_of_reading(selection)};
            for (size_t k = 0; k < G_N_ELEMENTS(both); k++) {
                for (FlxByteStyle style = 0; both[k] && style <= FLX_BYTES_GRID; style++)
                    check_layout(both[k], style, 20 + 37 * (int)(j % 6));
                flx_byte_content_free(both[k]);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(test_a_drag_selects_bytes_to_copy),
        ui_test(test_keys_cross_records),
        ui_test(test_a_block_is_picked_from_the_list),
        ui_test(test_bytes_that_were_never_read_are_no_zeros),
        ui_test(test_trouble_is_stepped_through),
        ui_test(test_every_byte_has_a_place_of_its_own),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
