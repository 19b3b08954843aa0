/* Finding the captures in files, folders and archives. */
#pragma once

#include "model/input.h"

/* Each succeeds only with at least one capture, and gives them in an order that depends on
 * nothing but their sources and names. Progress is reported from 0 to FLX_PROGRESS_READ. */
FlxInput *flx_source_read(const char *const *paths, const FlxOptions *options, GError **error);
FlxInput *flx_source_read_bytes(const char *name, GBytes *bytes, const FlxOptions *options,
                                GError **error);
