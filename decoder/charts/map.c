#include "charts/map-private.h"

#define LEGEND_WIDTH 146
#define NARROWEST_WITH_LEGEND 330

/* Room for the rows' axes. */
#define TRACK_AXIS 34
#define POSITION_AXIS 20

static void view_changed(FlxMap *map)
{
    flx_geometry_update(&map->geometry);
    map->pixels_scale = 0;
    g_array_set_size(map->targets, 0);
}

static void lay_out(FlxMap *map)
{
    FlxRect view = map->area;
    const double legend = view.width >= NARROWEST_WITH_LEGEND ? LEGEND_WIDTH : 0;
    view.width -= legend;
    map->legend = (FlxRect){view.x + view.width, view.y, legend, view.height};
    if (!map->geometry.round) {
        const double top = map->geometry.n_panels > 1 ? FLX_LINE_HEIGHT + 6 : 8;
        view = (FlxRect){view.x + TRACK_AXIS, view.y + top, view.width - TRACK_AXIS - 4,
                         view.height - top - POSITION_AXIS};
    }
    map->geometry.viewport = (FlxRect){round(view.x), round(view.y), fmax(round(view.width), 1),
                                       fmax(round(view.height), 1)};
    view_changed(map);
}

FlxMap *flx_map_new(const FlxDisk *disk, FlxMapLayout layout, FlxMapColoring coloring)
{
    g_return_val_if_fail(disk != NULL, NULL);

    FlxMap *map = g_new0(FlxMap, 1);
    map->disk = flx_disk_ref(disk);
    map->coloring = coloring;
    map->area = (FlxRect){0, 0, FLX_MAP_PAGE_WIDTH, FLX_MAP_PAGE_HEIGHT};
    map->lit = g_hash_table_new(NULL, NULL);
    map->targets = g_array_new(FALSE, FALSE, sizeof(FlxTarget));
    flx_geometry_init(&map->geometry, disk, layout);
    flx_map_find_regions(map);
    lay_out(map);
    return map;
}

void flx_map_free(FlxMap *map)
{
    if (!map)
        return;
    flx_map_drop_lanes(map);
    flx_geometry_clear(&map->geometry);
    flx_band_map_free(map->band);
    g_ptr_array_unref(map->regions);
    g_clear_pointer(&map->diagnoses, g_ptr_array_unref);
    flx_disk_unref(map->disk);
    g_hash_table_unref(map->lit);
    g_array_unref(map->targets);
    g_free(map->pixels);
    g_free(map);
}

void flx_map_set_layout(FlxMap *map, FlxMapLayout layout)
{
    g_return_if_fail(map != NULL);

    flx_map_drop_lanes(map);
    flx_geometry_clear(&map->geometry);
    flx_geometry_init(&map->geometry, map->disk, layout);
    flx_map_find_regions(map);
    lay_out(map);
}

void flx_map_set_coloring(FlxMap *map, FlxMapColoring coloring)
{
    g_return_if_fail(map != NULL);
    map->coloring = coloring;
    flx_map_drop_lanes(map);
}

void flx_map_set_selection(FlxMap *map, const FlxFile *file, const FlxTrack *track,
                           const FlxRecord *record)
{
    g_return_if_fail(map != NULL);

    if (file != map->file) {
        flx_map_drop_lanes(map);
        g_hash_table_remove_all(map->lit);
        for (guint i = 0; file && i < file->pieces->len; i++)
            g_hash_table_add(map->lit, (void *)g_array_index(file->pieces, FlxPiece, i).record);
    }
    map->file = file;
    map->track = record ? record->track : track;
    map->record = record;
}

void flx_map_set_band(FlxMap *map, FlxBandMap *band)
{
    g_return_if_fail(map != NULL);
    flx_band_map_free(map->band);
    map->band = band;
    flx_map_drop_lanes(map);
}

void flx_map_set_area(FlxMap *map, FlxRect area)
{
    g_return_if_fail(map != NULL);

    const FlxRect old = map->area;
    map->area = area;
    if (old.x != area.x || old.y != area.y || old.width != area.width || old.height != area.height)
        lay_out(map);
}

