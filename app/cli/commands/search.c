#include "describe.h"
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

static void add_hit(CliTable *table, const FlxDisk *disk, const FlxHit *hit)
{
    g_autofree char *place = cli_record_name(disk, hit->record);
    const char *match = hit->context + hit->match.offset;
    cli_table_take_text(table, hit->file ? cli_file_name(hit->file) : g_strdup(hit->record->role));
    cli_table_add(table, CLI_PLAIN, "%zu", hit->offset);
    cli_table_add_text(table, place);
    cli_table_add(table, CLI_BAD, "%s", hit->sound ? "" : "unsound");
    cli_table_add(table, CLI_PLAIN, "%.*s«%.*s»%s", (int)hit->match.offset, hit->context,
                  (int)hit->match.length, match, match + hit->match.length);
}

static void print_plain(const FlxDisk *disk, const FlxSearch *search)
{
    const guint shown = search->hits->len;
    g_autoptr(CliTable) table = cli_table_new(2, "In|>Offset|Place||Context");
    for (guint i = 0; i < shown; i++)
        add_hit(table, disk, search->hits->pdata[i]);
    cli_table_print(table);
    if (shown)
        cli_blank_line();
    cli_print(CLI_PLAIN, "%" G_GUINT64_FORMAT " match%s", search->total,
              search->total == 1 ? "" : "es");
    if (search->total > shown)
        cli_print(CLI_PLAIN, ", of which the first %u are shown; --limit 0 shows all", shown);
    cli_blank_line();
}

static CliExit run(CliRequest *request, GError **error)
{
    uint32_t limit = DEFAULT_LIMIT;
    if (!cli_parse_number("--limit", limit_text, 0, UINT32_MAX, &limit, error))
        return CLI_FAILED;
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_DEFAULT, error);
    const char *query =
        disk ? cli_take_last_operand(request, "Say what to search for.", error) : NULL;
    if (!query)
        return CLI_FAILED;
    if (!g_utf8_validate(query, -1, NULL)) {
        cli_misuse(error, "The text to search for is not UTF-8. Give its bytes with --hex.");
        return CLI_FAILED;
    }

    const FlxSearchFlags flags = (as_hex ? FLX_SEARCH_HEX : FLX_SEARCH_TEXT) |
                                 (ignore_case ? FLX_SEARCH_IGNORE_CASE : FLX_SEARCH_TEXT);
    g_autoptr(FlxSearch) search = flx_search(disk, query, flags, limit, error);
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

const CliCommand cli_search = {
    .name = "search",
    .operands = "SOURCE QUERY",
    .summary = "Find text or bytes anywhere on the disk",
    .details = "Matches run across records, and are found in remnants and the directory too. Text "
               "is looked for in the disk’s own character set. An offset counts in the file or, "
               "outside any, in the record.",
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("hex", 'x', &as_hex,
                            "QUERY is bytes, such as “C3 ?? 43”, where ?? is any byte"),
            CLI_FLAG_OPTION("ignore-case", 'i', &ignore_case, "Take upper and lower case as alike"),
            CLI_TEXT_OPTION("limit", 0, &limit_text,
                            "List at most this many matches instead of 1000; 0 lists all", "COUNT"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
