#include "show/show.h"

#include "find.h"
#include "show/layout.h"
#include "source.h"

static char *view;
static char *reading_number;
static char *place_text;
static char *file_name;
static char *routine_name;
static char *sort_column;
static gboolean all_code;
static gboolean unfolded;
static gboolean descending;

static bool wants(const char *name)
{
    const bool has_table_option = cli_layout_is_asked_for() || sort_column;
    const char *implied = routine_name ? "program" : has_table_option ? "table" : "hex";
    return g_str_equal(view ? view : implied, name);
}

static const FlxRoutine *find_routine(const FlxFile *file, const GPtrArray *routines,
                                      GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; routines && i < routines->len; i++) {
        const FlxRoutine *routine = routines->pdata[i];
        if (g_ascii_strcasecmp(routine->name, routine_name) == 0)
            return routine;
        g_string_append_printf(names, "%s %s", i ? "," : "It has:", routine->name);
    }
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "“%s” has no routine called “%s”. %s.",
                file->name, routine_name, routines ? names->str : "It is not a library");
    return NULL;
}

static bool show_program(const FlxDisk *disk, const FlxFile *file, JsonObject *json, GError **error)
{
    const GPtrArray *routines = flx_file_routines(disk, file);
    const FlxRoutine *routine = routine_name ? find_routine(file, routines, error) : NULL;
    const FlxListingFlags flags = (all_code ? FLX_LISTING_ALL_CODE : FLX_LISTING_FOLLOW) |
                                  (unfolded ? FLX_LISTING_UNFOLDED : FLX_LISTING_FOLLOW);
    if (routine_name && !routine)
        return false;
    if (!routines && !file->program) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "“%s” has no load addresses, so it cannot be shown as a program.", file->name);
        return false;
    }
    if (routines && !routine)
        cli_show_library(file, routines, json);
    else
        cli_show_program(disk, file, routine, flags, json);
    return true;
}

static bool show_table(const FlxDisk *disk, const FlxFile *file, JsonObject *json, GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    g_ptr_array_add(files, (void *)file);
    g_autoptr(GPtrArray) choices =
        cli_check_takes_layout(disk, file, error) ? cli_choose_layouts(disk, files, error) : NULL;
    if (!choices || !cli_keep_layouts(disk, choices, error))
        return false;
    const CliLayoutChoice *choice = choices->pdata[0];
    const CliTableView table = {choice->layout, choice->candidates, sort_column, descending};
    return cli_show_table(disk, file, &table, json, error);
}

static bool show_file(const FlxDisk *disk, const FlxFile *file, JsonObject *json, GError **error)
{
    if (reading_number)
        return cli_misuse(error, "--reading needs a record, and the hex view.");
    if (json)
        json_object_set_object_member(json, "file", flx_json_file(file));
    if (wants("program"))
        return show_program(disk, file, json, error);
    if (wants("table"))
        return show_table(disk, file, json, error);
    if (wants("text"))
        cli_show_text(disk, file, json);
    else
        cli_show_file(disk, file, json);
    return true;
}

static bool show_named(const FlxDisk *disk, const char *name, JsonObject *json, GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    if (!cli_find_files(disk, name, files, error))
        return false;
    for (guint i = 1; i < files->len; i++) {
        g_autofree char *other = flx_export_name(disk, files->pdata[i], NULL);
        cli_say("Another file has this name too. Ask for that one as “%s”.", other);
    }
    return show_file(disk, files->pdata[0], json, error);
}

static bool show_spot(const FlxDisk *disk, CliSpot spot, JsonObject *json, GError **error)
{
    const FlxRecord *record = spot.record;
    if (!wants("hex")) {
        return record && record->file
                   ? show_file(disk, record->file, json, error)
                   : cli_misuse(error, "The %s view needs a file, or a record of one.",
                                wants("text")    ? "text"
                                : wants("table") ? "table"
                                                 : "program");
    }
    if (reading_number && !(record && record->readings->len))
        return cli_misuse(error, "--reading needs a record that has been read.");
    if (!record) {
        cli_show_track(disk, spot.track, json);
        return true;
    }

    uint32_t number = 0;
    if (!cli_parse_number("--reading", reading_number, 1, record->readings->len, &number, error))
        return false;
    cli_show_record(disk, record, number ? record->readings->pdata[number - 1] : record->best,
                    json);
    return true;
}

