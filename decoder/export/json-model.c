/* The JSON shape of each part of the model. */
#include "audit/private.h"
#include "export/json-value.h"
#include "model/build.h"

#include <fluxlens/audit.h>
#include <fluxlens/export.h>
#include <math.h>

/* The model has 0 for what was not measured. */
static void set_if_measured(JsonObject *object, const char *key, double value)
{
    flx_json_set_measure(object, key, value > 0 ? value : NAN);
}

static JsonObject *property_json(const void *item)
{
    const FlxProperty *property = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "label", property->label);
    flx_json_set_text(object, "value", property->value);
    return object;
}

static JsonObject *counts_json(const uint32_t counts[FLX_STATUS_COUNT])
{
    JsonObject *object = json_object_new();
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++)
        json_object_set_int_member(object, flx_status_name(status), counts[status]);
    return object;
}

static JsonObject *capture_json(const void *item)
{
    const FlxCapture *capture = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "capture", capture->name);
    json_object_set_int_member(object, "source", capture->file->source);
    return object;
}

JsonObject *flx_json_disk(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    JsonObject *object = json_object_new();
    g_autofree char *summary = flx_disk_summary(disk);
    const char *encoding = disk->code == FLX_CODE_FM ? "fm" : "mfm";
    flx_json_set_text(object, "name", disk->name);
    flx_json_set_text(object, "label", disk->label);
    flx_json_set_texts(object, "paths", (const char *const *)disk->paths);
    json_object_set_boolean_member(object, "demo", disk->is_demo);
    flx_json_set_text(object, "format", disk->medium->id);
    flx_json_set_text(object, "format_name", disk->medium->name);
    flx_json_set_text(object, "variant", disk->variant);
    flx_json_set_text(object, "charset", disk->charset);
    flx_json_set_text(object, "encoding", disk->cell_ns > 0 ? encoding : NULL);
    set_if_measured(object, "cell_ns", disk->cell_ns);
    json_object_set_int_member(object, "sides", disk->n_sides);
    flx_json_set_text(object, "summary", summary);
    json_object_set_boolean_member(object, "damaged", flx_disk_has_damage(disk));
    json_object_set_boolean_member(object, "audited", disk->audit != NULL);
    flx_json_set_text(object, "accession", flx_audit_accession(disk->audit));
    flx_json_set_text(object, "operator", flx_audit_operator(disk->audit));
    flx_json_set_list(object, "left_out", disk->left_out, capture_json);
    json_object_set_object_member(object, "record_counts", counts_json(disk->record_counts));
    flx_json_set_list(object, "properties", disk->properties, property_json);
    return object;
}

JsonObject *flx_json_outcome(const char *source, const FlxDisk *disk, const char *cause)
{
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "source", source);
    flx_json_set_text(object, "error", cause);
    json_object_set_object_member(object, "disk", disk ? flx_json_disk(disk) : NULL);
    return object;
}

static JsonObject *pass_json(const void *item)
{
    const FlxPass *pass = item;
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "capture", pass->capture->name);
    flx_json_set_optional(object, "cylinder", pass->capture->cylinder);
    json_object_set_boolean_member(object, "reversed", pass->capture->reversed);
    json_object_set_int_member(object, "transitions", pass->transitions);
    json_object_set_int_member(object, "duration_ns", (gint64)pass->duration_ns);
    set_if_measured(object, "revolutions", pass->revolutions);
    set_if_measured(object, "rpm", pass->rpm);
    set_if_measured(object, "cell_ns", pass->cell_ns);
    json_object_set_int_member(object, "marks", pass->marks->len);
    flx_json_set_text(object, "warning", pass->warning);
    return object;
}

