/* The audit's repairs and notes. Picking one selects its place; it can be taken out again. */
#pragma once

#include "flx-document.h"
#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_EDITS_VIEW (flx_edits_view_get_type())
G_DECLARE_FINAL_TYPE(FlxEditsView, flx_edits_view, FLX, EDITS_VIEW, FlxView)

GtkWidget *flx_edits_view_new(FlxDocument *document);

G_END_DECLS
