/* Tracks, and the passes that were made over them. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

typedef enum {
    FLX_MARK_ID,
    FLX_MARK_DATA,
} FlxMarkKind;

/* An address mark in a capture. */
typedef struct {
    uint32_t interval; /* the mark's most telling interval: its longest */
    FlxMarkKind kind;
} FlxMark;

/* The run of zeros and ones that leads up to a field, on a medium without address marks. */
typedef struct {
    uint32_t lane;  /* 0 for the flux itself, 1 for its `next_lane` */
    uint32_t first; /* intervals */
    uint32_t end;
    FlxMarkKind kind;
} FlxPreamble;

/* What one flux capture showed of a track. */
typedef struct {
    const FlxCapture *capture;
    uint32_t transitions;
    uint64_t duration_ns;
    double revolutions; /* 0 when the capture has no index pulses to tell by */
    double rpm;         /* likewise */
    double cell_ns;     /* 0 when no bit rate was found */
    GArray *marks;      /* FlxMark, ascending */
    char *warning;      /* the flux's own warning, or NULL */
    GArray *preambles;  /* FlxPreamble, ascending within each lane */
} FlxPass;

typedef enum {
    FLX_TRACK_FORMATTED,
    FLX_TRACK_WIPED,      /* has flux, but no address marks */
    FLX_TRACK_UNCAPTURED, /* no source holds it */
} FlxTrackState;

/* A tape loop or a spiral is a disk with one track. */
struct FlxTrack {
    int32_t number; /* with `side`, what the disk's machine knows it by: see `cylinder` */
    int32_t side;
    FlxTrackState state;
    GPtrArray *records;   /* FlxRecord, by number */
    GPtrArray *passes;    /* FlxPass; empty without flux */
    uint32_t record_size; /* 0 when unknown or mixed */
    double cell_ns;       /* 0 without flux */
    double rpm;           /* 0 when unknown */

    /* Where the head stood. It differs from `number` and `side` when the drive was out of line or
     * had twice the tracks, and on a disk that numbers both its sides as one. */
    int32_t cylinder;
    int32_t head;

    double stated_cell_ns; /* what an image without flux says of its rate, or 0 */
};

/* NULL when the track has no such record. */
FLX_API const FlxRecord *flx_track_find_record(const FlxTrack *track, int32_t number);

/* The track's records in the order in which they pass the head. Free the array only. */
FLX_API GPtrArray *flx_track_physical_order(const FlxTrack *track);

/* The space between one record's end and the next one's start, as fractions of a revolution. */
typedef struct {
    double typical; /* the median */
    double longest;
} FlxGaps;

FLX_API FlxGaps flx_track_gaps(const FlxTrack *track);

/* "formatted", "wiped" or "uncaptured". */
FLX_API const char *flx_track_state_name(FlxTrackState state);

G_END_DECLS
