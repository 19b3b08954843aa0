#include "export/report/subject.h"

static bool is_recovery(const FlxRecord *record)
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
            if (is_recovery(track->records->pdata[j]))
                g_ptr_array_add(records, track->records->pdata[j]);
        }
    }
    return records;
}

FlxSubject *flx_subject_new(const FlxDisk *disk, GCancellable *cancellable, GError **error)
{
    g_autoptr(FlxSubject) subject = g_new(FlxSubject, 1);
    *subject = (FlxSubject){
        .disk = disk,
        .histogram =
            flx_disk_has_flux(disk) ? flx_histogram_of_disk(disk, cancellable, NULL) : NULL,
        .advice = flx_advise(disk),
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
    g_ptr_array_unref(subject->hashes);
    g_ptr_array_unref(subject->recoveries);
    g_free(subject);
}
