/* A program as it lies in memory once it is loaded. Both take a file that has load blocks. */
#pragma once

#include <fluxlens/disk.h>

/* Each byte's offset is its address, and what is not loaded is zero. */
GBytes *flx_convert_memory_image(const FlxDisk *disk, const FlxFile *file, GError **error);

GBytes *flx_convert_intel_hex(const FlxDisk *disk, const FlxFile *file, GError **error);
