#include "describe.h"
#include "survey.h"

static gboolean with_findings;

static JsonObject *outcome_json(const CliOutcome *outcome)
{
    const FlxDisk *disk = outcome->disk;
    JsonObject *object = flx_json_outcome(outcome->source, disk, outcome->cause);
    if (disk) {
        g_autoptr(GPtrArray) advice = flx_advise(disk);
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
        g_autofree char *list = flx_ranges_describe(ranges);
        cli_table_add(table, cli_file_style(file->status), "%s",
                      flx_file_status_name(file->status));
        cli_table_take_text(table, cli_file_name(file));
        cli_table_add(table, CLI_PLAIN, "%s%s", ranges->len ? "unsound bytes " : "", list);
        any = true;
    }
    if (any)
        cli_heading("Files that cannot be relied on");
    cli_table_print(table);
}

/* Neighbouring tracks with the same advice share a line. */
static void print_advice(const FlxDisk *disk)
{
    g_autoptr(GPtrArray) advice = flx_advise(disk);
    g_autoptr(CliTable) table = cli_table_new(2, "||");
    for (guint i = 0; i < advice->len; i++) {
        const FlxAdvice *first = advice->pdata[i];
        const FlxAdvice *last = first;
        for (; i + 1 < advice->len; last = advice->pdata[++i]) {
            const FlxAdvice *next = advice->pdata[i + 1];
            if (next->track->number != last->track->number + 1 || disk->n_sides > 1 ||
                next->kind != last->kind || !g_str_equal(next->reason, last->reason))
                break;
        }
        g_autofree char *place = flx_place_describe(disk, flx_place_of_track(first->track));
        cli_table_add(table, first->kind == FLX_ADVICE_READ ? CLI_DOUBTFUL : CLI_FAINT, "%s",
                      flx_advice_kind_name(first->kind));
        if (first == last)
            cli_table_add_text(table, place);
        else
            cli_table_add(table, CLI_PLAIN, "Tracks %d-%d, each", first->track->number,
                          last->track->number);
        cli_table_add_text(table, first->reason);
    }
    if (!advice->len)
        return;
    g_autofree char *summary = flx_advice_summary(disk, advice);
    cli_heading("Reading again");
    cli_table_print(table);
    cli_blank_line();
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
    cli_print_findings(disk, disk->findings);
    print_unsound_files(disk);
    print_advice(disk);
    cli_blank_line();
    print_verdict(disk);
}

static void print_collection(CliSurvey *survey)
{
    for (const CliOutcome *outcome; (outcome = cli_survey_next(survey));) {
        cli_survey_print_row(survey, outcome);
        if (with_findings && outcome->disk && outcome->disk->findings->len) {
            cli_print_findings(outcome->disk, outcome->disk->findings);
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
    .summary = "Say what is wrong with a disk or a collection, and what to read again",
    .details = "Several SOURCEs, or a folder or archive of disks, give one row for each disk. The "
               "exit status is 1 when there is damage. A disk that cannot be read makes it 2, "
               "after the others have been verified.",
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("findings", 0, &with_findings,
                            "For a collection, give each disk’s findings under its row"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
