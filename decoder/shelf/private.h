/* What the parts of the shelf share. */
#pragma once

#include "shelf/cache.h"

#include <fluxlens/shelf.h>

typedef struct {
    char *path;
    char *name;
    char *audit_path; /* also tells whether two paths open the same disk */
    char *stamp;      /* of its captures and audit, or NULL */
    uint64_t size;    /* bytes of its captures, as far as is known without reading them */
} FlxShelfDisk;

struct FlxShelf {
    GStrv roots;
    GPtrArray *disks; /* FlxShelfDisk */
    FlxShelfFlags flags;
    FlxOptions overrides; /* its strings are interned */
    bool has_overrides;
    FlxCache *cache; /* or NULL */

    GMutex lock;
    GCond released;
    uint64_t claimed; /* bytes that the disks being decoded are expected to take */
};

static inline const FlxShelfDisk *flx_shelf_disk(const FlxShelf *shelf, uint32_t index)
{
    return shelf->disks->pdata[index];
}

/* Gets a disk in full, or else the error. `warning` says why its audit was not applied, if so. */
typedef void (*FlxDecodedFunc)(const FlxDisk *disk, const char *warning, const GError *error,
                               void *user_data);

/* Waits until the disks that other threads are decoding leave memory for this one. */
void flx_shelf_decode(const FlxShelf *shelf, uint32_t index, const FlxOptions *options,
                      FlxDecodedFunc use, void *user_data);

/* Runs a job for each disk, on all cores. Fails only when cancelled. */
bool flx_shelf_each(const FlxShelf *shelf, const FlxOptions *options, const char *activity,
                    void (*run)(uint32_t index, void *user_data), void *user_data, GError **error);

/* An array of FlxShelfFailure, for those of the `causes`, one for each disk, that are not NULL.
 * Takes them and their array. */
GPtrArray *flx_shelf_take_failures(const FlxShelf *shelf, char **causes);
