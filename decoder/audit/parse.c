/* The text of an audit file as an audit. One edit that is not understood refuses the whole file,
 * since saving would otherwise drop it. */
#include "audit/json-text.h"
#include "audit/members.h"
#include "audit/private.h"

#include <string.h>

enum {
    MAX_TRACK = 1023,
    MAX_SIDE = 1,
    MAX_RECORD = 65535,
    MAX_RECORD_SIZE = 1 << 17,
    MIN_CELL_NS = 100,
    MAX_CELL_NS = 100000,
    SHA256_DIGITS = 64,
};

static FlxPlace read_place(FlxMembers *reader, JsonObject *object, bool needs_track,
                           bool needs_record)
{
    const int32_t record = flx_members_whole(reader, object, "record", needs_record, MAX_RECORD);
    const int32_t side = flx_members_whole(reader, object, "side", false, MAX_SIDE);
    const int32_t track =
        flx_members_whole(reader, object, "track", needs_track || record != FLX_NONE, MAX_TRACK);
    return track == FLX_NONE ? flx_place_of_disk() : (FlxPlace){track, MAX(side, 0), record};
}

static FlxPlace read_bound(FlxMembers *reader, JsonObject *edit, const char *key)
{
    JsonObject *object = flx_members_object(reader, flx_members_find(reader, edit, key, true), key);
    return object ? read_place(reader, object, true, true) : flx_place_of_disk();
}

/* "??" is taken only where there is `unread` to flag it in. */
static bool append_line(GByteArray *payload, GByteArray *unread, const char *line)
{
    g_auto(GStrv) parts = g_strsplit(line, "??", unread ? -1 : 1);
    const guint start = payload->len;
    for (char **part = parts; *part; part++) {
        g_autoptr(GBytes) bytes = *g_strstrip(*part) ? flx_hex_parse(*part, NULL) : NULL;
        if (**part && !bytes)
            return false;
        if (bytes)
            g_byte_array_append(payload, g_bytes_get_data(bytes, NULL),
                                (guint)g_bytes_get_size(bytes));
        while (unread && unread->len < payload->len)
            g_byte_array_append(unread, (const uint8_t[]){false}, 1);
        if (unread && part[1]) {
            g_byte_array_append(payload, (const uint8_t[]){0}, 1);
            g_byte_array_append(unread, (const uint8_t[]){true}, 1);
        }
    }
    return payload->len > start;
}

static GBytes *read_payload(FlxMembers *reader, JsonObject *object, const char *key,
                            GByteArray *unread)
{
    JsonArray *lines = flx_members_list(reader, object, key);
    GByteArray *payload = g_byte_array_new();
    for (guint i = 0; lines && i < json_array_get_length(lines); i++) {
        const char *line = flx_members_text_of(json_array_get_element(lines, i));
        if (!line || !append_line(payload, unread, line))
            flx_members_complain(reader, key, "must be lines of hex digits in pairs");
    }
    if (!payload->len || payload->len > MAX_RECORD_SIZE)
        flx_members_complain(reader, key, "has a length that no record has");
    return g_byte_array_free_to_bytes(payload);
}

static const char *read_sha256(FlxMembers *reader, JsonObject *object)
{
    const char *sha256 = flx_members_text(reader, object, "sha256", true);
    if (sha256 && (strspn(sha256, "0123456789abcdefABCDEF") != SHA256_DIGITS ||
                   sha256[SHA256_DIGITS] != '\0'))
        flx_members_complain(reader, "sha256", "must be 64 hex digits");
    return sha256;
}

static int64_t read_time(FlxMembers *reader, JsonObject *object)
{
    const char *text = flx_members_text(reader, object, "time", false);
    g_autoptr(GDateTime) given = text ? g_date_time_new_from_iso8601(text, NULL) : NULL;
    g_autoptr(GDateTime) time = given ? g_date_time_to_utc(given) : NULL;
    const int64_t seconds = time ? g_date_time_to_unix(time) : 0;
    if (text && seconds <= 0)
        flx_members_complain(reader, "time", "must be a time such as 2026-03-01T14:05:09Z");
    return seconds;
}

