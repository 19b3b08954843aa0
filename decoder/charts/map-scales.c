/* What tells the way round a map: rims, the index, track numbers and angles. */
#include "charts/map-private.h"
#include "model/plural.h"

static void paint_rim(const FlxMap *map, FlxPainter *painter, uint32_t lane, double across)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    flx_geometry_trace(&map->geometry, (FlxArc){lane, 0, 1}, across, points);
    painter->stroke(painter, (const FlxPoint *)points->data, points->len,
                    flx_color_with_alpha(flx_role_color(FLX_ROLE_DIM_TEXT, painter->theme), 0.45),
                    1);
}

static void paint_origin(const FlxMap *map, FlxPainter *painter, uint32_t lane)
{
    const FlxPoint at = flx_geometry_point(&map->geometry, lane, 0, 0);
    const FlxPoint pointer[] = {{at.x, at.y - 3}, {at.x - 4, at.y - 10}, {at.x + 4, at.y - 10}};
    painter->fill(painter, pointer, G_N_ELEMENTS(pointer),
                  flx_role_color(FLX_ROLE_DIM_TEXT, painter->theme), FLX_PATTERN_SOLID);
    const FlxRect near_label = {at.x - 6, at.y - 26, 64, 36};
    if (map->record &&
        flx_rect_contains(near_label,
                          flx_map_locate(map, map->track, flx_record_middle(map->record))) &&
        map->geometry.pitch < FLX_SIGHTS_PITCH)
        return; /* the selection's sights would cross it */
    flx_paint_label(painter, (FlxPoint){at.x + 8, at.y - 9}, FLX_ROLE_DIM_TEXT, FLX_TEXT_SMALL,
                    "%s →", map->geometry.shape == FLX_SHAPE_TRACKS ? "index" : "start");
}

static void paint_hub(const FlxMap *map, FlxPainter *painter, uint32_t panel)
{
    const FlxGeometry *geometry = &map->geometry;
    const FlxRect box = geometry->panels[panel];
    const GArray *numbers = geometry->numbers;
    guint records = 0;
    for (guint i = 0; i < numbers->len; i++) {
        const FlxTrack *track = geometry->tracks->pdata[panel * numbers->len + i];
        records += track ? track->records->len : 0;
    }
    g_autofree char *count = flx_count_text(records);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    if (geometry->n_panels > 1)
        g_ptr_array_add(lines, g_strdup_printf("Side %u", panel));
    else if (map->disk->label && *map->disk->label)
        g_ptr_array_add(lines, flx_printable(map->disk->label));
    if (geometry->shape == FLX_SHAPE_TRACKS)
        g_ptr_array_add(lines,
                        g_strdup_printf("%u track%s", numbers->len, flx_plural(numbers->len)));
    if (records) {
        g_ptr_array_add(lines, g_strdup_printf("%s %s%s", count, map->disk->medium->record_word,
                                               flx_plural(records)));
    }

    const double hole = geometry->radius - (geometry->n_lanes + 0.5) * geometry->pitch;
    const double room = 2 * (hole + geometry->straight) - 6;
    const FlxTextStyle size = room < 110 ? FLX_TEXT_SMALL : FLX_TEXT_PLAIN;
    for (guint i = lines->len; i-- > 0;) {
        if (painter->measure(painter, lines->pdata[i], size | (i ? 0 : FLX_TEXT_BOLD)) >= room)
            g_ptr_array_remove_index(lines, i);
    }
    for (guint i = 0; i < lines->len; i++) {
        const FlxTextStyle style = FLX_TEXT_CENTERED | size | (i ? 0 : FLX_TEXT_BOLD);
        const FlxPoint at = {box.x + box.width / 2,
                             box.y + box.height / 2 + (i - (lines->len - 1) / 2.0) * 14};
        flx_paint_label(painter, at, FLX_ROLE_DIM_TEXT, style, "%s", (const char *)lines->pdata[i]);
    }
}