JsonObject *flx_json_track(const FlxTrack *track)
{
    g_return_val_if_fail(track != NULL, NULL);

    g_autoptr(GPtrArray) records = flx_track_physical_order(track);
    JsonArray *order = json_array_sized_new(records->len);
    uint32_t counts[FLX_STATUS_COUNT] = {0};
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        json_array_add_int_element(order, record->number);
        counts[record->status]++;
    }

    const bool has_gaps = track->passes->len && records->len;
    const FlxGaps gaps = has_gaps ? flx_track_gaps(track) : (FlxGaps){NAN, NAN};
    JsonObject *object = json_object_new();
    json_object_set_int_member(object, "track", track->number);
    json_object_set_int_member(object, "side", track->side);
    json_object_set_int_member(object, "cylinder", track->cylinder);
    json_object_set_int_member(object, "head", track->head);
    flx_json_set_text(object, "state", flx_track_state_name(track->state));
    flx_json_set_optional(object, "record_size",
                          track->record_size ? (int32_t)track->record_size : FLX_NONE);
    set_if_measured(object, "cell_ns", track->cell_ns);
    set_if_measured(object, "rpm", track->rpm);
    json_object_set_array_member(object, "order", order);
    flx_json_set_measure(object, "typical_gap", gaps.typical);
    flx_json_set_measure(object, "longest_gap", gaps.longest);
    json_object_set_object_member(object, "record_counts", counts_json(counts));
    flx_json_set_list(object, "passes", track->passes, pass_json);
    return object;
}

static JsonArray *method_json(FlxMethod method)
{
    static const struct {
        FlxMethod flag;
        const char *name;
    } names[] = {
        {FLX_METHOD_SEAM, "seam"},         {FLX_METHOD_TRELLIS, "trellis"},
        {FLX_METHOD_COMBINED, "combined"}, {FLX_METHOD_POSITION, "position"},
        {FLX_METHOD_RESUMED, "resumed"},   {FLX_METHOD_GUESS, "guess"},
        {FLX_METHOD_EDIT, "edit"},         {FLX_METHOD_REALIGNED, "realigned"},
    };
    JsonArray *list = json_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (method & names[i].flag)
            json_array_add_string_element(list, names[i].name);
    }
    return list;
}

static JsonArray *checks_json(const FlxReading *reading)
{
    JsonArray *list = json_array_new();
    for (uint8_t i = 0; i < reading->n_checks; i++) {
        const FlxCheck *check = &reading->checks[i];
        JsonObject *object = json_object_new();
        flx_json_set_text(object, "label", check->label);
        json_object_set_int_member(object, "stored", check->stored);
        json_object_set_int_member(object, "computed", check->computed);
        json_array_add_object_element(list, object);
    }
    return list;
}

static JsonObject *timing_json(const FlxReading *reading)
{
    JsonObject *object = json_object_new();
    json_object_set_int_member(object, "revolution", reading->revolution);
    flx_json_set_measure(object, "cell_ns", reading->cell_ns);
    flx_json_set_measure(object, "jitter_ns", reading->jitter_ns);
    flx_json_set_measure(object, "margin", reading->margin);
    set_if_measured(object, "gap_cells", reading->gap_cells);
    return object;
}

static void set_provenance(JsonObject *object, const FlxReading *reading)
{
    json_object_set_array_member(object, "method", method_json(reading->method));
    flx_json_set_text(object, "capture", reading->capture ? reading->capture->name : NULL);
    json_object_set_array_member(object, "checks", checks_json(reading));
    json_object_set_boolean_member(object, "trailer_lost", reading->trailer_lost);
    json_object_set_object_member(object, "timing",
                                  reading->cell_ns > 0 ? timing_json(reading) : NULL);
}

JsonObject *flx_json_reading(const FlxRecord *record, const FlxReading *reading)
{
    g_return_val_if_fail(record != NULL && reading != NULL, NULL);

    JsonObject *object = json_object_new();
    flx_json_set_text(object, "status", flx_status_name(flx_reading_worth(record, reading)));
    set_provenance(object, reading);
    flx_json_set_text(object, "sum", flx_sum_verdict_name(flx_sum_verdict(record, reading)));
    json_object_set_int_member(object, "payload_offset", reading->payload_offset);
    json_object_set_int_member(object, "payload_size", reading->payload_size);
    flx_json_set_hex(object, "frame", reading->frame, reading->frame_size);
    g_autoptr(GArray) unread = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (uint32_t i = 0; reading->doubt && i < reading->frame_size; i++)
        flx_ranges_add(unread, i, reading->doubt[i] == FLX_DOUBT_UNREAD);
    flx_json_set_ranges(object, "unread", unread);
    return object;
}

