/* Draws laid-out bytes. */
#pragma once

#include "flx-byte-layout.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Where typing goes. The cursor is drawn only there. */
typedef enum {
    FLX_TYPING_NONE,
    FLX_TYPING_HEX,
    FLX_TYPING_TEXT,
} FlxTyping;

typedef struct {
    const FlxByteContent *content;
    const FlxByteLayout *layout;
    graphene_size_t cell; /* of one character, in pixels */
    FlxRange selected;
    FlxRange current; /* the selected record's share of a file */
    size_t cursor;
    bool shows_cursor;
    FlxTyping typing;
} FlxByteScene;

/* Draws the lines from `first_line` up to `end_line`, with line 0 at the origin. */
void flx_byte_paint(const FlxByteScene *scene, GtkWidget *widget, GtkSnapshot *snapshot,
                    int first_line, int end_line);

/* Markup that explains FlxByteMarks. */
char *flx_byte_legend(guint marks);

G_END_DECLS
