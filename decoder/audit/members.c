#include "audit/members.h"

void flx_members_complain(FlxMembers *reader, const char *key, const char *problem)
{
    if (!reader->complaint)
        reader->complaint = g_strdup_printf("%s“%s” %s", reader->where, key, problem);
}

JsonNode *flx_members_find(FlxMembers *reader, JsonObject *object, const char *key, bool required)
{
    JsonNode *node = json_object_get_member(object, key);
    if (node && !JSON_NODE_HOLDS_NULL(node))
        return node;
    if (required)
        flx_members_complain(reader, key, "is missing");
    return NULL;
}

const char *flx_members_text_of(JsonNode *node)
{
    return json_node_get_value_type(node) == G_TYPE_STRING ? json_node_get_string(node) : NULL;
}

const char *flx_members_text(FlxMembers *reader, JsonObject *object, const char *key, bool required)
{
    JsonNode *node = flx_members_find(reader, object, key, required);
    if (node && !flx_members_text_of(node))
        flx_members_complain(reader, key, "must be text");
    return node ? flx_members_text_of(node) : NULL;
}

double flx_members_number(FlxMembers *reader, JsonObject *object, const char *key, bool required,
                          int64_t low, int64_t high)
{
    JsonNode *node = flx_members_find(reader, object, key, required);
    if (!node)
        return FLX_NONE;
    const GType type = json_node_get_value_type(node);
    const double value =
        type == G_TYPE_INT64 || type == G_TYPE_DOUBLE ? json_node_get_double(node) : FLX_NONE;
    if (value >= (double)low && value <= (double)high)
        return value;
    g_autofree char *problem = g_strdup_printf(
        "must be a number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, low, high);
    flx_members_complain(reader, key, problem);
    return FLX_NONE;
}

int32_t flx_members_whole(FlxMembers *reader, JsonObject *object, const char *key, bool required,
                          int32_t high)
{
    const double value = flx_members_number(reader, object, key, required, 0, high);
    if (value != (double)(int32_t)value)
        flx_members_complain(reader, key, "must be a whole number");
    return (int32_t)value;
}

JsonArray *flx_members_list(FlxMembers *reader, JsonObject *object, const char *key)
{
    JsonNode *node = flx_members_find(reader, object, key, true);
    if (node && JSON_NODE_HOLDS_ARRAY(node))
        return json_node_get_array(node);
    flx_members_complain(reader, key, "must be a list");
    return NULL;
}

JsonObject *flx_members_object(FlxMembers *reader, JsonNode *node, const char *key)
{
    if (node && JSON_NODE_HOLDS_OBJECT(node))
        return json_node_get_object(node);
    flx_members_complain(reader, key, "needs an object here");
    return NULL;
}

bool flx_members_flag(FlxMembers *reader, JsonObject *object, const char *key)
{
    JsonNode *node = flx_members_find(reader, object, key, false);
    if (node && json_node_get_value_type(node) == G_TYPE_BOOLEAN)
        return json_node_get_boolean(node);
    if (node)
        flx_members_complain(reader, key, "must be true or false");
    return false;
}
