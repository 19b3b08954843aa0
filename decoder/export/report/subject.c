#include "export/report/subject.h"

bool flx_subject_lists(const FlxRecord *record)
{
    const bool plain = record->status == FLX_STATUS_GOOD || record->status == FLX_STATUS_UNCHECKED;
    return flx_record_payload(record) && (!plain || record->best->method != FLX_METHOD_DIRECT);
}

static GPtrArray *find_recoveries(const FlxDisk *disk)
{
    GPtrArray *records = g_ptr_array_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; j < track->records->len; j++) {
            if (flx_subject_lists(track->records->pdata[j]))
                g_ptr_array_add(records, track->records->pdata[j]);
        }
    }
    return records;
}

FlxSubject *flx_subject_new(const FlxDisk *disk, GCancellable *cancellable, GError **error)
{
    g_autoptr(FlxSubject) subject = g_new(FlxSubject, 1);
    GPtrArray *diagnoses = flx_diagnose(disk);
    *subject = (FlxSubject){
        .disk = disk,
        .diagnoses = diagnoses,
        .histogram =
            flx_disk_has_flux(disk) ? flx_histogram_of_disk(disk, cancellable, NULL) : NULL,
        .advice = flx_advise_on(disk, diagnoses),
        .hashes = g_ptr_array_new_with_free_func(g_free),
        .recoveries = find_recoveries(disk),
    };
    for (guint i = 0; i < disk->source_files->len && !g_cancellable_is_cancelled(cancellable);
         i++) {
        const FlxSourceFile *file = disk->source_files->pdata[i];
        g_ptr_array_add(subject->hashes,
                        g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->bytes));
    }
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL
                                                                    : g_steal_pointer(&subject);
}

void flx_subject_free(FlxSubject *subject)
{
    g_clear_pointer(&subject->histogram, flx_histogram_free);
    g_ptr_array_unref(subject->advice);
    g_ptr_array_unref(subject->diagnoses);
    g_ptr_array_unref(subject->hashes);
    g_ptr_array_unref(subject->recoveries);
    g_free(subject);
}

char *flx_subject_file_anchor(const FlxSubject *subject, const FlxFile *file)
{
    guint index = 0;
    g_ptr_array_find(file->remnant ? subject->disk->remnants : subject->disk->files, file, &index);
    return g_strdup_printf("disk-%u-%s-%u", subject->number, file->remnant ? "remnant" : "file",
                           index + 1);
}

char *flx_subject_record_anchor(const FlxSubject *subject, const FlxRecord *record)
{
    return g_strdup_printf("disk-%u-record-%d.%d-%d", subject->number, record->track->number,
                           record->track->side, record->number);
}
