/* Decides the colour of everything on a map's lanes. */
#include "charts/band.h"
#include "charts/map-private.h"

#define BAND_LEVELS 5

FlxColor flx_map_file_color(const FlxMap *map, const FlxFile *file, FlxTheme theme)
{
    guint index = 0;
    if (file && g_ptr_array_find(map->disk->files, file, &index))
        return flx_file_color(index, theme);
    return flx_color_mix(flx_status_color(FLX_STATUS_BLANK, theme),
                         flx_role_color(FLX_ROLE_DIM_TEXT, theme), 0.55);
}

static float intensify(float channel, FlxTheme theme)
{
    const float gamma = 2.5F;
    return theme == FLX_THEME_DARK ? 1 - powf(1 - channel, gamma) : powf(channel, gamma);
}

/* The same hue, farther from the background. */
FlxColor flx_map_lit_color(FlxColor color, FlxTheme theme)
{
    return (FlxColor){intensify(color.red, theme), intensify(color.green, theme),
                      intensify(color.blue, theme), 1};
}

FlxColor flx_map_band_color(double share, FlxTheme theme)
{
    const FlxColor band = flx_role_color(FLX_ROLE_BAND, theme);
    if (share > 0.75)
        return flx_color_mix(band, flx_role_color(FLX_ROLE_TEXT, theme), 2 * (share - 0.75));
    return flx_color_mix(flx_status_color(FLX_STATUS_BLANK, theme), band, 0.25 + share);
}

FlxColor flx_map_pattern_color(FlxTheme theme)
{
    return flx_color_mix(flx_role_color(FLX_ROLE_SURFACE, theme),
                         flx_role_color(FLX_ROLE_DIM_TEXT, theme), 0.7);
}

FlxPattern flx_map_track_pattern(const FlxTrack *track)
{
    if (!track)
        return FLX_PATTERN_DOTS;
    for (guint i = 0; i < track->records->len; i++) {
        if (((const FlxRecord *)track->records->pdata[i])->status != FLX_STATUS_MISSING)
            return FLX_PATTERN_SOLID;
    }
    return track->state == FLX_TRACK_FORMATTED ? FLX_PATTERN_SOLID
           : track->state == FLX_TRACK_WIPED   ? FLX_PATTERN_STRIPES
                                               : FLX_PATTERN_DOTS;
}

static FlxColor plain_color(const FlxMap *map, const FlxRecord *record, FlxTheme theme)
{
    const bool written = record->status != FLX_STATUS_BLANK && record->status != FLX_STATUS_MISSING;
    if (map->coloring == FLX_MAP_BY_FILE && (written || record->file))
        return flx_map_file_color(map, record->file, theme);
    if (map->coloring == FLX_MAP_BY_MARGIN && written) {
        return record->best && record->best->cell_ns > 0
                   ? flx_margin_color(record->best->margin, theme)
                   : flx_map_file_color(map, NULL, theme);
    }
    return flx_status_color(record->status, theme);
}

FlxColor flx_map_record_color(const FlxMap *map, const FlxRecord *record, FlxTheme theme)
{
    const FlxColor color = plain_color(map, record, theme);
    const FlxColor surface = flx_role_color(FLX_ROLE_SURFACE, theme);
    const bool lit = g_hash_table_contains(map->lit, record);
    if (map->band) {
        const FlxColor grey = flx_status_color(FLX_STATUS_BLANK, theme);
        return flx_color_mix(grey, surface, record->status == FLX_STATUS_BLANK ? 0.6 : 0);
    }
    /* Trouble keeps its colour, and a margin its meaning, whatever is selected. */
    if (map->coloring == FLX_MAP_BY_STATUS)
        return lit && (flx_status_is_usual(record->status) ||
                       record->status == FLX_STATUS_RECOVERED)
                   ? flx_map_lit_color(color, theme)
                   : color;
    const bool fades = map->file && !lit && record->status != FLX_STATUS_BLANK;
    return flx_color_mix(color, surface, fades ? 0.4 : 0);
}

