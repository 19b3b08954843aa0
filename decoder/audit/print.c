/* An audit as the text of its file. */
#include "audit/private.h"

#include <json-glib/json-glib.h>

enum { BYTES_PER_LINE = 16 };

static void add_text(JsonBuilder *json, const char *key, const char *text)
{
    if (text)
        json_builder_add_string_value(json_builder_set_member_name(json, key), text);
}

static void add_number(JsonBuilder *json, const char *key, int64_t number)
{
    json_builder_add_int_value(json_builder_set_member_name(json, key), number);
}

static void add_place(JsonBuilder *json, FlxPlace place)
{
    if (place.track == FLX_NONE)
        return;
    add_number(json, "track", place.track);
    add_number(json, "side", place.side);
    if (place.record != FLX_NONE)
        add_number(json, "record", place.record);
}

static void add_bound(JsonBuilder *json, const char *key, FlxPlace place)
{
    json_builder_begin_object(json_builder_set_member_name(json, key));
    add_place(json, place);
    json_builder_end_object(json);
}

static void add_payload(JsonBuilder *json, GBytes *payload)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(payload, &size);
    json_builder_begin_array(json_builder_set_member_name(json, "bytes"));
    for (size_t start = 0; start < size; start += BYTES_PER_LINE) {
        g_autofree char *line = flx_hex_format(bytes + start, MIN(BYTES_PER_LINE, size - start));
        json_builder_add_string_value(json, line);
    }
    json_builder_end_array(json);
}

static void add_edit(JsonBuilder *json, const FlxEdit *edit)
{
    json_builder_begin_object(json);
    add_text(json, "kind", flx_edit_kind_names[edit->kind]);
    add_place(json, edit->place);
    add_text(json, "file", edit->file);
    add_text(json, flx_edit_text_keys[edit->kind], edit->text);
    if (edit->payload)
        add_payload(json, edit->payload);
    if (edit->cell_ns > 0)
        json_builder_add_double_value(json_builder_set_member_name(json, "cell_ns"), edit->cell_ns);
    if (edit->record_size)
        add_number(json, "record_size", edit->record_size);
    if (edit->has_bounds) {
        add_bound(json, "first", edit->first);
        add_bound(json, "last", edit->last);
    }
    json_builder_end_object(json);
}

static void add_source(JsonBuilder *json, const FlxSourceFile *file)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->bytes);
    json_builder_begin_object(json);
    add_text(json, "name", file->name);
    add_number(json, "size", (int64_t)g_bytes_get_size(file->bytes));
    add_text(json, "sha256", sha256);
    json_builder_end_object(json);
}

GString *flx_audit_print(const FlxAudit *audit, const FlxDisk *disk)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    json_builder_begin_object(json);
    add_text(json, "format", FLX_AUDIT_FORMAT);
    add_number(json, "version", FLX_AUDIT_VERSION);
    add_text(json, "disk", disk->name);

    json_builder_begin_array(json_builder_set_member_name(json, "edits"));
    for (guint i = 0; i < audit->edits->len; i++)
        add_edit(json, audit->edits->pdata[i]);
    json_builder_end_array(json);

    json_builder_begin_array(json_builder_set_member_name(json, "sources"));
    for (guint i = 0; i < disk->source_files->len; i++)
        add_source(json, disk->source_files->pdata[i]);
    json_builder_end_array(json);
    json_builder_end_object(json);

    g_autoptr(JsonNode) root = json_builder_get_root(json);
    g_autoptr(JsonGenerator) generator = json_generator_new();
    json_generator_set_root(generator, root);
    json_generator_set_pretty(generator, TRUE);
    return g_string_append_c(json_generator_to_gstring(generator, g_string_new(NULL)), '\n');
}
