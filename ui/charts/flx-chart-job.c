#include "flx-chart-job.h"

typedef struct {
    FlxJob **slot;
    const FlxChartJobFuncs *funcs;
    FlxChartSubject subject;
    FlxDisk *disk; /* keeps the subject alive */
    void *owner;
    void *result;
} Request;

FlxHistogram *flx_chart_subject_histogram(const FlxChartSubject *subject, GCancellable *cancellable,
                                          GError **error)
{
    const FlxDisk *disk = subject->disk;
    if (subject->reading)
        return flx_histogram_of_reading(disk, subject->record, subject->reading, cancellable,
                                        error);
    if (subject->record)
        return flx_histogram_of_record(disk, subject->record, cancellable, error);
    if (subject->track)
        return flx_histogram_of_track(disk, subject->track, cancellable, error);
    return flx_histogram_of_disk(disk, cancellable, error);
}

static bool run(FlxJob *job, void *data, GError **error)
{
    Request *request = data;
    request->result = request->funcs->make(&request->subject, flx_job_get_cancellable(job), error);
    return request->result != NULL;
}

static void done(FlxJob *job, void *data, const GError *error)
{
    Request *request = data;
    if (g_cancellable_is_cancelled(flx_job_get_cancellable(job)))
        return;
    g_clear_object(request->slot);
    request->funcs->take(request->owner, g_steal_pointer(&request->result), error);
}

static void free_request(void *data)
{
    Request *request = data;
    if (request->result)
        request->funcs->free_result(request->result);
    flx_disk_unref(request->disk);
    g_free(request);
}

void flx_chart_job_start(FlxJob **slot, const FlxChartJobFuncs *funcs, FlxChartSubject subject,
                         void *owner)
{
    static const FlxJobFuncs job_funcs = {run, done, free_request};
    Request *request = g_new(Request, 1);
    *request = (Request){slot, funcs, subject, flx_disk_ref(subject.disk), owner, NULL};
    flx_chart_job_cancel(slot);
    *slot = flx_job_start("Reading flux", &job_funcs, request);
}

void flx_chart_job_cancel(FlxJob **slot)
{
    if (*slot)
        flx_job_cancel(*slot);
    g_clear_object(slot);
}
