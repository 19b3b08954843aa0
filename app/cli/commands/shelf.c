#include "shelf.h"
#include "table.h"

static JsonObject *entry_json(const void *item)
{
    const FlxShelfEntry *entry = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "disk", entry->name);
    flx_json_set_text(object, "source", entry->path);
    flx_json_set_text(object, "error", entry->error);
    json_object_set_boolean_member(object, "cached", entry->cached);
    if (entry->error)
        return object;

    flx_json_set_text(object, "format", entry->medium->id);
    flx_json_set_text(object, "format_name", entry->medium->name);
    flx_json_set_text(object, "label", entry->label);
    flx_json_set_text(object, "accession", entry->accession);
    flx_json_set_text(object, "summary", entry->summary);
    json_object_set_boolean_member(object, "damaged", entry->damage != NULL);
    flx_json_set_text(object, "damage", entry->damage);
    flx_json_set_text(object, "warning", entry->warning);
    json_object_set_double_member(object, "health", flx_shelf_entry_health(entry));
    json_object_set_int_member(object, "files", entry->n_files);
    json_object_set_int_member(object, "inferred_files", entry->n_inferred);
    json_object_set_int_member(object, "unsound_files", entry->n_unsound_files);
    json_object_set_int_member(object, "edits", entry->n_edits);
    JsonObject *counts = json_object_new();
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++)
        json_object_set_int_member(counts, flx_status_name(status), entry->record_counts[status]);
    json_object_set_object_member(object, "record_counts", counts);
    return object;
}

static void add_row(CliTable *table, const FlxShelfEntry *entry)
{
    cli_table_add_text(table, entry->name);
    cli_table_add_text(table, entry->accession);
    cli_table_add_text(table, entry->error ? NULL : entry->medium->name);
    cli_table_take_text(table, entry->error ? NULL : g_strdup_printf("%u", entry->n_files));
    cli_table_take_text(table, entry->error ? NULL : flx_shelf_entry_describe_health(entry));
    if (entry->error || entry->damage)
        cli_table_add(table, CLI_BAD, "%s", entry->error ? "not read" : entry->damage);
    else
        cli_table_add_text(table, flx_shelf_entry_health(entry) < 1 ? "none in any file" : "none");
}

static CliExit run(CliRequest *request, GError **error)
{
    const FlxOptions options = cli_shelf_options();
    g_autoptr(FlxShelf) shelf = cli_open_shelf((const char *const *)request->operands, error);
    g_autoptr(GPtrArray) entries =
        shelf ? flx_shelf_read(shelf, &options, NULL, NULL, error) : NULL;
    if (!entries)
        return CLI_FAILED;

    g_autoptr(CliTable) table = cli_table_new(2, "Disk|Accession|Medium|>Files|>Health|Damage");
    guint damaged = 0;
    guint failed = 0;
    for (guint i = 0; i < entries->len; i++) {
        const FlxShelfEntry *entry = entries->pdata[i];
        damaged += entry->damage != NULL;
        failed += entry->error != NULL;
        add_row(table, entry);
        if (entry->error)
            cli_say("%s", entry->error);
        if (entry->warning)
            cli_say("%s: %s", entry->name, entry->warning);
    }
    if (request->json) {
        g_autoptr(JsonObject) object = json_object_new();
        flx_json_set_list(object, "disks", entries, entry_json);
        cli_print_json(object);
    } else {
        cli_table_print(table);
        cli_blank_line();
        cli_line("%u disk%s: %u without damage, %u with damage, %u not read", entries->len,
                 cli_plural(entries->len), entries->len - damaged - failed, damaged, failed);
    }
    return failed ? CLI_FAILED : CLI_DONE;
}

const CliCommand cli_shelf = {
    .name = "shelf",
    .operands = "SOURCE...",
    .summary = "List the disks of a collection, and how each has fared",
    .details = "The disks are decoded on all cores and remembered in a cache, so that listing "
               "them again, search and match are quick. Health is the share of the written "
               "records that are sound.",
    .options = (const GOptionEntry[]){CLI_CACHE_OPTION, G_OPTION_ENTRY_NULL},
    .run = run,
};
