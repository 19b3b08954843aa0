/* The text of an audit file as an audit. One edit that is not understood refuses the whole file,
 * since saving would otherwise drop it. */
#include "audit/json-text.h"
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

/* Keeps the first complaint, so that the fields can be read without a test after each. */
typedef struct {
    char where[32]; /* "edit 3: " */
    char *complaint;
} Reader;

static void complain(Reader *reader, const char *key, const char *problem)
{
    if (!reader->complaint)
        reader->complaint = g_strdup_printf("%s“%s” %s", reader->where, key, problem);
}

static JsonNode *find_member(Reader *reader, JsonObject *object, const char *key, bool required)
{
    JsonNode *node = json_object_get_member(object, key);
    if (node && !JSON_NODE_HOLDS_NULL(node))
        return node;
    if (required)
        complain(reader, key, "is missing");
    return NULL;
}

static const char *text_of(JsonNode *node)
{
    return json_node_get_value_type(node) == G_TYPE_STRING ? json_node_get_string(node) : NULL;
}

static const char *read_text(Reader *reader, JsonObject *object, const char *key, bool required)
{
    JsonNode *node = find_member(reader, object, key, required);
    if (node && !text_of(node))
        complain(reader, key, "must be text");
    return node ? text_of(node) : NULL;
}

