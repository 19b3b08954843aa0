#include "audit/change.h"
#include "describe.h"
#include "source.h"

/* NULL for an edit that is not of a record, or that was not applied. */
static const FlxRecord *find_edited(const FlxDisk *disk, const FlxEdit *edit)
{
    const FlxRecord *record =
        edit->kind == FLX_EDIT_RECORD ? flx_disk_find_record(disk, edit->place) : NULL;
    return record && record->best && record->best->method & FLX_METHOD_EDIT ? record : NULL;
}

static void print_edit(const FlxDisk *disk, uint32_t index)
{
    enum { INDENT = 6 };
    const FlxEdit *edit = flx_audit_edit(disk->audit, index);
    const FlxEditDetails *details = flx_audit_details(disk->audit, edit);
    const FlxRecord *record = find_edited(disk, edit);
    g_autofree char *what = flx_edit_describe(disk, edit);
    g_autofree char *when = flx_edit_describe_time(details);
    g_auto(GStrv) changes = flx_edit_describe_changes(edit, details);
    cli_print(CLI_STRONG, "%*u  ", INDENT - 2, index + 1);
    cli_paragraph(CLI_PLAIN, INDENT, "%s", what);
    if (when)
        cli_line("%*s%s", INDENT, "", when);
    for (char **change = changes; *change; change++)
        cli_line("%*s%s", INDENT, "", *change);
    if (!record)
        return;
    const FlxReading *best = record->best;
    g_autofree char *sum =
        flx_sum_describe(flx_sum_verdict(record, best), &best->checks[MAX(best->n_checks, 1) - 1]);
    cli_print(CLI_PLAIN, "%*s", INDENT, "");
    cli_paragraph(cli_status_style(record->status), INDENT, "%s The %s is %s.", sum,
                  disk->medium->record_word, flx_status_name(record->status));
}

static void print_plain(const FlxDisk *disk, const char *saved)
{
    g_autoptr(CliTable) facts = cli_table_new(2, "|");
    cli_table_add_fact(facts, "Accession", flx_audit_accession(disk->audit));
    cli_table_add_fact(facts, "Operator", flx_audit_operator(disk->audit));
    cli_table_add_fact(facts, "Saved as", saved);
    cli_print_title(disk);
    cli_table_print(facts);
    cli_heading(flx_audit_count(disk->audit) ? "Edits and notes" : "No edits or notes");
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++)
        print_edit(disk, i);
}

static void print_json(const FlxDisk *disk, const char *saved)
{
    g_autoptr(JsonObject) object = cli_json_about(disk);
    JsonArray *edits = flx_json_edits(disk);
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++) {
        const FlxRecord *record = find_edited(disk, flx_audit_edit(disk->audit, i));
        flx_json_set_text(json_array_get_object_element(edits, i), "status",
                          record ? flx_status_name(record->status) : NULL);
    }
    flx_json_set_text(object, "saved", saved);
    json_object_set_array_member(object, "edits", edits);
    cli_print_json(object);
}

/* Says which edits are stale, and gives whether any repair is still unsound. */
static bool check_edits(const FlxDisk *disk)
{
    bool unsound = false;
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        if (g_str_equal(finding->code, "stale-edit"))
            cli_say("%s", finding->message);
        unsound |=
            g_str_equal(finding->code, "edited-record") && finding->severity == FLX_SEVERITY_ERROR;
    }
    return unsound;
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) opened = cli_open(request, CLI_OPEN_DEFAULT, error);
    if (!opened)
        return CLI_FAILED;
    g_autoptr(FlxAudit) before =
        opened->audit ? flx_audit_ref(opened->audit) : flx_audit_new(opened);
    g_autoptr(FlxAudit) audit = cli_change_audit(request, opened, before, error);
    if (!audit)
        return CLI_FAILED;

    const char *output = cli_change_output();
    const bool saving = audit != before || output;
    g_autofree char *path = saving && !output ? cli_audit_path(opened, error) : g_strdup(output);
    if (output && g_file_test(output, G_FILE_TEST_EXISTS)) {
        cli_misuse(error, "“%s” exists. To add to it, give it with --audit.", output);
        return CLI_FAILED;
    }
    g_autoptr(FlxDisk) disk =
        saving ? (path ? cli_redecode(opened, audit, error) : NULL) : flx_disk_ref(opened);
    if (!disk || (saving && !flx_audit_save(audit, disk, path, error)))
        return CLI_FAILED;
    (request->json ? print_json : print_plain)(disk, path);
    return check_edits(disk) ? CLI_DAMAGE : CLI_DONE;
}

const CliCommand cli_audit = {
    .name = "audit",
    .operands = "SOURCE [ACTION [WHAT]]",
    .summary = "List or change the repairs and notes that are kept beside a disk",
    .details = "An ACTION is repair PLACE, vouch PLACE, unvouch PLACE, track TRACK, file FILE, "
               "layout FILE, note [FILE or PLACE], or remove NUMBER. The audit is saved beside the "
               "source, or where --audit found it; the capture is never written to. A repair that "
               "fails its checksum stays bad, and makes the exit status 1, until you vouch for it.",
    .options = cli_change_options,
    .run = run,
};
