/* What the shelf offers for the open disk: repairs, names, and the selected file on other disks. It
 * follows the document, and adopts into its audit. The parent's action win.choose-shelf is offered.
 */
#pragma once

#include "flx-document.h"
#include "flx-offer-list.h"

G_BEGIN_DECLS

#define FLX_TYPE_TWINS_WINDOW (flx_twins_window_get_type())
G_DECLARE_FINAL_TYPE(FlxTwinsWindow, flx_twins_window, FLX, TWINS_WINDOW, GtkWindow)

FlxTwinsWindow *flx_twins_window_new(GtkWindow *parent, FlxDocument *document);
void flx_twins_window_show_page(FlxTwinsWindow *self, FlxOfferKind kind);

G_END_DECLS
