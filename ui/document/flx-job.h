/* Work that runs off the main thread, with progress and cancel. */
#pragma once

#include <fluxlens/base.h>

G_BEGIN_DECLS

#define FLX_TYPE_JOB (flx_job_get_type())
G_DECLARE_FINAL_TYPE(FlxJob, flx_job, FLX, JOB, GObject)

typedef struct {
    bool (*run)(FlxJob *job, void *data, GError **error);       /* on a thread of its own */
    void (*done)(FlxJob *job, void *data, const GError *error); /* always, on the main thread */
    GDestroyNotify free_data;                                   /* after `done` */
} FlxJobFuncs;

/* `funcs` must be static. The job runs to its end whether or not the result is kept. */
FlxJob *flx_job_start(const char *title, const FlxJobFuncs *funcs, void *data);

/* An FlxProgressFunc whose user data is the job. Any thread may call it. */
void flx_job_report(double fraction, const char *activity, void *job);

/* The title and the latest activity as one line. `fraction` is 0 until one is reported. */
char *flx_job_describe(FlxJob *self, double *fraction);

GCancellable *flx_job_get_cancellable(FlxJob *self);
void flx_job_cancel(FlxJob *self);

G_END_DECLS
