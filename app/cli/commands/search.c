#include "describe.h"
#include "shelf.h"
#include "source.h"

#include <fluxlens/search.h>

enum { DEFAULT_LIMIT = 1000 };

static gboolean as_hex;
static gboolean ignore_case;
static char *limit_text;

static JsonObject *hit_json(const void *item)
{
    const FlxHit *hit = item;
    JsonObject *object = flx_json_place(flx_place_of_record(hit->record));
    json_object_set_int_member(object, "record_offset", hit->record_offset);
    flx_json_set_text(object, "file", hit->file ? hit->file->name : NULL);
    json_object_set_boolean_member(object, "remnant", hit->file && hit->file->remnant);
    json_object_set_int_member(object, "offset", (gint64)hit->offset);
    json_object_set_int_member(object, "length", (gint64)hit->length);
    json_object_set_boolean_member(object, "sound", hit->sound);
    flx_json_set_text(object, "context", hit->context);
    return object;
}

static void add_context(CliTable *table, bool sound, const char *context, FlxRange range)
{
    const char *match = context + range.offset;
    cli_table_add(table, CLI_BAD, "%s", sound ? "" : "unsound");
    cli_table_add(table, CLI_PLAIN, "%.*s«%.*s»%s", (int)range.offset, context, (int)range.length,
                  match, match + range.length);
}

/* `n_disks` is 0 for a single disk. */
static void print_total(guint shown, uint64_t total, uint32_t n_disks)
{
    if (shown)
        cli_blank_line();
    cli_print(CLI_PLAIN, "%" G_GUINT64_FORMAT " match%s", total, total == 1 ? "" : "es");
    if (n_disks)
        cli_print(CLI_PLAIN, " on %u disk%s", n_disks, cli_plural(n_disks));
    if (total > shown)
        cli_print(CLI_PLAIN, ", of which the first %u are shown; --limit 0 shows all", shown);
    cli_blank_line();
}

static void print_plain(const FlxDisk *disk, const FlxSearch *search)
{
    g_autoptr(CliTable) table = cli_table_new(2, "In|>Offset|Place||Context");
    for (guint i = 0; i < search->hits->len; i++) {
        const FlxHit *hit = search->hits->pdata[i];
        cli_table_take_text(table,
                            hit->file ? cli_file_name(hit->file) : g_strdup(hit->record->role));
        cli_table_add(table, CLI_PLAIN, "%zu", hit->offset);
        cli_table_take_text(table, cli_record_name(disk, hit->record));
        add_context(table, hit->sound, hit->context, hit->match);
    }
    cli_table_print(table);
    print_total(search->hits->len, search->total, 0);
}

static void print_shelf_json(const FlxShelf *shelf, const FlxShelfSearch *search)
{
    JsonArray *hits = json_array_new();
    for (guint i = 0; i < search->hits->len; i++) {
        const FlxShelfHit *hit = search->hits->pdata[i];
        JsonObject *object = flx_json_place(hit->place);
        flx_json_set_text(object, "disk", flx_shelf_name(shelf, hit->disk));
        flx_json_set_text(object, "source", flx_shelf_path(shelf, hit->disk));
        json_object_set_boolean_member(object, "in_name", hit->in_name);
        json_object_set_int_member(object, "record_offset", hit->record_offset);
        flx_json_set_text(object, "file", hit->file);
        json_object_set_boolean_member(object, "remnant", hit->remnant);
        json_object_set_int_member(object, "offset", (gint64)hit->offset);
        json_object_set_int_member(object, "length", (gint64)hit->length);
        json_object_set_boolean_member(object, "sound", hit->sound);
        flx_json_set_text(object, "context", hit->context);
        json_array_add_object_element(hits, object);
    }
    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_int_member(object, "searched", flx_shelf_count(shelf) - search->failures->len);
    json_object_set_int_member(object, "total", (gint64)search->total);
    json_object_set_array_member(object, "hits", hits);
    cli_json_set_failures(object, shelf, search->failures);
    cli_print_json(object);
}

