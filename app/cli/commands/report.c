#include "destination.h"
#include "output.h"
#include "survey.h"

#include <fluxlens/report.h>

#define INDEX_NAME "index"

static gboolean without_content;

static FlxReportFlags given_flags(void)
{
    return without_content ? FLX_REPORT_WITHOUT_CONTENT : FLX_REPORT_DEFAULT;
}

static bool has_extension(const char *path, const char *extension)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, extension);
}

static bool names_folder(const char *path)
{
    return path && (g_str_has_suffix(path, "/") || g_file_test(path, G_FILE_TEST_IS_DIR));
}

static const char *extension_of(FlxReportForm form)
{
    return form == FLX_REPORT_JSON ? ".json" : ".html";
}

/* `taken` holds the names so far, in folded case. */
static char *name_page(const FlxDisk *disk, FlxReportForm form, GHashTable *taken)
{
    g_autofree char *stem = flx_export_safe_name(disk->name);
    g_autofree char *name = g_strdup(stem);
    for (guint number = 2; !g_hash_table_add(taken, g_utf8_casefold(name, -1)); number++) {
        g_free(name);
        name = g_strdup_printf("%s~%u", stem, number);
    }
    return g_strconcat(name, extension_of(form), NULL);
}

static bool write_page(FlxReport *index, const FlxDisk *disk, FlxReportForm form, GHashTable *taken,
                       GError **error)
{
    g_autofree char *name = name_page(disk, form, taken);
    g_autofree char *path = g_build_filename(cli_destination.path, name, NULL);
    g_autoptr(GBytes) bytes = flx_report_of_disk(disk, form, given_flags(), NULL, error);
    flx_report_add_link(index, disk, name);
    return bytes && cli_write_file(disk, path, bytes, error);
}

static GBytes *make_report(CliSurvey *survey, FlxReportForm form, const char *path, bool in_pages,
                           bool with_rows, GError **error)
{
    g_autoptr(FlxReport) report = flx_report_new_full(form, given_flags());
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_add(taken, g_strdup(INDEX_NAME));
    for (const CliOutcome *outcome; (outcome = cli_survey_next(survey));) {
        /* Only opening a track file shows that it stands for its folder. */
        if (path && !flx_export_check_target(outcome->disk, path, error))
            return NULL;
        if (!outcome->disk)
            flx_report_add_failure(report, outcome->source, outcome->cause);
        else if (!(in_pages ? write_page(report, outcome->disk, form, taken, error)
                            : flx_report_add(report, outcome->disk, NULL, error)))
            return NULL;
        if (with_rows)
            cli_survey_print_row(survey, outcome);
    }
    if (with_rows)
        cli_survey_print_total(survey);
    return cli_output_failed() ? NULL : flx_report_render(report);
}

static CliExit run(CliRequest *request, GError **error)
{
    const char *output = cli_destination.path;
    const bool in_pages = names_folder(output);
    const FlxReportForm form = request->json || (output && has_extension(output, ".json"))
                                   ? FLX_REPORT_JSON
                                   : FLX_REPORT_HTML;
    if (!output && form == FLX_REPORT_HTML && cli_output_is_terminal()) {
        cli_require_destination("FILE.html", error);
        return CLI_FAILED;
    }
    g_autofree char *index = g_strconcat(INDEX_NAME, extension_of(form), NULL);
    g_autofree char *path = in_pages ? g_build_filename(output, index, NULL) : g_strdup(output);
    g_autoptr(CliSurvey) survey = cli_survey_new(request, error);
    if (!survey ||
        (path && !(cli_survey_check_outside(survey, path, error) && cli_check_free(path, error))) ||
        (in_pages && !cli_make_folder(output, error)))
        return CLI_FAILED;

    const bool with_rows = path && !request->json && cli_survey_count(survey) > 1;
    g_autoptr(GBytes) bytes = make_report(survey, form, path, in_pages, with_rows, error);
    if (!bytes || !cli_deliver(request, NULL, path, bytes, error))
        return CLI_FAILED;
    return cli_survey_exit(survey) == CLI_FAILED ? CLI_FAILED : CLI_DONE;
}

const CliCommand cli_report = {
    .name = "report",
    .operands = "SOURCE... [-o FILE | -o FOLDER/]",
    .summary = "Write the audit report of a disk or a collection",
    .details =
        "It is one HTML page that needs no other file, with the verdict, the damage, map, "
        "files, source hashes, and every recovery and edit; with --json, or a FILE that ends in "
        ".json, it is JSON. A collection starts with one row for each disk. A disk that "
        "cannot be read makes the exit status 2, after the report has been written.",
    .options =
        (const GOptionEntry[]){
            CLI_DESTINATION_OPTIONS("Write here instead of printing. A folder gets a page for each "
                                    "disk and an index, which suits a large collection",
                                    "PATH"),
            CLI_FLAG_OPTION("no-content", 0, &without_content,
                            "Print no names, hints or bytes from the disk"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
