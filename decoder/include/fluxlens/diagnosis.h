/* What happened to a disk or to its capture: findings grouped by cause and place, with the cause
 * judged from the flux. Decoding does none of this work. docs/diagnosis.md says how often it is
 * right. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_CAUSE_OTHER,       /* findings that are not about the signal, in their own words */
    FLX_CAUSE_UNEXPLAINED, /* the evidence is not enough, so it says only what was seen */
    FLX_CAUSE_SCRATCH,
    FLX_CAUSE_PATCH,    /* the signal fades or is lost: mould, dirt or wear */
    FLX_CAUSE_PINHOLES, /* specks of it are missing */
    FLX_CAUSE_SPLICE,
    FLX_CAUSE_MISWRITTEN, /* the signal is clean, and holds bytes that fail their check */
    FLX_CAUSE_CROSSTALK,  /* a second recording mixes in; nothing shows which */
    FLX_CAUSE_OLDER_RECORDING,
    FLX_CAUSE_OFF_TRACK,
    FLX_CAUSE_WEAK_SIGNAL,
    FLX_CAUSE_MAGNETISED_HEAD,
    FLX_CAUSE_UNEVEN_SPEED,
    FLX_CAUSE_DROPPED_BUFFER,
    FLX_CAUSE_WIPED,
    FLX_CAUSE_UNCAPTURED,
} FlxCause;

/* Whose fault it is. */
typedef enum {
    FLX_ORIGIN_UNKNOWN,
    FLX_ORIGIN_DISK,
    FLX_ORIGIN_CAPTURE, /* the drive's or the capture device's */
} FlxOrigin;

typedef enum {
    FLX_REMEDY_NONE,
    FLX_REMEDY_READ,        /* again, or for the first time */
    FLX_REMEDY_CLEAN,       /* the disk or the head, and then read again */
    FLX_REMEDY_OTHER_DRIVE, /* read it in another */
    FLX_REMEDY_REPAIR,      /* reading will not help */
} FlxRemedy;

/* A stretch of a track, measured as a record's place is. */
typedef struct {
    const FlxTrack *track;
    double position;
    double sweep;
} FlxSite;

/* Its texts are printable, and never NULL. `evidence`, `effect` and `advice` are whole sentences,
 * or empty. It points into the disk. */
typedef struct {
    FlxCause cause;
    FlxOrigin origin;
    FlxRemedy remedy;
    FlxSeverity severity;
    FlxPlace place; /* where to look first */

    char *title;    /* "Scratch"; empty for FLX_CAUSE_OTHER */
    char *where;    /* "Tracks 30–36" */
    char *evidence; /* what was seen, and whose fault that makes it */
    char *effect;   /* what it costs; this alone names files */
    char *advice;   /* what is worth doing */

    GPtrArray *tracks;   /* FlxTrack, in the disk's order */
    GPtrArray *records;  /* FlxRecord, likewise: the unsound, and those that took recovering */
    GPtrArray *files;    /* FlxFile: those that hold its unsound records */
    GPtrArray *findings; /* FlxFinding: each of the disk's is in exactly one diagnosis */
    GArray *sites;       /* FlxSite: where the signal shows it */
} FlxDiagnosis;

/* FlxDiagnosis, worst first. It reads the flux of the tracks that gave trouble, on all cores, and
 * takes a fraction of the time that decoding them did. */
FLX_API GPtrArray *flx_diagnose(const FlxDisk *disk);

/* "Scratch · Tracks 30–36", or the place alone where there is no title. */
FLX_API char *flx_diagnosis_heading(const FlxDiagnosis *diagnosis);

/* Its evidence, effect and advice as one paragraph. */
FLX_API char *flx_diagnosis_describe(const FlxDiagnosis *diagnosis);

/* The words of the command line's JSON: "magnetised-head", "capture", "other-drive". */
FLX_API const char *flx_cause_name(FlxCause cause);
FLX_API const char *flx_origin_name(FlxOrigin origin);
FLX_API const char *flx_remedy_name(FlxRemedy remedy);

G_END_DECLS
