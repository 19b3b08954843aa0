/* Fills a map's lanes pixel by pixel. Each pixel takes the exact share of every segment under it,
 * so records smaller than a pixel blend rather than flicker, and the time that a frame takes does
 * not depend on how many records there are. */
#include "charts/map-private.h"
#include "system/parallel.h"

#define BATCHES 8
#define ROWS_PER_JOB 32
/* Pixels that are worth starting threads for. */
#define FEWEST_SHARED 200000
/* A lone interval of the band is far less than a pixel wide. It is spread by this many pixels
 * each way, and made this many times as opaque. */
#define BAND_SPREAD 0.7F
#define BAND_GAIN 3

/* Red, green and blue up to 255, and a spare, which compilers keep in one register. */
typedef float Rgb __attribute__((vector_size(16), aligned(8)));

/* A stretch of a lane that is all of one colour. */
typedef struct {
    Rgb color; /* as a change from the background */
    FlxPattern pattern;
    float bare; /* the share that shows it */
    float from;
    float to;
} Patch;

typedef struct {
    FlxGeometry geometry;
    const FlxLane *lanes;
    Patch *patches; /* the latest in each half of each lane */
    bool has_band;
    int scale;
    bool seeks_runs; /* of pixels of one colour, which narrow rings seldom have */
    float n_lanes;
    float inset;
    float half_pixel; /* half a device pixel, in pixels */
    float half_depth; /* and in lanes */
    float per_depth;
    float steepness; /* the fewest device pixels that cross a lane, with some to spare */
    float jump;      /* of a spiral's depth, where its turns meet */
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
    return (Rgb){color.red, color.green, color.blue, 0} * 255;
}

