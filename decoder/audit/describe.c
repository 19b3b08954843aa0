/* Edits in words. */
#include "audit/private.h"
#include "model/build.h"
#include "model/plural.h"

#include <math.h>

static void append_place(GString *text, const FlxDisk *disk, FlxPlace place)
{
    g_autofree char *words = flx_place_describe(disk, place);
    words[0] = g_ascii_tolower(words[0]);
    g_string_append_printf(text, "%s%s", place.track == FLX_NONE ? "the " : "", words);
}

char *flx_edit_describe_twin(const FlxDisk *disk, const FlxEdit *edit, const FlxEditTwin *twin)
{
    GString *text = g_string_new(NULL);
    if (edit->kind == FLX_EDIT_RECORD && twin->place.track != FLX_NONE) {
        append_place(text, disk, twin->place);
        g_string_append(text, twin->file ? " in " : " on ");
    }
    if (twin->file)
        g_string_append_printf(text, "“%s” on ", twin->file);
    g_string_append_printf(text, "the disk “%s” (SHA-256 %s)", twin->disk, twin->sha256);
    return g_string_free(text, FALSE);
}

/* An edit that is not one of the disk's audit has none. */
static const FlxEditDetails *details_of(const FlxDisk *disk, const FlxEdit *edit)
{
    const bool held = flx_audit_find(disk->audit, edit->kind, edit->place, edit->file) == edit;
    return flx_audit_details(held ? disk->audit : NULL, edit);
}

static void append_twin(GString *text, const FlxDisk *disk, const FlxEdit *edit, const char *lead)
{
    const FlxEditTwin *twin = &details_of(disk, edit)->twin;
    g_autofree char *words = twin->disk ? flx_edit_describe_twin(disk, edit, twin) : NULL;
    if (words)
        g_string_append_printf(text, "%s%s", lead, words);
}

static void describe_record(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    g_string_append(text, "The bytes of ");
    append_place(text, disk, edit->place);
    g_string_append(text, details_of(disk, edit)->vouched ? " are set and vouched for by the user"
                                                          : " are set by the user");
    if (edit->text && *edit->text)
        g_string_append_printf(text, " (%s)", edit->text);
    append_twin(text, disk, edit, ", borrowed from ");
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
    const uint32_t length = details_of(disk, edit)->length;
    g_string_append_printf(text, "“%s”", edit->file);
    const size_t start = text->len;
    if (edit->text)
        g_string_append_printf(text, " is named “%s”", edit->text);
    if (edit->has_bounds) {
        g_string_append(text, text->len > start ? " and runs from " : " runs from ");
        append_place(text, disk, edit->first);
        g_string_append(text, " to ");
        append_place(text, disk, edit->last);
    }
    if (length)
        g_string_append_printf(text, "%s has %u byte%s", text->len > start ? " and" : "", length,
                               flx_plural(length));
    if (text->len == start)
        g_string_append(text, " is kept as it was found");
    append_twin(text, disk, edit, ", after ");
}

static void append_subject(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    const FlxFile *file = edit->file ? flx_audit_find_subject(disk, edit->file) : NULL;
    if (edit->file)
        g_string_append_printf(text, "“%s”", file ? file->name : edit->file);
    else
        append_place(text, disk, edit->place);
}

static void describe_layout(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    const char *origin = details_of(disk, edit)->origin;
    g_string_append(text, "Layout of ");
    append_subject(text, disk, edit);
    if (origin)
        g_string_append_printf(text, " (%s)", origin);
    g_string_append_printf(text, ": %s", edit->text);
}

static void describe_note(GString *text, const FlxDisk *disk, const FlxEdit *edit)
{
    g_string_append(text, "Note on ");
    append_subject(text, disk, edit);
    g_string_append_printf(text, ": %s", edit->text);
}

