#include "describe.h"
#include "find.h"
#include "shelf.h"
#include "source.h"
#include "twins.h"

static GStrv shelf_paths;

static void print_plain(const FlxFile *file, const GPtrArray *versions)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Disk|File|Status|Match|Detail");
    for (guint i = 0; i < versions->len; i++) {
        const FlxFileTwin *twin = versions->pdata[i];
        cli_table_add_text(table, twin->disk == FLX_NONE ? "this disk" : twin->disk_name);
        cli_table_add_text(table, twin->name);
        cli_table_add(table, cli_file_style(twin->status), "%s",
                      flx_file_status_name(twin->status));
        cli_table_add_text(table, flx_twin_match_name(twin->match));
        cli_table_take_text(table, flx_file_twin_describe(twin));
    }
    cli_table_print(table);
    if (!versions->len)
        cli_line("No other file is %s or a version of it.", file->name);
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_DEFAULT, error);
    const char *name = disk ? cli_take_last_operand(request, "Say which file.", error) : NULL;
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    if (!name || !cli_find_files(disk, name, files, error))
        return CLI_FAILED;
    const FlxOptions options = cli_shelf_options();
    g_autoptr(FlxShelf) shelf = cli_open_reference_shelf((const char *const *)shelf_paths, error);
    g_autoptr(GPtrArray) failures = NULL;
    g_autoptr(GPtrArray) versions =
        shelf ? flx_twins_find_versions(disk, files->pdata[0], shelf, &options, &failures, error)
              : NULL;
    if (!versions)
        return CLI_FAILED;

    cli_say_failures(failures);
    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        flx_json_set_list(object, "versions", versions, cli_json_file_twin);
        cli_json_set_failures(object, shelf, failures);
        cli_print_json(object);
    } else {
        print_plain(files->pdata[0], versions);
    }
    return CLI_DONE;
}

const CliCommand cli_versions = {
    .name = "versions",
    .operands = "SOURCE NAME --shelf PATH",
    .summary = "List the disks that hold a file, or a version of it",
    .details = "Files are compared by content, so a copy is found under any name or none.",
    .options = (const GOptionEntry[]){CLI_SHELF_OPTION(&shelf_paths), CLI_CACHE_OPTION,
                                      G_OPTION_ENTRY_NULL},
    .run = run,
};
