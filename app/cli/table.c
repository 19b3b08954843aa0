#include "table.h"

enum { GUTTER = 2 };

typedef struct {
    char *text;
    CliStyle style;
} Cell;

typedef struct {
    size_t width;
    bool right;
    bool used;
} Column;

struct CliTable {
    size_t indent;
    guint n_columns;
    Column *columns;
    GArray *cells; /* Cell: row by row, the headings first */
};

static void clear_cell(void *cell)
{
    g_free(((Cell *)cell)->text);
}

CliTable *cli_table_new(size_t indent, const char *headings)
{
    g_auto(GStrv) names = g_strsplit(headings, "|", -1);
    CliTable *table = g_new(CliTable, 1);
    const guint count = g_strv_length(names);
    *table =
        (CliTable){indent, count, g_new0(Column, count), g_array_new(FALSE, FALSE, sizeof(Cell))};
    g_array_set_clear_func(table->cells, clear_cell);
    for (guint i = 0; i < count; i++) {
        Column *column = &table->columns[i];
        column->right = names[i][0] == '>';
        const Cell cell = {g_strdup(names[i] + column->right), CLI_FAINT};
        cell.text[0] = g_ascii_toupper(cell.text[0]);
        column->width = cli_width(cell.text);
        g_array_append_val(table->cells, cell);
    }
    return table;
}

void cli_table_free(CliTable *table)
{
    g_array_unref(table->cells);
    g_free(table->columns);
    g_free(table);
}

void cli_table_add(CliTable *table, CliStyle style, const char *format, ...)
{
    CLI_FORMAT_ARGUMENTS(text, format);
    Column *column = &table->columns[table->cells->len % table->n_columns];
    const size_t width = cli_width(text);
    column->width = MAX(column->width, width);
    column->used |= *text != '\0';
    const Cell cell = {g_steal_pointer(&text), style};
    g_array_append_val(table->cells, cell);
}

void cli_table_add_text(CliTable *table, const char *text_or_null)
{
    cli_table_add(table, CLI_PLAIN, "%s", text_or_null ? text_or_null : "");
}

void cli_table_take_text(CliTable *table, char *text_or_null)
{
    cli_table_add_text(table, text_or_null);
    g_free(text_or_null);
}

void cli_table_add_measure(CliTable *table, int decimals, double value)
{
    if (value > 0)
        cli_table_add(table, CLI_PLAIN, "%.*f", decimals, value);
    else
        cli_table_add_text(table, NULL);
}

void cli_table_add_fact(CliTable *table, const char *label, const char *value)
{
    if (!value)
        return;
    cli_table_add(table, CLI_FAINT, "%c%s", g_ascii_toupper(*label), *label ? label + 1 : "");
    cli_table_add_text(table, value);
}

static void print_row(const CliTable *table, const Cell *cells)
{
    guint count = table->n_columns;
    while (count && !(table->columns[count - 1].used && *cells[count - 1].text))
        count--;

    size_t reached = 0;
    size_t start = table->indent;
    for (guint i = 0; i < count; i++) {
        const Column *column = &table->columns[i];
        if (!column->used)
            continue;
        const size_t width = cli_width(cells[i].text);
        const size_t at = start + (column->right ? column->width - width : 0);
        cli_print(CLI_PLAIN, "%*s", (int)(at - reached), "");
        if (i + 1 == count)
            cli_paragraph(cells[i].style, at, "%s", cells[i].text);
        else
            cli_print(cells[i].style, "%s", cells[i].text);
        reached = at + width;
        start += column->width + GUTTER;
    }
}

void cli_table_print(const CliTable *table)
{
    const guint step = table->n_columns;
    for (guint i = 0; i + step <= table->cells->len && !cli_output_failed(); i += step)
        print_row(table, &g_array_index(table->cells, Cell, i));
}
