/* The timeline's plot: a dot for each interval, at its middle and as high as it is long. */
#include "flx-timeline-scene.h"

#include <math.h>

/* With more in view than this, an even sample is plotted: it looks the same. */
#define MOST_PLOTTED 500000
#define SHADES 64
#define IN_BAND 0x80000000U

static bool in_band(const FlxScene *scene, double interval_ns)
{
    return interval_ns >= scene->band.from_ns && interval_ns < scene->band.to_ns;
}

static FlxColor dot_color(const FlxScene *scene, FlxTheme theme, bool lit)
{
    const FlxColor color = flx_role_color(lit ? FLX_ROLE_BAND : FLX_ROLE_FLUX, theme);
    const bool fades = !lit && scene->band.to_ns > 0;
    return flx_color_mix(color, flx_role_color(FLX_ROLE_BACKGROUND, theme), fades ? 0.45 : 0);
}

/* Counts the dots on each pixel. A dot is two of them square, so that a lone one shows. */
static void count_dots(const FlxScene *scene, uint32_t first, uint32_t end, uint32_t *counts)
{
    const FlxTimeline *timeline = scene->timeline;
    const FlxLane *lane = flx_scene_lane(scene);
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    const int width = (int)plot.width;
    const int height = (int)plot.height;
    const double x_scale = 1 / flx_scene_ns_per_pixel(scene);
    const double y_scale = height / timeline->tallest_ns;

    /* Dots are scattered within their tick, or they would line up in stripes. */
    const double tick =
        timeline->flux->tick_ns < timeline->tallest_ns / 20 ? timeline->flux->tick_ns : 0;
    const uint32_t golden = 2654435769U;
    const uint32_t stride = 1 + (end - first) / (MOST_PLOTTED / timeline->n_lanes);
    for (uint32_t i = first - first % stride; i < end; i += stride) {
        const double interval = lane->times[i + 1] - lane->times[i];
        const double scatter = (int32_t)(i * golden) * (tick / 0x1p32);
        const double x = (lane->times[i] + interval / 2 - scene->view.from) * x_scale;
        const double y = height - (interval + scatter) * y_scale - 0.5;
        if (x < 0 || x >= width)
            continue;
        uint32_t *count = counts + (ptrdiff_t)CLAMP(y, 2, height - 2) * width + (int)x;
        *count = (*count + 1) | (in_band(scene, interval) ? IN_BAND : 0);
    }
}

static uint32_t join(uint32_t a, uint32_t b)
{
    return ((a + b) & ~IN_BAND) | ((a | b) & IN_BAND);
}

/* On a fine screen a dot keeps its size, or it would be too faint to see. */
static void paint_enlarged(FlxPainter *painter, FlxRect area, const uint32_t *pixels)
{
    const size_t scale = (size_t)painter->scale;
    const size_t width = (size_t)area.width;
    const size_t rows = (size_t)area.height * scale;
    g_autofree uint32_t *fine = scale > 1 ? g_new(uint32_t, rows * width * scale) : NULL;
    uint32_t *out = fine;
    for (size_t y = 0; fine && y < rows; y++) {
        const uint32_t *row = pixels + y / scale * width;
        for (size_t x = 0; x < width; x++) {
            for (size_t i = 0; i < scale; i++)
                *out++ = row[x];
        }
    }
    painter->image(painter, area, fine ? fine : pixels);
}

static void paint_cloud(const FlxScene *scene, FlxPainter *painter, uint32_t first, uint32_t end)
{
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    const size_t width = (size_t)plot.width;
    const size_t size = width * (size_t)plot.height;
    g_autofree uint32_t *pixels = g_new0(uint32_t, size);
    count_dots(scene, first, end, pixels);

    const FlxColor background = flx_role_color(FLX_ROLE_BACKGROUND, painter->theme);
    const FlxColor text = flx_role_color(FLX_ROLE_TEXT, painter->theme);
    const double dense = CLAMP(0.5 * (end - first) / (double)width, 3, SHADES);
    uint32_t shades[2][SHADES];
    for (int lit = 0; lit < 2; lit++) {
        const FlxColor color = dot_color(scene, painter->theme, lit);
        for (int count = 0; count < SHADES; count++) {
            const double depth = fmin(log(MAX(count, 1)) / log(dense), 1);
            const FlxColor deep = flx_color_mix(color, text, lit ? 0 : 0.3 * depth);
            const double share = !count ? 0 : lit ? 1 : 0.55 + 0.45 * depth;
            shades[lit][count] =
                0xff000000U | flx_color_rgb(flx_color_mix(background, deep, share));
        }
    }
    /* Backwards, so that the counts above and to the left are not pixels yet. */
    for (size_t i = size; i-- > 0;) {
        const uint32_t count = i <= width ? 0
                                          : join(join(pixels[i], pixels[i - 1]),
                                                 join(pixels[i - width], pixels[i - width - 1]));
        pixels[i] = shades[count >= IN_BAND][MIN(count & ~IN_BAND, SHADES - 1)];
    }
    paint_enlarged(painter, plot, pixels);
}

