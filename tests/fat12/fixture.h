/* Opening test volumes, and checking their files. */
#pragma once

#include "fat12/volume.h"
#include "support/support.h"

/* Lists of sectors end with FLX_NONE. */
#define SECTORS(...) ((const int32_t[]){__VA_ARGS__, FLX_NONE})

/* As an image that marks its bad sectors and lacks the absent ones. Either list may be NULL. */
FlxDisk *open_damaged(const Volume *volume, const int32_t *bad, const int32_t *absent);
FlxDisk *open_volume(const Volume *volume);

/* The file has this status and holds sample_bytes(seed, size). */
void assert_sample(const FlxDisk *disk, const char *name, uint32_t seed, size_t size,
                   FlxFileStatus status);

/* The file's unsound ranges, as flx_ranges_describe() gives them. */
void assert_unsound(const FlxDisk *disk, const char *name, const char *ranges);

/* The names in order, joined by '|'. */
void assert_names(const GPtrArray *files, const char *names);
