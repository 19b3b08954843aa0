#include "show/show.h"

#include "find.h"
#include "source.h"

static char *view;
static char *reading_number;
static char *place_text;
static char *file_name;
static gboolean all_code;

static bool wants(const char *name)
{
    return g_str_equal(view ? view : "hex", name);
}

static bool show_file(const FlxDisk *disk, const FlxFile *file, JsonObject *json, GError **error)
{
    if (reading_number)
        return cli_misuse(error, "--reading needs a record, and the hex view.");
    if (wants("program") && !file->program) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "“%s” has no load addresses, so it cannot be shown as a program.", file->name);
        return false;
    }

    if (json)
        json_object_set_object_member(json, "file", flx_json_file(file));
    if (wants("program"))
        cli_show_program(disk, file, all_code ? FLX_LISTING_ALL_CODE : FLX_LISTING_FOLLOW, json);
    else if (wants("text"))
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
                   : cli_misuse(error, "The %s view needs a file, or a record of one.", view);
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

static CliExit run(CliRequest *request, GError **error)
{
    if (!wants("hex") && !wants("text") && !wants("program")) {
        cli_misuse(error, "There is no view called “%s”. The choices are: hex, text, program.",
                   view);
        return CLI_FAILED;
    }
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
        "a record’s, and nothing at all shows the whole medium. In the hex, ?? stands under "
        "a doubtful byte and ≠≠ under one that differs from the best reading.",
    .options =
        (const GOptionEntry[]){
            CLI_TEXT_OPTION("view", 0, &view,
                            "Show hex (the default), text, or program: a memory map and a "
                            "disassembly from the entry point",
                            "VIEW"),
            CLI_TEXT_OPTION("reading", 0, &reading_number,
                            "Show this reading of the record, from 1, instead of the best",
                            "NUMBER"),
            CLI_FLAG_OPTION("all-code", 0, &all_code,
                            "Disassemble also what the entry point does not lead to"),
            CLI_TEXT_OPTION("select", 0, &place_text,
                            "Show this place, even if a file is named like it", "PLACE"),
            CLI_TEXT_OPTION("file", 0, &file_name, "Show this file", "NAME"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
