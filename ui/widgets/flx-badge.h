/* A coloured dot with a symbol in it, so that nothing is told by colour alone. */
#pragma once

#include "flx-drawing.h"

G_BEGIN_DECLS

typedef struct {
    FlxColor colors[2]; /* by FlxTheme */
    const char *symbol; /* static; NULL for a small plain dot */
    const char *name;   /* static; what the colour and the symbol mean */
} FlxLook;

FlxLook flx_look_of_status(FlxStatus status);
FlxLook flx_look_of_severity(FlxSeverity severity);
FlxLook flx_look_of_span(FlxSpanKind kind);

#define FLX_TYPE_BADGE (flx_badge_get_type())
G_DECLARE_FINAL_TYPE(FlxBadge, flx_badge, FLX, BADGE, GtkWidget)

/* CSS gives it its size. */
GtkWidget *flx_badge_new(void);
void flx_badge_set_look(FlxBadge *self, FlxLook look);

G_END_DECLS
