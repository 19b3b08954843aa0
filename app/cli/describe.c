#include "describe.h"

#include <fluxlens/audit.h>

#include <fluxlens/program.h>

JsonObject *cli_json_about(const FlxDisk *disk)
{
    JsonObject *object = json_object_new();
    json_object_set_object_member(object, "disk", flx_json_disk(disk));
    return object;
}

JsonObject *cli_json_export(const FlxExportItem *item)
{
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, item->bytes);
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "path", item->path);
    flx_json_set_text(object, "form", item->form->id);
    json_object_set_int_member(object, "size", (gint64)g_bytes_get_size(item->bytes));
    flx_json_set_text(object, "sha256", hash);
    json_object_set_boolean_member(object, "written", item->written);
    json_object_set_boolean_member(object, "sound", !item->unsound);
    flx_json_set_text(object, "account_path", item->account_path);
    flx_json_set_text(object, "account", item->account);
    return object;
}

void cli_print_title(const FlxDisk *disk)
{
    g_autofree char *summary = flx_disk_summary(disk);
    cli_print(CLI_STRONG, "%s", disk->name);
    if (disk->label && *disk->label)
        cli_print(CLI_PLAIN, " “%s”", disk->label);
    cli_line(" · %s · %s", disk->medium->name, summary);
}

char *cli_file_name(const FlxFile *file)
{
    const char *name = file ? file->name : NULL;
    if (name && (!*name || *name == ' ' || g_str_has_suffix(name, " ")))
        return g_strdup_printf("“%s”", name);
    return g_strdup(name);
}

char *cli_record_owner(const FlxRecord *record)
{
    return record->file ? cli_file_name(record->file) : g_strdup(record->role);
}

char *cli_track_name(const FlxDisk *disk, int32_t number, int32_t side)
{
    return disk->n_sides > 1 ? g_strdup_printf("%d.%d", number, side)
                             : g_strdup_printf("%d", number);
}

char *cli_record_name(const FlxDisk *disk, const FlxRecord *record)
{
    g_autofree char *track = cli_track_name(disk, record->track->number, record->track->side);
    return g_strdup_printf("%s:%d", track, record->number);
}

char *cli_count_records(const uint32_t counts[FLX_STATUS_COUNT])
{
    GString *text = g_string_new(NULL);
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++) {
        if (counts[status])
            g_string_append_printf(text, "%s%u %s", text->len ? ", " : "", counts[status],
                                   flx_status_name(status));
    }
    return g_string_free(text, text->len == 0);
}

static int compare_lengths(const void *a, const void *b)
{
    const size_t first = ((const FlxRange *)a)->length;
    const size_t second = ((const FlxRange *)b)->length;
    return (first < second) - (first > second);
}

/* The stretches of memory between holes, longest first. */
static GArray *find_stretches(const FlxFile *file)
{
    g_autoptr(GArray) regions = flx_program_map(file);
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (guint i = 0; i < regions->len; i++) {
        FlxRange stretch = {g_array_index(regions, FlxRegion, i).address, 0};
        for (; i < regions->len && g_array_index(regions, FlxRegion, i).kind != FLX_REGION_HOLE;
             i++)
            stretch.length += g_array_index(regions, FlxRegion, i).length;
        g_array_append_val(stretches, stretch);
    }
    g_array_sort(stretches, compare_lengths);
    return stretches;
}

char *cli_describe_program(const FlxFile *file, guint most_stretches)
{
    g_autoptr(GArray) stretches = find_stretches(file);
    GString *text = g_string_new(NULL);
    size_t rest = 0;
    for (guint i = 0; i < stretches->len; i++) {
        const FlxRange *stretch = &g_array_index(stretches, FlxRange, i);
        if (i < most_stretches)
            g_string_append_printf(text, i ? ", %zu at %04zX" : "%zu bytes at %04zX",
                                   stretch->length, stretch->offset);
        else
            rest += stretch->length;
    }
    if (rest)
        g_string_append_printf(text, ", %zu elsewhere", rest);
    g_autofree char *start = flx_program_describe_start(file->program);
    if (file->program->entry != FLX_NONE)
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", start);
    return g_string_free(text, FALSE);
}

char *cli_describe_check(const FlxReading *reading, uint8_t index)
{
    const FlxCheck *check = &reading->checks[index];
    const bool of_payload = index + 1 == reading->n_checks;
    if (of_payload &&
        (reading->status == FLX_STATUS_BLANK || reading->status == FLX_STATUS_MISSING))
        return NULL;
    const FlxSumVerdict sum = of_payload ? flx_sum_verdict(NULL, reading) : FLX_SUM_ABSENT;
    if (sum == FLX_SUM_UNREAD)
        return g_strdup("??");
    const bool holds = check->stored == check->computed;
    const int digits = (check->bits + 3) / 4;
    return g_strdup_printf("%0*X %s %0*X%s", digits, check->stored, holds ? "=" : "≠", digits,
                           check->computed, sum == FLX_SUM_FITTED ? ", made to fit" : "");
}

char *cli_describe_last_check(const FlxReading *reading)
{
    return reading && reading->n_checks
               ? cli_describe_check(reading, (uint8_t)(reading->n_checks - 1))
               : NULL;
}

char *cli_describe_track(const FlxTrack *track)
{
    uint32_t counts[FLX_STATUS_COUNT] = {0};
    for (guint i = 0; i < track->records->len; i++)
        counts[((const FlxRecord *)track->records->pdata[i])->status]++;
    if (track->state == FLX_TRACK_FORMATTED && track->records->len)
        return cli_count_records(counts);
    return g_strdup(track->state == FLX_TRACK_UNCAPTURED ? "not captured" : "none found");
}

char *cli_describe_forms(const GPtrArray *forms)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < forms->len; i++) {
        const FlxForm *form = forms->pdata[i];
        g_string_append_printf(text, "%s%s (%s)", i ? ", " : "", form->id, form->label);
    }
    return g_string_free(text, text->len == 0);
}

char *cli_take_ranges(GArray *ranges, guint most)
{
    g_autoptr(GArray) taken = ranges;
    const guint count = taken->len;
    if (!most || count <= most)
        return count ? flx_ranges_describe(taken) : NULL;
    g_autofree char *list = flx_ranges_describe(g_array_set_size(taken, most));
    return g_strdup_printf("%s and %u more", list, count - most);
}

char *cli_record_place(const FlxDisk *disk, const FlxRecord *record)
{
    return flx_place_describe(disk, flx_place_of_record(record));
}

void cli_add_properties(CliTable *facts, const GPtrArray *properties)
{
    for (guint i = 0; i < properties->len; i++) {
        const FlxProperty *property = properties->pdata[i];
        cli_table_add_fact(facts, property->label, property->value);
    }
}

void cli_print_findings(const FlxDisk *disk, const GPtrArray *findings)
{
    static const CliStyle styles[] = {
        [FLX_SEVERITY_NOTE] = CLI_FAINT,
        [FLX_SEVERITY_WARNING] = CLI_DOUBTFUL,
        [FLX_SEVERITY_ERROR] = CLI_BAD,
    };
    g_autoptr(CliTable) table = cli_table_new(2, "||");
    for (guint i = 0; i < findings->len; i++) {
        const FlxFinding *finding = findings->pdata[i];
        g_autofree char *place = flx_place_describe(disk, finding->place);
        cli_table_add(table, styles[finding->severity], "%s", flx_severity_name(finding->severity));
        cli_table_add_text(table, place);
        cli_table_add_text(table, finding->message);
    }
    if (findings->len)
        cli_heading("Findings");
    cli_table_print(table);
}
