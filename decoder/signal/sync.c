#include "signal/sync.h"

#include "model/simd.h"

#include <math.h>
#include <string.h>

enum { MAX_TRANSITIONS = 64, SIEVE_RUNS = 2, USUAL_SYNCS = 2 };

/* A sync as the cells of its transitions, counted from the start of its last longest run. */
typedef struct {
    float cells[MAX_TRANSITIONS];
    uint32_t count;
    uint32_t anchor; /* the transition at which that run starts */
    float longest;
    float mean;    /* of `cells` */
    float spread;  /* the sum of their squared distances from that */
    float silence; /* the fewest cells from its last transition to the next */
} Shape;

static Shape shape_of(const FlxSync *sync)
{
    Shape shape = {.silence = (float)-flx_sync_last_cell(sync)};
    for (int32_t bit = sync->length - 1; bit >= 0; bit--) {
        if (sync->cells >> bit & 1)
            shape.cells[shape.count++] = (float)-bit;
    }
    for (uint32_t i = 0; i + 1 + SIEVE_RUNS < shape.count; i++) {
        if (shape.cells[i + 1] - shape.cells[i] >= shape.longest) {
            shape.longest = shape.cells[i + 1] - shape.cells[i];
            shape.anchor = i;
        }
    }
    const float origin = shape.cells[shape.anchor];
    for (uint32_t i = 0; i < shape.count; i++) {
        shape.cells[i] -= origin;
        shape.mean += shape.cells[i] / (float)shape.count;
    }
    for (uint32_t i = 0; i < shape.count; i++)
        shape.spread += (shape.cells[i] - shape.mean) * (shape.cells[i] - shape.mean);
    return shape;
}

/* Measures how far each transition is from the shape's, giving up at the first that is far off. */
static bool measure(const FlxClock *clock, const Shape *shape, uint32_t anchor, float *errors)
{
    const float far = 1.0F;
    const float far_per_cell = 0.025F;
    if (anchor < shape->anchor || anchor - shape->anchor + shape->count > clock->flux->count)
        return false;

    const uint32_t first = anchor - shape->anchor;
    float cells = 0;
    errors[shape->anchor] = 0;
    for (uint32_t i = shape->anchor + 1; i < shape->count; i++) {
        cells += flx_clock_cells(clock, first + i - 1);
        errors[i] = cells - shape->cells[i];
        if (fabsf(errors[i]) > far + far_per_cell * shape->cells[i])
            return false;
    }
    cells = 0;
    for (uint32_t i = shape->anchor; i-- > 0;) {
        cells -= flx_clock_cells(clock, first + i);
        errors[i] = cells - shape->cells[i];
        if (fabsf(errors[i]) > far - far_per_cell * shape->cells[i])
            return false;
    }
    return true;
}

/* The mean squared error that is left once phase and speed are fitted, or infinity. */
static float misfit_at(const FlxClock *clock, const Shape *shape, uint32_t anchor)
{
    /* Ordinary data comes within one transition, one cell out, of a mark. */
    const float worst_error = 0.62F;
    const float worst_misfit = 0.075F;
    const float worst_slope = 0.03F;

    float errors[MAX_TRANSITIONS];
    if (!measure(clock, shape, anchor, errors))
        return INFINITY;

    float sum = 0;
    float products = 0;
    for (uint32_t i = 0; i < shape->count; i++) {
        sum += errors[i];
        products += (shape->cells[i] - shape->mean) * errors[i];
    }
    const float mean_error = sum / (float)shape->count;
    const float slope = CLAMP(products / shape->spread, -worst_slope, worst_slope);
    float squares = 0;
    for (uint32_t i = 0; i < shape->count; i++) {
        const float error = errors[i] - mean_error - slope * (shape->cells[i] - shape->mean);
        if (fabsf(error) > worst_error)
            return INFINITY;
        squares += error * error;
    }
    /* One mark may be another without its last transition. */
    const uint32_t last = anchor - shape->anchor + shape->count - 1;
    const float early = MAX(shape->silence - flx_clock_cells(clock, last), 0);
    const float misfit = (squares + early * early) / (float)shape->count;
    return misfit <= worst_misfit ? misfit : INFINITY;
}

