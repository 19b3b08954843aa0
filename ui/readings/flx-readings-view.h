/* Every reading of the selected record, side by side. */
#pragma once

#include "flx-document.h"
#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_READINGS_VIEW (flx_readings_view_get_type())
G_DECLARE_FINAL_TYPE(FlxReadingsView, flx_readings_view, FLX, READINGS_VIEW, FlxView)

GtkWidget *flx_readings_view_new(FlxDocument *document);

G_END_DECLS
