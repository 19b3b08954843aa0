/* The list beside the hex: a program's loader blocks and entry point, or else the fields. */
#pragma once

#include "flx-byte-content.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_SPAN_LIST (flx_span_list_get_type())
G_DECLARE_FINAL_TYPE(FlxSpanList, flx_span_list, FLX, SPAN_LIST, GtkBox)

GtkWidget *flx_span_list_new(FlxSelection *selection);

/* `content` may be NULL, and must last until the next call. The list hides when it is empty. */
void flx_span_list_set_content(FlxSpanList *self, const FlxByteContent *content);

/* Picks out the row that holds a byte. */
void flx_span_list_follow(FlxSpanList *self, FlxRange selected);

G_END_DECLS
