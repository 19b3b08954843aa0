/* A view of a timeline: records above, each interval as a dot, and below them, as the zoom allows,
 * pulses, cells, bits and bytes. A tape has those five rows for each of its lanes. */
#pragma once

#include "flx-selection.h"
#include "flx-timeline.h"

#include <fluxlens/paint.h>

G_BEGIN_DECLS

typedef enum {
    FLX_ROW_RECORDS,
    FLX_ROW_INTERVALS,
    FLX_ROW_PULSES,
    FLX_ROW_CELLS,
    FLX_ROW_BITS,
    FLX_ROW_BYTES,
    FLX_ROW_AXIS,
    FLX_ROW_OVERVIEW,
    FLX_ROW_COUNT,
} FlxRow;

/* Above the rows. */
#define FLX_SCENE_KEY_HEIGHT 22

/* All that one frame shows. */
typedef struct {
    const FlxTimeline *timeline;
    FlxPeriod view;
    const FlxBlock *selected; /* or NULL */
    FlxPeriod picked;         /* the selected bytes or flux; empty for none */
    FlxRange picked_bytes;    /* of the selected block's frame, when those are what is picked */
    FlxBand band;
    uint32_t lane;               /* whose rows these are */
    FlxRect rows[FLX_ROW_COUNT]; /* equally wide; those that the zoom hides have no height */
} FlxScene;

/* Sets `rows`, to suit the view. */
void flx_scene_lay_out(FlxScene *scene, FlxRect area);

/* The same scene with another lane's rows. */
FlxScene flx_scene_of_lane(const FlxScene *scene, uint32_t lane);

/* That of the lane at a height, or of the nearest. */
FlxScene flx_scene_at(const FlxScene *scene, double y);

static inline const FlxLane *flx_scene_lane(const FlxScene *scene)
{
    return &scene->timeline->lanes[scene->lane];
}

/* The first of a block's bytes, from `byte` on, that is on the scene's lane. */
size_t flx_scene_next_byte(const FlxScene *scene, const FlxBlock *block, size_t byte);

/* The byte on the scene's lane that passes at a time; empty for none. */
FlxRange flx_scene_byte_at(const FlxScene *scene, const FlxBlock *block, double time);

/* The blocks in a period, with the selected reading before others of the same flux.
 * Free the array only. */
GPtrArray *flx_scene_blocks(const FlxScene *scene, FlxPeriod period);

static inline double flx_scene_ns_per_pixel(const FlxScene *scene)
{
    return (scene->view.to - scene->view.from) / scene->rows[0].width;
}

static inline double flx_scene_x(const FlxScene *scene, double time)
{
    return scene->rows[0].x + (time - scene->view.from) / flx_scene_ns_per_pixel(scene);
}

static inline double flx_scene_time(const FlxScene *scene, double x)
{
    return scene->view.from + (x - scene->rows[0].x) * flx_scene_ns_per_pixel(scene);
}

/* Where an interval's dot goes. Those that are off the scale sit at its top. */
static inline double flx_scene_y(const FlxScene *scene, double interval_ns)
{
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    return plot.y + MAX(plot.height * (1 - interval_ns / scene->timeline->tallest_ns), 3);
}

/* The part of a row that a period takes, in whole pixels, and at least one. */
FlxRect flx_scene_box(const FlxScene *scene, FlxRow row, FlxPeriod period);

void flx_scene_paint(const FlxScene *scene, FlxPainter *painter);

/* Lines on what is at a point, or NULL. */
char *flx_scene_describe(const FlxScene *scene, FlxPoint at);

/* The parts of flx_scene_paint, for one lane. The first also lays the plot's background. */
void flx_scene_paint_intervals(const FlxScene *scene, FlxPainter *painter);
void flx_scene_paint_marks(const FlxScene *scene, FlxPainter *painter);
void flx_scene_paint_pulses(const FlxScene *scene, FlxPainter *painter);
void flx_scene_paint_bytes(const FlxScene *scene, FlxPainter *painter, const FlxBlock *block);

G_END_DECLS
