/* Which captures an audit belongs to. Nothing is hashed until there is a need to compare. */
#pragma once

#include <fluxlens/disk.h>

typedef struct FlxTie FlxTie;

FlxTie *flx_tie_new(void);
void flx_tie_add(FlxTie *tie, const char *name, uint64_t size, const char *sha256);

FlxTie *flx_tie_new_for_disk(const FlxDisk *disk);
FlxTie *flx_tie_ref(FlxTie *tie);
void flx_tie_unref(FlxTie *tie);

/* Safe from any thread, and quick for another decode of captures that have passed before. */
bool flx_tie_check(FlxTie *tie, const FlxDisk *disk, GError **error);
