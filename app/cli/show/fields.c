/* A data file as a table of its records' fields. */
#include "show/show.h"

enum { MOST_CANDIDATES_LISTED = 12 };

static JsonObject *column_json(const FlxColumn *column)
{
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "name", column->name);
    flx_json_set_text(object, "type", column->type);
    json_object_set_int_member(object, "offset", column->offset);
    json_object_set_int_member(object, "size", column->size);
    json_object_set_boolean_member(object, "number", column->is_number);
    return object;
}

JsonObject *cli_json_layout(const FlxFileLayout *layout)
{
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "name", layout->name);
    flx_json_set_text(object, "origin", layout->origin);
    flx_json_set_text(object, "basis", flx_layout_basis_name(layout->basis));
    flx_json_set_text(object, "declaration", layout->declaration);
    json_object_set_boolean_member(object, "sound", layout->sound);
    json_object_set_int_member(object, "size", layout->size);
    json_object_set_int_member(object, "judged", layout->judged);
    json_object_set_int_member(object, "fitting", layout->fitting);
    json_object_set_int_member(object, "longer", layout->longer);
    flx_json_set_list(object, "columns", layout->columns, (FlxJsonFunc)column_json);
    return object;
}

/* Numbers are strings, since they may have more digits than a reader's doubles. */
static JsonObject *row_json(const FlxDisk *disk, const FlxFile *file, const FlxFileLayout *layout,
                            uint32_t row)
{
    const FlxRecord *record = g_array_index(file->pieces, FlxPiece, row).record;
    JsonObject *object = flx_json_place(record ? flx_place_of_record(record) : flx_place_of_disk());
    JsonArray *values = json_array_new();
    JsonArray *states = json_array_new();
    for (guint i = 0; i < layout->columns->len; i++) {
        FlxValueState state;
        g_autofree char *value =
            flx_table_value(disk, file, layout->columns->pdata[i], row, &state);
        if (state == FLX_VALUE_VALID)
            json_array_add_string_element(values, value);
        else
            json_array_add_null_element(values);
        json_array_add_string_element(states, flx_value_state_name(state));
    }
    json_object_set_int_member(object, "row", row);
    flx_json_set_text(object, "status", flx_status_name(flx_table_status(file, row)));
    json_object_set_array_member(object, "values", values);
    json_object_set_array_member(object, "states", states);
    return object;
}

static void add_json(const FlxDisk *disk, const FlxFile *file, const CliTableView *view,
                     const GArray *order, JsonObject *json)
{
    JsonArray *rows = json_array_new();
    for (uint32_t i = 0; view->layout && i < file->pieces->len; i++) {
        const uint32_t row = order ? g_array_index(order, uint32_t, i) : i;
        json_array_add_object_element(rows, row_json(disk, file, view->layout, row));
    }
    json_object_set_object_member(json, "layout",
                                  view->layout ? cli_json_layout(view->layout) : NULL);
    flx_json_set_list(json, "layouts", view->candidates, (FlxJsonFunc)cli_json_layout);
    json_object_set_array_member(json, "rows", rows);
}

static void print_rows(const FlxDisk *disk, const FlxFile *file, const FlxFileLayout *layout,
                       const GArray *order)
{
    g_autoptr(GString) headings = g_string_new(">Record|Place");
    for (guint i = 0; i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        g_string_append_printf(headings, "|%s%s", column->is_number ? ">" : "", column->name);
    }
    g_autoptr(CliTable) table = cli_table_new(2, g_string_append(headings, "|Status")->str);
    for (uint32_t i = 0; i < file->pieces->len; i++) {
        const uint32_t row = order ? g_array_index(order, uint32_t, i) : i;
        const FlxRecord *record = g_array_index(file->pieces, FlxPiece, row).record;
        const FlxStatus status = flx_table_status(file, row);
        cli_table_add(table, CLI_FAINT, "%u", row);
        cli_table_take_text(table, record ? cli_record_name(disk, record) : NULL);
        for (guint j = 0; j < layout->columns->len; j++) {
            FlxValueState state;
            g_autofree char *value =
                flx_table_value(disk, file, layout->columns->pdata[j], row, &state);
            cli_table_add(table, state == FLX_VALUE_VALID ? CLI_PLAIN : CLI_BAD, "%s", value);
        }
        cli_table_add(table, cli_status_style(status), "%s", flx_status_name(status));
    }
    cli_heading("Records");
    cli_table_print(table);
}

