/* The map of the medium, with its toolbar and legend. */
#pragma once

#include "flx-chart.h"
#include "flx-picture.h"

G_BEGIN_DECLS

#define FLX_TYPE_MAP_VIEW (flx_map_view_get_type())
G_DECLARE_FINAL_TYPE(FlxMapView, flx_map_view, FLX, MAP_VIEW, FlxChart)

GtkWidget *flx_map_view_new(FlxSelection *selection);

void flx_map_view_set_look(FlxMapView *self, FlxMapLayout layout, FlxMapColoring coloring);

/* What it shows, to save. */
FlxPicture flx_map_view_get_picture(FlxMapView *self);

/* NULL until a disk has been shown. */
const FlxMap *flx_map_view_get_map(FlxMapView *self);

G_END_DECLS
