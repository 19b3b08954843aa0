/* Edits in words. */
#include "audit/private.h"
#include "model/build.h"

#include <math.h>

static void append_place(GString *text, const FlxDisk *disk, FlxPlace place)
{
    g_autofree char *words = flx_place_describe(disk, place);
    words[0] = g_ascii_tolower(words[0]);
    g_string_append_printf(text, "%s%s", place.track == FLX_NONE ? "the " : "", words);
}

static void describe_record(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    g_string_append(text, "The bytes of ");
    append_place(text, disk, edit->place);
    g_string_append(text, " are set by the user");
    if (edit->text && *edit->text)
        g_string_append_printf(text, " (%s)", edit->text);
}

static void describe_track(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    append_place(text, disk, edit->place);
    text->str[0] = g_ascii_toupper(text->str[0]);
    g_string_append(text, " is decoded with ");
    if (edit->cell_ns > 0) {
        g_string_append_printf(text, "cells of %ld ns%s", lround(edit->cell_ns),
                               edit->record_size ? " and " : "");
    }
    if (edit->record_size)
        g_string_append_printf(text, "%ss of %u bytes", disk->medium->record_word,
                               edit->record_size);
    else if (edit->cell_ns <= 0)
        g_string_append(text, "the settings that are found");
}

static void describe_file(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    g_string_append_printf(text, "“%s”", edit->file);
    if (edit->text)
        g_string_append_printf(text, " is named “%s”%s", edit->text,
                               edit->has_bounds ? " and" : "");
    if (edit->has_bounds) {
        g_string_append(text, " runs from ");
        append_place(text, disk, edit->first);
        g_string_append(text, " to ");
        append_place(text, disk, edit->last);
    } else if (!edit->text) {
        g_string_append(text, " is kept as it was found");
    }
}

static void describe_note(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    g_string_append(text, "Note on ");
    if (edit->file) {
        const FlxFile *file = flx_audit_find_subject(disk, edit->file);
        g_string_append_printf(text, "“%s”", file ? file->name : edit->file);
    } else {
        append_place(text, disk, edit->place);
    }
    g_string_append_printf(text, ": %s", edit->text);
}

char *flx_edit_describe(const FlxDisk *disk, const FlxEdit *edit)
{
    static void (*const describers[])(GString *, const FlxDisk *, const FlxEdit *) = {
        [FLX_EDIT_RECORD] = describe_record,
        [FLX_EDIT_TRACK] = describe_track,
        [FLX_EDIT_FILE] = describe_file,
        [FLX_EDIT_NOTE] = describe_note,
    };
    g_return_val_if_fail(disk != NULL && edit != NULL, NULL);
    g_return_val_if_fail(edit->kind < G_N_ELEMENTS(describers), NULL);

    g_autoptr(GString) text = g_string_new(NULL);
    describers[edit->kind](text, disk, edit);
    if (edit->kind != FLX_EDIT_NOTE)
        g_string_append_c(text, '.');
    return flx_printable(g_strdelimit(text->str, "\r\n\t", ' '));
}

void flx_audit_report_stale(FlxDisk *disk, const FlxEdit *edit, const char *reason)
{
    g_autofree char *what = flx_edit_describe(disk, edit);
    flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "stale-edit", edit->place,
                     "An entry of the audit no longer fits and is not applied. %s It says: %s",
                     reason, what);
}
