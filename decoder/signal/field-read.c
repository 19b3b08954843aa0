#include "signal/field-read.h"

#include <math.h>

enum {
    MAX_SEGMENTS = 32,
    SHORTEST_SEGMENT = 6, /* intervals */
    LONGEST_COAST = 12,   /* cells of silence that the phase tracker can be trusted across */
    NOISE_WINDOW = 12,    /* intervals */
    FEWEST_ILLEGAL = 3,   /* runs in it; a mark is one */
    SHORTEST_NOISE = 24,  /* intervals; the tracker coasts through less */
};

static void clear_segment(void *segment)
{
    g_free(((FlxSegment *)segment)->transitions);
}

FlxFieldRead *flx_field_read_new(const FlxStrayModel *model, int32_t hidden)
{
    FlxFieldRead *read = g_new(FlxFieldRead, 1);
    *read = (FlxFieldRead){g_array_new(FALSE, FALSE, sizeof(FlxSegment)), *model, hidden, {0}};
    g_array_set_clear_func(read->segments, clear_segment);
    return read;
}

void flx_field_read_free(FlxFieldRead *read)
{
    if (!read)
        return;
    g_array_unref(read->segments);
    g_free(read);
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

static bool is_legal_length(const FlxClock *clock, uint32_t interval)
{
    const int32_t run = flx_round(flx_clock_cells(clock, interval));
    return run >= flx_min_run(clock->code) && run <= flx_max_run(clock->code);
}

/* Flags the intervals that are silence or sustained noise. */
static uint8_t *find_breaks(const FlxClock *clock, const FlxStrayModel *model, FlxStretch stretch)
{
    const uint32_t count = stretch.end - stretch.first;
    const float noise = MAX(0.05F, 8 * model->variance) * NOISE_WINDOW;
    uint8_t *breaks = g_malloc0(count + 1);
    float recent[NOISE_WINDOW] = {0};
    float sum = 0;
    uint32_t noisy = 0;
    uint32_t illegal = 0;
    uint32_t flagged = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t at = stretch.first + i;
        breaks[i] = flx_clock_is_blind(clock, at) || flx_clock_cells(clock, at) > LONGEST_COAST;
        sum -= recent[i % NOISE_WINDOW];
        sum += recent[i % NOISE_WINDOW] = misfit_of(clock, model, at);
        noisy = sum > noise ? noisy + 1 : 0;
        illegal = noisy ? illegal + !is_legal_length(clock, at) : 0;
        /* Flux that is distorted, but all of legal runs, is still worth reading. */
        if (noisy < SHORTEST_NOISE || illegal < FEWEST_ILLEGAL)
            continue;
        /* The window's verdict comes half a window late. */
        const uint32_t back = flagged + 1 == i ? 1 : noisy + NOISE_WINDOW / 2;
        for (uint32_t j = 0; j < MIN(back, i + 1); j++)
            breaks[i - j] = true;
        flagged = i;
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

static void track_segment(const FlxFieldRead *read, const FlxClock *clock, FlxSegment *segment)
{
    g_free(segment->transitions);
    segment->transitions =
        flx_phase_track(clock, &read->model, segment->stretch, &segment->variance);
    const int32_t origin = segment->transitions[0].cell;
    for (uint32_t i = 0; i < flx_segment_count(segment); i++)
        segment->transitions[i].cell -= origin;
}

static FlxSegment *add_segment(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch)
{
    FlxSegment segment = {.stretch = stretch};
    track_segment(read, clock, &segment);
    g_array_append_val(read->segments, segment);
    return flx_field_read_segment(read, read->segments->len - 1);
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
        if (end - from >= SHORTEST_SEGMENT)
            return (FlxStretch){from, end};
        from = end + 1;
    }
    return (FlxStretch){whole.end, whole.end};
}

/* Sets the gap from the start of interval `from`, which a break follows. */
static void measure_gap(const FlxFieldRead *read, const FlxClock *clock, uint32_t from,
                        FlxSegment *segment)
{
    segment->gap = distance(clock, from, segment->stretch.first, 0);
    segment->after_break = true;
    segment->open_ended = flx_clock_is_blind_between(clock, from, segment->stretch.first);
    if (segment->open_ended)
        segment->gap.high += read->hidden;
}

/* Adds the segments of a stretch that reach past interval `anchor`, and gives the first of them,
 * whose gap is left to the caller. */
static FlxSegment *add_stretch(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch,
                               uint32_t anchor)
{
    if (stretch.first >= stretch.end)
        return NULL;
    g_autofree uint8_t *breaks = find_breaks(clock, &read->model, stretch);
    const guint first = read->segments->len;
    uint32_t last_end = 0;
    for (FlxStretch part = next_unbroken(breaks, stretch, stretch.first);
         part.first < part.end && read->segments->len < MAX_SEGMENTS;
         part = next_unbroken(breaks, stretch, part.end)) {
        if (part.end < anchor)
            continue;
        FlxSegment *segment = add_segment(read, clock, part);
        if (read->segments->len > first + 1)
            measure_gap(read, clock, last_end, segment);
        last_end = part.end;
    }
    return read->segments->len > first ? flx_field_read_segment(read, first) : NULL;
}

void flx_field_read_start(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch,
                          uint32_t anchor, FlxWindow window)
{
    FlxSegment *segment = add_stretch(read, clock, stretch, anchor);
    if (!segment)
        return;
    if (segment->stretch.first <= anchor) {
        const int32_t cell = segment->transitions[anchor - segment->stretch.first].cell;
        segment->gap = (FlxWindow){-cell, -cell};
        segment->anchored = window.high - window.low <= 2;
    } else {
        measure_gap(read, clock, anchor, segment);
    }
    widen(&segment->gap, window);
}

void flx_field_read_join(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch, double turn)
{
    const guint earlier = read->segments->len;
    FlxSegment *segment = earlier ? add_stretch(read, clock, stretch, stretch.first) : NULL;
    if (!segment)
        return;
    const uint32_t last_end = flx_field_read_segment(read, earlier - 1)->stretch.end;
    segment->gap = distance(clock, last_end, segment->stretch.first, turn);
    segment->after_seam = true;
    widen(&segment->gap, FLX_SEAM_SLACK);
    if (flx_clock_is_blind_between(clock, last_end, clock->flux->count) ||
        flx_clock_is_blind_between(clock, 0, segment->stretch.first))
        segment->gap.high += read->hidden;
}

void flx_field_read_trim(FlxFieldRead *read, const FlxClock *clock, int32_t end)
{
    const uint32_t worth_cutting = 4; /* intervals */
    int32_t earliest = 0;
    for (guint i = 0; i < read->segments->len; i++) {
        FlxSegment *segment = flx_field_read_segment(read, i);
        earliest += segment->gap.low;
        uint32_t kept = SHORTEST_SEGMENT;
        while (kept + 1 < flx_segment_count(segment) &&
               earliest + segment->transitions[kept].cell < end)
            kept++;
        if (kept + worth_cutting < flx_segment_count(segment)) {
            segment->stretch.end = segment->stretch.first + kept;
            /* In clean flux the tracker has already told the splice for an outlier. */
            if (read->model.variance > FLX_NOISY_VARIANCE)
                track_segment(read, clock, segment);
            g_array_set_size(read->segments, i + 1);
            return;
        }
        earliest += flx_segment_length(segment);
    }
}

void flx_field_read_measure(FlxFieldRead *read, const FlxClock *clock, int32_t end)
{
    int32_t start = 0;
    for (guint i = 0; i < read->segments->len; i++) {
        const FlxSegment *segment = flx_field_read_segment(read, i);
        start +=
            (segment->gap.low + (segment->open_ended ? segment->gap.low : segment->gap.high)) / 2;
        /* A capture's first interval may be only part of one. */
        uint32_t first = segment->stretch.first ? 0 : 1;
        uint32_t last = flx_segment_count(segment) - 1;
        while (first < last && start + segment->transitions[first].cell < 0)
            first++;
        while (last > first && start + segment->transitions[last].cell > end)
            last--;
        flx_timing_summarise(clock, segment->stretch.first + first, segment->stretch.first + last,
                             &read->timing);
        start += flx_segment_length(segment);
    }
}
