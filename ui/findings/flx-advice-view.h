/* Which tracks are worth reading again, and why. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_ADVICE_VIEW (flx_advice_view_get_type())
G_DECLARE_FINAL_TYPE(FlxAdviceView, flx_advice_view, FLX, ADVICE_VIEW, FlxView)

GtkWidget *flx_advice_view_new(FlxSelection *selection);

G_END_DECLS
