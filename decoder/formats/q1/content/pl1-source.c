#include "formats/q1/content/pl1-source.h"

#include "formats/q1/content/pl1-declare.h"

enum { MIN_STATEMENTS = 2, FILE_NAME_LENGTH = 8 };

static bool is_declare(const Pl1Token *token)
{
    return pl1_token_is(token, "DCL") || pl1_token_is(token, "DECLARE");
}

/* Prose has these words too, but not straight after a semicolon and before the next. */
bool pl1_is_source(const FlxDisk *disk, const FlxFile *file)
{
    static const char *const verbs[] = {"DCL", "DECLARE", "IF", "DO",   "END",  "CALL",   "PUT",
                                        "GET", "GO",      "ON", "OPEN", "READ", "RETURN", NULL};
    g_autoptr(Pl1Source) source = pl1_source_of_file(disk, file);
    const Pl1Token *start = pl1_first_token(source);
    size_t statements = 0;
    size_t known = 0;
    for (const Pl1Token *token = start; token->kind != PL1_TOKEN_END; token++) {
        if (!pl1_token_is(token, ";"))
            continue;
        statements++;
        known += g_strv_contains(verbs, start->text) != FALSE;
        known += is_declare(start);
        start = token + 1;
    }
    return known >= MIN_STATEMENTS && 8 * known >= statements;
}

/* The name in `KEYWORD(name` within the statement that starts at `token`, or NULL. */
static const Pl1Token *find_option(const Pl1Token *token, const char *keyword)
{
    for (; token->kind != PL1_TOKEN_END && !pl1_token_is(token, ";"); token++) {
        if (pl1_token_is(token, keyword) && pl1_token_is(token + 1, "(") &&
            token[2].kind == PL1_TOKEN_NAME)
            return token + 2;
    }
    return NULL;
}

/* By a variable's name, a GPtrArray of the names of the files that it is used with. */
static GHashTable *find_transfers(const Pl1Source *source)
{
    GHashTable *transfers =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    bool is_new_statement = true;
    for (const Pl1Token *token = pl1_first_token(source); token->kind != PL1_TOKEN_END; token++) {
        const bool reads = pl1_token_is(token, "READ");
        is_new_statement |= pl1_token_is(token, ";");
        if (!is_new_statement ||
            !(reads || pl1_token_is(token, "WRITE") || pl1_token_is(token, "REWRITE")))
            continue;
        is_new_statement = false;
        const Pl1Token *file = find_option(token, "FILE");
        const Pl1Token *variable = find_option(token, reads ? "INTO" : "FROM");
        if (!file || !variable)
            continue;
        if (!g_hash_table_contains(transfers, variable->text))
            g_hash_table_insert(transfers, (void *)variable->text, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(transfers, variable->text), (void *)file->text);
    }
    return transfers;
}

static void add_declaration(GPtrArray *declarations, const Pl1Item *items, guint count,
                            const GPtrArray *files)
{
    FlxDeclaration *declaration =
        flx_declaration_new(g_strdup(items->name), pl1_declaration_text(items, count));
    for (guint i = 0; i < count; i++)
        declaration->sound &= items[i].sound;
    for (guint i = 0; files && i < files->len; i++) {
        const char *name = files->pdata[i];
        g_ptr_array_add(declaration->file_names,
                        g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), FILE_NAME_LENGTH)));
    }
    g_ptr_array_add(declarations, declaration);
}

/* A structure that a fault cuts short would misplace nothing, but would pass for a whole one. */
static void add_variables(GPtrArray *declarations, const GArray *all, bool is_whole,
                          GHashTable *transfers)
{
    for (guint i = 0, members = 0; i < all->len; i += members) {
        const Pl1Item *items = &g_array_index(all, Pl1Item, i);
        const GPtrArray *files = g_hash_table_lookup(transfers, items->name);
        members = pl1_count_members(items, all->len - i);
        if ((members > 1 || files) && (is_whole || i + members < all->len))
            add_declaration(declarations, items, members, files);
    }
}

void pl1_find_declarations(const FlxDisk *disk, const FlxFile *file, GPtrArray *declarations)
{
    g_autoptr(Pl1Source) source = pl1_source_of_file(disk, file);
    g_autoptr(GHashTable) transfers = find_transfers(source);
    for (const Pl1Token *token = pl1_first_token(source); token->kind != PL1_TOKEN_END;) {
        if (!is_declare(token++))
            continue;
        g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Pl1Item));
        const bool is_whole = pl1_parse_items(&token, items, NULL) && pl1_token_is(token - 1, ";");
        add_variables(declarations, items, is_whole, transfers);
    }
}