JsonObject *flx_json_place(FlxPlace place)
{
    JsonObject *object = json_object_new();
    flx_json_set_optional(object, "track", place.track);
    flx_json_set_optional(object, "side", place.track == FLX_NONE ? FLX_NONE : place.side);
    flx_json_set_optional(object, "record", place.record);
    return object;
}

static JsonArray *evidence_json(FlxProof proof)
{
    JsonArray *names = json_array_new();
    for (uint32_t bit = 0; bit < FLX_PROOF_COUNT; bit++) {
        if (proof & 1U << bit)
            json_array_add_string_element(names, flx_proof_name(1U << bit));
    }
    return names;
}

static JsonObject *id_json(const FlxRecordId *id)
{
    JsonObject *object = json_object_new();
    json_object_set_int_member(object, "track", id->track);
    flx_json_set_optional(object, "side", id->side);
    json_object_set_int_member(object, "record", id->number);
    flx_json_set_optional(object, "size", id->size ? (int32_t)id->size : FLX_NONE);
    return object;
}

JsonObject *flx_json_record(const FlxRecord *record)
{
    static const FlxReading nothing;
    g_return_val_if_fail(record != NULL, NULL);

    g_autoptr(GArray) doubtful = flx_record_doubtful_ranges(record);
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    JsonObject *object = flx_json_place(flx_place_of_record(record));
    json_object_set_int_member(object, "cylinder", record->track->cylinder);
    json_object_set_int_member(object, "head", record->track->head);
    json_object_set_object_member(object, "id", record->has_id ? id_json(&record->id) : NULL);
    json_object_set_int_member(object, "size", record->size);
    flx_json_set_text(object, "status", flx_status_name(record->status));
    flx_json_set_text(object, "file", record->file ? record->file->name : NULL);
    flx_json_set_text(object, "role", record->role);
    flx_json_set_measure(object, "position", record->position);
    json_object_set_int_member(object, "readings", record->readings->len);
    set_provenance(object, record->best ? record->best : &nothing);
    json_object_set_array_member(object, "evidence", evidence_json(flx_record_proof(record)));
    flx_json_set_text(object, "sum",
                      flx_record_payload(record)
                          ? flx_sum_verdict_name(flx_sum_verdict(record, record->best))
                          : NULL);
    flx_json_set_ranges(object, "doubtful", doubtful);
    flx_json_set_ranges(object, "unread", unread);
    flx_json_set_hex(object, "data", flx_record_payload(record), record->size);
    return object;
}

static JsonObject *program_json(const FlxProgram *program)
{
    JsonArray *blocks = json_array_new();
    for (guint i = 0; i < program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        JsonObject *item = json_object_new();
        json_object_set_int_member(item, "address", block->address);
        json_object_set_int_member(item, "length", block->length);
        json_object_set_int_member(item, "offset", (gint64)block->file_offset);
        json_array_add_object_element(blocks, item);
    }
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "cpu", program->cpu == FLX_CPU_Z80 ? "z80" : "68000");
    flx_json_set_text(object, "language", program->language);
    flx_json_set_optional(object, "start", program->language ? program->start : program->entry);
    flx_json_set_optional(object, "entry", program->entry);
    json_object_set_array_member(object, "blocks", blocks);
    return object;
}

