/* A GtkSourceView that follows the theme, and knows the languages that the library names. */
#pragma once

#include <gtksourceview/gtksource.h>

G_BEGIN_DECLS

#define FLX_TYPE_SOURCE_VIEW (flx_source_view_get_type())
G_DECLARE_FINAL_TYPE(FlxSourceView, flx_source_view, FLX, SOURCE_VIEW, GtkSourceView)

/* Its buffer's "style-scheme" changes with the theme. */
GtkWidget *flx_source_view_new(const char *accessible_name);

/* NULL, or an id that is not known, turns highlighting off. */
void flx_source_view_set_syntax(FlxSourceView *self, const char *syntax);

/* Scrolls to the cursor, in text that need not have been laid out yet. */
void flx_source_view_show_cursor(FlxSourceView *self);

G_END_DECLS
