/* Records and tracks, as they were read. */
#include "show/dump.h"
#include "show/show.h"

void cli_json_set_spans(JsonObject *object, const GArray *spans)
{
    JsonArray *list = json_array_sized_new(spans->len);
    for (guint i = 0; i < spans->len; i++) {
        const FlxSpan *span = &g_array_index(spans, FlxSpan, i);
        JsonObject *item = json_object_new();
        json_object_set_int_member(item, "offset", (gint64)span->offset);
        json_object_set_int_member(item, "length", (gint64)span->length);
        flx_json_set_text(item, "kind", flx_span_kind_name(span->kind));
        flx_json_set_text(item, "label", span->label);
        flx_json_set_optional(item, "address", span->address);
        json_array_add_object_element(list, item);
    }
    json_object_set_array_member(object, "spans", list);
}

static JsonObject *explained_json(const FlxDisk *disk, const FlxRecord *record,
                                  const FlxReading *reading)
{
    if (!reading)
        return NULL;
    g_autoptr(GArray) spans = flx_explain_reading(disk, record, reading);
    JsonObject *object = flx_json_reading(record, reading);
    cli_json_set_spans(object, spans);
    return object;
}

static JsonArray *readings_json(const FlxRecord *record)
{
    JsonArray *list = json_array_sized_new(record->readings->len);
    for (guint i = 0; i < record->readings->len; i++)
        json_array_add_object_element(list, flx_json_reading(record, record->readings->pdata[i]));
    return list;
}

static void print_headline(const FlxDisk *disk, const FlxRecord *record)
{
    g_autofree char *place = cli_record_place(disk, record);
    g_autofree char *owner = cli_record_owner(record);
    cli_print(CLI_STRONG, "%s", place);
    cli_print(CLI_PLAIN, " · ");
    cli_print(cli_status_style(record->status), "%s", flx_status_name(record->status));
    cli_line(" · %u bytes%s%s", record->size, owner ? " · " : "", owner ? owner : "");
}

static void dump_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading)
{
    const FlxReading *best = record->best;
    const bool comparable = best && best != reading && best->frame_size == reading->frame_size;
    g_autoptr(GArray) spans = flx_explain_reading(disk, record, reading);
    const CliDump dump = {
        disk, reading->frame, reading->doubt, comparable ? best : NULL, reading->frame_size, spans};
    cli_dump(&dump, (FlxRange){0, reading->frame_size});
}

static char *describe_timing(const FlxReading *reading)
{
    if (reading->cell_ns <= 0)
        return NULL;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "cell %.0f ns, jitter %.0f ns, margin %.2f", reading->cell_ns,
                    reading->jitter_ns, reading->margin);
    if (reading->gap_cells > 0)
        g_string_append_printf(text, ", %.0f cells from ID to data", reading->gap_cells);
    return g_string_free(text, FALSE);
}

static void print_facts(const FlxRecord *record, const FlxReading *reading)
{
    g_autoptr(CliTable) facts = cli_table_new(2, "|");
    cli_table_add_fact(facts, "Verdict", flx_status_description(record->status));
    if (reading) {
        g_autofree char *method = flx_method_describe(reading->method);
        g_autofree char *timing = describe_timing(reading);
        cli_table_add_fact(facts, "Capture", reading->capture ? reading->capture->name : NULL);
        cli_table_add_fact(facts, "Method", method);
        for (uint8_t i = 0; i < reading->n_checks; i++) {
            g_autofree char *check = cli_describe_check(reading, i);
            cli_table_add_fact(facts, reading->checks[i].label, check);
        }
        cli_table_add_fact(facts, "Trailer", reading->trailer_lost ? "lost" : NULL);
        cli_table_add_fact(facts, "Timing", timing);
    }
    cli_table_print(facts);
}

static void print_readings(const FlxRecord *record, const FlxReading *shown)
{
    g_autoptr(CliTable) table =
        cli_table_new(2, ">No.||Status|Checksum|>Margin|Capture|>Turn|Method");
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        const FlxStatus worth = flx_reading_worth(record, reading);
        g_autofree char *check = cli_describe_last_check(reading);
        g_autofree char *method = reading->method ? flx_method_describe(reading->method) : NULL;
        cli_table_add(table, CLI_PLAIN, "%u", i + 1);
        cli_table_add_text(table, reading == shown          ? "shown"
                                  : reading == record->best ? "best"
                                                            : "");
        cli_table_add(table, cli_status_style(worth), "%s", flx_status_name(worth));
        cli_table_add_text(table, check);
        cli_table_add_measure(table, 2, reading->margin);
        cli_table_add_text(table, reading->capture ? reading->capture->name : NULL);
        cli_table_add_measure(table, 0, reading->revolution);
        cli_table_add_text(table, method);
    }
    cli_heading("Readings");
    cli_table_print(table);
}

/* Those at `place` or, for a track, anywhere on it. */
static void print_findings_at(const FlxDisk *disk, FlxPlace place)
{
    g_autoptr(GPtrArray) findings = g_ptr_array_new();
    for (guint i = 0; i < disk->findings->len; i++) {
        FlxFinding *finding = disk->findings->pdata[i];
        if (finding->place.track == place.track && finding->place.side == place.side &&
            (place.record == FLX_NONE || finding->place.record == place.record))
            g_ptr_array_add(findings, finding);
    }
    cli_print_findings(disk, findings);
}

void cli_show_record(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                     JsonObject *json)
{
    if (json) {
        json_object_set_object_member(json, "record", flx_json_record(record));
        json_object_set_object_member(json, "reading", explained_json(disk, record, reading));
        json_object_set_array_member(json, "readings", readings_json(record));
        return;
    }

    guint index = 0;
    print_headline(disk, record);
    if (reading != record->best && g_ptr_array_find(record->readings, reading, &index))
        cli_line("This is reading %u, which is %s. It is not the one that the verdict rests on.",
                 index + 1, flx_status_name(flx_reading_worth(record, reading)));
    cli_blank_line();
    print_facts(record, reading);
    if (reading) {
        cli_blank_line();
        dump_reading(disk, record, reading);
    }
    if (record->readings->len > 1)
        print_readings(record, reading);
    print_findings_at(disk, flx_place_of_record(record));
}

static JsonArray *track_records_json(const FlxDisk *disk, const GPtrArray *records)
{
    JsonArray *list = json_array_sized_new(records->len);
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        JsonObject *object = flx_json_record(record);
        json_object_set_object_member(object, "reading",
                                      explained_json(disk, record, record->best));
        json_array_add_object_element(list, object);
    }
    return list;
}

void cli_show_track(const FlxDisk *disk, const FlxTrack *track, JsonObject *json)
{
    g_autoptr(GPtrArray) records = flx_track_physical_order(track);
    if (json) {
        json_object_set_object_member(json, "track", flx_json_track(track));
        json_object_set_array_member(json, "records", track_records_json(disk, records));
        return;
    }

    g_autofree char *place = flx_place_describe(disk, flx_place_of_track(track));
    g_autofree char *tally = cli_describe_track(track);
    cli_print(CLI_STRONG, "%s", place);
    if (track->rpm > 0)
        cli_print(CLI_PLAIN, " · %.1f rpm", track->rpm);
    cli_line(" · %s", tally);
    for (guint i = 0; i < records->len && !cli_output_failed(); i++) {
        const FlxRecord *record = records->pdata[i];
        cli_blank_line();
        print_headline(disk, record);
        if (record->best)
            dump_reading(disk, record, record->best);
    }
    print_findings_at(disk, flx_place_of_track(track));
}
