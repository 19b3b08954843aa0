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

FlxFieldRead *flx_field_read_new(const FlxStrayModel *model, int32_t hidden, int32_t end)
{
    FlxFieldRead *read = g_new(FlxFieldRead, 1);
    *read = (FlxFieldRead){.segments = g_array_new(FALSE, FALSE, sizeof(FlxSegment)),
                           .model = *model,
                           .hidden = hidden,
                           .end = end};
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

/* The squared distance of an interval from the nearest legal run, allowing for peak shift. `kinds`
 * are those of the runs before it, of its own and of the one after. */
static float misfit_of(const FlxStrayModel *model, float beyond_shortest, const int32_t kinds[3])
{
    const float error = beyond_shortest - (float)kinds[1] - model->shift[kinds[1]][kinds[2]] +
                        model->shift[kinds[0]][kinds[1]];
    return MIN(error * error, 0.25F);
}

static int32_t kind_at(const FlxClock *clock, uint32_t interval)
{
    const float cells = flx_clock_cells(clock, MIN(interval, clock->flux->count - 1));
    return flx_run_kind(clock->code, (int32_t)(cells + 0.5F));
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
    int32_t kinds[] = {0, kind_at(clock, MAX(stretch.first, 1) - 1), kind_at(clock, stretch.first)};
    for (uint32_t i = 0, slot = 0; i < count; i++, slot = slot + 1 < NOISE_WINDOW ? slot + 1 : 0) {
        const uint32_t at = stretch.first + i;
        const float cells = flx_clock_cells(clock, at);
        kinds[0] = kinds[1];
        kinds[1] = kinds[2];
        kinds[2] = kind_at(clock, at + 1);
        breaks[i] = flx_clock_is_blind(clock, at) || cells > LONGEST_COAST;
        const float misfit = misfit_of(model, cells - (float)flx_min_run(clock->code), kinds);
        sum += misfit - recent[slot];
        recent[slot] = misfit;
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

/* Its gap is given up to the start of interval `anchor`, which is in it. */
static void add_segment(FlxFieldRead *read, const FlxClock *clock, FlxSegment segment,
                        uint32_t anchor)
{
    if (read->reached >= read->end || read->segments->len == MAX_SEGMENTS)
        return;
    const uint32_t offered = segment.stretch.end;
    const FlxReach reach = {anchor, read->end - read->reached - segment.gap.low};
    FlxTransition *transitions = segment.transitions =
        flx_phase_track_up_to(clock, &read->model, &segment.stretch, reach, &segment.variance);
    const int32_t origin = transitions[0].cell;
    for (uint32_t i = 0; origin && i < flx_segment_count(&segment); i++)
        transitions[i].cell -= origin;
    const int32_t lead = transitions[anchor - segment.stretch.first].cell;
    widen(&segment.gap, (FlxWindow){-lead, -lead});
    read->reached = segment.stretch.end < offered
                        ? read->end
                        : read->reached + segment.gap.low + flx_segment_length(&segment);
    g_array_append_val(read->segments, segment);
}

/* Adds the unbroken parts of a stretch that follow the one that ends at interval `from`. */
static void add_rest(FlxFieldRead *read, const FlxClock *clock, const uint8_t *breaks,
                     FlxStretch stretch, uint32_t from)
{
    for (FlxStretch part = next_unbroken(breaks, stretch, from); part.first < part.end;
         part = next_unbroken(breaks, stretch, from)) {
        FlxSegment segment = {.stretch = part};
        measure_gap(read, clock, from, &segment);
        add_segment(read, clock, segment, part.first);
        from = part.end;
    }
}

void flx_field_read_start(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch,
                          uint32_t anchor, FlxWindow window)
{
    if (stretch.first >= stretch.end)
        return;
    g_autofree uint8_t *breaks = find_breaks(clock, &read->model, stretch);
    FlxStretch part = next_unbroken(breaks, stretch, stretch.first);
    while (part.first < part.end && part.end < anchor)
        part = next_unbroken(breaks, stretch, part.end);
    if (part.first == part.end)
        return;

    FlxSegment segment = {.stretch = part};
    if (part.first <= anchor)
        segment.anchored = window.high - window.low <= 2;
    else
        measure_gap(read, clock, anchor, &segment);
    widen(&segment.gap, window);
    add_segment(read, clock, segment, MAX(anchor, part.first));
    add_rest(read, clock, breaks, stretch, part.end);
}

void flx_field_read_join(FlxFieldRead *read, const FlxClock *clock, FlxStretch stretch, double turn)
{
    if (!read->segments->len || stretch.first >= stretch.end)
        return;
    g_autofree uint8_t *breaks = find_breaks(clock, &read->model, stretch);
    const FlxStretch part = next_unbroken(breaks, stretch, stretch.first);
    if (part.first == part.end)
        return;

    const uint32_t last_end = flx_field_read_segment(read, read->segments->len - 1)->stretch.end;
    FlxSegment segment = {
        .stretch = part, .gap = distance(clock, last_end, part.first, turn), .after_seam = true};
    widen(&segment.gap, FLX_SEAM_SLACK);
    if (flx_clock_is_blind_between(clock, last_end, clock->flux->count) ||
        flx_clock_is_blind_between(clock, 0, part.first))
        segment.gap.high += read->hidden;
    add_segment(read, clock, segment, part.first);
    add_rest(read, clock, breaks, stretch, part.end);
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
