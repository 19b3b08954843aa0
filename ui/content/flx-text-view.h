/* The selected file as numbered lines of text, with the selected record marked. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_TEXT_VIEW (flx_text_view_get_type())
G_DECLARE_FINAL_TYPE(FlxTextView, flx_text_view, FLX, TEXT_VIEW, FlxView)

GtkWidget *flx_text_view_new(FlxSelection *selection);

G_END_DECLS
