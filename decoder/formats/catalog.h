/* Every format and container that is built in. */
#pragma once

#include "model/container.h"
#include "model/format.h"

/* NULL-terminated. */
extern const FlxFormat *const flx_format_table[];

const FlxFormat *flx_format_find(const char *id);

/* The format whose records this one uses: most often itself. */
const FlxFormat *flx_format_carrier(const FlxFormat *format);

/* NULL-terminated. */
extern const FlxContainer *const flx_container_table[];

/* The container that matches a file best, or NULL. `name` may have folders. */
const FlxContainer *flx_container_find(const char *name, GBytes *bytes);

/* How well it matches. Sets `best`, unless that is NULL or nothing matches. */
FlxMatch flx_container_match(const char *name, GBytes *bytes, const FlxContainer **best);

/* Offers a file to the containers, and keeps it if one takes it. Fails with FLX_ERROR_FOREIGN when
 * none does, or with that container's error. */
bool flx_input_add_file(FlxInput *input, const char *name, GBytes *bytes, uint32_t source,
                        GError **error);
