/* FloppyTools' cache, a line for each reading: `sector SOURCE POSITION C,H,S C,H,S HEX FLAG...`.
 * The first address is where the head stood, and the second the ID's. */
#pragma once

#include <fluxlens/flux.h>

typedef struct {
    int32_t cylinder;
    int32_t head;
    int32_t sector;
} FlxCacheAddress;

typedef struct {
    FlxCacheAddress physical;
    FlxCacheAddress id;
    GBytes *bytes;
    bool failed;    /* its check, or to reach its end */
    bool is_short;  /* the flux ended before it did */
    bool is_unused; /* no file has it, so its check was not looked at */
    bool is_fm;
} FlxCacheLine;

typedef enum { FLX_CACHE_NONE, FLX_CACHE_Q1, FLX_CACHE_IBM } FlxCacheKind;

/* A cache does not name its format, but the sizes of its first sectors tell. */
FlxCacheKind flx_cache_probe(const uint8_t *bytes, size_t size);

/* An array of FlxCacheLine. Lines that make no sense are passed over, with a finding. */
GArray *flx_cache_read(const FlxCapture *capture, GPtrArray *findings, GError **error);

/* A table from each FlxRecord to a GPtrArray of its FlxCacheLines. */
GHashTable *flx_cache_groups_new(void);
void flx_cache_groups_add(GHashTable *groups, FlxRecord *record, FlxCacheLine *line);

/* Gives each record a reading for each of its lines. FloppyTools keeps no checksum, so the bytes
 * that most of the passing lines have are `unchecked`. */
void flx_cache_add_readings(GHashTable *groups, const FlxCapture *capture, GPtrArray *findings);
