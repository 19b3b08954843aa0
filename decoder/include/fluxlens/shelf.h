/* A collection of disks, gone through on all cores and remembered in a cache.
 *
 * The cache is a database in the user's cache folder, and is disposable: whatever is stale, corrupt
 * or locked is decoded again. Nothing is written among the captures. A shelf is the collection as
 * it was when it was listed; make a new one to see changes. Any thread may use it.
 *
 * Where these functions take FlxOptions, they use its threads, cancellable and progress. */
#pragma once

#include <fluxlens/open.h>
#include <fluxlens/search.h>

G_BEGIN_DECLS

typedef struct FlxShelf FlxShelf;

typedef enum {
    FLX_SHELF_DEFAULT = 0,
    FLX_SHELF_NO_AUDITS = 1 << 0, /* the audit beside a disk is not applied */
    FLX_SHELF_NO_CACHE = 1 << 1,
} FlxShelfFlags;

/* Lists the disks at or below each path of a NULL-terminated list, without decoding them. Fails
 * when a path holds no disk. Overrides in `options` hold for every disk, and bypass the cache. */
FLX_API FlxShelf *flx_shelf_new(const char *const *paths, const FlxOptions *options,
                                FlxShelfFlags flags, GError **error);
FLX_API FlxShelf *flx_shelf_ref(const FlxShelf *shelf);
FLX_API void flx_shelf_unref(FlxShelf *shelf);

FLX_API uint32_t flx_shelf_count(const FlxShelf *shelf);

/* A full path that opens a disk, and a short name that tells it from the others. */
FLX_API const char *flx_shelf_path(const FlxShelf *shelf, uint32_t index);
FLX_API const char *flx_shelf_name(const FlxShelf *shelf, uint32_t index);

/* The index of the disk that a source opens, or FLX_NONE. */
FLX_API int32_t flx_shelf_find(const FlxShelf *shelf, const char *source);

/* Where the cache is kept. */
FLX_API char *flx_shelf_cache_path(void);

/* In an entry's map: no record lies here. */
#define FLX_SHELF_MAP_GAP UINT8_MAX

/* How one disk fared. */
typedef struct {
    uint32_t index;
    char *path;
    char *name;
    char *error; /* why it could not be read, and then the rest is empty; or NULL */
    bool cached; /* it did not have to be decoded */

    const FlxMedium *medium;
    char *label;     /* or NULL */
    char *accession; /* from its audit, or NULL */
    char *summary;   /* as flx_disk_summary() */
    char *damage;    /* "2 bad records, 1 missing · Scratch"; NULL without damage */
    char *warning;   /* why the audit beside it was not applied, or NULL */
    uint32_t n_files;
    uint32_t n_inferred;
    uint32_t n_unsound_files; /* guessed or damaged */
    uint32_t n_edits;
    uint32_t record_counts[FLX_STATUS_COUNT];

    /* A coarse map, with a row for each track from the outermost on. Each cell has the worst
     * FlxStatus of the records that lie in it, on any side. */
    uint32_t map_rows;
    uint32_t map_columns;
    uint8_t *map;
} FlxShelfEntry;

FLX_API FlxShelfEntry *flx_shelf_entry_ref(const FlxShelfEntry *entry);
FLX_API void flx_shelf_entry_unref(FlxShelfEntry *entry);

/* Whether two say the same of one disk, wherever on a shelf and whether from the cache or not. */
FLX_API bool flx_shelf_entry_equal(const FlxShelfEntry *a, const FlxShelfEntry *b);

/* The share of the written records that are sound, from 0 to 1. */
FLX_API double flx_shelf_entry_health(const FlxShelfEntry *entry);

/* "99.8%". It is "100%" only when all are sound. */
FLX_API char *flx_shelf_entry_describe_health(const FlxShelfEntry *entry);

/* Called from any thread, one call at a time, as each disk is done. */
typedef void (*FlxShelfEntryFunc)(const FlxShelfEntry *entry, void *user_data);

/* Every disk's FlxShelfEntry, in the shelf's order. `done` may be NULL. A disk that cannot be read
 * stops nothing, so this fails only when cancelled. */
FLX_API GPtrArray *flx_shelf_read(const FlxShelf *shelf, const FlxOptions *options,
                                  FlxShelfEntryFunc done, void *user_data, GError **error);

/* A disk's content: its records with their verdicts and bytes, and its files and remnants. It has
 * no flux, rival readings, findings or audit; open its path for those. */
FLX_API FlxDisk *flx_shelf_load(const FlxShelf *shelf, uint32_t index, const FlxOptions *options,
                                GError **error);

/* Called from several threads at once, with what flx_shelf_load() gives. */
typedef void (*FlxShelfDiskFunc)(uint32_t index, const FlxDisk *disk, void *user_data);

typedef struct {
    uint32_t disk; /* its index */
    char *cause;
} FlxShelfFailure;

/* Visits every disk that can be read, and gives an FlxShelfFailure for each of the others. Fails
 * only when cancelled. */
FLX_API GPtrArray *flx_shelf_visit(const FlxShelf *shelf, const FlxOptions *options,
                                   FlxShelfDiskFunc visit, void *user_data, GError **error);

/* As FlxHit, but holding on to no disk. */
typedef struct {
    uint32_t disk;
    bool in_name; /* it is the file's name that matches, and `context` is that name */
    char *file;   /* or NULL */
    bool remnant;
    const char *role; /* of a record that is no file's, or NULL */
    FlxPlace place;   /* of the whole disk for a file without records */
    char *place_text; /* as flx_place_describe() */
    uint32_t record_offset;
    size_t offset;
    size_t length;
    bool sound;
    char *context;
    FlxRange match;
} FlxShelfHit;

typedef struct {
    GPtrArray *hits;     /* FlxShelfHit: in names, then in bytes, each in the shelf's order */
    uint64_t total;      /* exceeds the number of hits when the limit was reached */
    uint32_t n_disks;    /* that have a match */
    GPtrArray *failures; /* FlxShelfFailure: disks that were not searched */
} FlxShelfSearch;

/* As flx_search() on every disk; text is looked for in the files' names too. A character that only
 * some disks have is no error. */
FLX_API FlxShelfSearch *flx_shelf_search(const FlxShelf *shelf, const char *query,
                                         FlxSearchFlags flags, uint32_t limit,
                                         const FlxOptions *options, GError **error);
FLX_API void flx_shelf_search_free(FlxShelfSearch *search);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxShelf, flx_shelf_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxShelfEntry, flx_shelf_entry_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxShelfSearch, flx_shelf_search_free)

G_END_DECLS
