/* A decoded disk, cartridge or spiral. */
#pragma once

#include <fluxlens/file.h>
#include <fluxlens/finding.h>
#include <fluxlens/flux.h>
#include <fluxlens/track.h>

G_BEGIN_DECLS

typedef enum {
    FLX_SHAPE_TRACKS, /* concentric tracks */
    FLX_SHAPE_LOOP,   /* an endless tape */
    FLX_SHAPE_SPIRAL, /* one spiral track */
} FlxShape;

/* A format's own words and looks, so that no program needs to know the format. */
typedef struct {
    const char *id;             /* "q1" */
    const char *name;           /* "Q1 floppy" */
    const char *record_word;    /* "record", "sector", "block" */
    const char *directory_word; /* "INDEX", "Directory" */
    FlxShape shape;
} FlxMedium;

struct FlxDisk {
    char *name;   /* from its first source */
    char *label;  /* the name stored on the medium, or NULL */
    GStrv paths;  /* its sources, as opened; empty for a disk made in memory */
    bool is_demo; /* made by Fluxlens, not captured */

    const FlxMedium *medium; /* has the id "unknown" for foreign flux */
    char *variant;           /* "MFM, 437 kbit/s", or NULL */
    const char *charset;     /* the id of the character set in use, or NULL */
    FlxCode code;
    double cell_ns; /* typical; 0 without flux or when no rate was found */
    uint32_t n_sides;

    GPtrArray *source_files; /* FlxSourceFile: those that were used */
    GPtrArray *captures;     /* FlxCapture */
    GPtrArray *tracks;       /* FlxTrack, by number and then side */
    GPtrArray *files;        /* FlxFile, in directory order */
    GPtrArray *remnants;     /* FlxFile */
    GPtrArray *findings;     /* FlxFinding: worst first, then by place */
    GPtrArray *properties;   /* FlxProperty */
    uint32_t record_counts[FLX_STATUS_COUNT];
    const FlxAudit *audit; /* the edits and notes that were applied, or NULL */

    /*< private >*/
    const struct FlxFormat *format;
    const struct FlxCharset *characters;
    struct FlxInput *input;
    GHashTable *replaced;         /* from each edited FlxRecord to the reading that it had */
    struct FlxSnapshot *snapshot; /* its records before any edit or file system; or NULL */

    /*< public >*/
    GPtrArray *left_out; /* FlxCapture: those that proved to be of another disk */
};

FLX_API FlxDisk *flx_disk_ref(const FlxDisk *disk);
FLX_API void flx_disk_unref(FlxDisk *disk);

/* Each gives NULL when there is none. Files are searched before remnants. */
FLX_API const FlxTrack *flx_disk_find_track(const FlxDisk *disk, int32_t number, int32_t side);
FLX_API const FlxRecord *flx_disk_find_record(const FlxDisk *disk, FlxPlace place);
FLX_API const FlxFile *flx_disk_find_file(const FlxDisk *disk, const char *name);

/* Foreign flux opens, so that its timing can be seen, but has no records. This fails for it with
 * a message that names the cause. */
FLX_API bool flx_disk_check_recognised(const FlxDisk *disk, GError **error);

FLX_API bool flx_disk_has_flux(const FlxDisk *disk);

/* The records that are guessed, bad or missing. */
FLX_API uint32_t flx_disk_count_unsound(const FlxDisk *disk);

/* Whether any finding is an error, or any file is guessed or damaged. */
FLX_API bool flx_disk_has_damage(const FlxDisk *disk);

/* "22 files, all intact" or "14 files: 8 intact, 6 damaged". */
FLX_API char *flx_disk_summary(const FlxDisk *disk);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxDisk, flx_disk_unref)

G_END_DECLS
