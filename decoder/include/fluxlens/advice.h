/* Which tracks are worth reading again, while the disk is still in the drive. */
#pragma once

#include <fluxlens/diagnosis.h>

G_BEGIN_DECLS

/* From most to least worthwhile. */
typedef enum {
    FLX_ADVICE_READ,      /* a file or the directory may gain from another read */
    FLX_ADVICE_OPTIONAL,  /* something may be gained, but nothing that is known to be in use */
    FLX_ADVICE_EXHAUSTED, /* more reads of the same kind have stopped helping */
} FlxAdviceKind;

typedef struct {
    FlxAdviceKind kind;
    const FlxTrack *track;
    const FlxRecord *record; /* its first unsound record, or NULL */
    uint32_t unsound;        /* records */
    uint32_t reads;          /* revolutions so far */
    char *reason;            /* whole sentences; they do not repeat the place */
} FlxAdvice;

/* "read", "optional" or "exhausted". */
FLX_API const char *flx_advice_kind_name(FlxAdviceKind kind);

/* An FlxAdvice for each track that lacks something, by kind and then by track. Empty for a disk
 * without flux. It points into the disk. */
FLX_API GPtrArray *flx_advise(const FlxDisk *disk);

/* The same, for a caller that already has the disk's diagnoses. */
FLX_API GPtrArray *flx_advise_on(const FlxDisk *disk, const GPtrArray *diagnoses);

/* One sentence: "Read tracks 3, 7 and 19–27 again." or why there is no need. */
FLX_API char *flx_advice_summary(const FlxDisk *disk, const GPtrArray *advice);

G_END_DECLS
