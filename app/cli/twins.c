#include "twins.h"

#include "describe.h"

#include <string.h>

enum { PER_LINE = 16 };

JsonObject *cli_json_file_twin(const void *item)
{
    const FlxFileTwin *twin = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "file", twin->file->name);
    flx_json_set_text(object, "name", twin->name);
    flx_json_set_text(object, "disk", twin->disk_name);
    flx_json_set_text(object, "match", flx_twin_match_name(twin->match));
    json_object_set_int_member(object, "size", (gint64)twin->size);
    flx_json_set_text(object, "sha256", twin->sha256);
    flx_json_set_text(object, "status", flx_file_status_name(twin->status));
    json_object_set_boolean_member(object, "same_disk", twin->disk == FLX_NONE);
    json_object_set_boolean_member(object, "inferred", twin->inferred);
    json_object_set_boolean_member(object, "remnant", twin->remnant);
    json_object_set_double_member(object, "share", twin->share);
    json_object_set_int_member(object, "differing", (gint64)twin->differing);
    json_object_set_int_member(object, "unsound", (gint64)twin->unsound);
    json_object_set_int_member(object, "copies", twin->copies);
    json_object_set_boolean_member(object, "trims", twin->trims);
    json_object_set_boolean_member(object, "confirmed", twin->confirmed);
    return object;
}

JsonObject *cli_json_record_twin(const void *item)
{
    static const char *const sums[] = {
        [FLX_TWIN_SUM_RIGHT] = "right", [FLX_TWIN_SUM_WRONG] = "wrong"};
    const FlxRecordTwin *twin = item;
    JsonObject *object = flx_json_place(flx_place_of_record(twin->record));
    flx_json_set_text(object, "status", flx_status_name(twin->record->status));
    flx_json_set_hex(object, "data", g_bytes_get_data(twin->data, NULL), twin->record->size);
    flx_json_set_text(object, "disk", twin->disk_name);
    json_object_set_boolean_member(object, "confirmed", twin->confirmed);

    JsonObject *source = flx_json_place(twin->place);
    flx_json_set_text(source, "file", twin->file);
    json_object_set_boolean_member(source, "same_disk", twin->disk == FLX_NONE);
    json_object_set_boolean_member(source, "unchecked", twin->unchecked);
    json_object_set_object_member(object, "from", source);
    flx_json_set_ranges(object, "different", twin->different);
    json_object_set_int_member(object, "conflicts", twin->conflicts);
    flx_json_set_text(object, "checksum", sums[twin->sum]);
    json_object_set_int_member(object, "neighbours", twin->neighbours);
    json_object_set_boolean_member(object, "other_version", twin->other_version);
    json_object_set_int_member(object, "copies", twin->copies);
    return object;
}

static void print_names(const GPtrArray *names)
{
    g_autoptr(CliTable) table = cli_table_new(2, "File|>Offer|Name|Match|Disk|Evidence");
    const FlxFile *last = NULL;
    for (guint i = 0, number = 0; i < names->len; i++) {
        const FlxFileTwin *twin = names->pdata[i];
        number = twin->file == last ? number + 1 : 1;
        last = twin->file;
        cli_table_add_text(table, number == 1 && last ? last->name : NULL);
        cli_table_add(table, CLI_PLAIN, "%u", number);
        cli_table_add(table, CLI_STRONG, "%s", twin->name);
        cli_table_add(table, twin->confirmed ? CLI_PLAIN : CLI_DOUBTFUL, "%s",
                      flx_twin_match_name(twin->match));
        cli_table_add_text(table, twin->disk == FLX_NONE ? "this disk" : twin->disk_name);
        cli_table_take_text(table, flx_file_twin_describe(twin));
    }
    if (names->len)
        cli_heading("Names");
    cli_table_print(table);
}

static void print_repairs(const FlxDisk *disk, const GPtrArray *repairs)
{
    g_autoptr(CliTable) table = cli_table_new(2, "Place|Status|>Offer|Verdict|Twin and evidence");
    const FlxRecord *last = NULL;
    for (guint i = 0, number = 0; i < repairs->len; i++) {
        const FlxRecordTwin *twin = repairs->pdata[i];
        const FlxStatus status = twin->record->status;
        g_autofree char *source = flx_record_twin_describe_source(twin);
        g_autofree char *evidence = flx_record_twin_describe(twin);
        number = twin->record == last ? number + 1 : 1;
        last = twin->record;
        cli_table_take_text(table, number == 1 ? cli_record_name(disk, twin->record) : NULL);
        cli_table_add(table, cli_status_style(status), "%s",
                      number == 1 ? flx_status_name(status) : "");
        cli_table_add(table, CLI_PLAIN, "%u", number);
        cli_table_add(table, twin->confirmed ? CLI_PLAIN : CLI_DOUBTFUL, "%s",
                      twin->confirmed ? "confirmed" : "unconfirmed");
        cli_table_add(table, CLI_PLAIN, "%s: %s", source, evidence);
    }
    if (repairs->len)
        cli_heading("Repairs");
    cli_table_print(table);
}

void cli_print_twins(const FlxTwins *twins)
{
    print_names(twins->names);
    print_repairs(twins->disk, twins->repairs);
}

static void print_line_pair(const FlxRecordTwin *twin, const bool *differs, size_t start)
{
    const FlxReading *best = twin->record->best;
    const uint8_t *ours = flx_record_payload(twin->record);
    const uint8_t *theirs = g_bytes_get_data(twin->data, NULL);
    const size_t end = MIN(start + PER_LINE, twin->record->size);
    cli_print(CLI_FAINT, "  %04zX  read", start);
    for (size_t i = start; i < end; i++) {
        if (!ours || flx_reading_is_unread(best, best->payload_offset + i, 1))
            cli_print(CLI_FAINT, " ??");
        else
            cli_print(CLI_PLAIN, " %02X", ours[i]);
    }
    cli_blank_line();
    cli_print(CLI_FAINT, "        twin");
    for (size_t i = start; i < end; i++) {
        if (differs[i])
            cli_print(CLI_NOTABLE, " %02X", theirs[i]);
        else
            cli_print(CLI_FAINT, " ··");
    }
    cli_blank_line();
}

void cli_print_twin_bytes(const FlxTwins *twins)
{
    for (guint i = 0; i < twins->repairs->len; i++) {
        const FlxRecordTwin *twin = twins->repairs->pdata[i];
        g_autofree char *place = cli_record_name(twins->disk, twin->record);
        g_autofree char *source = flx_record_twin_describe_source(twin);
        g_autofree char *title = g_strdup_printf("%s beside %s", place, source);
        g_autofree bool *differs = g_new0(bool, twin->record->size + PER_LINE);
        for (guint j = 0; j < twin->different->len; j++) {
            const FlxRange range = g_array_index(twin->different, FlxRange, j);
            memset(differs + range.offset, true, range.length);
        }
        if (twin->different->len)
            cli_heading(title);
        for (size_t start = 0; start < twin->record->size; start += PER_LINE) {
            if (memchr(differs + start, true, PER_LINE))
                print_line_pair(twin, differs, start);
        }
    }
}
