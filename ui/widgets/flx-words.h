/* Words for numbers and bytes, as several views need them. */
#pragma once

#include <fluxlens/explain.h>

G_BEGIN_DECLS

/* "1 byte", "2 bytes". */
char *flx_count(size_t count, const char *noun);

char *flx_capitalised(const char *text);

/* The disk's character for a byte, or a dot. */
gunichar flx_shown_character(const FlxDisk *disk, uint8_t byte);

/* The one of the FlxSpans that explains a byte, or NULL. */
const FlxSpan *flx_span_at(const GArray *spans, size_t offset);

/* Turns kbit/s into the ns of a cell, and back: a bit takes two cells. */
double flx_rate_and_cell(double either);

/* "437.5 kbit/s". */
char *flx_rate_text(double cell_ns);

/* Adds a part to a line of facts, after a dot if it is not the first. */
void flx_append_fact(GString *line, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds "2150 good · 3 bad" from a count for each FlxStatus. */
void flx_append_status_counts(GString *line, const uint32_t *counts);

G_END_DECLS
