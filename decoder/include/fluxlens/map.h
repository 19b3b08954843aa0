/* The medium drawn as it is, with each record at its true position. */
#pragma once

#include <fluxlens/diagnosis.h>
#include <fluxlens/paint.h>

G_BEGIN_DECLS

/* Where on the surface the intervals of one band of the histogram lie. */
typedef struct FlxBandMap FlxBandMap;

/* Unpacks every capture, and finds the intervals from `from_ns` up to `to_ns`. */
FLX_API FlxBandMap *flx_band_map_new(const FlxDisk *disk, double from_ns, double to_ns,
                                     GCancellable *cancellable, GError **error);
FLX_API void flx_band_map_free(FlxBandMap *band);

/* How many there are in all the captures. */
FLX_API uint64_t flx_band_map_total(const FlxBandMap *band);

/* How many a read meets, on average, in the half degree of a track that holds `position`. */
FLX_API double flx_band_map_density(const FlxBandMap *band, const FlxTrack *track, double position);

/* When a capture of the track passes position 0, as ascending doubles in ns. The first is at or
 * before the capture's start and the last at or after its end, so there are at least two. */
FLX_API GArray *flx_revolution_starts(const FlxDisk *disk, const FlxTrack *track,
                                      const FlxFlux *flux);

typedef enum {
    FLX_MAP_SURFACE, /* a disk, a tape loop or a spiral, with position 0 at the top */
    FLX_MAP_ROWS,    /* a row for each track; a loop or a spiral is cut into several */
} FlxMapLayout;

typedef enum {
    FLX_MAP_BY_STATUS,
    FLX_MAP_BY_FILE,
    FLX_MAP_BY_MARGIN,
} FlxMapColoring;

/* Something on the map. All NULL for nothing. */
typedef struct {
    const FlxTrack *track;
    const FlxRecord *record; /* NULL in a gap, or on a track without records */
    double position;         /* along the track, as a record's */
    bool in_legend;
} FlxMapHit;

/* A view of a disk, which it keeps alive. Only one thread may use a map at a time. */
typedef struct FlxMap FlxMap;

FLX_API FlxMap *flx_map_new(const FlxDisk *disk, FlxMapLayout layout, FlxMapColoring coloring);
FLX_API void flx_map_free(FlxMap *map);

FLX_API void flx_map_set_layout(FlxMap *map, FlxMapLayout layout);
FLX_API void flx_map_set_coloring(FlxMap *map, FlxMapColoring coloring);

/* Lights up a file's records, and outlines a record or else a track. Each may be NULL. */
FLX_API void flx_map_set_selection(FlxMap *map, const FlxFile *file, const FlxTrack *track,
                                   const FlxRecord *record);

/* Takes the band, and lights it up. NULL for none. */
FLX_API void flx_map_set_band(FlxMap *map, FlxBandMap *band);

/* Outlines and names the damage that the disk's diagnoses locate. Keeps a reference to them; NULL
 * for none. */
FLX_API void flx_map_set_diagnoses(FlxMap *map, GPtrArray *diagnoses);

/* Where the map and its legend are painted. It starts as the size of a page. */
FLX_API void flx_map_set_area(FlxMap *map, FlxRect area);

/* Paints the map and its legend, but no background. */
FLX_API void flx_map_paint(FlxMap *map, FlxPainter *painter);

/* Outlines what the pointer is over. */
FLX_API void flx_map_paint_hover(const FlxMap *map, FlxPainter *painter, FlxMapHit hit);

/* 1 shows the whole medium. Zooming keeps what is at `fixed` there; NULL stands for the
 * selection. Both zooming and panning stop at sensible limits. */
FLX_API double flx_map_get_zoom(const FlxMap *map);
FLX_API void flx_map_zoom(FlxMap *map, double factor, const FlxPoint *fixed);
FLX_API void flx_map_pan(FlxMap *map, double dx, double dy);

/* Pans, if need be, until the selection is in view. */
FLX_API void flx_map_reveal(FlxMap *map);

/* Where a position on one of the disk's tracks is painted. */
FLX_API FlxPoint flx_map_locate(const FlxMap *map, const FlxTrack *track, double position);

/* What is painted at a point. A record's marker stands for the record, and an entry of the legend
 * for the next record of its kind after the selected one. */
FLX_API FlxMapHit flx_map_hit(const FlxMap *map, FlxPoint point);

/* A few lines of plain text on what is at a point, the first a heading; or NULL. */
FLX_API char *flx_map_describe_at(const FlxMap *map, FlxPoint point);

/* The same for a track or one of its records. */
FLX_API char *flx_map_describe(const FlxMap *map, FlxMapHit hit);

/* The selection's neighbour, so many records `along` its track or so many rows `across`. */
FLX_API FlxMapHit flx_map_step(const FlxMap *map, int along, int across);

/* The whole medium as a picture of its own, with a background and a title, at any zoom. */
#define FLX_MAP_PAGE_WIDTH 900
#define FLX_MAP_PAGE_HEIGHT 640
FLX_API void flx_map_paint_page(FlxMap *map, FlxPainter *painter);

/* That picture as one <svg> element, for a file or an HTML page. */
FLX_API char *flx_map_to_svg(FlxMap *map, FlxTheme theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxBandMap, flx_band_map_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxMap, flx_map_free)

G_END_DECLS
