/* A query as the bytes that may stand at each of its positions. */
#pragma once

#include <fluxlens/search.h>

typedef struct {
    bool accepts[256];
} FlxPatternByte;

/* FlxPatternByte; never empty. */
GArray *flx_pattern_compile(const FlxDisk *disk, const char *query, FlxSearchFlags flags,
                            GError **error);

/* Fails for a query that no disk could be searched for. */
bool flx_pattern_check(const char *query, FlxSearchFlags flags, GError **error);

#define FLX_HEX_ANY (-1)

/* As flx_hex_parse(), into an int16_t for each byte; with `wildcards`, "??" gives FLX_HEX_ANY. */
GArray *flx_hex_scan(const char *text, bool wildcards, GError **error);
