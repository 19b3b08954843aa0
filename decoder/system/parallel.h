/* Spreading independent jobs over the processor's cores. */
#pragma once

#include <fluxlens/open.h>

typedef struct {
    void (*run)(uint32_t index, void *user_data);
    void *user_data;
    uint32_t count;
    const char *activity; /* for the progress report */
    double progress_from;
    double progress_to;
} FlxJobs;

/* Runs each job once, in any order. Fails only when cancelled, and some have then not run. */
bool flx_run_jobs(const FlxJobs *jobs, const FlxOptions *options, GError **error);
