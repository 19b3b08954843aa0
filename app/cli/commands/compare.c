#include "describe.h"
#include "source.h"

#include <fluxlens/compare.h>

enum { MOST_RECORD_ROWS = 40 };

static gboolean list_all;

static const FlxRecord *either_record(const FlxPair *pair)
{
    return pair->records[0] ? pair->records[0] : pair->records[1];
}

static JsonObject *side_json(const FlxFile *file, const FlxRecord *record)
{
    if (file)
        return flx_json_file(file);
    JsonObject *object = record ? json_object_new() : NULL;
    if (object) {
        json_object_set_int_member(object, "size", record->size);
        flx_json_set_text(object, "status", flx_status_name(record->status));
    }
    return object;
}

static JsonObject *range_json(FlxRange range)
{
    JsonObject *object = json_object_new();
    json_object_set_int_member(object, "offset", (gint64)range.offset);
    json_object_set_int_member(object, "length", (gint64)range.length);
    return object;
}

static JsonArray *changes_json(const GArray *changes)
{
    JsonArray *array = changes ? json_array_new() : NULL;
    for (guint i = 0; changes && i < changes->len; i++) {
        const FlxDifference change = g_array_index(changes, FlxDifference, i);
        JsonObject *object = json_object_new();
        json_object_set_object_member(object, "first", range_json(change.first));
        json_object_set_object_member(object, "second", range_json(change.second));
        json_array_add_object_element(array, object);
    }
    return array;
}

static JsonObject *pair_json(const void *item)
{
    const FlxPair *pair = item;
    const FlxRecord *record = either_record(pair);
    JsonObject *object = record ? flx_json_place(flx_place_of_record(record)) : json_object_new();
    flx_json_set_text(object, "likeness", flx_likeness_name(pair->likeness));
    json_object_set_object_member(object, "first", side_json(pair->files[0], pair->records[0]));
    json_object_set_object_member(object, "second", side_json(pair->files[1], pair->records[1]));
    flx_json_set_ranges(object, "different", pair->different);
    flx_json_set_ranges(object, "uncertain", pair->uncertain);
    if (!record)
        json_object_set_array_member(object, "changes", changes_json(pair->changes));
    return object;
}

static JsonObject *counts_json(const uint32_t counts[FLX_LIKENESS_COUNT])
{
    JsonObject *object = json_object_new();
    for (FlxLikeness likeness = FLX_LIKENESS_SAME; likeness < FLX_LIKENESS_COUNT; likeness++)
        json_object_set_int_member(object, flx_likeness_name(likeness), counts[likeness]);
    return object;
}

static void print_json(const FlxComparison *comparison, const GPtrArray *records)
{
    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_object_member(object, "first", flx_json_disk(comparison->disks[0]));
    json_object_set_object_member(object, "second", flx_json_disk(comparison->disks[1]));
    json_object_set_object_member(object, "file_counts", counts_json(comparison->file_counts));
    json_object_set_object_member(object, "record_counts", counts_json(comparison->record_counts));
    flx_json_set_list(object, "files", comparison->files, pair_json);
    flx_json_set_list(object, "records", records, pair_json);
    cli_print_json(object);
}

static void add_verdict(CliTable *table, const FlxPair *pair)
{
    static const CliStyle styles[FLX_LIKENESS_COUNT] = {CLI_PLAIN, CLI_BAD, CLI_DOUBTFUL,
                                                        CLI_NOTABLE, CLI_NOTABLE};
    const bool explains =
        pair->likeness == FLX_LIKENESS_DIFFERENT || pair->likeness == FLX_LIKENESS_UNCERTAIN;
    g_autofree char *detail = explains ? flx_pair_describe(pair) : NULL;
    cli_table_add(table, styles[pair->likeness], "%s", flx_likeness_name(pair->likeness));
    cli_table_add_text(table, detail);
}

static void print_files(const GPtrArray *pairs)
{
    g_autoptr(CliTable) table = cli_table_new(2, "First|Second|Likeness|Detail");
    for (guint i = 0; i < pairs->len; i++) {
        const FlxPair *pair = pairs->pdata[i];
        for (size_t side = 0; side < G_N_ELEMENTS(pair->files); side++)
            cli_table_take_text(table, cli_file_name(pair->files[side]));
        add_verdict(table, pair);
    }
    if (pairs->len)
        cli_heading("Files");
    cli_table_print(table);
}

static void print_records(const FlxComparison *comparison, const GPtrArray *pairs)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Place|First|Second|Likeness|Detail");
    const guint shown = list_all ? pairs->len : MIN(pairs->len, MOST_RECORD_ROWS);
    for (guint i = 0; i < shown; i++) {
        const FlxPair *pair = pairs->pdata[i];
        g_autofree char *place =
            cli_record_name(comparison->disks[pair->records[0] ? 0 : 1], either_record(pair));
        cli_table_add_text(table, place);
        for (size_t side = 0; side < G_N_ELEMENTS(pair->records); side++) {
            const FlxRecord *record = pair->records[side];
            cli_table_add_text(table, record ? flx_status_name(record->status) : NULL);
        }
        add_verdict(table, pair);
    }
    if (shown)
        cli_heading(list_all ? "Records" : "Records that are not the same");
    cli_table_print(table);
    if (shown < pairs->len)
        cli_line("  … and %u more, which --all lists", pairs->len - shown);
}

static void print_plain(const FlxComparison *comparison, const GPtrArray *records)
{
    g_autofree char *summary = flx_comparison_summary(comparison);
    cli_print(CLI_FAINT, "First   ");
    cli_print_title(comparison->disks[0]);
    cli_print(CLI_FAINT, "Second  ");
    cli_print_title(comparison->disks[1]);
    print_files(comparison->files);
    print_records(comparison, records);
    cli_blank_line();
    cli_paragraph(CLI_PLAIN, 0, "%s", summary);
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) first = cli_open(request, CLI_OPEN_DEFAULT, error);
    const char *other =
        first ? cli_take_last_operand(request, "A second SOURCE is needed.", error) : NULL;
    g_autoptr(FlxDisk) second = other ? cli_open_another(other, NULL, error) : NULL;
    if (!second)
        return CLI_FAILED;

    g_autoptr(FlxComparison) comparison = flx_compare(first, second);
    g_autoptr(GPtrArray) records = g_ptr_array_new();
    for (guint i = 0; i < comparison->records->len; i++) {
        FlxPair *pair = comparison->records->pdata[i];
        if (list_all || pair->likeness != FLX_LIKENESS_SAME)
            g_ptr_array_add(records, pair);
    }
    (request->json ? print_json : print_plain)(comparison, records);
    return CLI_DONE;
}

const CliCommand cli_compare = {
    .name = "compare",
    .operands = "SOURCE SOURCE",
    .summary = "Compare two disks, by file and by record",
    .details = "Files are paired by name, and then by content. A pair is different only where both "
               "sides are sound; unsound bytes make it "
               "uncertain. --demo, --with and --audit concern the first disk.",
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("all", 0, &list_all, "List every record, also those that are the same"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
