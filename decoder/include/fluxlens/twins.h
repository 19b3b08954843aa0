/* What other disks, and other places on the same disk, offer for a disk's nameless files and
 * unsound records. Another version of a program may differ just where ours is unread, so nothing
 * here changes a disk: adopting an offer gives a new audit. */
#pragma once

#include <fluxlens/audit.h>
#include <fluxlens/shelf.h>

G_BEGIN_DECLS

typedef enum {
    FLX_TWIN_IDENTICAL, /* byte for byte, and of the same length */
    FLX_TWIN_NEAR,      /* most of the content is the same, or all that can be compared */
    FLX_TWIN_NAMESAKE,  /* only the name is */
} FlxTwinMatch;

/* A file elsewhere that is one of ours, or a version of it. */
typedef struct {
    const FlxFile *file; /* ours */
    int32_t disk;        /* its index on the shelf; FLX_NONE for our own disk */
    char *disk_name;
    char *name;
    uint32_t index; /* among that disk's files, or its remnants */
    char *sha256;
    size_t size;
    FlxFileStatus status;
    bool inferred;
    bool remnant;

    FlxTwinMatch match;
    double share;     /* of the content that both have, from 0 to 1 */
    size_t differing; /* bytes that are sound in both and unequal, or inserted or left out */
    size_t unsound;   /* bytes that cannot be compared */
    uint32_t copies;  /* among names: how many files have this name and content */
    bool trims;       /* ours runs on past its end, and adopting the name cuts ours to its length */
    bool confirmed;   /* both are sound and identical, and hold more than padding */
} FlxFileTwin;

typedef enum {
    FLX_TWIN_SUM_NONE, /* no stored checksum was read */
    FLX_TWIN_SUM_RIGHT,
    FLX_TWIN_SUM_WRONG,
} FlxTwinSum;

/* A sound record elsewhere that may hold what one of ours did. */
typedef struct {
    const FlxRecord *record; /* ours */
    GBytes *data;
    int32_t disk; /* its index on the shelf; FLX_NONE for our own disk */
    char *disk_name;
    char *file; /* that holds it there, or NULL */
    FlxPlace place;
    char *place_text;
    bool unchecked;  /* it comes from an image that stores no checksum */
    uint32_t copies; /* how many disks have it */

    GArray *different;   /* FlxRange: where it is not what was read, or nothing was */
    uint32_t conflicts;  /* how many of those bytes were read without doubt */
    FlxTwinSum sum;      /* its checksum against the one that our record stores */
    uint32_t neighbours; /* how many of the records around ours are around it too */
    bool other_version;  /* others of those differ */

    /* It agrees with every byte that was read without doubt and gives the stored checksum, no
     * rival does, and enough was read or lies around it for that to be no accident. */
    bool confirmed;
} FlxRecordTwin;

/* For one file or record, the offers stand together, best first. */
typedef struct {
    FlxDisk *disk;
    GPtrArray *names;    /* FlxFileTwin, for inferred files and remnants that have no name yet */
    GPtrArray *repairs;  /* FlxRecordTwin, for bad, guessed and missing records */
    GPtrArray *failures; /* FlxShelfFailure: disks that offered nothing as they could not be read */
} FlxTwins;

/* Looks on the disk itself and on the shelf, which may be NULL. Edited records are not offered,
 * so that nothing borrowed vouches for itself. Holds on to the disk. Fails only when cancelled. */
FLX_API FlxTwins *flx_twins_find(const FlxDisk *disk, const FlxShelf *shelf,
                                 const FlxOptions *options, GError **error);
FLX_API void flx_twins_free(FlxTwins *twins);

/* An FlxFileTwin for each file and remnant that is one of the disk's, a version of it or its
 * namesake, the most alike first. They point into the disk. Sets `failures`, unless NULL, as in
 * FlxTwins. Fails only when cancelled. */
FLX_API GPtrArray *flx_twins_find_versions(const FlxDisk *disk, const FlxFile *file,
                                           const FlxShelf *shelf, const FlxOptions *options,
                                           GPtrArray **failures, GError **error);

/* "identical", "near" or "namesake". */
FLX_API const char *flx_twin_match_name(FlxTwinMatch match);

/* Phrases on the evidence: "3 bytes differ; 765 bytes against our 1020". */
FLX_API char *flx_file_twin_describe(const FlxFileTwin *twin);
FLX_API char *flx_record_twin_describe(const FlxRecordTwin *twin);

/* "Names for 21 files, 19 of them identical. Repairs for 3 of 5 unsound records, all confirmed." */
FLX_API char *flx_twins_summary(const FlxTwins *twins);

/* Where it is: "PRINT on disk7, track 3, record 2". */
FLX_API char *flx_record_twin_describe_source(const FlxRecordTwin *twin);

/* Each gives `audit` with the offer, its source and its hash. A name that is taken gets a number.
 */
FLX_API FlxAudit *flx_audit_with_name(const FlxAudit *audit, const FlxDisk *disk,
                                      const FlxFileTwin *twin);
FLX_API FlxAudit *flx_audit_with_repair(const FlxAudit *audit, const FlxDisk *disk,
                                        const FlxRecordTwin *twin);

typedef struct {
    uint32_t names;
    uint32_t repairs;
} FlxAdopted;

/* Gives `audit` with every confirmed repair, and then with the name of every file that is identical
 * to its twin, now that it is mended. Adds to `adopted`, which counts what `audit` has beyond the
 * disk's own. `options` are those that the disk was decoded with. */
FLX_API FlxAudit *flx_audit_with_confirmed(const FlxAudit *audit, const FlxTwins *twins,
                                           const FlxShelf *shelf, const FlxOptions *options,
                                           FlxAdopted *adopted, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxTwins, flx_twins_free)

G_END_DECLS
