#include "formats/q1/q1-source.h"

#include <string.h>

enum {
    TITLE_LINES = 4,    /* a title comes within so many */
    OPENING_LINES = 40, /* and the first declaration within so many */
    CLOSING_LINES = 60, /* none this near the end means that the declarations are over */
};

/* Up to `limit` lines that are not empty, from the start or backwards from the end, in capitals
 * and without their padding. */
static GPtrArray *take_lines(const GPtrArray *records, guint limit, bool backwards)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < records->len && lines->len < limit; i++) {
        const FlxRecord *record = records->pdata[backwards ? records->len - 1 - i : i];
        const char *bytes = (const char *)flx_record_payload(record);
        g_autofree char *line = bytes ? g_strchomp(g_ascii_strup(bytes, record->size)) : NULL;
        if (line && *line)
            g_ptr_array_add(lines, g_steal_pointer(&line));
    }
    return lines;
}

static size_t indent_of(const char *line)
{
    return strspn(line, " ");
}

static bool any_has(const GPtrArray *lines, guint limit, const char *words)
{
    for (guint i = 0; i < MIN(limit, lines->len); i++) {
        if (strstr(lines->pdata[i], words))
            return true;
    }
    return false;
}

static bool declares(const GPtrArray *lines)
{
    return any_has(lines, G_MAXUINT, "DCL ") || any_has(lines, G_MAXUINT, "DECLARE ");
}

static int32_t closing_evidence(const char *line)
{
    const char *text = line + indent_of(line);
    if (g_str_equal(text, "END;"))
        return text == line ? 2 : 1;
    /* An assembler's END, with or without an entry label, occurs nowhere else. */
    const bool is_end = g_str_equal(text, "END") || g_str_has_prefix(text, "END ");
    return is_end && text != line && !strchr(text, ';') && strlen(text) < 16 ? 3 : 0;
}

static int32_t opening_evidence(const GPtrArray *lines)
{
    const char *first = lines->pdata[0];
    const char *text = first + indent_of(first);
    if (any_has(lines, TITLE_LINES, "PROGRAM-ID") || any_has(lines, TITLE_LINES, "(MAIN)"))
        return Q1_BREAK_LIKELY;
    if (any_has(lines, TITLE_LINES, "PROC;") || any_has(lines, TITLE_LINES, "PROC("))
        return -2;
    if (indent_of(first) <= 1 && (g_str_has_prefix(text, "/*") || *text == ';' || *text == '*'))
        return 2;
    return g_str_has_prefix(text, "DCL ") || g_str_has_prefix(text, "ORG ");
}

int32_t q1_source_break_evidence(const GPtrArray *before, const GPtrArray *after)
{
    g_autoptr(GPtrArray) closing = take_lines(before, CLOSING_LINES, true);
    g_autoptr(GPtrArray) opening = take_lines(after, OPENING_LINES, false);
    if (!closing->len || !opening->len)
        return 0;
    return closing_evidence(closing->pdata[0]) + opening_evidence(opening) +
           (declares(opening) && !declares(closing) ? 2 : 0);
}

bool q1_source_is_code(const GPtrArray *lines)
{
    g_autoptr(GPtrArray) opening = take_lines(lines, OPENING_LINES, false);
    guint statements = 0;
    for (guint i = 0; i < opening->len; i++)
        statements += strchr(opening->pdata[i], ';') || g_str_has_suffix(opening->pdata[i], ",");
    return 3 * statements > opening->len;
}
