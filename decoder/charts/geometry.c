#include "charts/geometry.h"

#define LOOP_ROWS 8
/* Track numbers that a disk skips get empty lanes, up to this many lanes in all. */
#define MAX_FILLED_LANES 256
#define MAX_ROW_PITCH 34
#define PANEL_GAP 14
/* Room around a round panel for its rim and the index's label. */
#define RIM 16
/* A line strays no more than this many pixels from the curve that it follows. */
#define TOLERANCE 0.08

static void list_numbers(FlxGeometry *geometry, const FlxDisk *disk)
{
    GArray *numbers = geometry->numbers;
    int32_t last = 0;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const int32_t number = ((const FlxTrack *)disk->tracks->pdata[i])->number;
        if (i && number == last)
            continue;
        const bool fills = i && (int64_t)number - last + numbers->len <= MAX_FILLED_LANES;
        for (int32_t skipped = last + 1; fills && skipped < number; skipped++)
            g_array_append_val(numbers, skipped);
        g_array_append_val(numbers, number);
        last = number;
    }
    if (!numbers->len)
        g_array_append_val(numbers, last);
}

void flx_geometry_init(FlxGeometry *geometry, const FlxDisk *disk, FlxMapLayout layout)
{
    *geometry = (FlxGeometry){
        .shape = disk->medium->shape,
        .round = layout == FLX_MAP_SURFACE,
        .n_panels = CLAMP(disk->n_sides, 1, FLX_MAX_PANELS),
        .turns = 1,
        .numbers = g_array_new(FALSE, FALSE, sizeof(int32_t)),
        .tracks = g_ptr_array_new(),
        .zoom = 1,
    };
    if (geometry->shape == FLX_SHAPE_SPIRAL)
        geometry->turns = FLX_SPIRAL_TURNS;
    else if (geometry->shape == FLX_SHAPE_LOOP && !geometry->round)
        geometry->turns = LOOP_ROWS;
    list_numbers(geometry, disk);
    geometry->n_lanes = geometry->numbers->len * geometry->turns;
    for (uint32_t side = 0; side < geometry->n_panels; side++) {
        for (guint i = 0; i < geometry->numbers->len; i++) {
            const int32_t number = g_array_index(geometry->numbers, int32_t, i);
            g_ptr_array_add(geometry->tracks,
                            (void *)flx_disk_find_track(disk, number, (int32_t)side));
        }
    }
}

void flx_geometry_clear(FlxGeometry *geometry)
{
    g_array_unref(geometry->numbers);
    g_ptr_array_unref(geometry->tracks);
}

/* The size of a panel, with no zoom, in a share of the viewport. */
static FlxPoint fit_panel(FlxGeometry *geometry, double width, double height)
{
    if (!geometry->round) {
        geometry->pitch = fmin(height / geometry->n_lanes, MAX_ROW_PITCH);
        return (FlxPoint){width, geometry->pitch * geometry->n_lanes};
    }
    const bool loop = geometry->shape == FLX_SHAPE_LOOP;
    const double room = fmax(fmin(width - RIM, height - RIM * 1.5), 2);
    const double radius = loop ? fmin(room / 2, fmax(width / 4.4, 1)) : room / 2;
    const double lanes = geometry->n_lanes + (geometry->shape == FLX_SHAPE_SPIRAL);
    geometry->radius = radius;
    geometry->straight = loop ? CLAMP((width - RIM) / 2 - radius, 0, 1.6 * radius) : 0;
    geometry->pitch = radius * fmin(0.7 / lanes, loop ? 0.36 : 0.2);
    return (FlxPoint){2 * (radius + geometry->straight), 2 * radius};
}

void flx_geometry_update(FlxGeometry *geometry)
{
    const FlxRect view = geometry->viewport;
    const double gaps = PANEL_GAP * (geometry->n_panels - 1);
    const double share = fmax((view.width - gaps) / geometry->n_panels, 1);
    const FlxPoint size = fit_panel(geometry, share, view.height);
    const double widest_pitch = 72;
    const double zoom = CLAMP(geometry->zoom, 1, fmax(widest_pitch / geometry->pitch, 8));
    geometry->zoom = zoom;
    geometry->pitch *= zoom;
    geometry->radius *= zoom;
    geometry->straight *= zoom;

    /* Gaps between lanes that are only a pixel or two apart would shimmer. */
    const double gap = CLAMP((geometry->pitch - 2.5) * 0.4, 0, 1 + geometry->pitch / 16);
    geometry->inset = geometry->shape == FLX_SHAPE_SPIRAL ? 0.13 : gap / geometry->pitch / 2;

    /* The medium may not be panned out of sight. */
    const double slack = geometry->round ? 2 * RIM : 0;
    const double wide = view.width - share + size.x + slack / zoom;
    const FlxPoint reach = {fmax(fmin(wide, view.width) / view.width - 1 / zoom, 0) / 2,
                            fmax(fmin(size.y + slack, view.height) / view.height - 1 / zoom, 0) /
                                2};
    geometry->focus.x = CLAMP(geometry->focus.x, 0.5 - reach.x, 0.5 + reach.x);
    geometry->focus.y = CLAMP(geometry->focus.y, 0.5 - reach.y, 0.5 + reach.y);

    for (uint32_t i = 0; i < geometry->n_panels; i++) {
        const double x = i * (share + PANEL_GAP) + (share - size.x) / 2;
        const double y = (view.height - size.y) / 2 + (geometry->round ? RIM / 4.0 : 0);
        geometry->panels[i] = (FlxRect){
            view.x + view.width / 2 + (x - geometry->focus.x * view.width) * zoom,
            view.y + view.height / 2 + (y - geometry->focus.y * view.height) * zoom,
            size.x * zoom,
            size.y * zoom,
        };
    }
}

