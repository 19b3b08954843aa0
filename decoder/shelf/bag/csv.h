/* Rows of RFC 4180 that a spreadsheet takes as they are meant. */
#pragma once

#include <fluxlens/base.h>

/* Each appends a cell and a comma. Text that a spreadsheet might run as a formula, or take for a
 * number, a date or a truth value, gets an apostrophe before it. NULL gives an empty cell. */
void flx_csv_text(GString *row, const char *text);
void flx_csv_number(GString *row, uint64_t number);

/* For our own words, paths and hashes. */
void flx_csv_word(GString *row, const char *word);

void flx_csv_end_row(GString *row);
