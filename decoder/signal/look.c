#include "signal/look.h"

#include <math.h>

enum {
    MAX_STRANDS = 32,
    SHORTEST_STRAND = 6, /* intervals */
    LONGEST_COAST = 12,  /* cells of silence that the phase tracker can be trusted across */
    NOISE_WINDOW = 12,   /* intervals */
    SHORTEST_NOISE = 24, /* intervals; the tracker coasts through less */
};

static void clear_strand(void *strand)
{
    g_free(((FlxStrand *)strand)->transitions);
}

FlxLook *flx_look_new(const FlxStrayModel *model, int32_t hidden)
{
    FlxLook *look = g_new(FlxLook, 1);
    *look = (FlxLook){g_array_new(FALSE, FALSE, sizeof(FlxStrand)), *model, hidden};
    g_array_set_clear_func(look->strands, clear_strand);
    return look;
}

void flx_look_free(FlxLook *look)
{
    if (!look)
        return;
    g_array_unref(look->strands);
    g_free(look);
}

/* The squared distance of an interval from the nearest legal run, allowing for peak shift. */
static float misfit_of(const FlxClock *clock, const FlxStrayModel *model, uint32_t interval)
{
    const FlxCode code = clock->code;
    const float cells = flx_clock_cells(clock, interval);
    const int32_t run = flx_run_kind(code, flx_round(cells)) + flx_min_run(code);
    const int32_t before = interval ? flx_round(flx_clock_cells(clock, interval - 1)) : run;
    const int32_t after =
        interval + 1 < clock->flux->count ? flx_round(flx_clock_cells(clock, interval + 1)) : run;
    const float error = cells - (float)run - flx_stray_shift(model, code, run, after) +
                        flx_stray_shift(model, code, before, run);
    return MIN(error * error, 0.25F);
}

/* Flags the intervals that are silence or sustained noise. */
static uint8_t *find_breaks(const FlxClock *clock, const FlxStrayModel *model, FlxStretch stretch)
{
    const uint32_t count = stretch.end - stretch.first;
    const float noise = MAX(0.05F, 5 * model->variance) * NOISE_WINDOW;
    uint8_t *breaks = g_malloc0(count + 1);
    float recent[NOISE_WINDOW] = {0};
    float sum = 0;
    uint32_t noisy = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t at = stretch.first + i;
        breaks[i] = flx_clock_is_blind(clock, at) || flx_clock_cells(clock, at) > LONGEST_COAST;
        sum -= recent[i % NOISE_WINDOW];
        sum += recent[i % NOISE_WINDOW] = misfit_of(clock, model, at);
        noisy = sum > noise ? noisy + 1 : 0;
        /* The window's verdict comes half a window late. */
        const uint32_t back = noisy == SHORTEST_NOISE ? noisy + NOISE_WINDOW / 2 : 1;
        for (uint32_t j = 0; noisy >= SHORTEST_NOISE && j < MIN(back, i + 1); j++)
            breaks[i - j] = true;
    }
    return breaks;
}

/* Where the start of interval `to` lies from the start of interval `from`, by the coarse clock. */
static FlxWindow distance(const FlxClock *clock, uint32_t from, uint32_t to, double extra)
{
    const double farthest = 1e6;
    const double span = flx_clock_cell_at(clock, to) - flx_clock_cell_at(clock, from) + extra;
    const double cells = CLAMP(span, -farthest, farthest);
    const double slack = 1.2 + 0.03 * fabs(cells);
    return (FlxWindow){(int32_t)ceil(cells - slack), (int32_t)floor(cells + slack)};
}

static void track_strand(const FlxLook *look, const FlxClock *clock, FlxStrand *strand)
{
    g_free(strand->transitions);
    strand->transitions = flx_phase_track(clock, &look->model, strand->stretch, &strand->variance);
    const int32_t origin = strand->transitions[0].cell;
    for (uint32_t i = 0; i < flx_strand_count(strand); i++)
        strand->transitions[i].cell -= origin;
}

static FlxStrand *add_strand(FlxLook *look, const FlxClock *clock, FlxStretch stretch)
{
    FlxStrand strand = {.stretch = stretch};
    track_strand(look, clock, &strand);
    g_array_append_val(look->strands, strand);
    return flx_look_strand(look, look->strands->len - 1);
}

