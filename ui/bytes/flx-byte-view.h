/* The selected record or file, as labelled hex. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_BYTE_VIEW (flx_byte_view_get_type())
G_DECLARE_FINAL_TYPE(FlxByteView, flx_byte_view, FLX, BYTE_VIEW, FlxView)

GtkWidget *flx_byte_view_new(FlxSelection *selection);

G_END_DECLS
