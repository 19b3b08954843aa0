/* The setters that only the library needs; json.h has the rest. */
#pragma once

#include <fluxlens/json.h>

/* Rounds away the noise in a measurement. What is not finite gives null. */
void flx_json_set_measure(JsonObject *object, const char *key, double value);
