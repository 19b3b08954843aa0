#include "formats/q1/content/pl1-declare.h"

#include <string.h>

enum { MAX_NUMBER = 32767, MAX_DIGITS = 31, MAX_NESTING = 8 };

static bool expected(const Pl1Token *token, const char *what, GError **error)
{
    g_autofree char *found = token->kind == PL1_TOKEN_END ? g_strdup("the end")
                             : token->kind == PL1_TOKEN_STRING
                                 ? g_strdup("a string")
                                 : g_strdup_printf("“%s”", token->text);
    g_autofree char *shown = flx_printable(found);
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                "Line %u of the declaration has %s where %s should be.", token->line, shown, what);
    return false;
}

static bool expect(const Pl1Token **token, const char *sign, GError **error)
{
    g_autofree char *what = pl1_accept(token, sign) ? NULL : g_strdup_printf("“%s”", sign);
    return !what || expected(*token, what, error);
}

static bool parse_number(const Pl1Token **token, uint32_t least, uint32_t most, uint32_t *number,
                         GError **error)
{
    guint64 value = 0;
    if ((*token)->kind != PL1_TOKEN_NUMBER ||
        !g_ascii_string_to_unsigned((*token)->text, 10, least, most, &value, NULL)) {
        g_autofree char *what = g_strdup_printf("a number from %u to %u", least, most);
        return expected(*token, what, error);
    }
    *number = (uint32_t)value;
    ++*token;
    return true;
}

static bool parse_bound(const Pl1Token **token, int32_t *bound, GError **error)
{
    const bool is_negative = pl1_accept(token, "-");
    uint32_t value = 0;
    if (!parse_number(token, 0, MAX_NUMBER, &value, error))
        return false;
    *bound = is_negative ? -(int32_t)value : (int32_t)value;
    return true;
}

static bool parse_dimensions(const Pl1Token **token, Pl1Item *item, GError **error)
{
    if (!pl1_accept(token, "("))
        return true;
    do {
        const uint32_t i = item->n_dimensions++;
        item->low[i] = 1;
        if (!parse_bound(token, &item->high[i], error))
            return false;
        if (pl1_accept(token, ":")) {
            item->low[i] = item->high[i];
            if (!parse_bound(token, &item->high[i], error))
                return false;
        }
        if (item->high[i] < item->low[i])
            return expected(*token - 1, "a bound that is not below the first", error);
    } while (item->n_dimensions < PL1_MAX_DIMENSIONS && pl1_accept(token, ","));
    return expect(token, ")", error);
}

static bool parse_precision(const Pl1Token **token, Pl1Item *item, uint32_t most, GError **error)
{
    if (!pl1_accept(token, "("))
        return true;
    return parse_number(token, 1, most, &item->precision, error) &&
           (item->type == PL1_TYPE_CHAR || !pl1_accept(token, ",") ||
            parse_number(token, 0, item->precision, &item->scale, error)) &&
           expect(token, ")", error);
}

static bool skip_brackets(const Pl1Token **token, GError **error)
{
    for (int depth = pl1_accept(token, "("); depth; ++*token) {
        if ((*token)->kind == PL1_TOKEN_END || pl1_token_is(*token, ";"))
            return expected(*token, "“)”", error);
        depth += pl1_token_is(*token, "(") - pl1_token_is(*token, ")");
    }
    return true;
}

static bool parse_attribute(const Pl1Token **token, Pl1Item *item, GError **error)
{
    static const char *const idle[] = {"INIT",      "INITIAL", "BASED",     "STATIC",
                                       "AUTOMATIC", "ALIGNED", "EXT",       "EXTERNAL",
                                       "DEF",       "DEFINED", "UNALIGNED", NULL};
    static const struct {
        const char *word;
        Pl1Type type;
    } types[] = {
        {"CHAR", PL1_TYPE_CHAR},     {"CHARACTER", PL1_TYPE_CHAR},  {"BIN", PL1_TYPE_BINARY},
        {"BINARY", PL1_TYPE_BINARY}, {"POINTER", PL1_TYPE_POINTER}, {"PTR", PL1_TYPE_POINTER},
        {"LABEL", PL1_TYPE_POINTER}, {"FIXED", PL1_TYPE_FIXED},     {"FLOAT", PL1_TYPE_FLOAT},
        {"FILE", PL1_TYPE_OTHER},    {"ENTRY", PL1_TYPE_OTHER},
    };
    if (g_strv_contains(idle, (*token)->text)) {
        ++*token;
        return skip_brackets(token, error);
    }
    if (pl1_accept(token, "DEC") || pl1_accept(token, "DECIMAL"))
        return parse_precision(token, item, MAX_DIGITS, error);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (!pl1_accept(token, types[i].word))
            continue;
        /* BINARY FIXED is BINARY. */
        item->type = item->type == PL1_TYPE_BINARY ? item->type : types[i].type;
        return item->type == PL1_TYPE_OTHER
                   ? skip_brackets(token, error)
                   : parse_precision(token, item,
                                     item->type == PL1_TYPE_CHAR ? MAX_NUMBER : MAX_DIGITS, error);
    }
    return expected(*token, "CHAR, BINARY, FIXED, FLOAT, POINTER or a comma", error);
}