void flx_map_paint_rims(const FlxMap *map, FlxPainter *painter)
{
    const FlxGeometry *geometry = &map->geometry;
    const double clearance = 2.5 / geometry->pitch;
    for (uint32_t panel = 0; panel < geometry->n_panels; panel++) {
        const uint32_t first = panel * geometry->n_lanes;
        if (geometry->shape != FLX_SHAPE_SPIRAL) {
            paint_rim(map, painter, first, -clearance);
            paint_rim(map, painter, first + geometry->n_lanes - 1, 1 + clearance);
        }
        paint_origin(map, painter, first);
        paint_hub(map, painter, panel);
    }
}

static void paint_track_axis(const FlxMap *map, FlxPainter *painter)
{
    const FlxGeometry *geometry = &map->geometry;
    const FlxRect view = geometry->viewport;
    const bool tracks = geometry->shape == FLX_SHAPE_TRACKS;
    const uint32_t stride = (uint32_t)flx_tick_step(fmax(14 / geometry->pitch, 1));
    for (uint32_t lane = 0; lane < geometry->n_lanes; lane += stride) {
        const FlxPoint at = {view.x - 6, flx_geometry_point(geometry, lane, 0, 0.5).y};
        if (at.y < view.y || at.y > view.y + view.height)
            continue;
        const int32_t number = g_array_index(geometry->numbers, int32_t, lane / geometry->turns);
        const bool selected = tracks && map->track && map->track->number == number;
        if (tracks) {
            flx_paint_label(painter, at, selected ? FLX_ROLE_TEXT : FLX_ROLE_DIM_TEXT,
                            FLX_TEXT_RIGHT | (selected ? FLX_TEXT_BOLD : 0), "%d", number);
        } else {
            flx_paint_label(painter, at, FLX_ROLE_DIM_TEXT, FLX_TEXT_RIGHT | FLX_TEXT_SMALL,
                            "%.0f%%", 100 * flx_geometry_position(geometry, lane, 0));
        }
    }
}

static void paint_angle_axis(const FlxMap *map, FlxPainter *painter, FlxRect box)
{
    static const int steps[] = {1, 2, 5, 10, 15, 30, 45, 90, 180};
    const FlxRect view = map->geometry.viewport;
    const double base = fmin(box.y + box.height, view.y + view.height);
    size_t step = 0;
    while (step + 1 < G_N_ELEMENTS(steps) && box.width * steps[step] / 360 < 56)
        step++;
    for (int degrees = 0; degrees < 360; degrees += steps[step]) {
        const double x = box.x + box.width * degrees / 360;
        if (x < view.x - 0.5 || x > view.x + view.width - 10)
            continue;
        flx_paint_rule(painter, x + 0.5, base + 1, base + 4,
                       flx_role_color(FLX_ROLE_DIM_TEXT, painter->theme), false);
        flx_paint_label(painter, (FlxPoint){x, base + 11}, FLX_ROLE_DIM_TEXT, FLX_TEXT_CENTERED,
                        degrees ? "%d°" : "index", degrees);
    }
}

void flx_map_paint_row_axes(const FlxMap *map, FlxPainter *painter)
{
    const FlxGeometry *geometry = &map->geometry;
    const FlxRect view = geometry->viewport;
    paint_track_axis(map, painter);
    for (uint32_t panel = 0; panel < geometry->n_panels; panel++) {
        const FlxRect box = geometry->panels[panel];
        const double left = fmax(box.x, view.x);
        const double right = fmin(box.x + box.width, view.x + view.width);
        if (geometry->shape == FLX_SHAPE_TRACKS)
            paint_angle_axis(map, painter, box);
        if (geometry->n_panels > 1 && right - left > 48) {
            flx_paint_label(painter, (FlxPoint){(left + right) / 2, fmax(box.y, view.y) - 10},
                            FLX_ROLE_DIM_TEXT, FLX_TEXT_CENTERED | FLX_TEXT_BOLD, "Side %u", panel);
        }
    }
}