static void widen(FlxWindow *window, FlxWindow by)
{
    window->low += by.low;
    window->high += by.high;
}

/* Gives the next unbroken stretch that is worth tracking, or an empty one. */
static FlxStretch next_unbroken(const uint8_t *breaks, FlxStretch whole, uint32_t from)
{
    while (from < whole.end) {
        uint32_t end = from;
        while (end < whole.end && !breaks[end - whole.first])
            end++;
        if (end - from >= SHORTEST_STRAND)
            return (FlxStretch){from, end};
        from = end + 1;
    }
    return (FlxStretch){whole.end, whole.end};
}

/* Sets the gap from the start of interval `from`, which a break follows. */
static void measure_gap(const FlxLook *look, const FlxClock *clock, uint32_t from,
                        FlxStrand *strand)
{
    strand->gap = distance(clock, from, strand->stretch.first, 0);
    strand->after_break = true;
    strand->open_ended = flx_clock_is_blind_between(clock, from, strand->stretch.first);
    if (strand->open_ended)
        strand->gap.high += look->hidden;
}

/* Adds the strands of a stretch that reach past interval `anchor`, and gives the first of them,
 * whose gap is left to the caller. */
static FlxStrand *add_stretch(FlxLook *look, const FlxClock *clock, FlxStretch stretch,
                              uint32_t anchor)
{
    if (stretch.first >= stretch.end)
        return NULL;
    g_autofree uint8_t *breaks = find_breaks(clock, &look->model, stretch);
    const guint first = look->strands->len;
    uint32_t last_end = 0;
    for (FlxStretch part = next_unbroken(breaks, stretch, stretch.first);
         part.first < part.end && look->strands->len < MAX_STRANDS;
         part = next_unbroken(breaks, stretch, part.end)) {
        if (part.end < anchor)
            continue;
        FlxStrand *strand = add_strand(look, clock, part);
        if (look->strands->len > first + 1)
            measure_gap(look, clock, last_end, strand);
        last_end = part.end;
    }
    return look->strands->len > first ? flx_look_strand(look, first) : NULL;
}

void flx_look_start(FlxLook *look, const FlxClock *clock, FlxStretch stretch, uint32_t anchor,
                    FlxWindow window)
{
    FlxStrand *strand = add_stretch(look, clock, stretch, anchor);
    if (!strand)
        return;
    if (strand->stretch.first <= anchor) {
        const int32_t cell = strand->transitions[anchor - strand->stretch.first].cell;
        strand->gap = (FlxWindow){-cell, -cell};
        strand->anchored = window.high - window.low <= 2;
    } else {
        measure_gap(look, clock, anchor, strand);
    }
    widen(&strand->gap, window);
}

void flx_look_join(FlxLook *look, const FlxClock *clock, FlxStretch stretch, double turn)
{
    const guint earlier = look->strands->len;
    FlxStrand *strand = earlier ? add_stretch(look, clock, stretch, stretch.first) : NULL;
    if (!strand)
        return;
    const uint32_t last_end = flx_look_strand(look, earlier - 1)->stretch.end;
    strand->gap = distance(clock, last_end, strand->stretch.first, turn);
    strand->after_seam = true;
    widen(&strand->gap, FLX_SEAM_SLACK);
    if (flx_clock_is_blind_between(clock, last_end, clock->flux->count) ||
        flx_clock_is_blind_between(clock, 0, strand->stretch.first))
        strand->gap.high += look->hidden;
}

void flx_look_trim(FlxLook *look, const FlxClock *clock, int32_t end)
{
    const uint32_t worth_cutting = 4; /* intervals */
    int32_t earliest = 0;
    for (guint i = 0; i < look->strands->len; i++) {
        FlxStrand *strand = flx_look_strand(look, i);
        earliest += strand->gap.low;
        uint32_t kept = SHORTEST_STRAND;
        while (kept + 1 < flx_strand_count(strand) &&
               earliest + strand->transitions[kept].cell < end)
            kept++;
        if (kept + worth_cutting < flx_strand_count(strand)) {
            strand->stretch.end = strand->stretch.first + kept;
            /* In clean flux the tracker has already told the splice for an outlier. */
            if (look->model.variance > FLX_NOISY_VARIANCE)
                track_strand(look, clock, strand);
            g_array_set_size(look->strands, i + 1);
            return;
        }
        earliest += flx_strand_length(strand);
    }
}
