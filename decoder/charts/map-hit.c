/* From a point or a key to what is there. */
#include "charts/map-private.h"

/* A click this many pixels from a record still takes it. */
#define REACH 3

/* The record nearest to a position, and in `distance` how far off it is. */
static const FlxRecord *nearest_record(const FlxTrack *track, double position, double *distance)
{
    const FlxRecord *nearest = NULL;
    *distance = INFINITY;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        const double off =
            fabs(remainder(position - flx_record_middle(record), 1)) - record->sweep / 2;
        if (off < *distance) {
            *distance = off;
            nearest = record;
        }
    }
    return nearest;
}

static FlxMapHit hit_of(const FlxRecord *record)
{
    return record ? (FlxMapHit){record->track, record, flx_record_middle(record), false}
                  : (FlxMapHit){0};
}

static const FlxRecord *next_of_kind(const FlxMap *map, const FlxTarget *entry)
{
    const FlxRecord *first = NULL;
    bool passed = false;
    for (guint i = 0; i < map->disk->tracks->len; i++) {
        const FlxTrack *track = map->disk->tracks->pdata[i];
        for (guint j = 0; j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            const bool of_kind =
                entry->file ? record->file == entry->file : record->status == entry->status;
            if (of_kind && passed)
                return record;
            first = of_kind && !first ? record : first;
            passed |= record == map->record;
        }
    }
    return first;
}

const FlxTarget *flx_map_target_at(const FlxMap *map, FlxPoint point)
{
    for (guint i = 0; i < map->targets->len; i++) {
        const FlxTarget *target = &g_array_index(map->targets, FlxTarget, i);
        if (flx_rect_contains(target->area, point))
            return target;
    }
    return NULL;
}

FlxMapHit flx_map_hit(const FlxMap *map, FlxPoint point)
{
    g_return_val_if_fail(map != NULL, (FlxMapHit){0});

    const FlxGeometry *geometry = &map->geometry;
    const FlxTarget *target = flx_map_target_at(map, point);
    if (target) {
        FlxMapHit hit = hit_of(target->record ? target->record : next_of_kind(map, target));
        hit.in_legend = !target->record;
        return hit;
    }
    if (!flx_rect_contains(geometry->viewport, point))
        return (FlxMapHit){0};
    for (uint32_t panel = 0; panel < geometry->n_panels; panel++) {
        FlxSpot spots[FLX_SPOT_BATCH];
        flx_geometry_spots(geometry, panel, point, 0, 1, spots);
        const FlxSpot spot = spots[0];
        if (spot.depth < 0 || spot.depth >= (float)geometry->n_lanes || spot.along < 0 ||
            spot.along > 1)
            continue;
        const uint32_t lane = panel * geometry->n_lanes + (uint32_t)spot.depth;
        FlxMapHit hit = {flx_geometry_track(geometry, lane), NULL,
                         flx_geometry_position(geometry, lane, spot.along), false};
        double distance = INFINITY;
        const FlxRecord *record =
            hit.track ? nearest_record(hit.track, hit.position, &distance) : NULL;
        hit.record = distance * geometry->turns <= REACH * spot.pixel ? record : NULL;
        return hit;
    }
    return (FlxMapHit){0};
}

static FlxMapHit step_along(const FlxMap *map, int along)
{
    g_autoptr(GPtrArray) order = flx_track_physical_order(map->track);
    const int64_t count = order->len;
    guint index = 0;
    if (!count)
        return (FlxMapHit){.track = map->track};
    if (!g_ptr_array_find(order, map->record, &index))
        return hit_of(order->pdata[along > 0 ? 0 : count - 1]);
    return hit_of(order->pdata[(((int64_t)index + along) % count + count) % count]);
}

static FlxMapHit step_across(const FlxMap *map, int across)
{
    const FlxGeometry *geometry = &map->geometry;
    const FlxMapHit here = {map->track, map->record,
                            map->record ? flx_record_middle(map->record) : 0, false};
    FlxArc arcs[FLX_MAX_ARCS];
    if (!flx_geometry_split(geometry, here.track, here.position, 0, arcs))
        return here;

    /* A record may take up several turns, and a lane may have no track: go on past those. */
    const int64_t last = flx_geometry_all_lanes(geometry) - 1;
    for (int64_t lane = CLAMP((int64_t)arcs[0].lane + across, 0, last); lane >= 0 && lane <= last;
         lane += across > 0 ? 1 : -1) {
        FlxMapHit hit = {flx_geometry_track(geometry, (uint32_t)lane), NULL,
                         flx_geometry_position(geometry, (uint32_t)lane, arcs[0].from), false};
        double distance = 0;
        hit.record = hit.track ? nearest_record(hit.track, hit.position, &distance) : NULL;
        if (hit.track && (hit.track != here.track || hit.record != here.record))
            return hit;
    }
    return here;
}

FlxMapHit flx_map_step(const FlxMap *map, int along, int across)
{
    g_return_val_if_fail(map != NULL, (FlxMapHit){0});

    if (map->track)
        return across ? step_across(map, across) : step_along(map, along);
    const FlxTrack *first = map->disk->tracks->len ? map->disk->tracks->pdata[0] : NULL;
    return first && first->records->len ? hit_of(first->records->pdata[0])
                                        : (FlxMapHit){.track = first};
}