static int compare_numbers(const void *a, const void *b)
{
    const int32_t first = *(const int32_t *)a;
    const int32_t second = *(const int32_t *)b;
    return (first > second) - (first < second);
}

size_t flx_geometry_split(const FlxGeometry *geometry, const FlxTrack *track, double position,
                          double sweep, FlxArc arcs[FLX_MAX_ARCS])
{
    guint slot = 0;
    if ((uint32_t)track->side >= geometry->n_panels || !isfinite(position) ||
        !g_array_binary_search(geometry->numbers, &track->number, compare_numbers, &slot))
        return 0;

    const uint32_t turns = geometry->turns;
    const uint32_t first_lane = (uint32_t)track->side * geometry->n_lanes + slot * turns;
    const double from = (position - floor(position)) * turns;
    double to = from + fmin(fmax(sweep, 0), 1) * turns;
    if (geometry->shape == FLX_SHAPE_SPIRAL)
        to = fmin(to, turns);
    size_t count = 0;
    for (uint32_t turn = (uint32_t)from; !count || turn < to - 1e-9; turn++) {
        arcs[count++] =
            (FlxArc){first_lane + turn % turns, fmax(from - turn, 0), fmin(to - turn, 1)};
    }
    return count;
}

/* Splits a way round a loop into the share of a turn that it bends through, and how far right of
 * the middle its straight runs take it. */
static double follow_loop(const FlxGeometry *geometry, double along, double *run)
{
    const double straight = geometry->straight;
    const double bend = flx_geometry_bends(geometry) / 2;
    const double way = (along - floor(along)) * (2 * bend + 4 * straight);
    *run = fmin(way, straight) - CLAMP(way - straight - bend, 0, 2 * straight) +
           fmax(way - 3 * straight - 2 * bend, 0);
    return (CLAMP(way - straight, 0, bend) + CLAMP(way - 3 * straight - bend, 0, bend)) / bend / 2;
}

FlxPoint flx_geometry_point(const FlxGeometry *geometry, uint32_t lane, double along, double across)
{
    const FlxRect box = geometry->panels[lane / geometry->n_lanes];
    double depth = lane % geometry->n_lanes + across;
    if (!geometry->round)
        return (FlxPoint){box.x + along * box.width, box.y + depth * geometry->pitch};

    double run = 0;
    if (geometry->shape == FLX_SHAPE_SPIRAL)
        depth += along;
    else if (geometry->straight > 0)
        along = follow_loop(geometry, along, &run);
    const double radius = geometry->radius - depth * geometry->pitch;
    return (FlxPoint){box.x + box.width / 2 + run + radius * sin(2 * G_PI * along),
                      box.y + box.height / 2 - radius * cos(2 * G_PI * along)};
}

double flx_geometry_length(const FlxGeometry *geometry, uint32_t lane)
{
    if (!geometry->round)
        return geometry->panels[0].width;
    const double depth = lane % geometry->n_lanes + 0.5;
    return 2 * G_PI * (geometry->radius - depth * geometry->pitch) + 4 * geometry->straight;
}

void flx_geometry_trace(const FlxGeometry *geometry, FlxArc arc, double across, GArray *points)
{
    const double pixels = fabs(arc.to - arc.from) * flx_geometry_length(geometry, arc.lane);
    const int steps =
        geometry->round ? 1 + (int)(pixels / sqrt(4 * TOLERANCE * geometry->radius)) : 1;
    for (int i = 0; i <= steps; i++) {
        const double along = arc.from + (arc.to - arc.from) * i / steps;
        const FlxPoint point = flx_geometry_point(geometry, arc.lane, along, across);
        g_array_append_val(points, point);
    }
}

void flx_geometry_outline(const FlxGeometry *geometry, FlxArc arc, double inset, GArray *points)
{
    g_array_set_size(points, 0);
    flx_geometry_trace(geometry, arc, inset, points);
    flx_geometry_trace(geometry, (FlxArc){arc.lane, arc.to, arc.from}, 1 - inset, points);
}
