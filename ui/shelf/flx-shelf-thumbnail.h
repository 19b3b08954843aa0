/* A shelved disk's map, the size of an icon. Damage is drawn larger than life, to be seen at all.
 */
#pragma once

#include <fluxlens/shelf.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_SHELF_THUMBNAIL (flx_shelf_thumbnail_get_type())
G_DECLARE_FINAL_TYPE(FlxShelfThumbnail, flx_shelf_thumbnail, FLX, SHELF_THUMBNAIL, GtkWidget)

GtkWidget *flx_shelf_thumbnail_new(void);
void flx_shelf_thumbnail_set_entry(FlxShelfThumbnail *self, const FlxShelfEntry *entry);

G_END_DECLS
