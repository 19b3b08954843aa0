#include "describe.h"
#include "source.h"

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_LAST, error);
    if (!disk)
        return CLI_FAILED;

    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        flx_json_set_list(object, "findings", disk->findings, (FlxJsonFunc)flx_json_finding);
        cli_print_json(object);
    } else {
        g_autofree char *tally = cli_count_records(disk->record_counts);
        cli_print_title(disk);
        cli_line("%s", tally ? tally : "");
        cli_print_findings(disk, disk->findings);
    }
    return flx_disk_has_damage(disk) ? CLI_DAMAGE : CLI_DONE;
}

const CliCommand cli_verify = {
    .name = "verify",
    .operands = "SOURCE",
    .summary = "Say what is wrong with a disk, and where",
    .details = "The exit status is 1 when there is damage.",
    .run = run,
};
