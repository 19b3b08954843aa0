/* A program's regions as a bar, with its holes drawn short. Its one signal:
 *     void picked(FlxMemoryMap *, guint address)    the user has chosen a loaded address */
#pragma once

#include <fluxlens/program.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_MEMORY_MAP (flx_memory_map_get_type())
G_DECLARE_FINAL_TYPE(FlxMemoryMap, flx_memory_map, FLX, MEMORY_MAP, GtkWidget)

GtkWidget *flx_memory_map_new(void);

/* Keeps a reference to the FlxRegions. Each address may be FLX_NONE. */
void flx_memory_map_set_regions(FlxMemoryMap *self, GArray *regions, int32_t entry);
void flx_memory_map_set_current(FlxMemoryMap *self, int32_t address);

G_END_DECLS