static bool parse_list(const Pl1Token **token, GArray *items, uint32_t level, int nesting,
                       GError **error);

/* Names in brackets share the level before them and the attributes after. */
static bool parse_item(const Pl1Token **token, GArray *items, uint32_t level, int nesting,
                       GError **error)
{
    const Pl1Token *start = *token;
    const guint first = items->len;
    if (start->kind == PL1_TOKEN_NUMBER && !parse_number(token, 1, UINT8_MAX, &level, error))
        return false;
    if (nesting < MAX_NESTING && pl1_accept(token, "(")) {
        if (!parse_list(token, items, level, nesting + 1, error) || !expect(token, ")", error))
            return false;
    } else if ((*token)->kind == PL1_TOKEN_NAME) {
        g_array_append_vals(items, &(Pl1Item){.name = (*token)->text, .level = level}, 1);
        ++*token;
    } else {
        return expected(*token, "a name", error);
    }

    Pl1Item shared = {.sound = true};
    if (!parse_dimensions(token, &shared, error))
        return false;
    while ((*token)->kind == PL1_TOKEN_NAME) {
        if (!parse_attribute(token, &shared, error))
            return false;
    }
    for (; start <= *token; start++)
        shared.sound &= start->sound;
    for (guint i = first; i < items->len; i++) {
        Pl1Item *item = &g_array_index(items, Pl1Item, i);
        item->sound = shared.sound;
        if (!item->type) {
            item->type = shared.type;
            item->precision = shared.precision;
            item->scale = shared.scale;
        }
        if (!item->n_dimensions) {
            item->n_dimensions = shared.n_dimensions;
            memcpy(item->low, shared.low, sizeof shared.low);
            memcpy(item->high, shared.high, sizeof shared.high);
        }
    }
    return true;
}

static bool parse_list(const Pl1Token **token, GArray *items, uint32_t level, int nesting,
                       GError **error)
{
    do {
        if (!parse_item(token, items, level, nesting, error))
            return false;
    } while (pl1_accept(token, ","));
    return true;
}

bool pl1_parse_items(const Pl1Token **token, GArray *items, GError **error)
{
    return parse_list(token, items, 0, 0, error) &&
           ((*token)->kind == PL1_TOKEN_END || pl1_accept(token, ";") ||
            expected(*token, "a comma or a semicolon", error));
}

guint pl1_count_members(const Pl1Item *items, guint count)
{
    guint members = 1;
    while (members < count && items[members].level > MAX(items[0].level, 1))
        members++;
    return members;
}

char *pl1_type_text(const Pl1Item *item)
{
    static const char *const words[] = {"", "CHAR", "BINARY", "POINTER", "FIXED", "FLOAT", "FILE"};
    const char *word = words[item->type];
    if (!item->precision || !item->type || item->type == PL1_TYPE_BINARY)
        return g_strdup(word);
    return item->scale ? g_strdup_printf("%s(%u,%u)", word, item->precision, item->scale)
                       : g_strdup_printf("%s(%u)", word, item->precision);
}

char *pl1_declaration_text(const Pl1Item *items, guint count)
{
    GString *text = g_string_new("DCL ");
    for (const Pl1Item *item = items; item < items + count; item++) {
        g_autofree char *type = pl1_type_text(item);
        if (item > items)
            g_string_append_printf(text, ",\n%*s", 2 * (int)MIN(item->level, MAX_NESTING) + 2, "");
        if (item->level)
            g_string_append_printf(text, "%u ", item->level);
        g_string_append(text, item->name);
        for (uint32_t i = 0; i < item->n_dimensions; i++) {
            g_string_append(text, i ? "," : "(");
            if (item->low[i] != 1)
                g_string_append_printf(text, "%d:", item->low[i]);
            g_string_append_printf(text, "%d%s", item->high[i],
                                   i + 1 == item->n_dimensions ? ")" : "");
        }
        g_string_append_printf(text, "%s%s", *type ? " " : "", type);
    }
    return g_string_free(g_string_append(text, ";\n"), FALSE);
}
