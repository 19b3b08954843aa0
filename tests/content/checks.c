#include "checks.h"

#include <fluxlens/convert.h>
#include <fluxlens/explain.h>

char *code_of(const FlxDisk *disk, const FlxFile *file, const FlxProgram *program,
              FlxListingFlags flags)
{
    assert_non_null(program);
    g_autoptr(FlxDisassembly) code = flx_disassemble(disk, file, program, flags);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < code->lines->len; i++) {
        const FlxLineNote *note = code->notes->pdata[i];
        if (note->kind != FLX_LINE_DATA)
            g_string_append_printf(
                text, "%s%s%s%s\n", g_array_index(code->lines, FlxLine, i).sound ? "" : "!",
                note->text, note->comment ? " ; " : "", note->comment ? note->comment : "");
    }
    return g_string_free(text, FALSE);
}

char *csv_of(const FlxDisk *disk, const FlxFile *file)
{
    g_autoptr(GBytes) csv = flx_file_convert(disk, file, "csv", NULL);
    assert_non_null(csv);
    return g_strndup(g_bytes_get_data(csv, NULL), g_bytes_get_size(csv));
}

char *labels_of(const FlxDisk *disk, const FlxFile *file)
{
    g_autoptr(GArray) spans = flx_explain_file(disk, file);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < spans->len; i++)
        g_string_append_printf(text, "%s|", g_array_index(spans, FlxSpan, i).label);
    return g_string_free(text, FALSE);
}
