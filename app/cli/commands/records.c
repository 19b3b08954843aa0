#include "describe.h"
#include "find.h"
#include "source.h"

#include <string.h>

enum { MOST_DOUBTS_LISTED = 3 };

static char *only_track;
static char *only_statuses;

static bool parse_statuses(bool wanted[FLX_STATUS_COUNT], GError **error)
{
    g_auto(GStrv) names = g_strsplit(only_statuses ? only_statuses : "", ",", -1);
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++)
        wanted[status] = !*names;
    for (char **name = names; *name; name++) {
        FlxStatus status = FLX_STATUS_GOOD;
        while (status < FLX_STATUS_COUNT && !g_str_equal(*name, flx_status_name(status)))
            status++;
        if (status == FLX_STATUS_COUNT)
            return cli_misuse(error, "There is no status called “%s”.", *name);
        wanted[status] = true;
    }
    return true;
}

static GPtrArray *select_records(const FlxDisk *disk, GError **error)
{
    bool wanted[FLX_STATUS_COUNT];
    const FlxTrack *chosen = only_track ? cli_find_track(disk, only_track, error) : NULL;
    if ((only_track && !chosen) || !parse_statuses(wanted, error))
        return NULL;

    GPtrArray *records = g_ptr_array_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; (!chosen || track == chosen) && j < track->records->len; j++) {
            FlxRecord *record = track->records->pdata[j];
            if (wanted[record->status])
                g_ptr_array_add(records, record);
        }
    }
    return records;
}

/* One record at a time: a tree of them all would take more memory than the decoding did. */
static void print_json(const FlxDisk *disk, const GPtrArray *records)
{
    g_autoptr(JsonObject) about = flx_json_disk(disk);
    g_autofree char *head = flx_json_format(about, false);
    cli_line("{\"disk\":%s,", head);
    cli_line("\"records\":[");
    for (guint i = 0; i < records->len && !cli_output_failed(); i++) {
        g_autoptr(JsonObject) object = flx_json_record(records->pdata[i]);
        g_autofree char *text = flx_json_format(object, false);
        cli_write(text, strlen(text));
        cli_line("%s", i + 1 < records->len ? "," : "");
    }
    cli_line("]}");
}

static char *describe_reading(const FlxRecord *record)
{
    g_autofree char *doubtful =
        cli_take_ranges(flx_record_doubtful_ranges(record), MOST_DOUBTS_LISTED);
    g_autofree char *unread = cli_take_ranges(flx_record_unread_ranges(record), MOST_DOUBTS_LISTED);
    GString *text = g_string_new(NULL);
    if (record->best && record->best->method) {
        g_autofree char *method = flx_method_describe(record->best->method);
        g_string_append(text, method);
    }
    if (unread)
        g_string_append_printf(text, "%sunread: %s", text->len ? "; " : "", unread);
    if (doubtful && g_strcmp0(doubtful, unread) != 0)
        g_string_append_printf(text, "%sdoubtful: %s", text->len ? "; " : "", doubtful);
    return g_string_free(text, FALSE);
}

static void add_row(CliTable *table, const FlxDisk *disk, const FlxRecord *record)
{
    const FlxReading *best = flx_record_payload(record) ? record->best : NULL;
    g_autofree char *place = cli_record_name(disk, record);
    g_autofree char *check = cli_describe_last_check(best);
    g_autofree char *remarks = describe_reading(record);
    cli_table_add_text(table, place);
    cli_table_add_measure(table, 0, record->size);
    cli_table_add(table, cli_status_style(record->status), "%s", flx_status_name(record->status));
    cli_table_add_text(table, check);
    cli_table_add_measure(table, 2, best ? best->margin : 0);
    cli_table_take_text(table, cli_record_owner(record));
    cli_table_add_text(table, best && best->capture && disk->captures->len > 1 ? best->capture->name
                                                                               : NULL);
    cli_table_add_text(table, remarks);
}

static void print_plain(const FlxDisk *disk, const GPtrArray *records)
{
    g_autoptr(CliTable) table =
        cli_table_new(2, "Place|>Size|Status|Checksum|>Margin|Part of|Capture|Remarks");
    uint32_t counts[FLX_STATUS_COUNT] = {0};
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        add_row(table, disk, record);
        counts[record->status]++;
    }
    g_autofree char *tally = cli_count_records(counts);
    cli_print_title(disk);
    cli_blank_line();
    cli_table_print(table);
    if (tally)
        cli_blank_line();
    cli_line("%u %s%s%s%s", records->len, disk->medium->record_word, cli_plural(records->len),
             tally ? ": " : "", tally ? tally : "");
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_ALL, error);
    g_autoptr(GPtrArray) records = disk ? select_records(disk, error) : NULL;
    if (!records)
        return CLI_FAILED;
    (request->json ? print_json : print_plain)(disk, records);
    return CLI_DONE;
}

const CliCommand cli_records = {
    .name = "records",
    .operands = "SOURCE...",
    .summary = "List every record, with its verdict and how it was read",
    .details = "A record is good, recovered, guessed, bad, missing, blank, unchecked or edited. "
               "Checksums are given as stored, then as computed. The margin runs from 1, every "
               "transition dead on time, to 0. With --json each record also has its "
               "bytes." CLI_SEVERAL_SOURCES,
    .options =
        (const GOptionEntry[]){
            CLI_TEXT_OPTION("track", 0, &only_track, "List one track only", "TRACK"),
            CLI_TEXT_OPTION("status", 0, &only_statuses,
                            "List these statuses only, such as bad,guessed", "LIST"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
