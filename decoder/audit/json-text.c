#include "audit/json-text.h"

#include <fluxlens/base.h>
#include <string.h>

enum { MAX_DEPTH = 32 }; /* the parser recurses */

/* What has no mark of another encoding is copied unchecked. */
static char *to_utf8(const uint8_t *bytes, size_t size, size_t *length)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {
        {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
        {"\xff\xfe", 2, "UTF-16LE"},     {"\xfe\xff", 2, "UTF-16BE"},
        {"\xef\xbb\xbf", 3, NULL},       {"", 0, NULL},
    };
    size_t i = 0;
    while (size < marks[i].size || memcmp(bytes, marks[i].mark, marks[i].size) != 0)
        i++;
    const char *text = (const char *)bytes + marks[i].size;
    *length = size - marks[i].size;
    if (!marks[i].encoding)
        return g_string_free(g_string_new_len(text, (gssize)*length), FALSE);
    return g_convert(text, (gssize)*length, "UTF-8", marks[i].encoding, NULL, length, NULL);
}

/* json-glib also takes comments, single quotes and assignments, behind which any depth could
 * hide, and it accepts some texts that are cut short. `where` is set to a flaw that has a place. */
static const char *find_flaw(const char *text, const char **where)
{
    int depth = 0;
    bool quoted = false;
    bool closed = false;
    for (const char *at = text; *at; at++) {
        *where = at;
        if (quoted) {
            quoted = *at != '"';
            at += *at == '\\' && at[1];
        } else if (g_ascii_isspace(*at)) {
            continue;
        } else if (closed) {
            return "there is more text after its end";
        } else if (strchr("'/#", *at)) {
            return "it has a comment or a single quote, which JSON does not allow";
        } else if (!depth && *at != '{') {
            return "it is not a JSON object";
        } else {
            quoted = *at == '"';
            depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
            closed = depth == 0;
            if (depth > MAX_DEPTH)
                return "it is nested too deeply";
        }
    }
    *where = NULL;
    return closed ? NULL : depth ? "it ends early" : "it is empty";
}

static unsigned line_of(const char *text, const char *where)
{
    unsigned line = 1;
    for (; text < where; text++)
        line += *text == '\n';
    return line;
}

JsonNode *flx_json_text_parse(const uint8_t *bytes, size_t size, GError **error)
{
    size_t length = 0;
    g_autofree char *text = size ? to_utf8(bytes, size, &length) : g_strdup("");
    const char *where = NULL;
    const char *flaw = text && g_utf8_validate_len(text, length, &where)
                           ? find_flaw(text, &where)
                           : "it is not UTF-8 text, as it must be saved";
    if (flaw) {
        g_set_error_literal(error, FLX_ERROR, FLX_ERROR_CORRUPT, flaw);
        if (where)
            g_prefix_error(error, "at line %u, ", line_of(text, where));
        return NULL;
    }

    g_autoptr(JsonParser) parser = json_parser_new_immutable();
    g_autoptr(GError) failure = NULL;
    if (json_parser_load_from_data(parser, text, (gssize)length, &failure))
        return json_parser_steal_root(parser);
    /* The message starts "<data>:LINE:COLUMN: ". */
    const char *position = strchr(failure->message, ':');
    g_set_error(error, FLX_ERROR, FLX_ERROR_CORRUPT, "its JSON is broken near line %u",
                (unsigned)g_ascii_strtoull(position ? position + 1 : "1", NULL, 10));
    return NULL;
}
