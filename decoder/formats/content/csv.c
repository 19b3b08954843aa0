/* A table as RFC 4180 text. */
#include "formats/content/content-hooks.h"
#include "model/fail.h"

#include <string.h>

/* Without it, common spreadsheets take UTF-8 for the system's code page. */
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Text is always quoted, and an apostrophe keeps a spreadsheet from running it as a formula. */
static void add_text(GString *csv, const char *text)
{
    const char first = text[strspn(text, " ")];
    g_string_append(csv, first && strchr("=+-@", first) ? ",\"'" : ",\"");
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *text);
    }
    g_string_append_c(csv, '"');
}

static void add_row(GString *csv, const FlxDisk *disk, const FlxFile *file,
                    const FlxFileLayout *layout, uint32_t row)
{
    g_string_append_printf(csv, "%u,%s", row, flx_status_name(flx_table_status(file, row)));
    for (guint i = 0; i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        FlxValueState state;
        g_autofree char *value = flx_table_value(disk, file, column, row, &state);
        if (column->is_number && state == FLX_VALUE_VALID)
            g_string_append_printf(csv, ",%s", value);
        else
            add_text(csv, value);
    }
    g_string_append(csv, "\r\n");
}

bool flx_csv_suits(const FlxFile *file)
{
    return file->disk && flx_file_layout(file->disk, file);
}

GBytes *flx_csv_convert(const FlxDisk *disk, const FlxFile *file, GError **error)
{
    const FlxFileLayout *layout = flx_file_layout(disk, file);
    if (!layout) {
        flx_fail(file->name, error, FLX_ERROR_INVALID, "has no layout, so it cannot be a table.");
        return NULL;
    }
    GString *csv = g_string_new(BYTE_ORDER_MARK "record,status");
    for (guint i = 0; i < layout->columns->len; i++)
        add_text(csv, ((const FlxColumn *)layout->columns->pdata[i])->name);
    g_string_append(csv, "\r\n");
    for (uint32_t row = 0; row < file->pieces->len; row++)
        add_row(csv, disk, file, layout, row);
    return g_string_free_to_bytes(csv);
}
