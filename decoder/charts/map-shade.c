/* Fills a map's lanes pixel by pixel. Each pixel takes the exact share of every segment under it,
 * so records smaller than a pixel blend rather than flicker, and the time that a frame takes does
 * not depend on how many records there are. */
#include "charts/map-private.h"

#define BATCHES 8

/* Red, green, blue and a spare, which compilers keep in one register. */
typedef float Rgb __attribute__((vector_size(16)));

typedef struct {
    FlxGeometry geometry;
    const FlxLane *lanes;
    bool has_band;
    int scale;
    float pitch; /* device pixels */
    float inset;
    Rgb background;
    Rgb surface;
    Rgb pattern_ink; /* as a change from the surface */
} Shader;

typedef struct {
    Rgb color;
    FlxPattern pattern;
    float pattern_share;
    float reach; /* the pixels this far away have the same colour */
} Sample;

static Rgb to_rgb(FlxColor color)
{
    return (Rgb){color.red, color.green, color.blue, 0};
}

static uint32_t to_pixel(Rgb color)
{
    typedef int32_t Channels __attribute__((vector_size(16)));
    const Channels bytes = __builtin_convertvector(color * 255 + 0.5F, Channels);
    return 0xff000000U | (uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
}

/* Lays a strip over `color` for the pixel that spans `from` to `to`, and gives the share of the
 * pixel that stays bare. Lowers `clear` to the distance from there to the nearest edge. */
static inline float lay_strip(const FlxStrip *strip, float from, float to, float per_width,
                              Rgb *color, float *clear)
{
    const int bucket = CLAMP((int)(from * FLX_STRIP_BUCKETS), 0, FLX_STRIP_BUCKETS - 1);
    const FlxSegment *const segments = (const FlxSegment *)strip->segments->data;
    const FlxSegment *segment = segments + strip->buckets[bucket];
    while (segment->to <= from)
        segment++;
    float room = MIN(from - segment->from, segment->to - to);
    if (segment->from >= to)
        room = MIN(segment->from - to, segment > segments ? from - segment[-1].to : 1);
    *clear = MIN(*clear, room);

    const Rgb under = *color;
    float bare = 1;
    for (; segment->from < to; segment++) {
        const float share = (MIN(segment->to, to) - MAX(segment->from, from)) * per_width;
        *color += (to_rgb(segment->color) - under) * share;
        bare -= share;
    }
    return bare;
}

/* Adds a lane's part of a pixel, which is `share` of it. */
static inline void add_lane(const Shader *shader, const FlxLane *lane, FlxSpot spot, float share,
                            Sample *sample)
{
    const float half = 0.5F / spot.length;
    const float from = spot.along - half;
    const float to = spot.along + half;
    float clear = MIN(from, 1 - to);
    Rgb color = shader->surface;
    float bare = lay_strip(&lane->records, from, to, spot.length, &color, &clear);
    if (shader->has_band)
        bare *= lay_strip(&lane->band, from, to, spot.length, &color, &clear);
    sample->color += (color - shader->background) * share;
    sample->reach = MIN(sample->reach, clear * spot.length);
    if (lane->pattern != FLX_PATTERN_SOLID) {
        sample->pattern = lane->pattern;
        sample->pattern_share += share * bare;
    }
}

static inline Sample sample_at(const Shader *shader, uint32_t panel, FlxSpot spot)
{
    const FlxGeometry *geometry = &shader->geometry;

    spot.length *= (float)shader->scale;
    const float lanes = (float)geometry->n_lanes;
    const float half = MIN(0.5F / shader->pitch, 0.5F);
    const float beyond = MAX(-spot.depth, spot.depth - lanes) - half;
    Sample sample = {.color = shader->background, .reach = G_MAXINT16};
    if (spot.along < 0 || spot.along > 1 || beyond >= 0) {
        /* A spiral's depth jumps by one where its turns meet. */
        const float jump = geometry->shape == FLX_SHAPE_SPIRAL;
        sample.reach = (beyond - jump) * shader->pitch * 0.9F;
        return sample;
    }

    /* Along a row the depth stays the same; across a ring it changes by up to a pixel a pixel. */
    if (geometry->round) {
        const float off_middle = fabsf(spot.depth - (float)(int)spot.depth - 0.5F);
        sample.reach = (fabsf(0.5F - shader->inset - off_middle) - half) * shader->pitch * 0.9F;
    }
    const int last = MIN((int)(spot.depth + half), (int)geometry->n_lanes - 1);
    for (int lane = MAX((int)(spot.depth - half), 0); lane <= last; lane++) {
        const float cover = MIN(spot.depth + half, (float)lane + 1 - shader->inset) -
                            MAX(spot.depth - half, (float)lane + shader->inset);
        if (cover > 0) {
            add_lane(shader, &shader->lanes[panel * geometry->n_lanes + (uint32_t)lane], spot,
                     cover * MAX(shader->pitch, 1), &sample);
        }
    }
    return sample;
}

static void put_run(const Shader *shader, const Sample *sample, uint32_t *row, int x, int end,
                    int y)
{
    const uint32_t plain = to_pixel(sample->color);
    if (sample->pattern == FLX_PATTERN_SOLID) {
        for (; x < end; x++)
            row[x] = plain;
        return;
    }
    const uint32_t inked = to_pixel(sample->color + shader->pattern_ink * sample->pattern_share);
    for (; x < end; x++)
        row[x] = flx_pattern_covers(sample->pattern, x / shader->scale, y / shader->scale) ? inked
                                                                                           : plain;
}

static void shade_row(const Shader *shader, uint32_t *row, int width, int y)
{
    const FlxGeometry *geometry = &shader->geometry;
    const FlxRect view = geometry->viewport;
    const double step = 1.0 / shader->scale;
    int x = 0;
    for (uint32_t panel = 0; panel < geometry->n_panels; panel++) {
        const FlxRect box = geometry->panels[panel];
        const double right = ceil((box.x + box.width + 1 - view.x) * shader->scale);
        const int end = panel + 1 < geometry->n_panels ? (int)CLAMP(right, 0, width) : width;
        while (x < end) {
            FlxSpot spots[BATCHES * FLX_SPOT_BATCH];
            const FlxPoint at = {view.x + (x + 0.5) * step, view.y + (y + 0.5) * step};
            const int first = x;
            flx_geometry_spots(geometry, panel, at, (float)step, BATCHES, spots);
            while (x < MIN(first + (int)G_N_ELEMENTS(spots), end)) {
                const Sample sample = sample_at(shader, panel, spots[x - first]);
                if (sample.reach < 1 && sample.pattern == FLX_PATTERN_SOLID) {
                    row[x++] = to_pixel(sample.color);
                    continue;
                }
                const int stop = MIN(x + 1 + MAX((int)sample.reach, 0), end);
                put_run(shader, &sample, row, x, stop, y);
                x = stop;
            }
        }
    }
}

void flx_map_shade(FlxMap *map, FlxPainter *painter)
{
    const FlxRect view = map->geometry.viewport;
    if (map->pixels_scale != painter->scale) {
        const Rgb surface = to_rgb(flx_role_color(FLX_ROLE_SURFACE, painter->theme));
        const Shader shader = {
            .geometry = map->geometry,
            .lanes = map->lanes,
            .has_band = map->band != NULL,
            .scale = painter->scale,
            .pitch = (float)map->geometry.pitch * (float)painter->scale,
            .inset = (float)map->geometry.inset,
            .background = to_rgb(flx_role_color(FLX_ROLE_BACKGROUND, painter->theme)),
            .surface = surface,
            .pattern_ink = to_rgb(flx_map_pattern_color(painter->theme)) - surface,
        };
        const int width = (int)view.width * painter->scale;
        const int height = (int)view.height * painter->scale;
        map->pixels = g_renew(uint32_t, map->pixels, (size_t)width * (size_t)height);
        map->pixels_scale = painter->scale;
        for (int y = 0; y < height; y++)
            shade_row(&shader, map->pixels + (size_t)y * (size_t)width, width, y);
    }
    painter->image(painter, view, map->pixels);
}
