/* A message that needs no answer. CSS makes it a banner or a toast. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_NOTICE (flx_notice_get_type())
G_DECLARE_FINAL_TYPE(FlxNotice, flx_notice, FLX, NOTICE, GtkBox)

/* All text is plain, and all but the heading may be NULL. */
typedef struct {
    const char *heading;
    const char *body;
    const char *button;
    const char *action; /* the button's */
    guint seconds;      /* 0 stays until it is dismissed */
} FlxMessage;

void flx_notice_show(FlxNotice *self, FlxMessage message);
void flx_notice_hide(FlxNotice *self);

/* Shows one line for a few seconds. It may hold names from the disk. */
void flx_notice_flash(FlxNotice *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

G_END_DECLS
