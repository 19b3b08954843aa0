/* Text in columns. The last one wraps, and a column that is empty throughout is left out. */
#pragma once

#include "output.h"

typedef struct CliTable CliTable;

/* `headings` is such as "Name|>Size|Status", where '>' aligns a column to the right. When all are
 * empty there is no heading line. */
CliTable *cli_table_new(size_t indent, const char *headings);
void cli_table_free(CliTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliTable, cli_table_free)

/* Each adds the next cell, going on to a new row after the last column. */
void cli_table_add(CliTable *table, CliStyle style, const char *format, ...) G_GNUC_PRINTF(3, 4);
void cli_table_add_text(CliTable *table, const char *text_or_null);
void cli_table_take_text(CliTable *table, char *text_or_null);

/* A measurement, or an empty cell for 0. */
void cli_table_add_measure(CliTable *table, int decimals, double value);

/* A row of a two-column table, left out when the value is NULL. */
void cli_table_add_fact(CliTable *table, const char *label, const char *value);

void cli_table_print(const CliTable *table);