static FlxPoint dot_of(const FlxScene *scene, uint32_t interval)
{
    const double *times = flx_scene_lane(scene)->times + interval;
    return (FlxPoint){flx_scene_x(scene, (times[0] + times[1]) / 2),
                      flx_scene_y(scene, times[1] - times[0])};
}

static double pixels_per_interval(const FlxScene *scene)
{
    return scene->timeline->end / MAX(flx_scene_lane(scene)->count, 1) /
           flx_scene_ns_per_pixel(scene);
}

static double dot_radius(const FlxScene *scene)
{
    return CLAMP(pixels_per_interval(scene) / 3, 1.3, 3);
}

static void paint_guides(const FlxScene *scene, FlxPainter *painter)
{
    const FlxTimeline *timeline = scene->timeline;
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    const FlxColor ink = flx_role_color(FLX_ROLE_DIM_TEXT, painter->theme);
    for (int cells = 1;
         timeline->cell_ns > 0 && (cells + 0.8) * timeline->cell_ns < timeline->tallest_ns;
         cells++) {
        const double y = floor(flx_scene_y(scene, (cells + 0.5) * timeline->cell_ns));
        flx_paint_rect(painter, (FlxRect){plot.x, y, plot.width, 1},
                       flx_color_with_alpha(ink, 0.2));
    }
    if (scene->band.to_ns > 0) {
        const double top = round(flx_scene_y(scene, scene->band.to_ns));
        const double bottom = round(flx_scene_y(scene, fmax(scene->band.from_ns, 0)));
        flx_paint_rect(painter, (FlxRect){plot.x, top, plot.width, fmax(bottom - top, 1)},
                       flx_color_with_alpha(flx_role_color(FLX_ROLE_BAND, painter->theme), 0.1));
    }
}

/* An interval that is off the scale is a bar along the top, as long as it lasts. */
static void paint_dropouts(const FlxScene *scene, FlxPainter *painter, uint32_t first, uint32_t end)
{
    const double *times = flx_scene_lane(scene)->times;
    const double least = fmax(scene->timeline->tallest_ns, flx_scene_ns_per_pixel(scene));
    for (uint32_t i = first; i < end; i++) {
        const double interval = times[i + 1] - times[i];
        if (interval <= least)
            continue;
        const FlxRect box =
            flx_scene_box(scene, FLX_ROW_INTERVALS, (FlxPeriod){times[i], times[i + 1]});
        flx_paint_rect(painter, (FlxRect){box.x, box.y + 1, box.width, 4},
                       flx_role_color(in_band(scene, interval) ? FLX_ROLE_BAND : FLX_ROLE_STRAY,
                                      painter->theme));
    }
}

void flx_scene_paint_intervals(const FlxScene *scene, FlxPainter *painter)
{
    const FlxLane *lane = flx_scene_lane(scene);
    const uint32_t first = MAX(flx_lane_transition_at(lane, scene->view.from), 1) - 1;
    const uint32_t end = flx_lane_transition_at(lane, scene->view.to);
    const bool crowded = end - first > scene->rows[0].width / 2;
    if (crowded)
        paint_cloud(scene, painter, first, end);
    paint_guides(scene, painter);
    if (end - first < MOST_PLOTTED)
        paint_dropouts(scene, painter, first, end);
    for (uint32_t i = first; !crowded && i < end; i++) {
        const bool lit = in_band(scene, lane->times[i + 1] - lane->times[i]);
        painter->dot(painter, dot_of(scene, i), dot_radius(scene) + (lit ? 0.7 : 0),
                     dot_color(scene, painter->theme, lit));
    }
}

