/* Keeping writes away from captures. */
#pragma once

#include <fluxlens/export.h>

/* Fails when what is at `path` must not give way to `bytes`, whatever the user says. */
bool flx_guard_replacement(const char *path, GBytes *bytes, GError **error);
