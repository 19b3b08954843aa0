/* The flux page: the histogram beside the timeline. */
#pragma once

#include "flx-picture.h"

G_BEGIN_DECLS

#define FLX_TYPE_FLUX_VIEW (flx_flux_view_get_type())
G_DECLARE_FINAL_TYPE(FlxFluxView, flx_flux_view, FLX, FLUX_VIEW, GtkWidget)

GtkWidget *flx_flux_view_new(FlxSelection *selection);

/* The histogram that it shows, to save. */
FlxPicture flx_flux_view_get_picture(FlxFluxView *self);

G_END_DECLS