JsonObject *flx_json_file(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);

    g_autofree char *hash = flx_file_sha256(file);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file);
    g_autoptr(GArray) doubtful = flx_file_doubtful_ranges(file);
    g_autoptr(GArray) unread = flx_file_unread_ranges(file);
    JsonObject *object = json_object_new();
    flx_json_set_text(object, "name", file->name);
    flx_json_set_text(object, "kind", flx_file_kind_name(file->kind));
    json_object_set_int_member(object, "size", (gint64)g_bytes_get_size(file->data));
    flx_json_set_text(object, "sha256", hash);
    flx_json_set_text(object, "status", flx_file_status_name(file->status));
    json_object_set_boolean_member(object, "inferred", file->inferred);
    json_object_set_boolean_member(object, "remnant", file->remnant);
    json_object_set_boolean_member(object, "protected", file->is_protected);
    json_object_set_boolean_member(object, "edited", file->edited);
    json_object_set_int_member(object, "first_track", file->first_track);
    json_object_set_int_member(object, "last_track", file->last_track);
    json_object_set_int_member(object, "side", file->side);
    const bool counted = file->record_size || file->records_allocated;
    flx_json_set_optional(object, "record_size",
                          file->record_size ? (int32_t)file->record_size : FLX_NONE);
    flx_json_set_optional(object, "records_used", counted ? (int32_t)file->records_used : FLX_NONE);
    flx_json_set_optional(object, "records_allocated",
                          counted ? (int32_t)file->records_allocated : FLX_NONE);
    flx_json_set_text(object, "hint", file->hint);
    flx_json_set_ranges(object, "unsound", unsound);
    flx_json_set_ranges(object, "doubtful", doubtful);
    flx_json_set_ranges(object, "unread", unread);
    json_object_set_object_member(object, "program",
                                  file->program ? program_json(file->program) : NULL);
    flx_json_set_list(object, "properties", file->properties, property_json);
    return object;
}

static JsonObject *twin_json(const FlxEdit *edit, const FlxEditTwin *twin)
{
    JsonObject *object =
        flx_json_place(edit->kind == FLX_EDIT_RECORD ? twin->place : flx_place_of_disk());
    flx_json_set_text(object, "disk", twin->disk);
    flx_json_set_text(object, "file", twin->file);
    flx_json_set_text(object, "sha256", twin->sha256);
    return object;
}

static void set_bytes(JsonObject *object, const char *key, GBytes *bytes)
{
    size_t size = 0;
    const uint8_t *data = bytes ? g_bytes_get_data(bytes, &size) : NULL;
    flx_json_set_hex(object, key, data, size);
}

static JsonObject *edit_json(const FlxDisk *disk, const FlxAuditEntry *entry)
{
    const FlxEdit *edit = &entry->edit;
    const FlxEditDetails *details = &entry->details;
    g_autofree char *description = flx_edit_describe(disk, edit);
    g_autofree char *time = flx_audit_format_time(details->time);
    g_autoptr(GArray) unread = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    size_t size = 0;
    const uint8_t *flags =
        details->old_unread ? g_bytes_get_data(details->old_unread, &size) : NULL;
    for (size_t i = 0; i < size; i++)
        flx_ranges_add(unread, i, flags[i] != 0);

    JsonObject *object = flx_json_place(edit->place);
    flx_json_set_text(object, "kind", flx_edit_kind_names[edit->kind]);
    flx_json_set_text(object, "file", edit->file);
    flx_json_set_text(object, "text", edit->text);
    flx_json_set_text(object, "description", description);
    set_bytes(object, "data", edit->payload);
    set_bytes(object, "old_data", details->old_payload);
    flx_json_set_ranges(object, "old_unread", unread);
    flx_json_set_text(object, "time", time);
    flx_json_set_text(object, "operator", details->operator_name);
    json_object_set_boolean_member(object, "vouched", details->vouched);
    flx_json_set_optional(object, "length", details->length ? (int32_t)details->length : FLX_NONE);
    flx_json_set_text(object, "origin", details->origin);
    json_object_set_object_member(object, "twin",
                                  details->twin.disk ? twin_json(edit, &details->twin) : NULL);
    return object;
}

JsonArray *flx_json_edits(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    JsonArray *list = json_array_new();
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++)
        json_array_add_object_element(list, edit_json(disk, disk->audit->edits->pdata[i]));
    return list;
}

JsonObject *flx_json_finding(const FlxFinding *finding)
{
    g_return_val_if_fail(finding != NULL, NULL);

    JsonObject *object = flx_json_place(finding->place);
    flx_json_set_text(object, "severity", flx_severity_name(finding->severity));
    flx_json_set_text(object, "code", finding->code);
    flx_json_set_text(object, "message", finding->message);
    return object;
}
