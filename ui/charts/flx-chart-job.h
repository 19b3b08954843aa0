/* Preparing a chart off the main thread, where only the latest request matters. */
#pragma once

#include "flx-job.h"
#include "flx-selection.h"

#include <fluxlens/histogram.h>

G_BEGIN_DECLS

/* What a chart is of. All but the disk may be NULL or zero. */
typedef struct {
    const FlxDisk *disk;
    const FlxTrack *track;
    const FlxRecord *record;
    const FlxReading *reading;
    const FlxPass *pass;
    FlxBand band;
} FlxChartSubject;

/* The histogram of the narrowest of its reading, record, track and disk. */
FlxHistogram *flx_chart_subject_histogram(const FlxChartSubject *subject, GCancellable *cancellable,
                                          GError **error);

typedef struct {
    void *(*make)(const FlxChartSubject *subject, GCancellable *cancellable, GError **error);
    void (*take)(void *owner, void *result, const GError *error); /* not called once cancelled */
    GDestroyNotify free_result;
} FlxChartJobFuncs;

/* Cancels any job in `slot`, and keeps the new one there until it is done. The owner must cancel
 * it before going away. `funcs` must be static. */
void flx_chart_job_start(FlxJob **slot, const FlxChartJobFuncs *funcs, FlxChartSubject subject,
                         void *owner);
void flx_chart_job_cancel(FlxJob **slot);

G_END_DECLS
