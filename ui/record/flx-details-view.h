/* Everything that is known of the selected disk, track, record and file, as plain facts. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_DETAILS_VIEW (flx_details_view_get_type())
G_DECLARE_FINAL_TYPE(FlxDetailsView, flx_details_view, FLX, DETAILS_VIEW, FlxView)

GtkWidget *flx_details_view_new(FlxSelection *selection);

G_END_DECLS
