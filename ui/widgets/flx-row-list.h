/* A scrolling list of rows, each a badge, a title and perhaps a paragraph. Its signals:
 *     void picked(FlxRowList *, guint index)    the user has chosen a row
 *     void activated(FlxRowList *, guint index)    and has done so by Enter or a double click */
#pragma once

#include "flx-badge.h"

G_BEGIN_DECLS

#define FLX_TYPE_ROW_LIST (flx_row_list_get_type())
G_DECLARE_FINAL_TYPE(FlxRowList, flx_row_list, FLX, ROW_LIST, GtkBox)

GtkWidget *flx_row_list_new(const char *accessible_name);

/* Adds a footer that shows with the rows, and what shows instead of both when there are none. */
void flx_row_list_add_trimmings(FlxRowList *self, GtkWidget *footer, GtkWidget *empty_state);

/* Rows gather unseen until they are committed, in place of the old ones. The title may hold a name
 * from the disk, and is made printable. `detail` may be NULL. */
void flx_row_list_add(FlxRowList *self, FlxLook look, const char *title, const char *detail);
void flx_row_list_commit(FlxRowList *self);

/* Makes these bytes of the last added row's detail stand out. */
void flx_row_list_emphasise(FlxRowList *self, FlxRange bytes);

/* Selects a row, or none for GTK_INVALID_LIST_POSITION, without the signal. */
void flx_row_list_highlight(FlxRowList *self, guint index);
guint flx_row_list_get_highlighted(FlxRowList *self);

/* Picks the next row, or the previous, as if the user had. Goes round at the ends. */
void flx_row_list_step(FlxRowList *self, bool forward);

G_END_DECLS
