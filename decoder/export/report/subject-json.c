/* One disk's report as JSON. */
#include "export/report/subject.h"

static JsonArray *sources_json(const FlxSubject *subject)
{
    const GPtrArray *files = subject->disk->source_files;
    JsonArray *list = json_array_sized_new(files->len);
    for (guint i = 0; i < files->len; i++) {
        const FlxSourceFile *file = files->pdata[i];
        JsonObject *object = json_object_new();
        flx_json_set_text(object, "name", file->name);
        json_object_set_int_member(object, "source", file->source);
        json_object_set_int_member(object, "size", (gint64)g_bytes_get_size(file->bytes));
        flx_json_set_text(object, "sha256", subject->hashes->pdata[i]);
        json_array_add_object_element(list, object);
    }
    return list;
}

/* The map's content: where each record lies, and its status. */
static JsonObject *mapped_track_json(const void *item)
{
    const FlxTrack *track = item;
    g_autoptr(GPtrArray) records = flx_track_physical_order(track);
    JsonArray *statuses = json_array_sized_new(records->len);
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        json_array_add_string_element(statuses, flx_status_name(record->status));
    }
    JsonObject *object = flx_json_track(track);
    json_object_set_array_member(object, "statuses", statuses);
    return object;
}

static JsonObject *bare_record_json(const void *record)
{
    JsonObject *object = flx_json_record(record);
    json_object_set_null_member(object, "data");
    json_object_set_array_member(object, "checks", json_array_new());
    return object;
}

void flx_subject_add_json(const FlxSubject *subject, JsonObject *object)
{
    const FlxDisk *disk = subject->disk;
    json_object_set_array_member(object, "sources", sources_json(subject));
    flx_json_set_list(object, "files", disk->files, (FlxJsonFunc)flx_json_file);
    flx_json_set_list(object, "remnants", disk->remnants, (FlxJsonFunc)flx_json_file);
    flx_json_set_list(object, "findings", disk->findings, (FlxJsonFunc)flx_json_finding);
    flx_json_set_list(object, "diagnoses", subject->diagnoses, (FlxJsonFunc)flx_json_diagnosis);
    flx_json_set_list(object, "advice", subject->advice, (FlxJsonFunc)flx_json_advice);
    flx_json_set_list(object, "recoveries", subject->recoveries,
                      subject->has_content ? (FlxJsonFunc)flx_json_record : bare_record_json);
    json_object_set_array_member(object, "edits", flx_json_edits(disk));
    flx_json_set_list(object, "tracks", disk->tracks, mapped_track_json);
    json_object_set_object_member(
        object, "histogram", subject->histogram ? flx_json_histogram(subject->histogram) : NULL);
}
