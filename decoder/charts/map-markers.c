/* Symbols on records, so that no status rests on colour alone. A record that is large enough has
 * its symbol inside it; a smaller one that is out of the ordinary gets a marker of a fixed size. */
#include "charts/map-private.h"

#define MARKER_RADIUS 6
#define RIM 1.25
#define CLOSEST (2 * (MARKER_RADIUS + RIM))
#define SYMBOL_ROOM 12
/* With more records of a status than this, its markers are spaced out. */
#define FEW 24
/* Up to this many recovered records get a pip each: as markers they would hide the map. */
#define MOST_PIPS 400

typedef struct {
    FlxPoint middle;
    double room; /* the width of a line of text that fits inside; 0 when none does */
} Seat;

static bool find_seat(const FlxMap *map, const FlxRecord *record, Seat *seat)
{
    const FlxGeometry *geometry = &map->geometry;
    FlxArc arcs[FLX_MAX_ARCS];
    const size_t count =
        flx_geometry_split(geometry, record->track, record->position, record->sweep, arcs);
    if (!count)
        return false;
    FlxArc arc = arcs[0];
    for (size_t i = 1; i < count; i++)
        arc = arcs[i].to - arcs[i].from > arc.to - arc.from ? arcs[i] : arc;
    const double along = (arc.from + arc.to) / 2;
    seat->middle = flx_geometry_point(geometry, arc.lane, along, 0.5);
    if (!flx_rect_contains(geometry->viewport, seat->middle))
        return false;

    /* Text stays level while a lane turns, so the room depends on which way the lane runs. */
    const double length = (arc.to - arc.from) * flx_geometry_length(geometry, arc.lane);
    const double thickness = geometry->pitch * (1 - 2 * geometry->inset);
    const double tilt =
        fabs(flx_geometry_point(geometry, arc.lane, along, 1.5).x - seat->middle.x) /
        geometry->pitch;
    const double level = sqrt(fmax(1 - tilt * tilt, 0));
    const double text_height = FLX_SMALL_TEXT_SIZE - 2;
    seat->room = fmin((length - text_height * tilt) / fmax(level, 0.01),
                      (thickness - text_height * level) / fmax(tilt, 0.01));
    seat->room = fmin(length, thickness) < SYMBOL_ROOM ? 0 : fmax(seat->room, SYMBOL_ROOM);
    return true;
}

static void paint_label(const FlxMap *map, FlxPainter *painter, const FlxRecord *record, Seat seat)
{
    const FlxTextStyle style = FLX_TEXT_CENTERED | (map->geometry.pitch < 26 ? FLX_TEXT_SMALL : 0);
    const bool plain = flx_status_is_usual(record->status) || record->status == FLX_STATUS_BLANK;
    const char *symbol = flx_status_symbol(record->status);
    const char *const gap = plain ? "" : " ";
    char text[32];
    g_snprintf(text, sizeof text, "%s%s%d", plain ? "" : symbol, gap, record->number);
    /* Room for the track's highest number, or only its lowest would be labelled. */
    const GPtrArray *records = record->track->records;
    char widest[32];
    g_snprintf(widest, sizeof widest, "%s%s%d", plain ? "" : symbol, gap,
               ((const FlxRecord *)records->pdata[records->len - 1])->number);
    const bool fits = painter->measure(painter, widest, style) + 2 <= seat.room;
    const FlxColor ink = flx_color_on(flx_map_record_color(map, record, painter->theme));
    if (fits || !plain) {
        painter->text(painter, seat.middle, fits ? text : symbol,
                      flx_color_with_alpha(ink, record->status == FLX_STATUS_BLANK ? 0.5 : 0.9),
                      style);
    }
}

void flx_map_paint_labels(const FlxMap *map, FlxPainter *painter)
{
    for (guint i = 0; map->geometry.pitch >= SYMBOL_ROOM && i < map->disk->tracks->len; i++) {
        const FlxTrack *track = map->disk->tracks->pdata[i];
        const bool drawn = flx_map_track_pattern(track) == FLX_PATTERN_SOLID;
        for (guint j = 0; drawn && j < track->records->len; j++) {
            Seat seat;
            if (find_seat(map, track->records->pdata[j], &seat) && seat.room > 0)
                paint_label(map, painter, track->records->pdata[j], seat);
        }
    }
}

void flx_paint_status_marker(FlxPainter *painter, FlxPoint at, FlxStatus status)
{
    const FlxColor color = flx_status_color(status, painter->theme);
    painter->dot(painter, at, MARKER_RADIUS, color);
    painter->text(painter, at, flx_status_symbol(status), flx_color_on(color),
                  FLX_TEXT_CENTERED | FLX_TEXT_BOLD | FLX_TEXT_SMALL);
}

