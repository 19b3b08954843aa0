/* The histogram of the disk or of what is selected on it, where a band can be picked. */
#pragma once

#include "flx-chart.h"
#include "flx-picture.h"

G_BEGIN_DECLS

#define FLX_TYPE_HISTOGRAM_VIEW (flx_histogram_view_get_type())
G_DECLARE_FINAL_TYPE(FlxHistogramView, flx_histogram_view, FLX, HISTOGRAM_VIEW, FlxChart)

GtkWidget *flx_histogram_view_new(FlxSelection *selection);

/* What it shows, to save. */
FlxPicture flx_histogram_view_get_picture(FlxHistogramView *self);

/* NULL until the intervals have been counted. */
const FlxHistogram *flx_histogram_view_get_histogram(FlxHistogramView *self);

G_END_DECLS
