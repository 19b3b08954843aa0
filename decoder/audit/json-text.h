/* JSON as a text editor may have saved it. */
#pragma once

#include <json-glib/json-glib.h>
#include <stdint.h>

/* Reads UTF-8, or UTF-16 or UTF-32 with a byte-order mark. The error is a phrase that says what is
 * wrong and where. */
JsonNode *flx_json_text_parse(const uint8_t *bytes, size_t size, GError **error);
