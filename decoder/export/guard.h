/* Keeping writes away from captures. */
#pragma once

#include <fluxlens/export.h>

/* Fails when what is at `path` must not give way to `bytes`, whatever the user says. */
bool flx_guard_replacement(const char *path, GBytes *bytes, GError **error);

/* A disk chooses the folders in `name`, which lies below `folder`. Fails if a link or a file is in
 * the place of one, so that the disk cannot steer a write elsewhere. */
bool flx_guard_folders(const char *folder, const char *name, GError **error);
