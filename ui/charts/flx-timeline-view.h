/* Interval against time for one capture, from the whole of it down to single transitions. */
#pragma once

#include "flx-chart.h"
#include "flx-timeline-scene.h"

G_BEGIN_DECLS

#define FLX_TYPE_TIMELINE_VIEW (flx_timeline_view_get_type())
G_DECLARE_FINAL_TYPE(FlxTimelineView, flx_timeline_view, FLX, TIMELINE_VIEW, FlxChart)

GtkWidget *flx_timeline_view_new(FlxSelection *selection);

/* What it shows now. False until a capture has been unpacked. */
bool flx_timeline_view_get_scene(FlxTimelineView *self, FlxScene *scene);

G_END_DECLS
