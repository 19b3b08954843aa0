/* Values kept between runs, in SQLite. Nothing here fails: trouble only means that a value is not
 * found, or not kept. Any thread may use a cache, and NULL stands for one that keeps nothing. */
#pragma once

#include <fluxlens/base.h>

typedef struct FlxCache FlxCache;

typedef enum {
    FLX_CACHE_LISTING,
    FLX_CACHE_ENTRY,
    FLX_CACHE_SNAPSHOT,
} FlxCacheKind;

typedef struct {
    FlxCacheKind kind;
    const char *path;
    const char *stamp; /* of the files that the value comes from; with NULL it is never kept */
} FlxCacheKey;

/* `decoder` names the build, which finds no value that another has kept. */
FlxCache *flx_cache_open(const char *path, const char *decoder);
void flx_cache_free(FlxCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxCache, flx_cache_free)

/* Exactly what was put under this key, or NULL. */
GVariant *flx_cache_get(FlxCache *cache, FlxCacheKey key, const char *type);
void flx_cache_put(FlxCache *cache, FlxCacheKey key, GVariant *value);
