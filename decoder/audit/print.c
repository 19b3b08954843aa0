/* An audit as the text of its file. */
#include "audit/private.h"

#include <fluxlens/json.h>

enum { BYTES_PER_LINE = 16 };

static void set_if_given(JsonObject *object, const char *key, const char *text)
{
    if (text)
        flx_json_set_text(object, key, text);
}

/* Gives `object`. */
static JsonObject *set_place(JsonObject *object, FlxPlace place)
{
    if (place.track == FLX_NONE)
        return object;
    json_object_set_int_member(object, "track", place.track);
    json_object_set_int_member(object, "side", place.side);
    if (place.record != FLX_NONE)
        json_object_set_int_member(object, "record", place.record);
    return object;
}

static JsonArray *payload_json(GBytes *payload, GBytes *unread)
{
    const uint8_t *flags = unread ? g_bytes_get_data(unread, NULL) : NULL;
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(payload, &size);
    JsonArray *lines = json_array_new();
    for (size_t start = 0; start < size; start += BYTES_PER_LINE) {
        g_autofree char *line = flx_audit_format_bytes(
            bytes, flags, (FlxRange){start, MIN(BYTES_PER_LINE, size - start)});
        json_array_add_string_element(lines, line);
    }
    return lines;
}

static JsonObject *twin_json(const FlxEdit *edit, const FlxEditTwin *twin)
{
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "disk", twin->disk);
    set_if_given(object, "file", twin->file);
    if (edit->kind == FLX_EDIT_RECORD)
        set_place(object, twin->place);
    flx_json_set_text(object, "sha256", twin->sha256);
    return object;
}

static void set_details(JsonObject *object, const FlxEdit *edit, const FlxEditDetails *details)
{
    if (details->old_payload)
        json_object_set_array_member(object, "old_bytes",
                                     payload_json(details->old_payload, details->old_unread));
    if (details->vouched)
        json_object_set_boolean_member(object, "vouched", TRUE);
    if (details->fitted)
        json_object_set_boolean_member(object, "fitted", TRUE);
    if (details->length)
        json_object_set_int_member(object, "length", details->length);
    if (edit->kind == FLX_EDIT_LAYOUT)
        set_if_given(object, "origin", details->origin);
    if (details->twin.disk)
        json_object_set_object_member(object, "twin", twin_json(edit, &details->twin));
    g_autofree char *time = flx_audit_format_time(details->time);
    set_if_given(object, "time", time);
    set_if_given(object, "operator", details->operator_name);
}

char *flx_audit_format_time(int64_t time)
{
    g_autoptr(GDateTime) moment = time ? g_date_time_new_from_unix_utc(time) : NULL;
    return moment ? g_date_time_format_iso8601(moment) : NULL;
}

static JsonObject *edit_json(const void *item)
{
    const FlxAuditEntry *entry = item;
    const FlxEdit *edit = &entry->edit;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "kind", flx_edit_kind_names[edit->kind]);
    set_place(object, edit->place);
    set_if_given(object, "file", edit->file);
    set_if_given(object, flx_edit_text_keys[edit->kind], edit->text);
    if (edit->payload)
        json_object_set_array_member(object, "bytes", payload_json(edit->payload, NULL));
    if (edit->cell_ns > 0)
        json_object_set_double_member(object, "cell_ns", edit->cell_ns);
    if (edit->record_size)
        json_object_set_int_member(object, "record_size", edit->record_size);
    if (edit->has_bounds) {
        json_object_set_object_member(object, "first", set_place(json_object_new(), edit->first));
        json_object_set_object_member(object, "last", set_place(json_object_new(), edit->last));
    }
    set_details(object, edit, &entry->details);
    return object;
}

static JsonObject *source_json(const void *item)
{
    const FlxSourceFile *file = item;
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->bytes);
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "name", file->name);
    json_object_set_int_member(object, "size", (gint64)g_bytes_get_size(file->bytes));
    flx_json_set_text(object, "sha256", sha256);
    return object;
}

GString *flx_audit_print(const FlxAudit *audit, const FlxDisk *disk)
{
    g_autoptr(JsonObject) object = json_object_new();
    flx_json_set_text(object, "format", FLX_AUDIT_FORMAT);
    json_object_set_int_member(object, "version", FLX_AUDIT_VERSION);
    flx_json_set_text(object, "disk", disk->name);
    set_if_given(object, "accession", audit->accession);
    set_if_given(object, "operator", audit->operator_name);
    flx_json_set_list(object, "edits", audit->edits, edit_json);
    flx_json_set_list(object, "sources", disk->source_files, source_json);
    g_autofree char *text = flx_json_format(object, true);
    return g_string_append_c(g_string_new(text), '\n');
}
