/* Marks on the characters of a buffer that holds an FlxText. */
#pragma once

#include "flx-drawing.h"

#include <fluxlens/text.h>

G_BEGIN_DECLS

/* Makes the tags if need be, and gives them a theme's colours. */
void flx_text_marks_prepare(GtkTextBuffer *buffer, FlxTheme theme);

/* Marks what is unsound, doubtful, edited or unread. The text is that of `file` or, when that is
 * NULL, of `record`. */
void flx_text_marks_add_trust(GtkTextBuffer *buffer, const FlxText *text, const FlxFile *file,
                              const FlxRecord *record);

/* Moves the mark of the selected record to these bytes. */
void flx_text_marks_set_record(GtkTextBuffer *buffer, const FlxText *text, FlxRange bytes);

G_END_DECLS