static FlxEditTwin read_twin(FlxMembers *reader, JsonObject *object, const FlxEdit *edit)
{
    JsonNode *node = flx_members_find(reader, object, "twin", false);
    JsonObject *source = node ? flx_members_object(reader, node, "twin") : NULL;
    FlxEditTwin twin = {0};
    if (!source)
        return twin;
    twin.disk = flx_members_text(reader, source, "disk", true);
    twin.file = flx_members_text(reader, source, "file", false);
    twin.place = read_place(reader, source, false, false);
    twin.sha256 = read_sha256(reader, source);
    g_autofree char *hash =
        edit->payload ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, edit->payload) : NULL;
    if (hash && twin.sha256 && g_ascii_strcasecmp(hash, twin.sha256) != 0)
        flx_members_complain(reader, "twin",
                             "has the hash of other bytes: take it out if they were changed");
    return twin;
}

/* What version 2 added. Version 1 ignored unknown keys, so in its files these may hold anything. */
static void read_additions(FlxMembers *reader, JsonObject *object, FlxAuditEntry *entry)
{
    const FlxEditKind kind = entry->edit.kind;
    FlxEditDetails *details = &entry->details;
    details->time = read_time(reader, object);
    details->operator_name = flx_members_text(reader, object, "operator", false);
    if (kind == FLX_EDIT_RECORD || kind == FLX_EDIT_FILE)
        details->twin = read_twin(reader, object, &entry->edit);
    if (kind == FLX_EDIT_LAYOUT)
        details->origin = flx_members_text(reader, object, "origin", false);
    if (kind == FLX_EDIT_FILE) {
        const int32_t length =
            flx_members_whole(reader, object, "length", false, FLX_AUDIT_MAX_LENGTH);
        details->length = (uint32_t)MAX(length, 0);
    }
    if (kind != FLX_EDIT_RECORD)
        return;

    details->vouched = flx_members_flag(reader, object, "vouched");
    details->fitted = flx_members_flag(reader, object, "fitted");
    if (!flx_members_find(reader, object, "old_bytes", false))
        return;
    g_autoptr(GByteArray) unread = g_byte_array_new();
    details->old_payload = read_payload(reader, object, "old_bytes", unread);
    if (unread->len && memchr(unread->data, true, unread->len))
        details->old_unread = g_bytes_new(unread->data, unread->len);
}

static void read_change(FlxMembers *reader, JsonObject *object, FlxEdit *edit)
{
    const FlxEditKind kind = edit->kind;
    edit->place = read_place(reader, object, kind == FLX_EDIT_RECORD || kind == FLX_EDIT_TRACK,
                             kind == FLX_EDIT_RECORD);
    edit->text = flx_members_text(reader, object, flx_edit_text_keys[kind],
                                  kind == FLX_EDIT_NOTE || kind == FLX_EDIT_LAYOUT);
    if (kind == FLX_EDIT_RECORD) {
        edit->payload = read_payload(reader, object, "bytes", NULL);
    } else if (kind == FLX_EDIT_TRACK) {
        const double cell =
            flx_members_number(reader, object, "cell_ns", false, MIN_CELL_NS, MAX_CELL_NS);
        const int32_t size =
            flx_members_whole(reader, object, "record_size", false, MAX_RECORD_SIZE);
        edit->cell_ns = MAX(cell, 0);
        edit->record_size = (uint32_t)MAX(size, 0);
    } else {
        edit->file = flx_members_text(reader, object, "file", kind != FLX_EDIT_NOTE);
    }
    if (kind != FLX_EDIT_FILE)
        return;

    if (edit->text && !*edit->text)
        flx_members_complain(reader, "name", "is empty");
    edit->has_bounds = flx_members_find(reader, object, "first", false) ||
                       flx_members_find(reader, object, "last", false);
    if (edit->has_bounds) {
        edit->first = read_bound(reader, object, "first");
        edit->last = read_bound(reader, object, "last");
    }
}

