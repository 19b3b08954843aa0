/* Outlines round the damage that diagnoses locate, with their titles. */
#include "charts/map-private.h"

#define PADDING 3       /* pixels between damage and its outline */
#define NEAR 0.012      /* of a revolution: sites no further apart share an outline */
#define FARTHEST 3      /* lanes, likewise */
#define MOST_REGIONS 12 /* of one diagnosis: scattered damage shows better by its records alone */
#define MOST_TITLES 5
#define TITLE_HEIGHT 16

typedef struct {
    const FlxDiagnosis *diagnosis;
    GArray *arcs; /* FlxArc, one a lane and ascending; `from` and `to` run on past the index */
    bool titled;
} Region;

static void free_region(void *data)
{
    g_array_unref(((Region *)data)->arcs);
    g_free(data);
}

static FlxArc *last_arc(const Region *region)
{
    return &g_array_index(region->arcs, FlxArc, region->arcs->len - 1);
}

static bool extend(Region *region, FlxArc arc, uint32_t lanes_in_panel)
{
    FlxArc *last = last_arc(region);
    const double turns = round((last->from + last->to - arc.from - arc.to) / 2);
    arc = (FlxArc){arc.lane, arc.from + turns, arc.to + turns};
    const FlxArc *above = arc.lane == last->lane && region->arcs->len > 1 ? last - 1 : last;
    if (arc.lane < last->lane || arc.lane > last->lane + FARTHEST ||
        arc.lane / lanes_in_panel != last->lane / lanes_in_panel ||
        arc.from > fmax(last->to, above->to) + NEAR ||
        arc.to < fmin(last->from, above->from) - NEAR)
        return false;
    if (arc.lane == last->lane)
        *last = (FlxArc){arc.lane, fmin(arc.from, last->from), fmax(arc.to, last->to)};
    else
        g_array_append_val(region->arcs, arc);
    return true;
}

/* Two that began apart may grow into each other. */
static bool lies_in(const Region *small, const Region *large)
{
    const FlxArc *arc = &g_array_index(small->arcs, FlxArc, 0);
    for (guint i = 0; i < large->arcs->len; i++) {
        const FlxArc *other = &g_array_index(large->arcs, FlxArc, i);
        const double apart =
            fabs(remainder((arc->from + arc->to - other->from - other->to) / 2, 1));
        if (other->lane + 1 >= arc->lane && other->lane <= arc->lane + 1 &&
            apart < (arc->to - arc->from + other->to - other->from) / 2 + NEAR)
            return true;
    }
    return false;
}

static void absorb(Region *large, const Region *small)
{
    for (guint i = 0; i < small->arcs->len; i++) {
        const FlxArc *arc = &g_array_index(small->arcs, FlxArc, i);
        for (guint j = 0; j < large->arcs->len; j++) {
            FlxArc *other = &g_array_index(large->arcs, FlxArc, j);
            const double turns = round((other->from + other->to - arc->from - arc->to) / 2);
            if (other->lane == arc->lane)
                *other = (FlxArc){arc->lane, fmin(other->from, arc->from + turns),
                                  fmax(other->to, arc->to + turns)};
        }
    }
}

static int compare_sizes(const void *a, const void *b)
{
    return (int)(*(Region *const *)b)->arcs->len - (int)(*(Region *const *)a)->arcs->len;
}

static void add_arc(const FlxMap *map, const FlxDiagnosis *diagnosis, FlxArc arc,
                    GPtrArray *regions)
{
    for (guint i = 0; map->geometry.turns == 1 && i < regions->len; i++) {
        if (extend(regions->pdata[i], arc, map->geometry.n_lanes))
            return;
    }
    Region *region = g_new(Region, 1);
    *region = (Region){diagnosis, g_array_new(FALSE, FALSE, sizeof(FlxArc)), false};
    g_array_append_val(region->arcs, arc);
    g_ptr_array_add(regions, region);
}

