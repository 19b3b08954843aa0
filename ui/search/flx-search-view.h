/* Searches the whole disk as the user types. Its focus is its entry's. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_SEARCH_VIEW (flx_search_view_get_type())
G_DECLARE_FINAL_TYPE(FlxSearchView, flx_search_view, FLX, SEARCH_VIEW, FlxView)

GtkWidget *flx_search_view_new(FlxSelection *selection);

G_END_DECLS
