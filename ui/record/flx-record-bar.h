/* Says which file or record is selected, what it is worth and how it was read. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_RECORD_BAR (flx_record_bar_get_type())
G_DECLARE_FINAL_TYPE(FlxRecordBar, flx_record_bar, FLX, RECORD_BAR, FlxView)

/* `tabs` and `buttons` go at the ends of its two lines. */
GtkWidget *flx_record_bar_new(FlxSelection *selection, GtkWidget *tabs, GtkWidget *buttons);

G_END_DECLS
