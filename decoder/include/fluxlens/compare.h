/* Two disks side by side, by file and by record. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_LIKENESS_SAME,      /* every byte is sound on both disks, and equal */
    FLX_LIKENESS_DIFFERENT, /* they differ where both are sound */
    FLX_LIKENESS_UNCERTAIN, /* no sound byte differs, but some bytes are not sound */
    FLX_LIKENESS_ONLY_FIRST,
    FLX_LIKENESS_ONLY_SECOND,
} FlxLikeness;

#define FLX_LIKENESS_COUNT (FLX_LIKENESS_ONLY_SECOND + 1)

/* Bytes of the first file, and those that the second has in their place. Either may be empty. */
typedef struct {
    FlxRange first;
    FlxRange second;
} FlxDifference;

/* A file or a record with its counterpart. Index 0 is the first disk and 1 the second. */
typedef struct {
    FlxLikeness likeness;
    const FlxFile *files[2];     /* both NULL in a pair of records */
    const FlxRecord *records[2]; /* both NULL in a pair of files */
    GArray *different;           /* FlxRange: sound on both and unequal, or past one's end */
    GArray *uncertain;           /* FlxRange: unsound on either, whether equal or not */

    /* FlxDifference, in order, for versions of a file in which bytes were inserted or left out: all
     * between the changes is equal. Else NULL. */
    GArray *changes;
} FlxPair;

typedef struct {
    FlxDisk *disks[2];
    GPtrArray *files;   /* FlxPair: in the first disk's order, then the second's own */
    GPtrArray *records; /* FlxPair, by place */
    uint32_t file_counts[FLX_LIKENESS_COUNT];
    uint32_t record_counts[FLX_LIKENESS_COUNT];
} FlxComparison;

/* Files are paired by name, and those that are left by content, the most alike first; an inferred
 * file, whose name means nothing, by content or else by place. Remnants are compared as records.
 * Holds on to both disks. */
FLX_API FlxComparison *flx_compare(const FlxDisk *first, const FlxDisk *second);
FLX_API void flx_comparison_free(FlxComparison *comparison);

/* Any two files as a pair, which points into their disks. */
FLX_API FlxPair *flx_compare_files(const FlxFile *first, const FlxFile *second);
FLX_API void flx_pair_free(FlxPair *pair);

/* "same", "different", "uncertain", "only-first" or "only-second". */
FLX_API const char *flx_likeness_name(FlxLikeness likeness);

/* A phrase on how a pair differs: "3 bytes differ, the first at offset 26". */
FLX_API char *flx_pair_describe(const FlxPair *pair);

/* "Files: 20 same, 2 different. Records: 1204 same, 3 different." */
FLX_API char *flx_comparison_summary(const FlxComparison *comparison);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxPair, flx_pair_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxComparison, flx_comparison_free)

G_END_DECLS
