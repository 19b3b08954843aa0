/* A disk without its flux, packed for the cache. Only the build that packed one unpacks it. */
#pragma once

#include <fluxlens/disk.h>

/* Name, label, format, character set, roles, tracks, records, their bytes, files. */
#define FLX_SNAPSHOT_TYPE "(smssmsasayayaya(smsayayay))"

GVariant *flx_snapshot_pack(const FlxDisk *disk);
FlxDisk *flx_snapshot_unpack(GVariant *packed, const char *path);
