/* Shows how a job is getting on, with a button to cancel it. A quick job never shows. */
#pragma once

#include "flx-job.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_PROGRESS (flx_progress_get_type())
G_DECLARE_FINAL_TYPE(FlxProgress, flx_progress, FLX, PROGRESS, GtkBox)

/* NULL when the job is over. */
void flx_progress_set_job(FlxProgress *self, FlxJob *job);
FlxJob *flx_progress_get_job(FlxProgress *self);

G_END_DECLS
