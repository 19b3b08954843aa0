/* Setting members so that the JSON is valid whatever a disk or a path holds. */
#include "export/json-value.h"

#include <math.h>

void flx_json_set_list(JsonObject *object, const char *key, const GPtrArray *items,
                       FlxJsonFunc describe)
{
    g_return_if_fail(items != NULL && describe != NULL);

    JsonArray *list = json_array_sized_new(items->len);
    for (guint i = 0; i < items->len; i++)
        json_array_add_object_element(list, describe(items->pdata[i]));
    json_object_set_array_member(object, key, list);
}

void flx_json_set_ranges(JsonObject *object, const char *key, const GArray *ranges)
{
    g_return_if_fail(ranges != NULL);

    JsonArray *list = json_array_sized_new(ranges->len);
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange *range = &g_array_index(ranges, FlxRange, i);
        JsonObject *item = json_object_new();
        json_object_set_int_member(item, "offset", (gint64)range->offset);
        json_object_set_int_member(item, "length", (gint64)range->length);
        json_array_add_object_element(list, item);
    }
    json_object_set_array_member(object, key, list);
}

void flx_json_set_text(JsonObject *object, const char *key, const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    if (valid)
        json_object_set_string_member(object, key, valid);
    else
        json_object_set_null_member(object, key);
}

void flx_json_set_texts(JsonObject *object, const char *key, const char *const *texts)
{
    JsonArray *list = json_array_new();
    for (; texts && *texts; texts++) {
        g_autofree char *valid = g_utf8_make_valid(*texts, -1);
        json_array_add_string_element(list, valid);
    }
    json_object_set_array_member(object, key, list);
}

void flx_json_set_hex(JsonObject *object, const char *key, const uint8_t *bytes, size_t size)
{
    static const char digits[] = "0123456789abcdef";
    g_autofree char *hex = bytes ? g_malloc0(2 * size + 1) : NULL;
    for (size_t i = 0; hex && i < size; i++) {
        hex[2 * i] = digits[bytes[i] >> 4];
        hex[2 * i + 1] = digits[bytes[i] & 0xf];
    }
    flx_json_set_text(object, key, hex);
}

void flx_json_set_optional(JsonObject *object, const char *key, int32_t number)
{
    if (number == FLX_NONE)
        json_object_set_null_member(object, key);
    else
        json_object_set_int_member(object, key, number);
}

void flx_json_set_measure(JsonObject *object, const char *key, double value)
{
    /* json-glib prints 17 digits, which only binary fractions come through unmarked. */
    const double steps = fabs(value) < 1 ? 16384 : 64;
    if (isfinite(value))
        json_object_set_double_member(object, key, round(value * steps) / steps);
    else
        json_object_set_null_member(object, key);
}

static bool needs_escape(gunichar character)
{
    const gunichar last_short_escape = 0xffff;
    return character != '\n' && character <= last_short_escape && !g_unichar_isprint(character);
}

char *flx_json_format(JsonObject *object, bool indented)
{
    g_return_val_if_fail(object != NULL, NULL);

    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);
    g_autofree char *raw = json_to_string(node, indented);

    /* json-glib 1.6 leaves U+001F bare, which is not JSON, and the C1 and bidi controls too. */
    GString *text = g_string_new(NULL);
    const char *pending = raw;
    for (const char *at = raw; *at; at = g_utf8_next_char(at)) {
        if (g_ascii_isprint(*at) || !needs_escape(g_utf8_get_char(at)))
            continue;
        g_string_append_len(text, pending, at - pending);
        g_string_append_printf(text, "\\u%04x", g_utf8_get_char(at));
        pending = g_utf8_next_char(at);
    }
    return g_string_free(g_string_append(text, pending), FALSE);
}
