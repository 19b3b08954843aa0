#include "describe.h"
#include "survey.h"

#include <string.h>

static gboolean with_findings;

static JsonObject *outcome_json(const CliOutcome *outcome)
{
    const FlxDisk *disk = outcome->disk;
    JsonObject *object = flx_json_outcome(outcome->source, disk, outcome->cause);
    if (disk) {
        g_autoptr(GPtrArray) diagnoses = flx_diagnose(disk);
        g_autoptr(GPtrArray) advice = flx_advise_on(disk, diagnoses);
        flx_json_set_list(object, "diagnoses", diagnoses, (FlxJsonFunc)flx_json_diagnosis);
        flx_json_set_list(object, "findings", disk->findings, (FlxJsonFunc)flx_json_finding);
        flx_json_set_list(object, "advice", advice, (FlxJsonFunc)flx_json_advice);
    }
    return object;
}

static void print_json(CliSurvey *survey)
{
    g_autoptr(JsonObject) object = json_object_new();
    JsonArray *disks = json_array_new();
    for (const CliOutcome *outcome; (outcome = cli_survey_next(survey));)
        json_array_add_object_element(disks, outcome_json(outcome));
    json_object_set_array_member(object, "disks", disks);
    cli_print_json(object);
}

static void print_unsound_files(const FlxDisk *disk)
{
    g_autoptr(CliTable) table = cli_table_new(2, "||");
    bool any = false;
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        if (file->status < FLX_FILE_GUESSED)
            continue;
        g_autoptr(GArray) ranges = flx_file_unsound_ranges(file);
        const bool has_ranges = ranges->len > 0;
        g_autofree char *list = cli_take_ranges(g_steal_pointer(&ranges), with_findings ? 0 : 4);
        cli_table_add(table, cli_file_style(file->status), "%s",
                      flx_file_status_name(file->status));
        cli_table_take_text(table, cli_file_name(file));
        cli_table_add(table, CLI_PLAIN, "%s%s", has_ranges ? "unsound bytes " : "",
                      has_ranges ? list : "");
        any = true;
    }
    if (any)
        cli_heading("Files that cannot be relied on");
    cli_table_print(table);
}

static void print_findings_of(const FlxDisk *disk, const FlxDiagnosis *diagnosis, size_t indent)
{
    g_autoptr(CliTable) table = cli_table_new(indent, "|");
    for (guint i = 0; i < diagnosis->findings->len; i++) {
        const FlxFinding *finding = diagnosis->findings->pdata[i];
        g_autofree char *place = flx_place_describe(disk, finding->place);
        cli_table_add(table, CLI_FAINT, "%s", place);
        cli_table_add_text(table, finding->message);
    }
    cli_table_print(table);
}

static void print_diagnoses(const FlxDisk *disk, const GPtrArray *diagnoses, bool in_full)
{
    static const CliStyle styles[] = {
        [FLX_SEVERITY_NOTE] = CLI_FAINT,
        [FLX_SEVERITY_WARNING] = CLI_DOUBTFUL,
        [FLX_SEVERITY_ERROR] = CLI_BAD,
    };
    const size_t indent = strlen("  warning  ");
    if (diagnoses->len)
        cli_heading("Findings");
    for (guint i = 0; i < diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = diagnoses->pdata[i];
        g_autofree char *heading = flx_diagnosis_heading(diagnosis);
        g_autofree char *text = flx_diagnosis_describe(diagnosis);
        cli_print(styles[diagnosis->severity], "  %-*s", (int)indent - 2,
                  flx_severity_name(diagnosis->severity));
        cli_paragraph(CLI_STRONG, indent, "%s", heading);
        cli_print(CLI_PLAIN, "%*s", (int)indent, "");
        cli_paragraph(CLI_PLAIN, indent, "%s", text);
        if (in_full && (diagnosis->cause != FLX_CAUSE_OTHER || diagnosis->findings->len > 1))
            print_findings_of(disk, diagnosis, indent + 2);
    }
}

static void print_advice(const FlxDisk *disk, const GPtrArray *diagnoses)
{
    g_autoptr(GPtrArray) advice = flx_advise_on(disk, diagnoses);
    g_autofree char *summary = flx_advice_summary(disk, advice);
    if (advice->len)
        cli_paragraph(CLI_PLAIN, 0, "%s", summary);
}

/* Unsound records that nothing uses are no damage, but the tally above shows them. */
static void print_verdict(const FlxDisk *disk)
{
    const uint32_t unsound = flx_disk_count_unsound(disk);
    if (flx_disk_has_damage(disk))
        cli_paragraph(CLI_BAD, 0, "Damage was found.");
    else if (unsound)
        cli_line("Nothing that is in use is damaged, but %u unused %s%s not sound.", unsound,
                 disk->medium->record_word, unsound == 1 ? " is" : "s are");
    else
        cli_line("No damage was found.");
}

static void print_disk(const FlxDisk *disk)
{
    g_autofree char *tally = cli_count_records(disk->record_counts);
    const char *word = disk->medium->record_word;
    cli_print_title(disk);
    if (tally)
        cli_line("%c%ss: %s", g_ascii_toupper(word[0]), word + 1, tally);
    g_autoptr(GPtrArray) diagnoses = flx_diagnose(disk);
    print_diagnoses(disk, diagnoses, with_findings);
    print_unsound_files(disk);
    cli_blank_line();
    print_advice(disk, diagnoses);
    print_verdict(disk);
}

static void print_collection(CliSurvey *survey)
{
    for (const CliOutcome *outcome; (outcome = cli_survey_next(survey));) {
        cli_survey_print_row(survey, outcome);
        if (with_findings && outcome->disk && outcome->disk->findings->len) {
            g_autoptr(GPtrArray) diagnoses = flx_diagnose(outcome->disk);
            print_diagnoses(outcome->disk, diagnoses, false);
            cli_blank_line();
        }
    }
    cli_survey_print_total(survey);
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(CliSurvey) survey = cli_survey_new(request, error);
    if (!survey)
        return CLI_FAILED;

    if (request->json)
        print_json(survey);
    else if (cli_survey_count(survey) == 1)
        print_disk(cli_survey_next(survey)->disk);
    else
        print_collection(survey);
    return cli_survey_exit(survey);
}

const CliCommand cli_verify = {
    .name = "verify",
    .operands = "SOURCE...",
    .summary = "Say what is wrong with a disk or a collection, why, and what to do",
    .details = "Several SOURCEs, or a folder or archive of disks, give one row for each disk. The "
               "exit status is 1 when there is damage. A disk that cannot be read makes it 2, "
               "after the others have been verified.",
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("findings", 0, &with_findings,
                            "List the findings behind each diagnosis; for a collection, "
                            "give each disk’s diagnoses"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
