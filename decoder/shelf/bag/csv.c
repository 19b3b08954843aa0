#include "shelf/bag/csv.h"

#include <string.h>

static bool stays_text(const char *text)
{
    return g_unichar_isalpha(g_utf8_get_char(text)) &&
           !g_regex_match_simple("^(true|false)\\s*$|"
                                 "^(jan|feb|mar|apr|ma[iyj]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
                                 "[a-z]*[-./ ]*[0-9][-0-9./, ]*$",
                                 text, G_REGEX_CASELESS, 0);
}

static void append_quoted(GString *row, const char *prefix, const char *text)
{
    g_string_append_printf(row, "\"%s", prefix);
    for (; *text; text++)
        g_string_append_len(row, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    g_string_append(row, "\",");
}

void flx_csv_text(GString *row, const char *text)
{
    g_autofree char *shown = flx_printable(text ? text : "");
    append_quoted(row, !*shown || stays_text(shown) ? "" : "'", shown);
}

void flx_csv_number(GString *row, uint64_t number)
{
    g_string_append_printf(row, "%" G_GUINT64_FORMAT ",", number);
}

void flx_csv_word(GString *row, const char *word)
{
    append_quoted(row, "", word ? word : "");
}

void flx_csv_end_row(GString *row)
{
    g_string_truncate(row, row->len - 1);
    g_string_append(row, "\r\n");
}
