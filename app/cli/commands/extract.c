#include "describe.h"
#include "destination.h"
#include "find.h"
#include "show/layout.h"
#include "show/show.h"
#include "source.h"

enum { MOST_DOUBTS_LISTED = 3 };

static char *form;
static gboolean with_remnants;

static GPtrArray *select_files(const FlxDisk *disk, CliRequest unread, GError **error)
{
    CliRequest *request = &unread;
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    if (!*request->operands)
        g_ptr_array_extend(files, disk->files, NULL, NULL);
    for (const char *name; (name = cli_take_operand(request));) {
        if (!cli_find_files(disk, name, files, error))
            return NULL;
    }
    if (with_remnants)
        g_ptr_array_extend(files, disk->remnants, NULL, NULL);
    return g_steal_pointer(&files);
}

static bool wants_tables(void)
{
    return g_strcmp0(form, "csv") == 0;
}

/* Layouts reach an export as they would from the audit, so the disk is decoded again with them. */
static FlxDisk *open_disk(CliRequest *request, GError **error)
{
    if (cli_layout_is_asked_for() && !wants_tables()) {
        cli_misuse(error, "--layout, --keep-layout and --shelf need --as csv.");
        return NULL;
    }
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_DEFAULT, error);
    if (!disk || !wants_tables() || !flx_layout_syntax(disk))
        return g_steal_pointer(&disk);
    g_autoptr(GPtrArray) files = select_files(disk, *request, error);
    g_autoptr(GPtrArray) choices = files ? cli_choose_layouts(disk, files, error) : NULL;
    if (!choices || (files->len == 1 && !cli_check_has_layout(disk, choices->pdata[0], error)) ||
        !cli_keep_layouts(disk, choices, error))
        return NULL;
    return cli_apply_layouts(disk, choices, error);
}

static const FlxFileLayout *layout_of(const FlxExport *plan, const FlxExportItem *item)
{
    return g_str_equal(item->form->id, "csv") ? flx_file_layout(plan->disk, item->file) : NULL;
}

static JsonObject *item_json(const void *data)
{
    const FlxExportItem *item = data;
    JsonObject *object = flx_json_file(item->file);
    json_object_set_object_member(object, "export", cli_json_export(item));
    return object;
}

static void add_layouts(JsonArray *list, const FlxExport *plan)
{
    for (guint i = 0; i < plan->items->len; i++) {
        const FlxFileLayout *layout = layout_of(plan, plan->items->pdata[i]);
        JsonObject *export =
            json_object_get_object_member(json_array_get_object_element(list, i), "export");
        if (layout)
            json_object_set_object_member(export, "layout", cli_json_layout(layout));
    }
}

static void add_ranges(GString *text, const char *label, GArray *ranges, guint most)
{
    g_autofree char *list = cli_take_ranges(ranges, most);
    if (list)
        g_string_append_printf(text, "%s bytes %s; ", label, list);
}

static char *describe_item(const FlxExportItem *item, const FlxFileLayout *layout,
                           const char *saved_name)
{
    if (!item->written)
        return g_strdup("not written");

    GString *text = g_string_new(NULL);
    if (!g_str_has_prefix(saved_name, item->file->name))
        g_string_append_printf(text, "from “%s”; ", item->file->name);
    if (form && !g_str_equal(form, item->form->id))
        g_string_append_printf(text, "raw, since %s does not suit it; ", form);
    if (layout) {
        g_autofree char *origin = flx_layout_describe_origin(layout);
        g_autofree char *fit = flx_layout_describe_fit(layout);
        g_string_append_printf(text, "laid out as %s; %c%s; ", origin, g_ascii_tolower(*fit),
                               fit + 1);
    }
    if (item->file->inferred && !item->file->remnant)
        g_string_append(text, "inferred; ");
    if (item->account) {
        const size_t before = text->len;
        add_ranges(text, "unsound", flx_file_unsound_ranges(item->file), 0);
        add_ranges(text, "doubtful", flx_file_doubtful_ranges(item->file), MOST_DOUBTS_LISTED);
        add_ranges(text, "edited", flx_file_edited_ranges(item->file), 0);
        if (text->len > before && !g_bytes_equal(item->bytes, item->file->data))
            g_string_insert(text, (gssize)before, "in the raw file, ");
        g_string_append_printf(text, "see %s" FLX_ACCOUNT_SUFFIX "; ", saved_name);
    }
    g_string_truncate(text, text->len ? text->len - 2 : 0);
    return g_string_free(text, FALSE);
}