static void print_layout(const FlxFileLayout *layout, const GPtrArray *candidates)
{
    g_autoptr(CliTable) facts = cli_table_new(2, "|");
    g_autofree char *origin = flx_layout_describe_origin(layout);
    g_autofree char *fit = flx_layout_describe_fit(layout);
    g_autoptr(GString) fields = g_string_new(NULL);
    for (guint i = 0; i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        if (!column->is_undeclared)
            g_string_append_printf(fields, "%s%s %s", i ? ", " : "", column->name, column->type);
    }
    cli_table_add_fact(facts, "From", origin);
    cli_table_add_fact(facts, "Fit", fit);
    cli_table_add_fact(facts, "Fields", fields->str);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < MIN(candidates->len, MOST_CANDIDATES_LISTED); i++)
        g_string_append_printf(names, "%s%u %s", i ? ", " : "", i + 1,
                               ((const FlxFileLayout *)candidates->pdata[i])->name);
    if (candidates->len > 1 && layout->basis >= FLX_BASIS_PROGRAM)
        cli_table_add_fact(facts, "Choices", names->str);
    cli_heading("Layout");
    cli_table_print(facts);
}

static void print_candidates(const GPtrArray *candidates)
{
    g_autoptr(CliTable) table = cli_table_new(2, ">No.|Name|>Fields|");
    for (guint i = 0; i < MIN(candidates->len, MOST_CANDIDATES_LISTED); i++) {
        const FlxFileLayout *layout = candidates->pdata[i];
        g_autofree char *origin = flx_layout_describe_origin(layout);
        g_autofree char *fit = flx_layout_describe_fit(layout);
        cli_table_add(table, CLI_PLAIN, "%u", i + 1);
        cli_table_add_text(table, layout->name);
        cli_table_add(table, CLI_PLAIN, "%u", layout->columns->len);
        cli_table_add(table, CLI_PLAIN, "From %s. %s.", origin, fit);
    }
    cli_heading("Layouts found");
    cli_table_print(table);
    if (candidates->len > MOST_CANDIDATES_LISTED)
        cli_line("  --json lists the other %u.", candidates->len - MOST_CANDIDATES_LISTED);
}

static void print_plain(const FlxDisk *disk, const FlxFile *file, const CliTableView *view,
                        const GArray *order)
{
    const guint found = view->candidates->len;
    cli_print_file_facts(file);
    if (view->layout)
        print_layout(view->layout, view->candidates);
    if (view->layout ? found > 1 && view->layout->basis < FLX_BASIS_PROGRAM : found > 0)
        print_candidates(view->candidates);
    if (view->layout) {
        print_rows(disk, file, view->layout, order);
        return;
    }
    cli_blank_line();
    cli_paragraph(CLI_PLAIN, 0, "%s, or look on other disks with --shelf.",
                  found ? "None is clearly this file’s. Choose or declare one with --layout"
                        : "No layout that fits was found. Declare one with --layout");
}

static GArray *sort_rows(const FlxDisk *disk, const FlxFile *file, const CliTableView *view,
                         GError **error)
{
    g_autoptr(GString) names = g_string_new("status");
    g_autofree char *wanted = g_utf8_make_valid(view->sort, -1);
    g_autofree char *capitals = g_utf8_strup(wanted, -1);
    const bool by_status = g_str_equal(wanted, "status");
    for (guint i = 0; !by_status && i < view->layout->columns->len; i++) {
        const FlxColumn *column = view->layout->columns->pdata[i];
        if (g_str_equal(column->name, wanted) || g_str_equal(column->name, capitals))
            return flx_table_sort(disk, file, column, view->descending);
        g_string_append_printf(names, ", %s", column->name);
    }
    if (by_status)
        return flx_table_sort(disk, file, NULL, view->descending);
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                "There is no column called “%s”. The choices are: %s.", wanted, names->str);
    return NULL;
}

bool cli_show_table(const FlxDisk *disk, const FlxFile *file, const CliTableView *view,
                    JsonObject *json, GError **error)
{
    const bool is_sorted = view->layout && view->sort;
    g_autoptr(GArray) order = is_sorted ? sort_rows(disk, file, view, error) : NULL;
    if (is_sorted && !order)
        return false;
    if (json)
        add_json(disk, file, view, order, json);
    else
        print_plain(disk, file, view, order);
    return true;
}