static FlxPoint middle_of(const FlxTarget *marker)
{
    return (FlxPoint){marker->area.x + MARKER_RADIUS, marker->area.y + MARKER_RADIUS};
}

/* Of one status, or with FLX_STATUS_COUNT of any. */
static bool has_marker_near(const FlxMap *map, FlxPoint at, FlxStatus status, double distance)
{
    for (guint i = map->targets->len; i-- > 0;) {
        const FlxTarget *other = &g_array_index(map->targets, FlxTarget, i);
        const double dx = middle_of(other).x - at.x;
        const double dy = middle_of(other).y - at.y;
        if (dx * dx + dy * dy < distance * distance &&
            (status == FLX_STATUS_COUNT || other->status == status))
            return true;
    }
    return false;
}

/* A marker stands for its like nearby. It steps aside from one of another status, if its own is
 * rare and unsound, rather than hide that or be hidden. */
static bool find_room(const FlxMap *map, FlxStatus status, FlxPoint *at)
{
    const int ways = 8;
    const bool few = map->disk->record_counts[status] <= FEW;
    if (has_marker_near(map, *at, status, few ? CLOSEST : 48))
        return false;
    if (!has_marker_near(map, *at, FLX_STATUS_COUNT, CLOSEST))
        return true;
    if (!few || status == FLX_STATUS_RECOVERED || has_marker_near(map, *at, status, 2 * CLOSEST))
        return false;
    for (int i = 0; i < 2 * ways; i++) {
        const double reach = (CLOSEST + 1) * (i < ways ? 0.55 : 1);
        const FlxPoint aside = {at->x + reach * cos(2 * G_PI * i / ways),
                                at->y + reach * sin(2 * G_PI * i / ways)};
        if (flx_rects_overlap((FlxRect){aside.x, aside.y, 0, 0}, map->area, -CLOSEST / 2.0) &&
            !has_marker_near(map, aside, FLX_STATUS_COUNT, CLOSEST)) {
            *at = aside;
            return true;
        }
    }
    return false;
}

static void paint_pip(FlxPainter *painter, FlxPoint at)
{
    const FlxColor color = flx_status_color(FLX_STATUS_RECOVERED, painter->theme);
    painter->dot(painter, at, 2.4, color);
    painter->dot(painter, at, 0.9, flx_color_on(color));
}

static void place_markers(FlxMap *map, FlxPainter *painter, FlxStatus status)
{
    const uint32_t count = map->disk->record_counts[status];
    const bool pips = status == FLX_STATUS_RECOVERED && count > FEW / 4 && count <= MOST_PIPS;
    for (guint i = 0; i < map->disk->tracks->len; i++) {
        const FlxTrack *track = map->disk->tracks->pdata[i];
        const bool drawn = flx_map_track_pattern(track) == FLX_PATTERN_SOLID;
        for (guint j = 0; drawn && j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            Seat seat;
            if (record->status != status || !find_seat(map, record, &seat) || seat.room > 0)
                continue;
            if (pips)
                paint_pip(painter, seat.middle);
            if (pips || !find_room(map, status, &seat.middle))
                continue;
            const FlxTarget target = {{seat.middle.x - MARKER_RADIUS, seat.middle.y - MARKER_RADIUS,
                                       2 * MARKER_RADIUS, 2 * MARKER_RADIUS},
                                      .record = record,
                                      .status = status};
            g_array_append_val(map->targets, target);
        }
    }
}

void flx_map_paint_markers(FlxMap *map, FlxPainter *painter)
{
    static const FlxStatus worst_first[] = {FLX_STATUS_BAD, FLX_STATUS_GUESSED, FLX_STATUS_MISSING,
                                            FLX_STATUS_EDITED, FLX_STATUS_RECOVERED};
    /* Markers would hide the band's shape. */
    for (size_t i = 0; !map->band && i < G_N_ELEMENTS(worst_first); i++) {
        const FlxStatus status = worst_first[i];
        if (map->disk->record_counts[status] && flx_map_shows_status(map, status))
            place_markers(map, painter, status);
    }
    for (guint i = 0; i < map->targets->len; i++) {
        const FlxTarget *target = &g_array_index(map->targets, FlxTarget, i);
        const FlxColor halo =
            flx_color_with_alpha(flx_status_color(target->status, painter->theme), 0.35);
        if (!flx_status_is_sound(target->status) && flx_disk_count_unsound(map->disk) <= FEW / 2)
            painter->dot(painter, middle_of(target), MARKER_RADIUS + 6, halo);
    }
    for (guint i = 0; i < map->targets->len; i++) {
        const FlxTarget *target = &g_array_index(map->targets, FlxTarget, i);
        painter->dot(painter, middle_of(target), MARKER_RADIUS + RIM,
                     flx_role_color(FLX_ROLE_BACKGROUND, painter->theme));
        flx_paint_status_marker(painter, middle_of(target), target->status);
    }
}
