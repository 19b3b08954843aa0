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

/* What opens the demo: the folder of a set of track files, or else each file. */
static GStrv find_sources(const FlxExport *plan)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const guint files = plan->items->len;
    const bool is_set =
        files > 1 && plan->disk->tracks->len > 1 && plan->disk->captures->len == files;
    for (guint i = 0; i < (is_set ? 1 : files); i++) {
        const FlxExportItem *item = plan->items->pdata[i];
        g_strv_builder_add(builder, is_set ? cli_destination.path : item->path);
    }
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
    g_autoptr(FlxExport) plan =
        disk ? flx_export_plan_demo(disk, cli_destination.path, error) : NULL;
    if (!plan || !cli_run_export(plan, error))
        return CLI_FAILED;

    g_auto(GStrv) sources = find_sources(plan);
    if (request->json) {
        g_autoptr(JsonObject) object = json_object_new();
        flx_json_set_texts(object, "sources", (const char *const *)sources);
        cli_print_json(object);
    } else {
        g_autofree char *words = g_strjoinv(" --with ", sources);
        cli_line("Wrote %s as %u file%s. Try: " CLI_NAME " ls %s", disk->name, plan->items->len,
                 cli_plural(plan->items->len), words);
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