static void print_plain(const FlxExport *plan, guint written, guint unsound)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Saved as|>Size|Status|Remarks");
    g_autoptr(GFile) folder = g_file_new_for_path(cli_destination.path);
    for (guint i = 0; i < plan->items->len; i++) {
        const FlxExportItem *item = plan->items->pdata[i];
        const FlxFileStatus status = item->file->status;
        g_autoptr(GFile) saved = g_file_new_for_path(item->path);
        g_autofree char *name = g_file_get_relative_path(folder, saved);
        g_autofree char *remarks = describe_item(item, layout_of(plan, item), name);
        cli_table_add_text(table, name);
        cli_table_add(table, CLI_PLAIN, "%zu", g_bytes_get_size(item->bytes));
        cli_table_add(table, cli_file_style(status), "%s", flx_file_status_name(status));
        cli_table_add_text(table, remarks);
    }
    cli_table_print(table);
    if (plan->items->len)
        cli_blank_line();
    cli_print(CLI_PLAIN, "Wrote %u file%s to %s", written, cli_plural(written),
              cli_destination.path);
    if (unsound)
        cli_print(CLI_BAD, "; %u cannot be relied on", unsound);
    cli_blank_line();
}

static CliExit run(CliRequest *request, GError **error)
{
    if (!cli_require_destination("FOLDER", error))
        return CLI_FAILED;
    g_autoptr(FlxDisk) disk = open_disk(request, error);
    const bool takes_all = !*request->operands;
    g_autoptr(GPtrArray) files = disk ? select_files(disk, *request, error) : NULL;
    g_autoptr(FlxExport) plan =
        files ? flx_export_plan(disk, files, form, cli_destination.path, error) : NULL;
    if (!plan)
        return CLI_FAILED;

    const bool done = cli_run_export(plan, error);
    guint written = 0;
    guint unsound = 0;
    for (guint i = 0; i < plan->items->len; i++) {
        const FlxExportItem *item = plan->items->pdata[i];
        written += item->written;
        unsound += item->written && item->unsound;
    }
    if (!done && !written)
        return CLI_FAILED;

    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        flx_json_set_list(object, "files", plan->items, item_json);
        add_layouts(json_object_get_array_member(object, "files"), plan);
        cli_print_json(object);
    } else {
        print_plain(plan, written, unsound);
    }
    if (!files->len && disk->remnants->len)
        cli_say("There are no files, but there are remnants: --remnants writes them.");
    if (takes_all && !unsound && written == files->len && flx_disk_has_damage(disk))
        cli_say("The disk has damage outside these files, so others may be lost: see verify.");
    if (!done)
        return CLI_FAILED;
    return unsound ? CLI_DAMAGE : CLI_DONE;
}

const CliCommand cli_extract = {
    .name = "extract",
    .operands = "SOURCE [NAME...] -o FOLDER",
    .summary = "Write some or all of the files to a folder",
    .details = "Names are made safe and distinct. A damaged, guessed or edited file comes with "
               "NAME" FLX_ACCOUNT_SUFFIX ", which lists the bytes concerned. The exit status is 1 "
               "when a damaged or guessed file was written.",
    .options =
        (const GOptionEntry[]){
            CLI_DESTINATION_OPTIONS("The folder to write to; it is made if need be", "FOLDER"),
            CLI_FLAG_OPTION("skip-existing", 0, &cli_destination.skip_existing,
                            "Leave files that exist, and write the rest"),
            CLI_TEXT_OPTION("as", 0, &form,
                            "Write as raw (the default), text, memory, ihex, or a form of the "
                            "disk’s own that info lists, such as csv for tables. Files that it "
                            "does not suit go raw",
                            "FORM"),
            CLI_LAYOUT_OPTIONS,
            CLI_FLAG_OPTION("remnants", 0, &with_remnants, "Write the remnants too"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
