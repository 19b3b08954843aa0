#include "destination.h"
#include "source.h"
#include "table.h"

static JsonObject *choice_json(const void *item)
{
    const FlxChoice *choice = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "id", choice->id);
    flx_json_set_text(object, "label", choice->label);
    return object;
}

static void list_demos(const CliRequest *request, const GPtrArray *demos)
{
    if (request->json) {
        g_autoptr(JsonObject) object = json_object_new();
        flx_json_set_list(object, "demos", demos, choice_json);
        cli_print_json(object);
        return;
    }
    g_autoptr(CliTable) table = cli_table_new(0, "ID|Demo");
    for (guint i = 0; i < demos->len; i++) {
        const FlxChoice *choice = demos->pdata[i];
        cli_table_add_text(table, choice->id);
        cli_table_add_text(table, choice->label);
    }
    cli_table_print(table);
}

static bool write_sources(const GPtrArray *files, GPtrArray *paths, GError **error)
{
    for (guint i = 0; i < files->len; i++) {
        const FlxSourceFile *file = files->pdata[i];
        g_ptr_array_add(paths, g_build_filename(cli_destination.path, file->name, NULL));
        if (!cli_check_free(paths->pdata[i], error))
            return false;
    }
    for (guint i = 0; i < files->len; i++) {
        const FlxSourceFile *file = files->pdata[i];
        g_autofree char *folder = g_path_get_dirname(paths->pdata[i]);
        if (!cli_make_folder(folder, error) ||
            !cli_write_file(NULL, paths->pdata[i], file->bytes, error))
            return false;
    }
    return true;
}

/* What opens the demo: the folder of a set of track files, or else each file. */
static GStrv find_sources(const FlxDisk *disk, const GPtrArray *paths)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const bool is_set =
        paths->len > 1 && disk->tracks->len > 1 && disk->captures->len == paths->len;
    for (guint i = 0; i < (is_set ? 1 : paths->len); i++)
        g_strv_builder_add(builder, is_set ? cli_destination.path : paths->pdata[i]);
    return g_strv_builder_end(builder);
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    const char *id = cli_take_operand(request);
    if (!id && !cli_destination.path) {
        list_demos(request, demos);
        return CLI_DONE;
    }
    if (!cli_check_no_operands(request, error) || !cli_check_choice("demo", id, demos, error) ||
        !cli_require_destination("FOLDER", error))
        return CLI_FAILED;

    g_autoptr(FlxDisk) disk = flx_disk_open_demo(id, NULL, error);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    if (!disk || !write_sources(disk->source_files, paths, error))
        return CLI_FAILED;

    g_auto(GStrv) sources = find_sources(disk, paths);
    if (request->json) {
        g_autoptr(JsonObject) object = json_object_new();
        flx_json_set_texts(object, "sources", (const char *const *)sources);
        cli_print_json(object);
    } else {
        g_autofree char *words = g_strjoinv(" --with ", sources);
        cli_line("Wrote %s as %u file%s. Try: " CLI_NAME " ls %s", disk->name, paths->len,
                 cli_plural(paths->len), words);
    }
    return CLI_DONE;
}

const CliCommand cli_demo = {
    .name = "demo",
    .operands = "[ID] -o FOLDER",
    .summary = "Write a built-in demo as a capture, to try things on",
    .details =
        "With no arguments the demos are listed. They are made by Fluxlens, damage included, "
        "and come from no real disk. Other commands read them directly with --demo=ID.",
    .options =
        (const GOptionEntry[]){
            CLI_DESTINATION_OPTIONS("The folder to write to; it is made if need be", "FOLDER"),
            G_OPTION_ENTRY_NULL,
        },
    .takes_no_source = true,
    .run = run,
};