char *flx_edit_describe(const FlxDisk *disk, const FlxEdit *edit)
{
    static void (*const describers[])(GString *, const FlxDisk *, const FlxEdit *) = {
        [FLX_EDIT_RECORD] = describe_record, [FLX_EDIT_TRACK] = describe_track,
        [FLX_EDIT_FILE] = describe_file,     [FLX_EDIT_NOTE] = describe_note,
        [FLX_EDIT_LAYOUT] = describe_layout,
    };
    g_return_val_if_fail(disk != NULL && edit != NULL, NULL);
    g_return_val_if_fail(edit->kind < G_N_ELEMENTS(describers), NULL);

    g_autoptr(GString) text = g_string_new(NULL);
    describers[edit->kind](text, disk, edit);
    if (edit->kind != FLX_EDIT_NOTE && edit->kind != FLX_EDIT_LAYOUT)
        g_string_append_c(text, '.');
    return flx_printable(g_strdelimit(text->str, "\r\n\t", ' '));
}

char *flx_edit_describe_time(const FlxEditDetails *details)
{
    g_return_val_if_fail(details != NULL, NULL);

    g_autoptr(GDateTime) time = details->time ? g_date_time_new_from_unix_utc(details->time) : NULL;
    g_autofree char *when = time ? g_date_time_format(time, "%F %T UTC") : NULL;
    if (!details->operator_name)
        return g_steal_pointer(&when);
    g_autofree char *who = flx_printable(details->operator_name);
    return g_strconcat(when ? when : "", when ? " by " : "by ", who, NULL);
}

char *flx_audit_format_bytes(const uint8_t *bytes, const uint8_t *unread, FlxRange range)
{
    GString *text = g_string_new(NULL);
    for (size_t i = range.offset; i < range.offset + range.length; i++) {
        if (text->len)
            g_string_append_c(text, ' ');
        if (unread && unread[i])
            g_string_append(text, "??");
        else
            g_string_append_printf(text, "%02X", bytes[i]);
    }
    return g_string_free(text, FALSE);
}

/* A flag for each byte that the edit changed or supplied. */
static bool *find_changed(const uint8_t *now, const FlxEditDetails *details, size_t size)
{
    const uint8_t *old = g_bytes_get_data(details->old_payload, NULL);
    const uint8_t *unread =
        details->old_unread ? g_bytes_get_data(details->old_unread, NULL) : NULL;
    const bool supplies_all = details->vouched || details->twin.disk;
    bool *changed = g_new0(bool, size);
    size_t run = 0;
    for (size_t i = 0; i < size; i++) {
        changed[i] = now[i] != old[i] || (unread && unread[i]);
        run = changed[i] && now[i] == old[i] && !supplies_all ? run + 1 : 0;
        for (size_t back = 0; run >= FLX_UNTOUCHED_RUN && back < FLX_UNTOUCHED_RUN; back++)
            changed[i - back] = false;
    }
    return changed;
}

GStrv flx_edit_describe_changes(const FlxEdit *edit, const FlxEditDetails *details)
{
    enum { BYTES_PER_RUN = 16 };
    g_return_val_if_fail(edit != NULL && details != NULL, NULL);

    g_autoptr(GStrvBuilder) runs = g_strv_builder_new();
    if (!edit->payload || !details->old_payload)
        return g_strv_builder_end(runs);
    const size_t size =
        MIN(g_bytes_get_size(edit->payload), g_bytes_get_size(details->old_payload));
    const uint8_t *now = g_bytes_get_data(edit->payload, NULL);
    const uint8_t *old = g_bytes_get_data(details->old_payload, NULL);
    const uint8_t *unread =
        details->old_unread ? g_bytes_get_data(details->old_unread, NULL) : NULL;
    g_autofree bool *changed = find_changed(now, details, size);
    for (size_t start = 0, end = 0; start < size; start = MAX(end, start + 1)) {
        end = start;
        while (end < MIN(size, start + BYTES_PER_RUN) && changed[end])
            end++;
        if (end == start)
            continue;
        g_autofree char *from = flx_audit_format_bytes(old, unread, (FlxRange){start, end - start});
        g_autofree char *to = flx_audit_format_bytes(now, NULL, (FlxRange){start, end - start});
        g_autofree char *run = g_strdup_printf("offset %zu: %s → %s", start, from, to);
        g_strv_builder_add(runs, run);
    }
    return g_strv_builder_end(runs);
}

void flx_audit_report_stale(FlxDisk *disk, const FlxEdit *edit, const char *reason)
{
    g_autofree char *what = flx_edit_describe(disk, edit);
    flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "stale-edit", edit->place,
                     "An entry of the audit no longer fits and is not applied. %s It says: %s",
                     reason, what);
}
