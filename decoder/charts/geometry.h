/* Where things are on a map. Each side of the medium is a panel of lanes: a lane is a track, or
 * one turn of a track that takes several. Lanes are numbered on from one panel to the next. */
#pragma once

#include <fluxlens/map.h>
#include <math.h>

/* A real spiral has far more turns, which no image records. This many stay legible. */
#define FLX_SPIRAL_TURNS 12
#define FLX_MAX_PANELS 2
#define FLX_MAX_ARCS (FLX_SPIRAL_TURNS + 2)

/* A stretch of a lane. `from` and `to` run from 0 to 1. */
typedef struct {
    uint32_t lane;
    double from;
    double to;
} FlxArc;

typedef struct {
    FlxShape shape;
    bool round;
    uint32_t n_panels;
    uint32_t turns;    /* lanes to a track */
    uint32_t n_lanes;  /* in a panel */
    GArray *numbers;   /* int32_t: the track numbers of a panel, ascending */
    GPtrArray *tracks; /* panel after panel; NULL where the disk has none */

    FlxRect viewport;
    double zoom;
    FlxPoint focus; /* what is in the viewport's middle, as shares of the whole */

    /* These follow from the three above, in pixels. */
    FlxRect panels[FLX_MAX_PANELS]; /* each fits its lanes exactly */
    double pitch;                   /* from lane to lane */
    double inset;                   /* the share of a lane that is left clear at each edge */
    double radius;                  /* of the outer edge */
    double straight;                /* half the length of a loop's straight runs */
} FlxGeometry;

void flx_geometry_init(FlxGeometry *geometry, const FlxDisk *disk, FlxMapLayout layout);
void flx_geometry_clear(FlxGeometry *geometry);

/* Call after changing the viewport, zoom or focus. Brings the last two within their limits. */
void flx_geometry_update(FlxGeometry *geometry);

static inline uint32_t flx_geometry_all_lanes(const FlxGeometry *geometry)
{
    return geometry->n_panels * geometry->n_lanes;
}

static inline const FlxTrack *flx_geometry_track(const FlxGeometry *geometry, uint32_t lane)
{
    return geometry->tracks->pdata[lane / geometry->turns];
}

/* The position on its track of a point of a lane. */
static inline double flx_geometry_position(const FlxGeometry *geometry, uint32_t lane, double along)
{
    return (lane % geometry->turns + along) / geometry->turns;
}

/* Cuts a stretch of a track at the ends of lanes, and gives how many arcs that makes: none when
 * the track is not on the map. The first arc starts at `position`. */
size_t flx_geometry_split(const FlxGeometry *geometry, const FlxTrack *track, double position,
                          double sweep, FlxArc arcs[FLX_MAX_ARCS]);

/* `across` is 0 at the lane's outer or upper edge, and 1 at the other. */
FlxPoint flx_geometry_point(const FlxGeometry *geometry, uint32_t lane, double along,
                            double across);

/* Pixels from a lane's start to its end. */
double flx_geometry_length(const FlxGeometry *geometry, uint32_t lane);

/* Appends the FlxPoints of a line that follows an arc; `from` may exceed `to`. */
void flx_geometry_trace(const FlxGeometry *geometry, FlxArc arc, double across, GArray *points);

/* Sets `points` to an arc's closed outline, with `inset` of the lane left out at each edge. */
void flx_geometry_outline(const FlxGeometry *geometry, FlxArc arc, double inset, GArray *points);

/* The length of a loop's two bends together, along the middle of the tape. */
static inline double flx_geometry_bends(const FlxGeometry *geometry)
{
    return 2 * G_PI * (geometry->radius - geometry->n_lanes * geometry->pitch / 2);
}

/* A point as a panel sees it. */
typedef struct {
    float depth; /* lanes from the panel's first edge; outside 0 to n_lanes when on none */
    float along; /* outside 0 to 1 when beside the rows */
    float pixel; /* how far along a pixel reaches here */
} FlxSpot;

#define FLX_SPOT_BATCH 4

/* The spots of a few points in a row, `step` apart: the inverse of flx_geometry_point. They are
 * worked out side by side, since a screen needs one for nearly every pixel. */
void flx_geometry_spots(const FlxGeometry *geometry, uint32_t panel, FlxPoint first, float step,
                        size_t batches, FlxSpot *spots);