/* The largest first; none if they are too many. */
static GPtrArray *find_regions(const FlxMap *map, const FlxDiagnosis *diagnosis)
{
    GPtrArray *regions = g_ptr_array_new_with_free_func(free_region);
    const bool whole = map->geometry.turns == 1;
    for (guint i = 0; i < diagnosis->sites->len && regions->len <= 4 * MOST_REGIONS; i++) {
        const FlxSite *site = &g_array_index(diagnosis->sites, FlxSite, i);
        FlxArc arcs[FLX_MAX_ARCS];
        const size_t count =
            flx_geometry_split(&map->geometry, site->track, site->position, site->sweep, arcs);
        if (count && whole)
            arcs[0].to = arcs[0].from + site->sweep;
        for (size_t j = 0; j < (whole ? MIN(count, 1) : count); j++)
            add_arc(map, diagnosis, arcs[j], regions);
    }
    g_ptr_array_sort(regions, compare_sizes);
    for (guint i = regions->len; whole && i-- > 1;) {
        const Region *small = regions->pdata[i];
        for (guint j = 0; j < i; j++) {
            Region *large = regions->pdata[j];
            if (lies_in(small, large) && last_arc(small)->lane <= last_arc(large)->lane + 1) {
                absorb(large, small);
                g_ptr_array_remove_index(regions, i);
                break;
            }
        }
    }
    if (regions->len > MOST_REGIONS)
        g_ptr_array_set_size(regions, 0);
    /* Among many, one on a single track says no more than its record's marker. */
    const bool many = whole && regions->len > MOST_REGIONS / 3;
    while (many && regions->len &&
           ((const Region *)regions->pdata[regions->len - 1])->arcs->len == 1)
        g_ptr_array_remove_index(regions, regions->len - 1);
    return regions;
}

void flx_map_find_regions(FlxMap *map)
{
    g_clear_pointer(&map->regions, g_ptr_array_unref);
    map->regions = g_ptr_array_new_with_free_func(free_region);
    for (guint i = 0, titles = 0; map->diagnoses && i < map->diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = map->diagnoses->pdata[i];
        if (diagnosis->severity == FLX_SEVERITY_NOTE && diagnosis->cause != FLX_CAUSE_SCRATCH)
            continue;
        GPtrArray *regions = find_regions(map, diagnosis);
        if (regions->len && diagnosis->cause != FLX_CAUSE_UNEXPLAINED && titles++ < MOST_TITLES)
            ((Region *)regions->pdata[0])->titled = true;
        g_ptr_array_extend_and_steal(map->regions, regions);
    }
}

void flx_map_set_diagnoses(FlxMap *map, GPtrArray *diagnoses)
{
    g_return_if_fail(map != NULL);

    if (diagnoses == map->diagnoses)
        return;
    g_clear_pointer(&map->diagnoses, g_ptr_array_unref);
    map->diagnoses = diagnoses ? g_ptr_array_ref(diagnoses) : NULL;
    flx_map_find_regions(map);
}

/* Padded, and moved by whole `turns`. Rows end at the index, so it is cut there. */
static FlxArc arc_to_draw(const FlxGeometry *geometry, const Region *region, guint index, int turns)
{
    FlxArc arc = g_array_index(region->arcs, FlxArc, index);
    const double padding = PADDING / fmax(flx_geometry_length(geometry, arc.lane), 1);
    arc.from += turns - padding;
    arc.to += turns + padding;
    if (!geometry->round)
        arc = (FlxArc){arc.lane, CLAMP(arc.from, 0, 1), CLAMP(arc.to, 0, 1)};
    return arc;
}

/* Whether an arc is as the two beside it, so that the outline has no corner there. */
static bool runs_straight(const Region *region, guint index)
{
    const FlxArc *arc = &g_array_index(region->arcs, FlxArc, index);
    return index > 0 && index + 1 < region->arcs->len && arc[-1].from == arc->from &&
           arc[1].from == arc->from && arc[-1].to == arc->to && arc[1].to == arc->to;
}

/* Gives whether any of it is on the map. */
static bool trace_region(const FlxGeometry *geometry, const Region *region, int turns,
                         GArray *points)
{
    const guint count = region->arcs->len;
    const double outset = PADDING / geometry->pitch;
    const FlxArc first = arc_to_draw(geometry, region, 0, turns);
    const FlxArc last = arc_to_draw(geometry, region, count - 1, turns);
    bool shown = false;
    g_array_set_size(points, 0);
    flx_geometry_trace(geometry, first, -outset, points);
    for (guint i = 0; i < 2 * count; i++) {
        const FlxArc arc = arc_to_draw(geometry, region, i < count ? i : 2 * count - 1 - i, turns);
        if (i == count)
            flx_geometry_trace(geometry, (FlxArc){last.lane, last.to, last.from}, 1 + outset,
                               points);
        const FlxPoint point =
            flx_geometry_point(geometry, arc.lane, i < count ? arc.to : arc.from, 0.5);
        if (!runs_straight(region, i < count ? i : 2 * count - 1 - i))
            g_array_append_val(points, point);
        shown |= arc.to > arc.from;
    }
    const FlxPoint start = g_array_index(points, FlxPoint, 0);
    g_array_append_val(points, start);
    return shown;
}

