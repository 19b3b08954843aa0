/* An entry for text or hex, with its switches. Signals:
 *     void changed(FlxSearchBar *)
 *     void step(FlxSearchBar *, gboolean forward)    the user asks for the next match */
#pragma once

#include <fluxlens/search.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_SEARCH_BAR (flx_search_bar_get_type())
G_DECLARE_FINAL_TYPE(FlxSearchBar, flx_search_bar, FLX, SEARCH_BAR, GtkBox)

GtkWidget *flx_search_bar_new(const char *accessible_name, const char *placeholder);

const char *flx_search_bar_get_query(FlxSearchBar *self, FlxSearchFlags *flags);
void flx_search_bar_clear(FlxSearchBar *self);
void flx_search_bar_set_invalid(FlxSearchBar *self, bool invalid);

G_END_DECLS