static uint32_t to_pixel(Rgb color)
{
    typedef int32_t Channels __attribute__((vector_size(16)));
    const Channels bytes = __builtin_convertvector(color + 0.5F, Channels);
    return 0xff000000U | (uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
}

/* What a strip has between two points of its lane. */
typedef struct {
    Rgb sum;       /* of its colours, each times its length */
    float covered; /* the sum of those lengths */
    float before;  /* the nearest edges; `after` is not past `to` when there is one between */
    float after;
} Cover;

static inline Cover cover_of(const FlxStrip *strip, float from, float to)
{
    const int bucket = CLAMP((int)(from * FLX_STRIP_BUCKETS), 0, FLX_STRIP_BUCKETS - 1);
    const FlxSegment *const segments = (const FlxSegment *)strip->segments->data;
    const FlxSegment *segment = segments + strip->buckets[bucket];
    while (segment->to <= from)
        segment++;
    Cover cover = {.before = segment->from, .after = segment->to};
    if (segment->from > from) {
        cover.before = segment > segments ? segment[-1].to : 0;
        cover.after = MIN(segment->from, 1);
    }
    for (; segment->from < to; segment++) {
        const float length = MIN(segment->to, to) - MAX(segment->from, from);
        cover.sum += to_rgb(segment->color) * length;
        cover.covered += length;
    }
    return cover;
}

/* The patch holds for the pixel from `from` to `to`, and for as far around as nothing changes. */
static Patch make_patch(const Shader *shader, const FlxLane *lane, float from, float to,
                        float length)
{
    const Cover records = cover_of(&lane->records, from, to);
    const float per_width = 1 / MAX(to - from, 1e-9F);
    Patch patch = {.pattern = lane->pattern,
                   .bare = MAX(1 - records.covered * per_width, 0),
                   .from = records.before,
                   .to = records.after};
    patch.color = shader->surface * patch.bare + records.sum * per_width;
    if (shader->has_band) {
        const float spread = BAND_SPREAD * (float)shader->scale / length;
        const Cover band = cover_of(&lane->band, from - spread, to + spread);
        const float share = MIN(band.covered * length * BAND_GAIN, 1);
        if (share > 0)
            patch.color += (band.sum / band.covered - patch.color) * share;
        patch.bare *= 1 - share;
        patch.from = MAX(patch.from, band.before + spread);
        patch.to = MIN(patch.to, band.after - spread);
    }
    patch.color -= shader->background;
    if (patch.from > from || patch.to < to)
        patch.to = -1;
    return patch;
}

static inline const Patch *patch_at(const Shader *shader, uint32_t lane, FlxSpot spot)
{
    const float half = spot.pixel * shader->half_pixel;
    const float from = MAX(spot.along - half, 0);
    const float to = MIN(spot.along + half, 1);
    Patch *patch = &shader->patches[2 * lane + (spot.along > 0.5F)];
    if (from < patch->from || to > patch->to)
        *patch = make_patch(shader, &shader->lanes[lane], from, to, 0.5F / half);
    return patch;
}

static inline void add_patch(Sample *sample, const Patch *patch, float share)
{
    sample->color += patch->color * share;
    if (patch->pattern != FLX_PATTERN_SOLID) {
        sample->pattern = patch->pattern;
        sample->pattern_share += share * patch->bare;
    }
}

/* A pixel is no deeper than a lane, so it lies on one or two. */
static inline Sample sample_at(const Shader *shader, uint32_t first_lane, FlxSpot spot)
{
    const float top = spot.depth - shader->half_depth;
    const float bottom = spot.depth + shader->half_depth;
    Sample sample = {.color = shader->background};
    if (bottom <= 0 || top >= shader->n_lanes || spot.along < 0 || spot.along > 1) {
        sample.reach = (MAX(-bottom, top - shader->n_lanes) - shader->jump) * shader->steepness;
        return sample;
    }

    const int lane = (int)bottom;
    const float start = (float)lane + shader->inset;
    const float end = (float)lane + 1 - shader->inset;
    const float lower = MIN(bottom, end) - MAX(top, start);
    const float upper = end - 1 - top;
    if (upper > 0 && lane > 0)
        add_patch(&sample, patch_at(shader, first_lane + (uint32_t)lane - 1, spot),
                  upper * shader->per_depth);
    if (lower <= 0 || (float)lane >= shader->n_lanes)
        return sample;
    const Patch *patch = patch_at(shader, first_lane + (uint32_t)lane, spot);
    add_patch(&sample, patch, lower * shader->per_depth);
    if (shader->seeks_runs && upper <= 0) {
        const float along = MIN(spot.along - patch->from, patch->to - spot.along) /
                                (2 * shader->half_pixel * spot.pixel) -
                            0.5F;
        const float across = MIN(top - start, end - bottom) * shader->steepness;
        sample.reach = shader->geometry.round ? MIN(along, across) : along;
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
                const Sample sample =
                    sample_at(shader, panel * geometry->n_lanes, spots[x - first]);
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

typedef struct {
    const Shader *shader;
    uint32_t *pixels;
    int width;
    int height;
} Image;

static void shade_rows(uint32_t index, void *user_data)
{
    const Image *image = user_data;
    Shader shader = *image->shader;
    g_autofree Patch *patches = g_new0(Patch, 2 * (size_t)flx_geometry_all_lanes(&shader.geometry));
    shader.patches = patches;
    const int first = (int)index * ROWS_PER_JOB;
    for (int y = first; y < MIN(first + ROWS_PER_JOB, image->height); y++)
        shade_row(&shader, image->pixels + (size_t)y * (size_t)image->width, image->width, y);
}

void flx_map_shade(FlxMap *map, FlxPainter *painter)
{
    const FlxRect view = map->geometry.viewport;
    if (map->pixels_scale != painter->scale) {
        const float pitch = (float)map->geometry.pitch * (float)painter->scale;
        const Rgb surface = to_rgb(flx_role_color(FLX_ROLE_SURFACE, painter->theme));
        const Shader shader = {
            .geometry = map->geometry,
            .lanes = map->lanes,
            .has_band = map->band != NULL,
            .scale = painter->scale,
            .seeks_runs = !map->geometry.round || pitch > 8,
            .n_lanes = (float)map->geometry.n_lanes,
            .half_pixel = 0.5F / (float)painter->scale,
            .half_depth = 0.5F / MAX(pitch, 1),
            .per_depth = MAX(pitch, 1),
            .steepness = 0.9F * pitch,
            .jump = map->geometry.shape == FLX_SHAPE_SPIRAL,
            .inset = (float)map->geometry.inset,
            .background = to_rgb(flx_role_color(FLX_ROLE_BACKGROUND, painter->theme)),
            .surface = surface,
            .pattern_ink = to_rgb(flx_map_pattern_color(painter->theme)) - surface,
        };
        const int width = (int)view.width * painter->scale;
        const int height = (int)view.height * painter->scale;
        map->pixels = g_renew(uint32_t, map->pixels, (size_t)width * (size_t)height);
        map->pixels_scale = painter->scale;
        Image image = {&shader, map->pixels, width, height};
        const FlxJobs jobs = {.run = shade_rows,
                              .user_data = &image,
                              .count = (uint32_t)(height + ROWS_PER_JOB - 1) / ROWS_PER_JOB};
        flx_run_jobs(
            &jobs, &(FlxOptions){.threads = (int64_t)width * height < FEWEST_SHARED ? 1 : 0}, NULL);
    }
    painter->image(painter, view, map->pixels);
}