/* From far off they would hide the plot, so they shrink to its foot, and then go. */
static void paint_preambles(const FlxScene *scene, FlxPainter *painter)
{
    const double farthest_cells = 1500; /* in a pixel */
    const GArray *preambles = scene->timeline->pass->preambles;
    const double *times = flx_scene_lane(scene)->times;
    const bool shown = flx_scene_ns_per_pixel(scene) < farthest_cells * scene->timeline->cell_ns;
    for (guint i = 0; shown && i < preambles->len; i++) {
        const FlxPreamble *preamble = &g_array_index(preambles, FlxPreamble, i);
        if (preamble->lane != scene->lane || times[preamble->end] < scene->view.from ||
            times[preamble->first] > scene->view.to)
            continue;
        const FlxRole role = preamble->kind == FLX_MARK_ID ? FLX_ROLE_ID_MARK : FLX_ROLE_DATA_MARK;
        const FlxColor color = flx_role_color(role, painter->theme);
        const FlxRect box = flx_scene_box(
            scene, FLX_ROW_INTERVALS, (FlxPeriod){times[preamble->first], times[preamble->end]});
        if (box.width > 2)
            flx_paint_rect(painter, box, flx_color_with_alpha(color, 0.2));
        flx_paint_rect(painter, (FlxRect){box.x, box.y + box.height - 3, box.width, 3}, color);
    }
}

void flx_scene_paint_marks(const FlxScene *scene, FlxPainter *painter)
{
    const FlxTimeline *timeline = scene->timeline;
    const FlxLane *lane = flx_scene_lane(scene);
    const GArray *marks = timeline->pass->marks;
    const bool close = flx_scene_ns_per_pixel(scene) < 16 * timeline->cell_ns;
    paint_preambles(scene, painter);
    for (guint i = 0; !scene->lane && i < 2 * marks->len; i++) {
        const FlxMark mark = g_array_index(marks, FlxMark, i / 2);
        const size_t interval =
            mark.interval + i % 2 * (size_t)timeline->flux->count; /* and its repeat */
        if (interval >= lane->count)
            continue;
        const FlxPeriod period = {lane->times[interval], lane->times[interval + 1]};
        if (period.to < scene->view.from || period.from > scene->view.to)
            continue;
        const FlxRole role = mark.kind == FLX_MARK_ID ? FLX_ROLE_ID_MARK : FLX_ROLE_DATA_MARK;
        const FlxColor color = flx_role_color(role, painter->theme);
        const FlxColor ink = in_band(scene, period.to - period.from)
                                 ? dot_color(scene, painter->theme, true)
                                 : color;
        const FlxPoint at = dot_of(scene, (uint32_t)interval);
        if (!close) {
            flx_paint_rect(painter, (FlxRect){round(at.x) - 1, round(at.y) - 1, 2, 3}, ink);
            continue;
        }
        FlxRect box = flx_scene_box(scene, FLX_ROW_INTERVALS, period);
        box.height += scene->rows[FLX_ROW_PULSES].height;
        flx_paint_rect(painter, box, flx_color_with_alpha(color, box.width < 3 ? 0.4 : 0.16));
        painter->dot(painter, at, dot_radius(scene) + 1.5, ink);
    }
}

/* The magnetisation, which turns over at each transition. */
void flx_scene_paint_pulses(const FlxScene *scene, FlxPainter *painter)
{
    const FlxLane *lane = flx_scene_lane(scene);
    const FlxRect row = scene->rows[FLX_ROW_PULSES];
    const uint32_t first = MAX(flx_lane_transition_at(lane, scene->view.from), 1) - 1;
    const uint32_t end = flx_lane_transition_at(lane, scene->view.to);
    for (uint32_t i = first; row.height > 7 && i < MIN(end, first + 2 * (uint32_t)row.width); i++) {
        const FlxPeriod period = {lane->times[i], lane->times[i + 1]};
        const FlxRect box = flx_scene_box(scene, FLX_ROW_PULSES, period);
        const FlxColor color =
            dot_color(scene, painter->theme, in_band(scene, period.to - period.from));
        flx_paint_rect(painter, (FlxRect){box.x, box.y + 3, 1, box.height - 6}, color);
        flx_paint_rect(painter,
                       (FlxRect){box.x, i % 2 ? box.y + 3 : box.y + box.height - 4, box.width, 1},
                       color);
    }
}