void flx_map_paint_outlines(const FlxMap *map, FlxPainter *painter)
{
    const FlxColor halo = flx_role_color(FLX_ROLE_BACKGROUND, painter->theme);
    const FlxColor ink = flx_role_color(FLX_ROLE_TEXT, painter->theme);
    const int copies = map->geometry.round ? 0 : 1;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    for (guint i = 0; i < map->regions->len; i++) {
        for (int turns = -copies; turns <= copies; turns++) {
            if (!trace_region(&map->geometry, map->regions->pdata[i], turns, points))
                continue;
            painter->stroke(painter, (const FlxPoint *)points->data, points->len, halo, 3);
            painter->stroke(painter, (const FlxPoint *)points->data, points->len, ink, 1.1);
        }
    }
}

static bool is_free(const FlxMap *map, const GArray *taken, FlxRect box)
{
    const FlxRect view = map->geometry.viewport;
    bool free = flx_rect_contains(view, (FlxPoint){box.x, box.y}) &&
                flx_rect_contains(view, (FlxPoint){box.x + box.width, box.y + box.height});
    for (guint i = 0; free && i < map->targets->len; i++)
        free = !flx_rects_overlap(box, g_array_index(map->targets, FlxTarget, i).area, 2);
    for (guint i = 0; free && i < taken->len; i++)
        free = !flx_rects_overlap(box, g_array_index(taken, FlxRect, i), 2);
    return free;
}

/* Beside the outline's furthest point in one of eight directions: the first with room. */
static void paint_title(const FlxMap *map, FlxPainter *painter, const Region *region,
                        const GArray *points, GArray *taken)
{
    static const FlxPoint ways[] = {{1, 0},  {-1, 0},  {0, -1}, {0, 1},
                                    {1, -1}, {-1, -1}, {1, 1},  {-1, 1}};
    const FlxTextStyle style = FLX_TEXT_CENTERED | FLX_TEXT_BOLD | FLX_TEXT_SMALL;
    const double width = ceil(painter->measure(painter, region->diagnosis->title, style)) + 10;
    const double reach = 14;
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        const FlxPoint way = ways[i];
        FlxPoint from = g_array_index(points, FlxPoint, 0);
        for (guint j = 1; j < points->len; j++) {
            const FlxPoint point = g_array_index(points, FlxPoint, j);
            from = (point.x - from.x) * way.x + (point.y - from.y) * way.y > 0 ? point : from;
        }
        const FlxPoint to = {from.x + reach * way.x, from.y + reach * way.y};
        const FlxRect box = {round(to.x + (way.x - 1) * width / 2),
                             round(to.y + (way.y - 1) * TITLE_HEIGHT / 2), width, TITLE_HEIGHT};
        if (!flx_rect_contains(map->geometry.viewport, from) || !is_free(map, taken, box))
            continue;
        const FlxColor ink = flx_role_color(FLX_ROLE_TEXT, painter->theme);
        painter->stroke(painter, (const FlxPoint[]){from, to}, 2, ink, 1.1);
        flx_paint_rect(painter, box, ink);
        painter->text(painter, (FlxPoint){box.x + width / 2, box.y + TITLE_HEIGHT / 2.0},
                      region->diagnosis->title, flx_role_color(FLX_ROLE_BACKGROUND, painter->theme),
                      style);
        g_array_append_val(taken, box);
        return;
    }
}

void flx_map_paint_titles(const FlxMap *map, FlxPainter *painter)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(FlxPoint));
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(FlxRect));
    for (guint i = 0; i < map->regions->len; i++) {
        const Region *region = map->regions->pdata[i];
        if (region->titled && trace_region(&map->geometry, region, 0, points))
            paint_title(map, painter, region, points, taken);
    }
}
