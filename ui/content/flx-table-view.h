/* The selected data file as a sortable table of its records' fields. */
#pragma once

#include "flx-document.h"
#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_TABLE_VIEW (flx_table_view_get_type())
G_DECLARE_FINAL_TYPE(FlxTableView, flx_table_view, FLX, TABLE_VIEW, FlxView)

GtkWidget *flx_table_view_new(FlxDocument *document);

G_END_DECLS
