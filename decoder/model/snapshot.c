#include "model/snapshot.h"

#include "model/build.h"
#include "model/input.h"

static void clear_overridden(void *data)
{
    flx_disk_unref(((FlxOverriddenTrack *)data)->disk);
}

FlxSnapshot *flx_snapshot_new(FlxDisk *disk, const FlxOptions *options)
{
    FlxSnapshot *snapshot = g_new(FlxSnapshot, 1);
    *snapshot = (FlxSnapshot){
        .disk = disk,
        .options = {.format = g_intern_string(options->format),
                    .encoding = g_intern_string(options->encoding),
                    .cell_ns = options->cell_ns,
                    .record_size = options->record_size,
                    .step = options->step},
        .overridden = g_array_new(FALSE, FALSE, sizeof(FlxOverriddenTrack)),
    };
    g_array_set_clear_func(snapshot->overridden, clear_overridden);
    return snapshot;
}

void flx_snapshot_free(FlxSnapshot *snapshot)
{
    if (!snapshot)
        return;
    flx_disk_unref(snapshot->disk);
    g_array_unref(snapshot->overridden);
    g_free(snapshot);
}

bool flx_snapshot_suits(const FlxSnapshot *snapshot, const FlxOptions *options)
{
    const FlxOptions *kept = &snapshot->options;
    return g_strcmp0(kept->format, options->format) == 0 &&
           g_strcmp0(kept->encoding, options->encoding) == 0 && kept->cell_ns == options->cell_ns &&
           kept->record_size == options->record_size && kept->step == options->step;
}

static void copy_finding(GPtrArray *findings, const FlxFinding *finding)
{
    FlxFinding *copy = g_memdup2(finding, sizeof *finding);
    copy->message = g_strdup(finding->message);
    g_ptr_array_add(findings, copy);
}

void flx_findings_copy(GPtrArray *findings, const GPtrArray *from)
{
    for (guint i = 0; i < from->len; i++)
        copy_finding(findings, from->pdata[i]);
}

static void copy_track(FlxDisk *disk, const FlxTrack *from)
{
    FlxTrack *track = flx_disk_ensure_track(disk, from->number, from->side);
    GPtrArray *records = track->records;
    g_ptr_array_unref(track->passes);
    *track = *from;
    track->records = records;
    g_ptr_array_ref(track->passes);
    for (guint i = 0; i < from->records->len; i++) {
        FlxRecord *record = g_memdup2(from->records->pdata[i], sizeof(FlxRecord));
        record->track = track;
        g_ptr_array_ref(record->readings);
        g_ptr_array_ref(record->candidates);
        g_ptr_array_add(records, record);
    }
}

FlxDisk *flx_disk_copy(const FlxDisk *disk)
{
    FlxDisk *copy = flx_disk_new();
    copy->name = g_strdup(disk->name);
    copy->label = g_strdup(disk->label);
    copy->paths = g_strdupv(disk->paths);
    copy->is_demo = disk->is_demo;
    copy->format = disk->format;
    copy->medium = disk->medium;
    copy->variant = g_strdup(disk->variant);
    copy->code = disk->code;
    copy->cell_ns = disk->cell_ns;
    copy->n_sides = disk->n_sides;
    copy->input = flx_input_ref(disk->input);
    g_ptr_array_extend(copy->source_files, disk->source_files, NULL, NULL);
    g_ptr_array_extend(copy->captures, disk->captures, NULL, NULL);
    g_ptr_array_extend(copy->left_out, disk->left_out, NULL, NULL);
    for (guint i = 0; i < disk->tracks->len; i++)
        copy_track(copy, disk->tracks->pdata[i]);
    flx_findings_copy(copy->findings, disk->findings);
    for (guint i = 0; i < disk->properties->len; i++) {
        const FlxProperty *property = disk->properties->pdata[i];
        flx_properties_add(copy->properties, property->label, "%s", property->value);
    }
    return copy;
}

static bool is_on_track(const FlxFinding *finding, FlxPlace place)
{
    return finding->place.track == place.track && finding->place.side == place.side;
}

void flx_disk_replace_track(FlxDisk *disk, FlxPlace place, const FlxDisk *from)
{
    g_ptr_array_remove(disk->tracks, (void *)flx_disk_find_track(disk, place.track, place.side));
    for (guint i = disk->findings->len; i-- > 0;) {
        if (is_on_track(disk->findings->pdata[i], place))
            g_ptr_array_remove_index(disk->findings, i);
    }

    const FlxTrack *track = from ? flx_disk_find_track(from, place.track, place.side) : NULL;
    if (!track)
        return;
    copy_track(disk, track);
    for (guint i = 0; i < from->findings->len; i++) {
        if (is_on_track(from->findings->pdata[i], place))
            copy_finding(disk->findings, from->findings->pdata[i]);
    }
}

void flx_record_unshare(FlxRecord *record)
{
    g_autoptr(GPtrArray) shared = record->readings;
    record->readings = g_ptr_array_new_with_free_func((GDestroyNotify)flx_reading_free);
    for (guint i = 0; i < shared->len; i++) {
        FlxReading *copy = flx_reading_copy(shared->pdata[i]);
        g_ptr_array_add(record->readings, copy);
        if (record->best == shared->pdata[i])
            record->best = copy;
    }
}
