/* Wraps a pointer as an object, which is what GTK's list models hold. */
#pragma once

#include <glib-object.h>

G_BEGIN_DECLS

#define FLX_TYPE_ITEM (flx_item_get_type())
G_DECLARE_FINAL_TYPE(FlxItem, flx_item, FLX, ITEM, GObject)

/* `free_data` may be NULL. */
FlxItem *flx_item_new(void *data, GDestroyNotify free_data);
const void *flx_item_get(const FlxItem *self);

G_END_DECLS