static void add_stretch(FlxMap *map, const FlxTrack *track, double position, double sweep,
                        FlxColor color, bool of_band)
{
    FlxArc arcs[FLX_MAX_ARCS];
    const size_t count = flx_geometry_split(&map->geometry, track, position, sweep, arcs);
    for (size_t i = 0; i < count; i++) {
        FlxLane *lane = &map->lanes[arcs[i].lane];
        const FlxSegment segment = {(float)arcs[i].from, (float)arcs[i].to, color};
        g_array_append_val(of_band ? lane->band.segments : lane->records.segments, segment);
    }
}

/* 0 for none. The scale is logarithmic, so that a scratch stands out from the splices around. */
static int band_level(const FlxBandMap *band, float density)
{
    return density > 0 ? (int)ceilf(BAND_LEVELS * log1pf(density) / log1pf(band->densest)) : 0;
}

static void add_band(FlxMap *map, const FlxTrack *track, FlxTheme theme)
{
    const FlxBandMap *band = map->band;
    const float *densities = g_hash_table_lookup(band->densities, track);
    uint32_t first = 0;
    int level = 0;
    for (uint32_t bin = 0; densities && bin <= band->n_bins; bin++) {
        const int next = bin < band->n_bins ? band_level(band, densities[bin]) : 0;
        if (next == level)
            continue;
        if (level) {
            add_stretch(map, track, (double)first / band->n_bins,
                        (double)(bin - first) / band->n_bins,
                        flx_map_band_color((level - 1.0) / (BAND_LEVELS - 1), theme), true);
        }
        first = bin;
        level = next;
    }
}

static int compare_segments(const void *a, const void *b)
{
    const float first = ((const FlxSegment *)a)->from;
    const float second = ((const FlxSegment *)b)->from;
    return (first > second) - (first < second);
}

static void finish_strip(FlxStrip *strip)
{
    const FlxSegment sentinel = {.from = INFINITY, .to = INFINITY};
    g_array_sort(strip->segments, compare_segments);
    g_array_append_val(strip->segments, sentinel);
    FlxSegment *segments = (FlxSegment *)strip->segments->data;
    for (guint i = 0; i + 1 < strip->segments->len; i++)
        segments[i].to = MIN(segments[i].to, segments[i + 1].from);
    uint32_t first = 0;
    for (uint32_t bucket = 0; bucket < FLX_STRIP_BUCKETS; bucket++) {
        while (segments[first].to <= (float)bucket / FLX_STRIP_BUCKETS)
            first++;
        strip->buckets[bucket] = first;
    }
}

void flx_map_make_lanes(FlxMap *map, FlxTheme theme)
{
    if (map->lanes && map->lanes_theme == theme)
        return;
    flx_map_drop_lanes(map);
    const uint32_t count = flx_geometry_all_lanes(&map->geometry);
    map->lanes = g_new0(FlxLane, count);
    map->lanes_theme = theme;
    for (uint32_t i = 0; i < count; i++) {
        map->lanes[i].pattern = flx_map_track_pattern(flx_geometry_track(&map->geometry, i));
        map->lanes[i].records.segments = g_array_new(FALSE, FALSE, sizeof(FlxSegment));
        map->lanes[i].band.segments = g_array_new(FALSE, FALSE, sizeof(FlxSegment));
    }
    for (guint i = 0; i < map->disk->tracks->len; i++) {
        const FlxTrack *track = map->disk->tracks->pdata[i];
        const bool drawn = flx_map_track_pattern(track) == FLX_PATTERN_SOLID;
        for (guint j = 0; j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            if (drawn || g_hash_table_contains(map->lit, record)) {
                add_stretch(map, track, record->position, record->sweep,
                            flx_map_record_color(map, record, theme), false);
            }
        }
        if (map->band)
            add_band(map, track, theme);
    }
    for (uint32_t i = 0; i < count; i++) {
        finish_strip(&map->lanes[i].records);
        finish_strip(&map->lanes[i].band);
    }
}

void flx_map_drop_lanes(FlxMap *map)
{
    for (uint32_t i = 0; map->lanes && i < flx_geometry_all_lanes(&map->geometry); i++) {
        g_array_unref(map->lanes[i].records.segments);
        g_array_unref(map->lanes[i].band.segments);
    }
    g_clear_pointer(&map->lanes, g_free);
    map->pixels_scale = 0;
}
