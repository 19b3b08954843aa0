#include "wear/surface.h"

#include <math.h>

/* The lower decile is the shortest interval of any code, and ignores stray transitions. */
static double shortest_interval(const FlxFlux *turn)
{
    enum { BINS = 2048, BIN_NS = 20 };
    uint32_t counts[BINS] = {0};
    for (uint32_t i = 0; i < turn->count; i++)
        counts[MIN(turn->intervals[i] / BIN_NS, BINS - 1)]++;
    uint32_t bin = 0;
    for (uint32_t seen = counts[0]; seen < turn->count / 10; seen += counts[bin])
        bin++;
    return (bin + 0.5) * BIN_NS;
}

FlxSurface *flx_surface_new(const FlxFlux *turn)
{
    FlxSurface *surface = g_new0(FlxSurface, 1);
    surface->transitions = g_array_sized_new(FALSE, FALSE, sizeof(FlxTransition), turn->count);
    g_array_set_size(surface->transitions, turn->count);
    for (uint32_t i = 0; i < turn->count; i++) {
        surface->period_ns += turn->intervals[i];
        g_array_index(surface->transitions, FlxTransition, i) =
            (FlxTransition){.time_ns = surface->period_ns, .strength = 1};
    }
    surface->shortest_ns = shortest_interval(turn);
    return surface;
}

void flx_surface_free(FlxSurface *surface)
{
    if (!surface)
        return;
    g_array_unref(surface->transitions);
    g_free(surface);
}

double flx_surface_bump(double angle, double position, double sweep)
{
    const double into = angle - position - floor(angle - position);
    if (into >= sweep)
        return 0;
    const double across = 2 * into / sweep - 1;
    return (1 - across * across) * (1 - across * across);
}

static guint first_from(const FlxSurface *surface, double time_ns)
{
    guint low = 0;
    for (guint high = surface->transitions->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(surface->transitions, FlxTransition, middle).time_ns < time_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void flx_surface_add_defect(FlxSurface *surface, FlxDefect defect)
{
    const guint count = surface->transitions->len;
    const double start = defect.position - floor(defect.position);
    const guint first = first_from(surface, start * surface->period_ns + 1);
    for (guint i = first; i < first + count; i++) {
        FlxTransition *transition = &g_array_index(surface->transitions, FlxTransition, i % count);
        const double depth =
            flx_surface_bump(transition->time_ns / surface->period_ns, start, defect.sweep);
        if (depth <= 0)
            break;
        transition->spacing += (float)(depth * defect.spacing);
        transition->strength *= (float)MAX(0, 1 - depth * defect.loss);
    }
}

void flx_surface_rewrite(FlxSurface *surface, double position, double sweep, double shift_ns)
{
    const double start = position * surface->period_ns;
    const double end = MIN(position + sweep, 1) * surface->period_ns;
    const guint first = first_from(surface, start);
    for (guint i = first_from(surface, end); i-- > first;) {
        double *time_ns = &g_array_index(surface->transitions, FlxTransition, i).time_ns;
        *time_ns += shift_ns;
        if (*time_ns < start || *time_ns >= end)
            g_array_remove_index(surface->transitions, i);
    }
}