FlxPoint flx_map_locate(const FlxMap *map, const FlxTrack *track, double position)
{
    g_return_val_if_fail(map != NULL && track != NULL, (FlxPoint){0});

    FlxArc arcs[FLX_MAX_ARCS];
    if (!flx_geometry_split(&map->geometry, track, position, 0, arcs))
        return (FlxPoint){-1, -1};
    return flx_geometry_point(&map->geometry, arcs[0].lane, arcs[0].from, 0.5);
}

static FlxPoint view_middle(const FlxMap *map)
{
    const FlxRect view = map->geometry.viewport;
    return (FlxPoint){view.x + view.width / 2, view.y + view.height / 2};
}

static FlxPoint selected_point(const FlxMap *map)
{
    if (!map->track)
        return view_middle(map);
    return flx_map_locate(map, map->track, map->record ? flx_record_middle(map->record) : 0);
}

double flx_map_get_zoom(const FlxMap *map)
{
    g_return_val_if_fail(map != NULL, 1);
    return map->geometry.zoom;
}

void flx_map_zoom(FlxMap *map, double factor, const FlxPoint *fixed)
{
    g_return_if_fail(map != NULL && factor > 0);

    FlxGeometry *geometry = &map->geometry;
    const FlxPoint at = fixed ? *fixed : selected_point(map);
    const FlxPoint middle = view_middle(map);
    const FlxPoint focus = geometry->focus;
    const double before = geometry->zoom;
    geometry->zoom *= factor;
    flx_geometry_update(geometry);
    const double change = 1 / before - 1 / geometry->zoom;
    geometry->focus.x = focus.x + (at.x - middle.x) * change / geometry->viewport.width;
    geometry->focus.y = focus.y + (at.y - middle.y) * change / geometry->viewport.height;
    view_changed(map);
    if (!fixed)
        flx_map_reveal(map);
}

void flx_map_pan(FlxMap *map, double dx, double dy)
{
    g_return_if_fail(map != NULL);

    FlxGeometry *geometry = &map->geometry;
    geometry->focus.x -= dx / (geometry->zoom * geometry->viewport.width);
    geometry->focus.y -= dy / (geometry->zoom * geometry->viewport.height);
    view_changed(map);
}

void flx_map_reveal(FlxMap *map)
{
    g_return_if_fail(map != NULL);

    const FlxRect view = map->geometry.viewport;
    const FlxPoint at = selected_point(map);
    const FlxPoint middle = view_middle(map);
    const double dx =
        CLAMP(at.x, middle.x - 0.38 * view.width, middle.x + 0.38 * view.width) - at.x;
    const double dy =
        CLAMP(at.y, middle.y - 0.38 * view.height, middle.y + 0.38 * view.height) - at.y;
    if (map->geometry.zoom > 1 && (dx != 0 || dy != 0))
        flx_map_pan(map, dx, dy);
}

static char *page_title(const FlxMap *map)
{
    return g_strjoin(" · ", map->disk->name, map->disk->medium->name, NULL);
}

void flx_map_paint_page(FlxMap *map, FlxPainter *painter)
{
    g_return_if_fail(map != NULL && painter != NULL);

    const FlxRect area = map->area;
    const FlxGeometry view = map->geometry;
    g_autofree char *title = page_title(map);
    map->area = flx_paint_page(painter, FLX_MAP_PAGE_WIDTH, FLX_MAP_PAGE_HEIGHT, title);
    map->geometry.zoom = 1;
    lay_out(map);
    flx_map_paint(map, painter);
    map->area = area;
    map->geometry = view;
    lay_out(map);
}

char *flx_map_to_svg(FlxMap *map, FlxTheme theme)
{
    g_return_val_if_fail(map != NULL, NULL);

    g_autofree char *title = page_title(map);
    FlxPainter *painter = flx_svg_start(FLX_MAP_PAGE_WIDTH, FLX_MAP_PAGE_HEIGHT, theme, title);
    flx_map_paint_page(map, painter);
    return flx_svg_finish(painter);
}
