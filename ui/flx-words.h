/* Phrases that several views need. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

/* "1 byte", "2 bytes". */
char *flx_count(size_t count, const char *noun);

char *flx_capitalised(const char *text);

/* Turns kbit/s into the ns of a cell, and back: a bit takes two cells. */
double flx_rate_and_cell(double either);

/* "437.5 kbit/s". */
char *flx_rate_text(double cell_ns);

/* Adds a part to a line of facts, after a dot if it is not the first. */
void flx_append_fact(GString *line, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds "2150 good · 3 bad" from a count for each FlxStatus. */
void flx_append_status_counts(GString *line, const uint32_t *counts);

G_END_DECLS
