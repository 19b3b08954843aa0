/* Diagnostics. */
#pragma once

#include <fluxlens/base.h>

G_BEGIN_DECLS

typedef enum {
    FLX_SEVERITY_NOTE,    /* worth knowing; nothing is lost */
    FLX_SEVERITY_WARNING, /* odd or weak, but the data stands */
    FLX_SEVERITY_ERROR,   /* damage: something is lost or cannot be trusted */
} FlxSeverity;

/* A record, a whole track (`record` is FLX_NONE) or the whole disk (`track` is too). */
typedef struct {
    int32_t track;
    int32_t side;
    int32_t record;
} FlxPlace;

typedef struct {
    FlxSeverity severity;
    const char *code; /* static and stable, for scripts: "bad-sum", "wiped-track" */
    FlxPlace place;
    char *message; /* whole sentences for a conservator; they do not repeat the place */
} FlxFinding;

/* "note", "warning" or "error". */
FLX_API const char *flx_severity_name(FlxSeverity severity);

FLX_API FlxPlace flx_place_of_disk(void);
FLX_API FlxPlace flx_place_of_track(const FlxTrack *track);
FLX_API FlxPlace flx_place_of_record(const FlxRecord *record);

/* In the medium's own words: "Track 7, record 3", "Sector 12", "Disk". */
FLX_API char *flx_place_describe(const FlxDisk *disk, FlxPlace place);

/* Reads "TRACK:RECORD" or "TRACK", where TRACK may be "TRACK.SIDE". */
FLX_API bool flx_place_parse(const char *text, FlxPlace *place, GError **error);

G_END_DECLS