static void print_shelf_plain(const FlxShelf *shelf, const FlxShelfSearch *search)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Disk|In|>Offset||Context");
    for (guint i = 0; i < search->hits->len; i++) {
        const FlxShelfHit *hit = search->hits->pdata[i];
        cli_table_add_text(table, flx_shelf_name(shelf, hit->disk));
        cli_table_add_text(table, hit->file ? hit->file : hit->place_text);
        cli_table_take_text(table,
                            hit->in_name ? g_strdup("name") : g_strdup_printf("%zu", hit->offset));
        add_context(table, hit->sound, hit->context, hit->match);
    }
    cli_table_print(table);
    print_total(search->hits->len, search->total, search->n_disks);
}

typedef struct {
    const char *text;
    FlxSearchFlags flags;
    uint32_t limit;
} Query;

static bool take_query(CliRequest *request, Query *query, GError **error)
{
    query->flags = (as_hex ? FLX_SEARCH_HEX : FLX_SEARCH_TEXT) |
                   (ignore_case ? FLX_SEARCH_IGNORE_CASE : FLX_SEARCH_TEXT);
    query->text = cli_take_last_operand(request, "Say what to search for.", error);
    return query->text &&
           (g_utf8_validate(query->text, -1, NULL) ||
            cli_misuse(error, "The text to search for is not UTF-8. Give its bytes with --hex."));
}

static CliExit search_shelf(const FlxShelf *shelf, CliRequest *request, Query query, GError **error)
{
    const FlxOptions options = cli_shelf_options();
    g_autoptr(FlxShelfSearch) search =
        take_query(request, &query, error)
            ? flx_shelf_search(shelf, query.text, query.flags, query.limit, &options, error)
            : NULL;
    if (!search)
        return CLI_FAILED;
    cli_say_failures(search->failures);
    (request->json ? print_shelf_json : print_shelf_plain)(shelf, search);
    return search->failures->len ? CLI_FAILED : CLI_DONE;
}

static CliExit search_disk(CliRequest *request, Query query, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_DEFAULT, error);
    g_autoptr(FlxSearch) search =
        disk && take_query(request, &query, error)
            ? flx_search(disk, query.text, query.flags, query.limit, error)
            : NULL;
    if (!search)
        return CLI_FAILED;

    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        json_object_set_int_member(object, "total", (gint64)search->total);
        flx_json_set_list(object, "hits", search->hits, hit_json);
        cli_print_json(object);
    } else {
        print_plain(disk, search);
    }
    return CLI_DONE;
}

static CliExit run(CliRequest *request, GError **error)
{
    Query query = {.limit = DEFAULT_LIMIT};
    if (!cli_parse_number("--limit", limit_text, 0, UINT32_MAX, &query.limit, error))
        return CLI_FAILED;
    const guint n_sources = MAX(g_strv_length(request->operands), 1) - 1;
    g_autofree const char **sources = g_new0(const char *, n_sources + 1);
    for (guint i = 0; i < n_sources; i++)
        sources[i] = request->operands[i];
    g_autoptr(FlxShelf) shelf = cli_open_if_shelf(sources, error);
    if (!shelf)
        return *error ? CLI_FAILED : search_disk(request, query, error);
    request->operands += n_sources;
    return search_shelf(shelf, request, query, error);
}

const CliCommand cli_search = {
    .name = "search",
    .operands = "SOURCE... QUERY",
    .summary = "Find text or bytes anywhere on a disk or in a collection",
    .details = "Matches run across records, and are found in remnants and the directory too. Text "
               "is looked for in the disk’s own character set. An offset counts in the file or, "
               "outside any, in the record. In a collection the names of files are searched too.",
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("hex", 'x', &as_hex,
                            "QUERY is bytes, such as “C3 ?? 43”, where ?? is any byte"),
            CLI_FLAG_OPTION("ignore-case", 'i', &ignore_case, "Take upper and lower case as alike"),
            CLI_TEXT_OPTION("limit", 0, &limit_text,
                            "List at most this many matches instead of 1000; 0 lists all", "COUNT"),
            CLI_CACHE_OPTION,
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
