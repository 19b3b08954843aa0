#include "shelf/cache.h"

#include <glib/gstdio.h>
#include <sqlite3.h>
#include <string.h>

enum {
    PATIENCE_MS = 250, /* another Fluxlens holds a lock for a few */
    PRIVATE_FOLDER_MODE = 0700,
    SEAL_SIZE = 16,
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)

struct FlxCache {
    char *path;
    char *decoder;
    GMutex lock;
    sqlite3 *database; /* NULL until it is needed, and once it has been given up */
    bool was_opened;
    bool is_renewed;
    bool is_pruned;
    bool is_read_only;
};

/* Every value is sealed, so a power cut may tear the file without harm. */
static const char schema[] = "PRAGMA page_size = 16384;"
                             "PRAGMA auto_vacuum = FULL;"
                             "PRAGMA journal_mode = WAL;"
                             "PRAGMA synchronous = OFF;"
                             "CREATE TABLE IF NOT EXISTS item ("
                             " kind INTEGER, path BLOB, decoder TEXT, kept INTEGER,"
                             " seal BLOB, value BLOB, PRIMARY KEY (kind, path))";

static int open_database(FlxCache *cache)
{
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    const int result = sqlite3_open_v2(cache->path, &cache->database, flags, NULL);
    if (result != SQLITE_OK)
        return result;
    sqlite3_busy_timeout(cache->database, PATIENCE_MS);
    return sqlite3_exec(cache->database, schema, NULL, NULL, NULL);
}

static void close_database(FlxCache *cache)
{
    sqlite3_close_v2(g_steal_pointer(&cache->database));
}

/* A file that is no use is replaced, once. After any other trouble the cache is done without. */
static void recover(FlxCache *cache, int result)
{
    static const char *const suffixes[] = {"", "-wal", "-shm"};
    const bool is_useless =
        result == SQLITE_CORRUPT || result == SQLITE_NOTADB || result == SQLITE_ERROR;
    close_database(cache);
    if (!is_useless || cache->is_renewed)
        return;
    cache->is_renewed = true;
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *path = g_strconcat(cache->path, suffixes[i], NULL);
        g_unlink(path);
    }
    if (open_database(cache) != SQLITE_OK)
        close_database(cache);
}

/* Only a value to be kept makes the file. */
static bool is_available(FlxCache *cache, bool creates)
{
    if (cache->was_opened || (!creates && !g_file_test(cache->path, G_FILE_TEST_EXISTS)))
        return cache->database != NULL;
    cache->was_opened = true;
    g_autofree char *folder = g_path_get_dirname(cache->path);
    const int result = g_mkdir_with_parents(folder, PRIVATE_FOLDER_MODE) == 0 ? open_database(cache)
                                                                              : SQLITE_CANTOPEN;
    if (result != SQLITE_OK)
        recover(cache, result);
    return cache->database != NULL;
}

FlxCache *flx_cache_open(const char *path, const char *decoder)
{
    FlxCache *cache = g_new0(FlxCache, 1);
    cache->path = g_strdup(path);
    cache->decoder = g_strdup(decoder);
    g_mutex_init(&cache->lock);
    return cache;
}

void flx_cache_free(FlxCache *cache)
{
    if (!cache)
        return;
    close_database(cache);
    g_mutex_clear(&cache->lock);
    g_free(cache->decoder);
    g_free(cache->path);
    g_free(cache);
}

/* One digest over the key and the value shows both that it is fresh and that it is whole. */
static void make_seal(const FlxCache *cache, FlxCacheKey key, GBytes *value, uint8_t *seal)
{
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_MD5);
    g_autofree char *head =
        g_strdup_printf("%s %d %s %s", cache->decoder, key.kind, key.stamp, key.path);
    g_checksum_update(digest, (const guchar *)head, (gssize)strlen(head) + 1);
    if (g_bytes_get_size(value))
        g_checksum_update(digest, g_bytes_get_data(value, NULL), (gssize)g_bytes_get_size(value));
    gsize size = SEAL_SIZE;
    g_checksum_get_digest(digest, seal, &size);
}

