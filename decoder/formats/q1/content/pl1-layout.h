/* The columns that a DCL statement gives a record. These are hooks of FlxContentHooks. */
#pragma once

#include "formats/content/content-hooks.h"

bool pl1_parse_layout(const char *text, FlxFileLayout *layout, GError **error);
char *pl1_layout_template(uint32_t record_size);
