/* Shared by the view, which follows the selection, and its input, which moves it. */
#pragma once

#include "flx-timeline-view.h"

struct _FlxTimelineView {
    FlxChart chart;
    GtkDropDown *passes;
    GtkLabel *caption;
    bool updating; /* it is itself changing the menu or the selection */

    const FlxTrack *track;
    const FlxPass *pass; /* the one that is shown, or on its way */
    FlxTimeline *timeline;
    FlxBlock *tracing;      /* what the job is for, once there is a timeline */
    bool must_frame;        /* the selection has moved, and the view has yet to follow */
    const FlxBlock *chosen; /* here, where a record may have several; or NULL */
    FlxPeriod dragged;      /* flux that was picked here; empty for none */
    size_t anchor;          /* the byte that the keys extend a selection from */

    FlxPeriod view;
    FlxPeriod origin; /* of a flight */
    FlxPeriod goal;
    gint64 takeoff;
    guint flight_tick;
};

/* Shows a period, or the nearest thing to it that the capture allows. */
void flx_timeline_view_show(FlxTimelineView *self, FlxPeriod period, bool fly);

/* Shows a period with some room around it. */
void flx_timeline_view_frame(FlxTimelineView *self, FlxPeriod period, bool fly);

/* All but `paint` and `describe`. */
void flx_timeline_view_take_input(FlxCanvasFuncs *funcs);
