/* Summing a disk up, and packing that for the cache. */
#pragma once

#include <fluxlens/shelf.h>

/* Error, format, label, accession number, summary, damage, warning, counts, map. */
#define FLX_ENTRY_TYPE "(msmsmsmsmsmsms(uuuuuu)auay)"

/* Neither sets the index, the path or the name. `warning` may be NULL. */
FlxShelfEntry *flx_shelf_entry_new(const FlxDisk *disk, const char *warning);
FlxShelfEntry *flx_shelf_entry_new_failed(const char *cause);

GVariant *flx_shelf_entry_pack(const FlxShelfEntry *entry);
FlxShelfEntry *flx_shelf_entry_unpack(GVariant *packed);