static void read_edit(FlxMembers *reader, JsonObject *object, FlxAudit *audit)
{
    const char *kind = flx_members_text(reader, object, "kind", true);
    FlxAuditEntry entry = {0};
    FlxEdit *edit = &entry.edit;
    while (flx_edit_kind_names[edit->kind] && g_strcmp0(flx_edit_kind_names[edit->kind], kind) != 0)
        edit->kind++;
    if (!flx_edit_kind_names[edit->kind]) {
        flx_members_complain(reader, "kind", "must be record, track, file, note or layout");
        return;
    }

    read_change(reader, object, edit);
    if (reader->version > 1)
        read_additions(reader, object, &entry);
    if (flx_audit_find(audit, edit->kind, edit->place, edit->file))
        flx_members_complain(reader, kind, "has the same target as an earlier edit");
    if (flx_audit_count(audit) == FLX_AUDIT_MAX_EDITS)
        flx_members_complain(reader, "edits", "has more entries than an audit may have");
    if (!reader->complaint)
        flx_audit_put(audit, &entry);
    g_bytes_unref(edit->payload);
    g_bytes_unref(entry.details.old_payload);
    g_bytes_unref(entry.details.old_unread);
}

static void read_source(FlxMembers *reader, JsonObject *object, FlxAudit *audit)
{
    const char *name = flx_members_text(reader, object, "name", true);
    const double size = flx_members_number(reader, object, "size", true, 0, (int64_t)1 << 48);
    const char *sha256 = read_sha256(reader, object);
    if (!reader->complaint)
        flx_tie_add(audit->tie, name, (uint64_t)size, sha256);
}

static void read_each(FlxMembers *reader, JsonObject *root, const char *key, const char *noun,
                      void (*read)(FlxMembers *, JsonObject *, FlxAudit *), FlxAudit *audit)
{
    JsonArray *list = flx_members_list(reader, root, key);
    for (guint i = 0; list && !reader->complaint && i < json_array_get_length(list); i++) {
        g_snprintf(reader->where, sizeof reader->where, "in %s %u, ", noun, i + 1);
        JsonObject *object = flx_members_object(reader, json_array_get_element(list, i), key);
        if (object)
            read(reader, object, audit);
    }
    reader->where[0] = '\0';
}

FlxAudit *flx_audit_parse(const uint8_t *bytes, size_t size, GError **error)
{
    if (size > FLX_AUDIT_MAX_SIZE) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_LIMIT, "is too large for an audit file");
        return NULL;
    }
    g_autoptr(JsonNode) node = flx_json_text_parse(bytes, size, error);
    if (!node) {
        g_prefix_error(error, "is damaged or is not an audit file: ");
        return NULL;
    }
    JsonObject *root = json_node_get_object(node);
    JsonNode *format = json_object_get_member(root, "format");
    if (!format || g_strcmp0(flx_members_text_of(format), FLX_AUDIT_FORMAT) != 0) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_FOREIGN, "is not a Fluxlens audit file");
        return NULL;
    }

    FlxMembers reader = {0};
    const double version = flx_members_number(&reader, root, "version", true, 1, INT32_MAX);
    if (version > FLX_AUDIT_VERSION) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_UNSUPPORTED,
                    "was written by a newer Fluxlens: it is an audit file of version %g, and this "
                    "Fluxlens reads up to version %d",
                    version, FLX_AUDIT_VERSION);
        return NULL;
    }

    g_autoptr(FlxAudit) audit = flx_audit_new_tied(flx_tie_new());
    reader.version = (int32_t)version;
    if (reader.version > 1) {
        audit->accession =
            flx_audit_copy_label(flx_members_text(&reader, root, "accession", false));
        audit->operator_name =
            flx_audit_copy_label(flx_members_text(&reader, root, "operator", false));
    }
    read_each(&reader, root, "edits", "edit", read_edit, audit);
    read_each(&reader, root, "sources", "source", read_source, audit);
    if (!reader.complaint)
        return g_steal_pointer(&audit);
    g_set_error(error, FLX_ERROR, FLX_ERROR_CORRUPT, "is a damaged audit file: %s",
                reader.complaint);
    g_free(reader.complaint);
    return NULL;
}
