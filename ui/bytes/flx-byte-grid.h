/* Scrolls and draws bytes as hex. It draws only the lines that are in sight. */
#pragma once

#include "flx-byte-paint.h"

G_BEGIN_DECLS

#define FLX_TYPE_BYTE_GRID (flx_byte_grid_get_type())
G_DECLARE_FINAL_TYPE(FlxByteGrid, flx_byte_grid, FLX, BYTE_GRID, GtkWidget)

GtkWidget *flx_byte_grid_new(FlxByteStyle style);

void flx_byte_grid_set_style(FlxByteGrid *self, FlxByteStyle style);

/* Takes `content`, which may be NULL. */
void flx_byte_grid_set_content(FlxByteGrid *self, FlxByteContent *content, bool keep_scroll);

/* Shows what is selected. The cursor goes to its start, unless it is at its end already. */
void flx_byte_grid_set_selected(FlxByteGrid *self, FlxRange selected, FlxRange current);

/* Moves the cursor, and scrolls to it. */
void flx_byte_grid_set_cursor(FlxByteGrid *self, size_t offset);

/* Its `layout` is NULL when there is no content, or no room yet. */
const FlxByteScene *flx_byte_grid_get_scene(FlxByteGrid *self);

/* Between the widget's coordinates and bytes. Each needs a layout. */
size_t flx_byte_grid_offset_at(FlxByteGrid *self, double x, double y);
graphene_point_t flx_byte_grid_locate(FlxByteGrid *self, size_t offset);
bool flx_byte_grid_is_text_at(FlxByteGrid *self, double x, double y);

/* Where a key would take the cursor. False for a key that moves nothing. It needs a layout. */
bool flx_byte_grid_follow_key(FlxByteGrid *self, guint key, bool control, size_t *target);

void flx_byte_grid_set_typing(FlxByteGrid *self, FlxTyping typing);

G_END_DECLS