/* FLX_NONE when it is absent or wrong. */
static double read_number(Reader *reader, JsonObject *object, const char *key, bool required,
                          int64_t low, int64_t high)
{
    JsonNode *node = find_member(reader, object, key, required);
    if (!node)
        return FLX_NONE;
    const GType type = json_node_get_value_type(node);
    const double value =
        type == G_TYPE_INT64 || type == G_TYPE_DOUBLE ? json_node_get_double(node) : FLX_NONE;
    if (value >= (double)low && value <= (double)high)
        return value;
    g_autofree char *problem = g_strdup_printf(
        "must be a number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, low, high);
    complain(reader, key, problem);
    return FLX_NONE;
}

static int32_t read_whole(Reader *reader, JsonObject *object, const char *key, bool required,
                          int32_t high)
{
    const double value = read_number(reader, object, key, required, 0, high);
    if (value != (double)(int32_t)value)
        complain(reader, key, "must be a whole number");
    return (int32_t)value;
}

static JsonArray *read_list(Reader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = find_member(reader, object, key, true);
    if (node && JSON_NODE_HOLDS_ARRAY(node))
        return json_node_get_array(node);
    complain(reader, key, "must be a list");
    return NULL;
}

static JsonObject *as_object(Reader *reader, JsonNode *node, const char *key)
{
    if (node && JSON_NODE_HOLDS_OBJECT(node))
        return json_node_get_object(node);
    complain(reader, key, "needs an object here");
    return NULL;
}

static FlxPlace read_place(Reader *reader, JsonObject *object, bool needs_track, bool needs_record)
{
    const int32_t record = read_whole(reader, object, "record", needs_record, MAX_RECORD);
    const int32_t side = read_whole(reader, object, "side", false, MAX_SIDE);
    const int32_t track =
        read_whole(reader, object, "track", needs_track || record != FLX_NONE, MAX_TRACK);
    return track == FLX_NONE ? flx_place_of_disk() : (FlxPlace){track, MAX(side, 0), record};
}

static FlxPlace read_bound(Reader *reader, JsonObject *edit, const char *key)
{
    JsonObject *object = as_object(reader, find_member(reader, edit, key, true), key);
    return object ? read_place(reader, object, true, true) : flx_place_of_disk();
}

static GBytes *read_payload(Reader *reader, JsonObject *object)
{
    JsonArray *lines = read_list(reader, object, "bytes");
    GByteArray *payload = g_byte_array_new();
    for (guint i = 0; lines && i < json_array_get_length(lines); i++) {
        const char *line = text_of(json_array_get_element(lines, i));
        g_autoptr(GBytes) bytes = line ? flx_hex_parse(line, NULL) : NULL;
        if (bytes)
            g_byte_array_append(payload, g_bytes_get_data(bytes, NULL),
                                (guint)g_bytes_get_size(bytes));
        else
            complain(reader, "bytes", "must be lines of hex digits in pairs");
    }
    if (!payload->len || payload->len > MAX_RECORD_SIZE)
        complain(reader, "bytes", "has a length that no record has");
    return g_byte_array_free_to_bytes(payload);
}

static void read_details(Reader *reader, JsonObject *object, FlxEdit *edit)
{
    const FlxEditKind kind = edit->kind;
    edit->place = read_place(reader, object, kind == FLX_EDIT_RECORD || kind == FLX_EDIT_TRACK,
                             kind == FLX_EDIT_RECORD);
    edit->text = read_text(reader, object, flx_edit_text_keys[kind], kind == FLX_EDIT_NOTE);
    if (kind == FLX_EDIT_RECORD) {
        edit->payload = read_payload(reader, object);
    } else if (kind == FLX_EDIT_TRACK) {
        const double cell = read_number(reader, object, "cell_ns", false, MIN_CELL_NS, MAX_CELL_NS);
        const int32_t size = read_whole(reader, object, "record_size", false, MAX_RECORD_SIZE);
        edit->cell_ns = MAX(cell, 0);
        edit->record_size = (uint32_t)MAX(size, 0);
    } else {
        edit->file = read_text(reader, object, "file", kind == FLX_EDIT_FILE);
    }
    if (kind != FLX_EDIT_FILE)
        return;

    if (edit->text && !*edit->text)
        complain(reader, "name", "is empty");
    edit->has_bounds =
        find_member(reader, object, "first", false) || find_member(reader, object, "last", false);
    if (edit->has_bounds) {
        edit->first = read_bound(reader, object, "first");
        edit->last = read_bound(reader, object, "last");
    }
}

static void read_edit(Reader *reader, JsonObject *object, FlxAudit *audit)
{
    const char *kind = read_text(reader, object, "kind", true);
    FlxEdit edit = {0};
    while (flx_edit_kind_names[edit.kind] && g_strcmp0(flx_edit_kind_names[edit.kind], kind) != 0)
        edit.kind++;
    if (!flx_edit_kind_names[edit.kind]) {
        complain(reader, "kind", "must be record, track, file or note");
        return;
    }

    read_details(reader, object, &edit);
    if (flx_audit_find(audit, edit.kind, edit.place, edit.file))
        complain(reader, kind, "has the same target as an earlier edit");
    if (flx_audit_count(audit) == FLX_AUDIT_MAX_EDITS)
        complain(reader, "edits", "has more entries than an audit may have");
    if (!reader->complaint)
        flx_audit_put(audit, &edit);
    g_bytes_unref(edit.payload);
}

static void read_source(Reader *reader, JsonObject *object, FlxAudit *audit)
{
    const char *name = read_text(reader, object, "name", true);
    const double size = read_number(reader, object, "size", true, 0, (int64_t)1 << 48);
    const char *sha256 = read_text(reader, object, "sha256", true);
    if (sha256 && (strspn(sha256, "0123456789abcdefABCDEF") != SHA256_DIGITS ||
                   sha256[SHA256_DIGITS] != '\0'))
        complain(reader, "sha256", "must be 64 hex digits");
    if (!reader->complaint)
        flx_tie_add(audit->tie, name, (uint64_t)size, sha256);
}

static void read_each(Reader *reader, JsonObject *root, const char *key, const char *noun,
                      void (*read)(Reader *, JsonObject *, FlxAudit *), FlxAudit *audit)
{
    JsonArray *list = read_list(reader, root, key);
    for (guint i = 0; list && !reader->complaint && i < json_array_get_length(list); i++) {
        g_snprintf(reader->where, sizeof reader->where, "in %s %u, ", noun, i + 1);
        JsonObject *object = as_object(reader, json_array_get_element(list, i), key);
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
    if (!format || g_strcmp0(text_of(format), FLX_AUDIT_FORMAT) != 0) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_FOREIGN, "is not a Fluxlens audit file");
        return NULL;
    }

    Reader reader = {0};
    const double version = read_number(&reader, root, "version", true, 1, INT32_MAX);
    if (version > FLX_AUDIT_VERSION) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_UNSUPPORTED,
                    "was written by a newer Fluxlens: it is an audit file of version %g, and this "
                    "Fluxlens reads version %d",
                    version, FLX_AUDIT_VERSION);
        return NULL;
    }

    g_autoptr(FlxAudit) audit = flx_audit_new_tied(flx_tie_new());
    read_each(&reader, root, "edits", "edit", read_edit, audit);
    read_each(&reader, root, "sources", "source", read_source, audit);
    if (!reader.complaint)
        return g_steal_pointer(&audit);
    g_set_error(error, FLX_ERROR, FLX_ERROR_CORRUPT, "is a damaged audit file: %s",
                reader.complaint);
    g_free(reader.complaint);
    return NULL;
}
