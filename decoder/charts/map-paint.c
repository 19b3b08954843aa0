#include "charts/map-private.h"

static void fill_arc(const FlxMap *map, FlxPainter *painter, FlxArc arc, FlxColor color,
                     FlxPattern pattern, GArray *points)
{
    flx_geometry_outline(&map->geometry, arc, map->geometry.inset, points);
    painter->fill(painter, (const FlxPoint *)points->data, points->len, color, pattern);
}

static void fill_strip(const FlxMap *map, FlxPainter *painter, uint32_t lane, const FlxStrip *strip,
                       GArray *points)
{
    for (guint i = 0; i + 1 < strip->segments->len; i++) {
        const FlxSegment *segment = &g_array_index(strip->segments, FlxSegment, i);
        fill_arc(map, painter, (FlxArc){lane, segment->from, segment->to}, segment->color,
                 FLX_PATTERN_SOLID, points);
    }
}

static void fill_lanes(const FlxMap *map, FlxPainter *painter)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    for (uint32_t i = 0; i < flx_geometry_all_lanes(&map->geometry); i++) {
        const FlxLane *lane = &map->lanes[i];
        const FlxArc whole = {i, 0, 1};
        fill_arc(map, painter, whole, flx_role_color(FLX_ROLE_SURFACE, painter->theme),
                 FLX_PATTERN_SOLID, points);
        if (lane->pattern != FLX_PATTERN_SOLID)
            fill_arc(map, painter, whole, flx_map_pattern_color(painter->theme), lane->pattern,
                     points);
        fill_strip(map, painter, i, &lane->records, points);
        fill_strip(map, painter, i, &lane->band, points);
    }
}

/* On a round map the arcs of a stretch meet, so they get one outline. */
static void outline(const FlxMap *map, FlxPainter *painter, FlxMapHit hit, FlxColor color,
                    double width)
{
    const FlxGeometry *geometry = &map->geometry;
    if (!hit.record && geometry->shape != FLX_SHAPE_TRACKS)
        return; /* that track is the whole medium */
    FlxArc arcs[FLX_MAX_ARCS];
    size_t count = flx_geometry_split(geometry, hit.track, hit.record ? hit.record->position : 0,
                                      hit.record ? hit.record->sweep : 1, arcs);
    if (geometry->round && count > 1) {
        arcs[0].to = (double)(count - 1) + arcs[count - 1].to;
        count = 1;
    }
    const double outset = 1 / geometry->pitch;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    for (size_t i = 0; i < count; i++) {
        flx_geometry_outline(geometry, arcs[i], geometry->inset - outset, points);
        const FlxPoint first = g_array_index(points, FlxPoint, 0);
        g_array_append_val(points, first);
        painter->stroke(painter, (const FlxPoint *)points->data, points->len, color, width);
    }
}

/* A record of a few pixels is hard to find by its outline, so it gets sights as well. */
static void paint_sights(FlxPainter *painter, FlxPoint at, FlxColor color, double width)
{
    for (int quarter = 0; quarter < 4; quarter++) {
        const double dx = quarter & 1 ? 1 : -1;
        const double dy = quarter & 2 ? 1 : -1;
        const FlxPoint corner[] = {{at.x + 11 * dx, at.y + 5 * dy},
                                   {at.x + 11 * dx, at.y + 11 * dy},
                                   {at.x + 5 * dx, at.y + 11 * dy}};
        painter->stroke(painter, corner, G_N_ELEMENTS(corner), color, width);
    }
}

static void paint_selection(const FlxMap *map, FlxPainter *painter)
{
    const FlxMapHit hit = {.track = map->track, .record = map->record};
    const FlxColor halo = flx_role_color(FLX_ROLE_BACKGROUND, painter->theme);
    const FlxColor ink = flx_role_color(FLX_ROLE_TEXT, painter->theme);
    if (!map->record) {
        outline(map, painter, hit, flx_role_color(FLX_ROLE_SELECTION, painter->theme), 1.5);
        return;
    }
    const bool small = map->geometry.pitch < FLX_SIGHTS_PITCH;
    outline(map, painter, hit, halo, small ? 2 : 4);
    outline(map, painter, hit, ink, small ? 1 : 2);
    if (small) {
        const FlxPoint at = flx_map_locate(map, map->track, flx_record_middle(map->record));
        paint_sights(painter, at, halo, 4);
        paint_sights(painter, at, ink, 2);
    }
}

void flx_map_paint(FlxMap *map, FlxPainter *painter)
{
    g_return_if_fail(map != NULL && painter != NULL);

    flx_map_make_lanes(map, painter->theme);
    g_array_set_size(map->targets, 0);
    painter->clip(painter, &map->geometry.viewport);
    if (painter->image)
        flx_map_shade(map, painter);
    else
        fill_lanes(map, painter);
    if (map->geometry.round)
        flx_map_paint_rims(map, painter);
    flx_map_paint_labels(map, painter);
    painter->clip(painter, NULL);

    /* With the whole medium in view, what marks a record at its edge may overhang. */
    painter->clip(painter, map->geometry.zoom > 1 ? &map->geometry.viewport : &map->area);
    if (!map->band)
        flx_map_paint_outlines(map, painter);
    if (map->track)
        paint_selection(map, painter);
    flx_map_paint_markers(map, painter);
    if (!map->band)
        flx_map_paint_titles(map, painter);
    painter->clip(painter, NULL);
    if (!map->geometry.round)
        flx_map_paint_row_axes(map, painter);
    if (map->legend.width > 0)
        flx_map_paint_legend(map, painter);
}

void flx_map_paint_hover(const FlxMap *map, FlxPainter *painter, FlxMapHit hit)
{
    g_return_if_fail(map != NULL && painter != NULL);
    if (!hit.track)
        return;
    painter->clip(painter, &map->geometry.viewport);
    outline(map, painter, hit, flx_role_color(FLX_ROLE_TEXT, painter->theme), 1);
    painter->clip(painter, NULL);
}
