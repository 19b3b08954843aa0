/* A column of widgets that follows the selection, but only while it is on screen. */
#pragma once

#include "flx-selection.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_VIEW (flx_view_get_type())
G_DECLARE_DERIVABLE_TYPE(FlxView, flx_view, FLX, VIEW, GtkBox)

struct _FlxViewClass {
    GtkBoxClass parent_class;

    /* `what` holds every FlxChange since the last call. The selection has a disk. */
    void (*update)(FlxView *self, guint what);
};

/* Makes a view of a type that derives from this one. */
void *flx_view_new(GType type, FlxSelection *selection);

FlxSelection *flx_view_get_selection(FlxView *self);

G_END_DECLS
