#include "describe.h"
#include "destination.h"
#include "source.h"

#include <string.h>

static char *form;
static gboolean fix_checksums;

static const char *form_by_extension(const FlxDisk *disk, GError **error)
{
    const char *extension = strrchr(cli_destination.path, '.');
    g_autoptr(GPtrArray) forms = flx_disk_forms(disk);
    for (guint i = 0; extension && i < forms->len; i++) {
        const FlxForm *candidate = forms->pdata[i];
        if (g_ascii_strcasecmp(candidate->extension, extension) == 0)
            return candidate->id;
    }

    g_autofree char *choices = cli_describe_forms(forms);
    if (choices)
        cli_misuse(error, "“%s” does not say what to write. Choose with --as: %s.",
                   cli_destination.path, choices);
    else
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "This %s cannot be converted. The extract command writes its files.",
                    disk->medium->name);
    return NULL;
}

static void say_warnings(const FlxExportItem *item)
{
    g_auto(GStrv) lines = g_strsplit(item->account, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, FLX_ACCOUNT_WARNING))
            cli_say("%s", *line + strlen(FLX_ACCOUNT_WARNING));
    }
}

static void print_plain(const FlxExportItem *item)
{
    enum { MOST_LINES_SHOWN = 24 };
    g_auto(GStrv) lines = g_strsplit(item->account, "\n", MOST_LINES_SHOWN + 1);
    const guint count = g_strv_length(lines) - 1;
    for (guint i = 0; i < count; i++) {
        if (!g_str_has_prefix(lines[i], FLX_ACCOUNT_WARNING))
            cli_paragraph(CLI_PLAIN, 0, "%s", lines[i]);
    }
    if (*lines[count])
        cli_line("… and more, in the account.");
    cli_blank_line();
    cli_line("Wrote %s", item->path);
    cli_line("Wrote %s", item->account_path);
}

static CliExit run(CliRequest *request, GError **error)
{
    if (!cli_require_destination("FILE", error))
        return CLI_FAILED;
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_ALL, error);
    const char *id = disk && !form ? form_by_extension(disk, error) : form;
    if (!disk || !id)
        return CLI_FAILED;

    const FlxConvertFlags flags = fix_checksums ? FLX_CONVERT_FIX_CHECKSUMS : FLX_CONVERT_DEFAULT;
    g_autoptr(FlxExport) plan = flx_export_plan_disk(disk, id, flags, cli_destination.path, error);
    if (!plan || !cli_run_export(plan, error))
        return CLI_FAILED;

    const FlxExportItem *item = plan->items->pdata[0];
    say_warnings(item);
    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        json_object_set_object_member(object, "export", cli_json_export(item));
        cli_print_json(object);
    } else {
        print_plain(item);
    }
    return CLI_DONE;
}

const CliCommand cli_convert = {
    .name = "convert",
    .operands = "SOURCE... -o FILE",
    .summary = "Write the whole disk as an image, for an emulator or a new disk",
    .details = "The info command lists the forms that a disk can take. Beside the image goes "
               "FILE" FLX_ACCOUNT_SUFFIX ", which lists each record that is unsound, edited or "
               "left out. What the form itself loses or changes is also said on standard "
               "error." CLI_SEVERAL_SOURCES,
    .options =
        (const GOptionEntry[]){
            CLI_DESTINATION_OPTIONS("The image to write", "FILE"),
            CLI_TEXT_OPTION("as", 0, &form,
                            "The form to write; without it, FILE’s extension decides", "FORM"),
            CLI_FLAG_OPTION("fix-checksums", 0, &fix_checksums,
                            "Give unsound records valid checksums, so that a machine loads them. "
                            "Only the account then tells them from sound ones"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
