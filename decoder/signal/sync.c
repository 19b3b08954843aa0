#include "signal/sync.h"

#include <math.h>

enum { MAX_TRANSITIONS = 64 };

/* A sync as the cells of its transitions, counted from the start of its last longest run. */
typedef struct {
    float cells[MAX_TRANSITIONS];
    uint32_t count;
    uint32_t anchor; /* the transition at which that run starts */
    float longest;
} Shape;

static Shape shape_of(const FlxSync *sync)
{
    Shape shape = {0};
    for (int32_t bit = sync->length - 1; bit >= 0; bit--) {
        if (sync->cells >> bit & 1)
            shape.cells[shape.count++] = (float)-bit;
    }
    for (uint32_t i = 0; i + 1 < shape.count; i++) {
        if (shape.cells[i + 1] - shape.cells[i] >= shape.longest) {
            shape.longest = shape.cells[i + 1] - shape.cells[i];
            shape.anchor = i;
        }
    }
    const float origin = shape.cells[shape.anchor];
    for (uint32_t i = 0; i < shape.count; i++)
        shape.cells[i] -= origin;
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

    float mean_cell = 0;
    float mean_error = 0;
    for (uint32_t i = 0; i < shape->count; i++) {
        mean_cell += shape->cells[i] / (float)shape->count;
        mean_error += errors[i] / (float)shape->count;
    }
    float products = 0;
    float spread = 0;
    for (uint32_t i = 0; i < shape->count; i++) {
        products += (shape->cells[i] - mean_cell) * errors[i];
        spread += (shape->cells[i] - mean_cell) * (shape->cells[i] - mean_cell);
    }
    const float slope = CLAMP(products / spread, -worst_slope, worst_slope);
    float misfit = 0;
    for (uint32_t i = 0; i < shape->count; i++) {
        const float error = errors[i] - mean_error - slope * (shape->cells[i] - mean_cell);
        if (fabsf(error) > worst_error)
            return INFINITY;
        misfit += error * error / (float)shape->count;
    }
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

GArray *flx_sync_search(const FlxClock *clock, const FlxSync *const *syncs, uint8_t count)
{
    const float shortfall = 0.85F; /* cells that the longest run may lack */
    Shape shapes[FLX_MAX_SYNCS];
    float longest = INFINITY;
    for (uint8_t i = 0; i < count; i++) {
        shapes[i] = shape_of(syncs[i]);
        longest = MIN(longest, shapes[i].longest);
    }

    GArray *hits = g_array_new(FALSE, FALSE, sizeof(FlxSyncHit));
    const uint32_t *intervals = clock->flux->intervals;
    for (uint32_t block = 0; block < clock->blocks; block++) {
        const uint32_t threshold_ns = (uint32_t)((longest - shortfall) / clock->rates[block]);
        const uint32_t end = MIN((block + 1) * FLX_CLOCK_BLOCK, clock->flux->count);
        for (uint32_t at = block * FLX_CLOCK_BLOCK; at < end; at++) {
            if (G_LIKELY(intervals[at] < threshold_ns))
                continue;
            for (uint8_t i = 0; i < count; i++) {
                const Shape *shape = &shapes[i];
                const float misfit = misfit_at(clock, shape, at);
                const FlxSyncHit hit = {at - shape->anchor + shape->count - 1, at, i, misfit};
                if (isfinite(misfit))
                    add_hit(hits, hit, shape->count / 2);
            }
        }
    }
    return hits;
}