/* The statement's first three parameters are the kind, the path and the decoder. */
static int prepare(const FlxCache *cache, const char *sql, FlxCacheKey key, sqlite3_stmt **query)
{
    const int result = sqlite3_prepare_v2(cache->database, sql, -1, query, NULL);
    if (result == SQLITE_OK) {
        sqlite3_bind_int(*query, 1, (int)key.kind);
        sqlite3_bind_blob(*query, 2, key.path, (int)strlen(key.path), SQLITE_STATIC);
        sqlite3_bind_text(*query, 3, cache->decoder, -1, SQLITE_STATIC);
    }
    return result;
}

static int select_value(const FlxCache *cache, FlxCacheKey key, uint8_t *seal, GBytes **value)
{
    g_autoptr(sqlite3_stmt) query = NULL;
    int result = prepare(
        cache, "SELECT seal, value FROM item WHERE kind = ?1 AND path = ?2 AND decoder = ?3", key,
        &query);
    if (result == SQLITE_OK)
        result = sqlite3_step(query);
    const void *stored = result == SQLITE_ROW ? sqlite3_column_blob(query, 0) : NULL;
    if (stored && sqlite3_column_bytes(query, 0) == SEAL_SIZE) {
        memcpy(seal, stored, SEAL_SIZE);
        const void *bytes = sqlite3_column_blob(query, 1);
        *value = g_bytes_new(bytes, bytes ? (gsize)sqlite3_column_bytes(query, 1) : 0);
    }
    return result == SQLITE_ROW ? SQLITE_DONE : result;
}

GVariant *flx_cache_get(FlxCache *cache, FlxCacheKey key, const char *type)
{
    if (!cache || !key.stamp)
        return NULL;
    uint8_t stored[SEAL_SIZE];
    g_autoptr(GBytes) value = NULL;
    g_mutex_lock(&cache->lock);
    const int result =
        is_available(cache, false) ? select_value(cache, key, stored, &value) : SQLITE_DONE;
    if (result != SQLITE_DONE)
        recover(cache, result);
    g_mutex_unlock(&cache->lock);
    if (!value)
        return NULL;

    uint8_t expected[SEAL_SIZE];
    make_seal(cache, key, value, expected);
    if (memcmp(stored, expected, SEAL_SIZE) != 0)
        return NULL;
    return g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(type), value, FALSE));
}

/* Disks that have gone would otherwise stay for ever. */
static int prune(const FlxCache *cache, FlxCacheKey key)
{
    g_autoptr(sqlite3_stmt) query = NULL;
    const int result = prepare(
        cache, "DELETE FROM item WHERE decoder != ?3 OR kept < unixepoch('now', '-180 days')", key,
        &query);
    return result == SQLITE_OK ? sqlite3_step(query) : result;
}

static int insert_value(const FlxCache *cache, FlxCacheKey key, const uint8_t *seal, GBytes *value)
{
    g_autoptr(sqlite3_stmt) query = NULL;
    const int result = prepare(
        cache, "INSERT OR REPLACE INTO item VALUES (?1, ?2, ?3, unixepoch(), ?4, ?5)", key, &query);
    if (result != SQLITE_OK)
        return result;
    sqlite3_bind_blob(query, 4, seal, SEAL_SIZE, SQLITE_STATIC);
    sqlite3_bind_blob64(query, 5, g_bytes_get_data(value, NULL), g_bytes_get_size(value),
                        SQLITE_STATIC);
    return sqlite3_step(query);
}

void flx_cache_put(FlxCache *cache, FlxCacheKey key, GVariant *value)
{
    if (!cache || !key.stamp)
        return;
    uint8_t seal[SEAL_SIZE];
    g_autoptr(GBytes) bytes = g_variant_get_data_as_bytes(value);
    make_seal(cache, key, bytes, seal);

    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&cache->lock);
    if (cache->is_read_only || !is_available(cache, true))
        return;
    int result = cache->is_pruned ? SQLITE_DONE : prune(cache, key);
    cache->is_pruned = true;
    if (result == SQLITE_DONE)
        result = insert_value(cache, key, seal, bytes);
    if (result == SQLITE_BUSY || result == SQLITE_FULL || result == SQLITE_READONLY)
        cache->is_read_only = true;
    else if (result != SQLITE_DONE)
        recover(cache, result);
}
