/* A tape may deal its bytes in turn to tracks that lie side by side. The API calls them lanes,
 * since the whole tape is one FlxTrack; people know them as track 1 and track 2. Damage often
 * strikes one alone, and then spoils every other byte. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

#define FLX_MAX_LANES 2

/* 1 for a medium that has no such tracks. */
FLX_API uint32_t flx_disk_count_lanes(const FlxDisk *disk);

/* The lane, from 0, of a byte of a reading's frame, or of a file. */
FLX_API uint32_t flx_reading_lane(const FlxDisk *disk, const FlxReading *reading, size_t offset);
FLX_API uint32_t flx_file_lane(const FlxDisk *disk, const FlxFile *file, size_t offset);

G_END_DECLS
