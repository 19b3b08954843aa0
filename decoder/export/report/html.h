/* Writing HTML in which a disk's text stays text. */
#pragma once

#include <fluxlens/disk.h>

/* Appends a line. The format is markup; its arguments are escaped and made printable. */
void flx_html_add(GString *html, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Opens a table. `headings` is such as "Name|>Size", where '>' aligns a column to the right. */
void flx_html_open_table(GString *html, const char *headings);
void flx_html_close_table(GString *html);

/* A cell with a word in the colour, and after the symbol, of a status. */
void flx_html_add_status(GString *html, FlxStatus look, const char *word);

void flx_html_open_page(GString *html, const char *title);
void flx_html_close_page(GString *html, const char *date);
