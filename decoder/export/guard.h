/* Keeping writes away from captures. */
#pragma once

#include <fluxlens/export.h>

/* Whether anything, even a broken link, has this name. */
bool flx_path_is_taken(const char *path);

/* Fails when `path` is one of the disk's source files, or lies in one of its folders. */
bool flx_guard_sources(const FlxDisk *disk, const char *path, GError **error);

/* Fails when what is at `path` must not give way to `bytes`, whatever the user says. */
bool flx_guard_replacement(const char *path, GBytes *bytes, GError **error);
