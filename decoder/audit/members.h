/* Reading the members of JSON objects. The first complaint is kept, so that there is no need for a
 * test after each. A member that is null counts as absent. */
#pragma once

#include <fluxlens/json.h>

typedef struct {
    char where[32]; /* "in edit 3, " */
    char *complaint;
    int32_t version; /* of the file */
} FlxMembers;

void flx_members_complain(FlxMembers *reader, const char *key, const char *problem);

/* NULL for a node that is not text. */
const char *flx_members_text_of(JsonNode *node);

/* Each gives NULL, FLX_NONE or false when the member is absent or wrong. */
JsonNode *flx_members_find(FlxMembers *reader, JsonObject *object, const char *key, bool required);
const char *flx_members_text(FlxMembers *reader, JsonObject *object, const char *key,
                             bool required);
double flx_members_number(FlxMembers *reader, JsonObject *object, const char *key, bool required,
                          int64_t low, int64_t high);
int32_t flx_members_whole(FlxMembers *reader, JsonObject *object, const char *key, bool required,
                          int32_t high);
bool flx_members_flag(FlxMembers *reader, JsonObject *object, const char *key);
JsonArray *flx_members_list(FlxMembers *reader, JsonObject *object, const char *key);
JsonObject *flx_members_object(FlxMembers *reader, JsonNode *node, const char *key);