/* Of two hits that overlap, the better stays. */
static void add_hit(GArray *hits, FlxSyncHit hit, uint32_t transitions)
{
    FlxSyncHit *last = hits->len ? &g_array_index(hits, FlxSyncHit, hits->len - 1) : NULL;
    if (!last || hit.end >= last->end + transitions)
        g_array_append_val(hits, hit);
    else if (hit.misfit < last->misfit)
        *last = hit;
}

/* The cells that the longest run and the runs on either side of it may take, in any of the syncs.
 */
typedef struct {
    float longest[2];
    float before[2];
    float after[2];
} Sieve;

static void admit(float range[2], float cells, float slack)
{
    range[0] = MIN(range[0], cells - slack);
    range[1] = MAX(range[1], cells + slack);
}

static Sieve sieve_for(const Shape *shapes, uint8_t count)
{
    Sieve sieve = {{INFINITY, 0}, {INFINITY, 0}, {INFINITY, 0}};
    for (const Shape *shape = shapes; shape < shapes + count; shape++) {
        g_assert(shape->anchor >= SIEVE_RUNS && shape->anchor + 1 + SIEVE_RUNS < shape->count);
        const float *cells = shape->cells + shape->anchor;
        admit(sieve.longest, shape->longest, 0.85F);
        admit(sieve.before, -cells[-SIEVE_RUNS], 1);
        admit(sieve.after, cells[1 + SIEVE_RUNS] - cells[1], 1);
    }
    return sieve;
}

/* Flags the intervals that are worth a closer look, and says whether there are any. */
FLX_HOT_LOOP static bool sift(const Sieve *sieve, const uint32_t *restrict ns, size_t count,
                              float rate, uint8_t *restrict flags)
{
    const float *const ranges[] = {sieve->longest, sieve->before, sieve->after};
    uint32_t low[3];
    uint32_t width[3];
    for (size_t i = 0; i < 3; i++) {
        low[i] = (uint32_t)(ranges[i][0] / rate);
        width[i] = (uint32_t)((ranges[i][1] - ranges[i][0]) / rate);
    }
    uint8_t any = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *at = ns + i;
        flags[i] = (uint8_t)((at[0] - low[0] <= width[0]) & (at[-2] + at[-1] - low[1] <= width[1]) &
                             (at[1] + at[2] - low[2] <= width[2]));
        any |= flags[i];
    }
    return any;
}

static void try_shapes(const FlxClock *clock, const Shape *shapes, uint8_t count, uint32_t at,
                       GArray *hits)
{
    const float unusual = 0.003F;
    for (uint8_t i = 0; i < count; i++) {
        const Shape *shape = &shapes[i];
        const float misfit = misfit_at(clock, shape, at) + (i >= USUAL_SYNCS ? unusual : 0);
        const FlxSyncHit hit = {at - shape->anchor + shape->count - 1, at, i, misfit};
        if (isfinite(misfit))
            add_hit(hits, hit, shape->count / 2);
    }
}

GArray *flx_sync_search(const FlxClock *clock, const FlxSync *const *syncs, uint8_t count)
{
    Shape shapes[FLX_MAX_SYNCS];
    for (uint8_t i = 0; i < count; i++)
        shapes[i] = shape_of(syncs[i]);
    const Sieve sieve = sieve_for(shapes, count);

    GArray *hits = g_array_new(FALSE, FALSE, sizeof(FlxSyncHit));
    const uint32_t last = clock->flux->count - MIN(clock->flux->count, SIEVE_RUNS);
    for (uint32_t block = 0; block < clock->blocks; block++) {
        const uint32_t first = MAX(block * FLX_CLOCK_BLOCK, SIEVE_RUNS);
        const uint32_t end = MIN((block + 1) * FLX_CLOCK_BLOCK, last);
        const float rate = clock->rates[block];
        uint8_t flags[FLX_CLOCK_BLOCK];
        if (first >= end || (float)clock->longest_ns[block] * rate < sieve.longest[0] ||
            !sift(&sieve, clock->flux->intervals + first, end - first, rate, flags))
            continue;
        const uint8_t *stop = flags + (end - first);
        for (const uint8_t *at = flags; (at = memchr(at, 1, (size_t)(stop - at))); at++)
            try_shapes(clock, shapes, count, first + (uint32_t)(at - flags), hits);
    }
    return hits;
}