static bool show(const FlxDisk *disk, const char *subject, JsonObject *json, GError **error)
{
    FlxPlace place;
    CliSpot spot = {NULL, NULL};
    if (!!subject + !!place_text + !!file_name > 1)
        return cli_misuse(error, "Only one thing can be shown at a time.");
    if (subject && (flx_disk_find_file(disk, subject) || !flx_place_parse(subject, &place, NULL)))
        return show_named(disk, subject, json, error);
    if (file_name)
        return show_named(disk, file_name, json, error);

    if (subject || place_text)
        return cli_find_spot(disk, subject ? subject : place_text, &spot, error) &&
               show_spot(disk, spot, json, error);
    if (disk->tracks->len != 1)
        return cli_misuse(error, "Say what to show: a file’s NAME, a TRACK or a TRACK:RECORD.");
    return show_spot(disk, (CliSpot){disk->tracks->pdata[0], NULL}, json, error);
}

static bool check_view(GError **error)
{
    if (!wants("hex") && !wants("text") && !wants("program") && !wants("table"))
        return cli_misuse(
            error, "There is no view called “%s”. The choices are: hex, text, program, table.",
            view);
    if ((routine_name || unfolded) && !wants("program"))
        return cli_misuse(error, "--routine and --unfolded need the program view.");
    if ((cli_layout_is_asked_for() || sort_column) && !wants("table"))
        return cli_misuse(error,
                          "--layout, --keep-layout, --shelf and --sort need the table view.");
    return !descending || sort_column || cli_misuse(error, "--descending needs --sort.");
}

static CliExit run(CliRequest *request, GError **error)
{
    if (!check_view(error))
        return CLI_FAILED;
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_DEFAULT, error);
    const char *subject = cli_take_operand(request);
    if (!disk || !cli_check_no_operands(request, error))
        return CLI_FAILED;

    g_autoptr(JsonObject) json = request->json ? cli_json_about(disk) : NULL;
    if (!show(disk, subject, json, error))
        return CLI_FAILED;
    if (json)
        cli_print_json(json);
    return CLI_DONE;
}

const CliCommand cli_show = {
    .name = "show",
    .operands = "SOURCE NAME | TRACK | TRACK:RECORD",
    .summary = "Show a file, a record or a track, with each field explained",
    .details =
        "A track is shown as its ID and data fields, in the order in which they pass the "
        "head. Write 7.1 for side 1 of track 7. On a tape loop or a spiral a number alone is "
        "a record’s, and nothing at all shows the whole medium. In the hex, ?? is a byte that was "
        "not read, ^^ stands under "
        "a doubtful one, and ≠≠ under one that differs from the best reading.",
    .options =
        (const GOptionEntry[]){
            CLI_TEXT_OPTION("view", 0, &view,
                            "Show hex (the default); text; program: a memory map and a listing, or "
                            "a library’s routines; or table: records by their fields",
                            "VIEW"),
            CLI_TEXT_OPTION("reading", 0, &reading_number,
                            "Show this reading of the record, from 1, instead of the best",
                            "NUMBER"),
            CLI_FLAG_OPTION("all-code", 0, &all_code,
                            "Disassemble also what the entry point does not lead to"),
            CLI_FLAG_OPTION("unfolded", 0, &unfolded, "List pseudo-code one instruction to a line"),
            CLI_TEXT_OPTION("routine", 0, &routine_name, "List this routine of a library", "NAME"),
            CLI_LAYOUT_OPTIONS,
            CLI_TEXT_OPTION("sort", 0, &sort_column, "Sort a table by this column, or by status",
                            "COLUMN"),
            CLI_FLAG_OPTION("descending", 0, &descending, "Sort from high to low"),
            CLI_TEXT_OPTION("select", 0, &place_text,
                            "Show this place, even if a file is named like it", "PLACE"),
            CLI_TEXT_OPTION("file", 0, &file_name, "Show this file", "NAME"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
