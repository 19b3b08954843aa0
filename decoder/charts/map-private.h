/* The parts of a map. Its lanes are filled in two ways from the same strips: pixel by pixel for a
 * screen, where thousands of small shapes would be too slow, and as shapes for SVG. */
#pragma once

#include "charts/drawing.h"
#include "charts/geometry.h"

#define FLX_STRIP_BUCKETS 128
/* On narrower lanes, the selected record has sights around it. */
#define FLX_SIGHTS_PITCH 7

typedef struct {
    float from;
    float to;
    FlxColor color;
} FlxSegment;

/* What one layer puts on one lane. */
typedef struct {
    GArray *segments;                    /* ascending and apart, then one far past the end */
    uint32_t buckets[FLX_STRIP_BUCKETS]; /* the first segment to end past each bucket's start */
} FlxStrip;

typedef struct {
    FlxPattern pattern; /* for a wiped or an uncaptured track */
    FlxStrip records;
    FlxStrip band;
} FlxLane;

/* A marker or an entry of the legend, as it was last painted. */
typedef struct {
    FlxRect area;
    const FlxRecord *record; /* a marker's */
    const FlxFile *file;     /* a file's entry; with neither, the entry is of `status` */
    FlxStatus status;
} FlxTarget;

struct FlxMap {
    FlxDisk *disk;
    FlxMapColoring coloring;
    FlxRect area;
    FlxRect legend; /* has no width where there is no room */
    FlxGeometry geometry;
    const FlxFile *file;
    GHashTable *lit; /* the set of its records */
    const FlxTrack *track;
    const FlxRecord *record;
    FlxBandMap *band;
    GPtrArray *diagnoses; /* or NULL */
    GPtrArray *regions;   /* what is outlined of them */

    FlxLane *lanes; /* NULL when they must be made again */
    FlxTheme lanes_theme;
    uint32_t *pixels;
    int pixels_scale; /* 0 when they must be shaded again */
    GArray *targets;  /* FlxTarget */
};

/* map-lanes.c */
void flx_map_make_lanes(FlxMap *map, FlxTheme theme);
void flx_map_drop_lanes(FlxMap *map);
FlxColor flx_map_record_color(const FlxMap *map, const FlxRecord *record, FlxTheme theme);
FlxColor flx_map_file_color(const FlxMap *map, const FlxFile *file, FlxTheme theme);
FlxColor flx_map_lit_color(FlxColor color, FlxTheme theme);
FlxColor flx_map_band_color(double share, FlxTheme theme);
FlxColor flx_map_pattern_color(FlxTheme theme);

/* Solid for a track whose records are drawn. `track` may be NULL. */
FlxPattern flx_map_track_pattern(const FlxTrack *track);

/* map-hit.c: NULL where there is none. */
const FlxTarget *flx_map_target_at(const FlxMap *map, FlxPoint point);

/* map-shade.c */
void flx_map_shade(FlxMap *map, FlxPainter *painter);

/* map-scales.c */
void flx_map_paint_rims(const FlxMap *map, FlxPainter *painter);
void flx_map_paint_row_axes(const FlxMap *map, FlxPainter *painter);

/* map-markers.c */
void flx_map_paint_labels(const FlxMap *map, FlxPainter *painter);
void flx_map_paint_markers(FlxMap *map, FlxPainter *painter);
void flx_paint_status_marker(FlxPainter *painter, FlxPoint at, FlxStatus status);

/* map-outlines.c */
void flx_map_find_regions(FlxMap *map);
void flx_map_paint_outlines(const FlxMap *map, FlxPainter *painter);
void flx_map_paint_titles(const FlxMap *map, FlxPainter *painter); /* clear of the markers */

/* map-legend.c */
void flx_map_paint_legend(FlxMap *map, FlxPainter *painter);

/* Whether they come within `gap` of each other. */
static inline bool flx_rects_overlap(FlxRect a, FlxRect b, double gap)
{
    return a.x < b.x + b.width + gap && b.x < a.x + a.width + gap && a.y < b.y + b.height + gap &&
           b.y < a.y + a.height + gap;
}

static inline double flx_record_middle(const FlxRecord *record)
{
    return record->position + record->sweep / 2;
}

/* What most written records of a sound disk are. */
static inline bool flx_status_is_usual(FlxStatus status)
{
    return status == FLX_STATUS_GOOD || status == FLX_STATUS_UNCHECKED;
}

/* Trouble and edits are marked however the map is coloured. */
static inline bool flx_map_shows_status(const FlxMap *map, FlxStatus status)
{
    return map->coloring == FLX_MAP_BY_STATUS || !flx_status_is_sound(status) ||
           status == FLX_STATUS_EDITED;
}
